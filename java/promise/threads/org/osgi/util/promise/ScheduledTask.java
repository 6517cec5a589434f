package org.osgi.util.promise;

import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;

/** A client's task on the default scheduler. Times are in nanoseconds. */
final class ScheduledTask<V> extends FutureTask<V> implements RunnableScheduledFuture<V> {
  /** 146 years. Times this far apart can still be subtracted. */
  private static final long LONGEST = Long.MAX_VALUE / 2;

  private final Timers timers;
  private final ClientTasks owner;
  private final Alarm alarm = new Alarm(new Trigger());
  private final long period;
  private final boolean fixedRate;
  private volatile long due;

  /** A period of zero means once. */
  ScheduledTask(
      Timers timers, ClientTasks owner, Callable<V> task, long period, boolean fixedRate) {
    super(task);
    this.timers = timers;
    this.owner = owner;
    this.period = Math.min(period, LONGEST);
    this.fixedRate = fixedRate;
  }

  ScheduledTask<V> start(long delay) {
    Stack.ensure();
    if (!owner.add(this)) {
      throw new RejectedExecutionException(
          "the default scheduler takes no more tasks, as a client has shut it down");
    }
    try {
      armFor(System.nanoTime() + Math.max(0, Math.min(delay, LONGEST)));
    } catch (Throwable thrown) {
      owner.remove(this);
      throw thrown;
    }
    return this;
  }

  void disarm() {
    alarm.cancel();
  }

  @Override
  public boolean isPeriodic() {
    return period != 0;
  }

  @Override
  public long getDelay(TimeUnit unit) {
    return unit.convert(due - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  @Override
  public int compareTo(Delayed other) {
    return Long.signum(
        other instanceof ScheduledTask
            ? due - ((ScheduledTask<?>) other).due
            : Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS)));
  }

  /** Few callers keep the future, so the thread's handler hears of a failure too. */
  @Override
  protected void setException(Throwable thrown) {
    super.setException(thrown);
    if (!isCancelled()) {
      Uncaught.report(thrown);
    }
  }

  @Override
  protected void done() {
    owner.removeIfWaiting(this);
    disarm();
  }

  private void runPeriod() {
    if (timers.hook.isShuttingDown() || !runAndReset() || !owner.requeue(this)) {
      owner.remove(this);
      cancel(false);
      return;
    }
    try {
      armFor((fixedRate ? due : System.nanoTime()) + period);
    } catch (RejectedExecutionException shuttingDown) {
      cancel(false);
    } catch (Throwable thrown) {
      setException(thrown);
    }
  }

  private void armFor(long time) {
    due = time;
    alarm.set(timers, time - System.nanoTime());
    if (isDone() || !owner.contains(this)) {
      // It was cancelled or withdrawn while unarmed.
      owner.removeIfWaiting(this);
      disarm();
    }
  }

  /** What the alarm runs. The future's own {@code run} is for a client that took the task back. */
  private final class Trigger implements Runnable {
    @Override
    public void run() {
      if (!owner.begin(ScheduledTask.this)) {
        return;
      }
      if (isPeriodic()) {
        runPeriod();
      } else {
        ScheduledTask.this.run();
        owner.remove(ScheduledTask.this);
      }
    }
  }
}
