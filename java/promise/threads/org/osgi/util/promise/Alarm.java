package org.osgi.util.promise;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A timer, on the engine's queue or on a caller's own scheduler. */
final class Alarm {
  final Runnable task;

  private Timers timers;
  private Future<?> scheduled;

  // How the engine knows it. Only the engine touches the deadline, and only if there is no slot.
  int slot;
  long serial;
  private long deadline;

  Alarm(Runnable task) {
    this.task = task;
  }

  /** Arms this on a scheduler, and throws what that throws. */
  void set(ScheduledExecutorService scheduler, long milliseconds) {
    if (scheduler instanceof DefaultScheduler && ((DefaultScheduler) scheduler).self == scheduler) {
      set(((DefaultScheduler) scheduler).timers, TimeUnit.MILLISECONDS.toNanos(milliseconds));
    } else {
      scheduled = scheduler.schedule(task, milliseconds, TimeUnit.MILLISECONDS);
    }
  }

  void set(Timers queue, long nanos) {
    timers = queue;
    queue.arm(this, nanos);
  }

  /**
   * Disarms this, if it is armed. Never throws: at worst the task runs, and finds nothing to do.
   */
  void cancel() {
    try {
      if (timers != null) {
        timers.cancel(this);
      } else if (scheduled != null) {
        scheduled.cancel(false);
      }
    } catch (Throwable thrown) {
      Uncaught.report(thrown);
    }
  }
}
