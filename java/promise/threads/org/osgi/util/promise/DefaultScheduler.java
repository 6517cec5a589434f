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

  /** Arms a promise's timer: here in the jdk mode until a shutdown, and otherwise on the engine. */
  void arm(Alarm alarm, long nanos) {
    if (!keepsAlarms || !tryKeep(alarm, nanos)) {
      timers.arm(alarm, nanos);
    } else if (!keepsAlarms) {
      // A shutdown came between, and may have missed it.
      moveToEngine(alarm);
    }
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
      timers.arm(new Alarm(early), 0);
    }
  }

  @Override
  public void shutdown() {
    sparePromises(!getExecuteExistingDelayedTasksAfterShutdownPolicy());
    super.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    sparePromises(true);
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

  /**
   * Before Java 11 the JDK's finalizer calls {@link #shutdown}. That would crash the JVM, as this
   * is collected only with our class loader, whose finalizer unloads the engine.
   */
  @Override
  @SuppressWarnings({"deprecation", "removal", "checkstyle:NoFinalizer"})
  protected void finalize() {}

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

  private boolean tryKeep(Alarm alarm, long nanos) {
    try {
      // A schedule that fails to start a thread leaves its task queued, where none can cancel it.
      prestartAllCoreThreads();
      alarm.keeper = this;
      alarms.add(alarm);
      alarm.scheduled = schedule(alarm, nanos, TimeUnit.NANOSECONDS);
      return true;
    } catch (RejectedExecutionException shutDown) {
      return false;
    } finally {
      if (alarm.scheduled == null) {
        alarms.remove(alarm);
      }
    }
  }

  /** Precedes a shutdown. One that drops the waiting tasks waits for no promise's timer either. */
  private void sparePromises(boolean dropsWaiting) {
    ThreadEngine.timerShutdown(dropsWaiting);
    keepsAlarms = false;
    if (dropsWaiting) {
      for (Alarm alarm : alarms) {
        moveToEngine(alarm);
      }
    }
  }

  private void moveToEngine(Alarm alarm) {
    ScheduledFuture<?> future = alarm.scheduled;
    if (future != null && alarms.remove(alarm)) {
      try {
        timers.arm(alarm, future.getDelay(TimeUnit.NANOSECONDS));
        future.cancel(false);
      } catch (RejectedExecutionException jvmShuttingDown) {
        // Then it is due.
        alarm.run();
      }
    }
  }
}
