package ironvow.conformance;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A scheduler for one thread, whose clock moves only when it is told to. It starts no thread. */
public final class SteppedScheduler extends ScheduledThreadPoolExecutor {
  private final List<Timer<?>> timers = new ArrayList<>();
  private long now;

  /** Makes a scheduler that takes timers until it is shut down. */
  public SteppedScheduler() {
    super(0);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return schedule(Executors.callable(task), delay, unit);
  }

  @Override
  public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
    if (isShutdown()) {
      throw new RejectedExecutionException("shut down");
    }
    long millis = Math.min(Math.max(0, unit.toMillis(delay)), Long.MAX_VALUE - now);
    Timer<V> timer = new Timer<>(task, now + millis);
    timers.add(timer);
    return timer;
  }

  /** Moves the clock on, and runs what falls due: earliest first, then oldest first. */
  public void advance(long millis) {
    now += millis;
    while (armed() > 0 && Collections.min(timers).due <= now) {
      Timer<?> timer = Collections.min(timers);
      timers.remove(timer);
      timer.run();
    }
  }

  /** Counts the timers that have neither run nor been cancelled. */
  public int armed() {
    timers.removeIf(Future::isCancelled);
    return timers.size();
  }

  private final class Timer<V> extends FutureTask<V> implements ScheduledFuture<V> {
    private final long due;

    Timer(Callable<V> task, long due) {
      super(task);
      this.due = due;
    }

    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(due - now, MILLISECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
      return Long.compare(getDelay(MILLISECONDS), other.getDelay(MILLISECONDS));
    }
  }
}
