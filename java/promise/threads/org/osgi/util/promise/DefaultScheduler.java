package org.osgi.util.promise;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * The default scheduler as clients see it. It is the JDK's, which agents and monitors know how to
 * instrument. Every bundle relies on its promises, so their timers outlast a client's shutdown.
 */
final class DefaultScheduler extends ScheduledThreadPoolExecutor implements ThreadFactory {
  final Timers timers;

  /** Another scheduler in a spy, which is a copy and must be asked. */
  final DefaultScheduler self = this;

  /** The promises' timers that wait here. */
  final Set<Alarm> alarms = ConcurrentHashMap.newKeySet();

  private volatile boolean keepsAlarms;

  DefaultScheduler(Timers timers, boolean keepsAlarms) {
    super(ThreadLimits.SCHEDULER_THREADS);
    this.timers = timers;
    this.keepsAlarms = keepsAlarms;
    setThreadFactory(this);
    setKeepAliveTime(ThreadLimits.KEEP_ALIVE_SECONDS, TimeUnit.SECONDS);
    allowCoreThreadTimeOut(true);
    setRemoveOnCancelPolicy(true);
  }

  /** Arms a promise's timer here, or returns false if it belongs on the engine's queue. */
  boolean tryKeep(Alarm alarm, long milliseconds) {
    if (!keepsAlarms) {
      return false;
    }
    try {
      alarm.keeper = this;
      alarms.add(alarm);
      alarm.scheduled = schedule(alarm, milliseconds, TimeUnit.MILLISECONDS);
    } catch (RejectedExecutionException shutDown) {
      return false;
    } finally {
      if (alarm.scheduled == null) {
        alarms.remove(alarm);
      }
    }
    if (!keepsAlarms) {
      // A shutdownNow came between, and may have missed it.
      moveAlarmsToEngine();
    }
    return true;
  }

  /** At JVM shutdown, takes no more tasks, and has the engine's threads run the waiting ones. */
  void fireAll() {
    shutdown();
    for (Runnable task : getQueue()) {
      // It stays queued until it has run: an empty scheduler terminates, and then cancels it.
      Runnable early =
          () -> {
            task.run();
            afterExecute(task, null);
            remove(task);
          };
      new Alarm(early).set(timers, 0);
    }
  }

  @Override
  public void shutdown() {
    super.shutdown();
    ThreadEngine.timerShutdown(false);
  }

  @Override
  public List<Runnable> shutdownNow() {
    ThreadEngine.timerShutdown(true);
    keepsAlarms = false;
    moveAlarmsToEngine();
    return super.shutdownNow();
  }

  @Override
  public boolean isTerminated() {
    return super.isTerminated() && timers.hasFallenQuiet();
  }

  /** Waits for the engine's timers too, as clients use this to let their delays finish. */
  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    long since = System.nanoTime();
    return super.awaitTermination(timeout, unit) && timers.awaitQuiet(since, unit.toNanos(timeout));
  }

  /** Throws once the JVM is shutting down, as with no thread the task would wait for ever. */
  @Override
  public Thread newThread(Runnable worker) {
    Runnable body =
        () -> {
          worker.run();
          keepQueueAttended();
        };
    Thread thread = timers.hook.newJdkThread(body, "ironvow-scheduler-");
    if (thread == null) {
      throw ShutdownHook.refusal();
    }
    return thread;
  }

  @Override
  protected void beforeExecute(Thread thread, Runnable task) {
    keepQueueAttended();
  }

  /** Few callers keep the future, so the thread's handler hears of a failure too. */
  @Override
  protected void afterExecute(Runnable task, Throwable thrown) {
    Future<?> future = (Future<?>) task;
    try {
      if (future.isDone() && !future.isCancelled()) {
        future.get();
      }
    } catch (ExecutionException | InterruptedException failed) {
      Uncaught.report(failed.getCause());
    }
  }

  /** The JDK lets idle threads end down to the last, even if that one is blocked in a task. */
  private void keepQueueAttended() {
    try {
      if (!getQueue().isEmpty() && getActiveCount() > 0) {
        prestartCoreThread();
      }
    } catch (RejectedExecutionException | OutOfMemoryError noThread) {
      // The queue waits for the thread that there is.
    }
  }

  private void moveAlarmsToEngine() {
    for (Alarm alarm : alarms) {
      ScheduledFuture<?> future = alarm.scheduled;
      if (future != null && alarms.remove(alarm)) {
        try {
          alarm.set(timers, future.getDelay(TimeUnit.NANOSECONDS));
          future.cancel(false);
        } catch (RejectedExecutionException jvmShuttingDown) {
          // Then it is due.
          alarm.run();
        }
      }
    }
  }
}
