package org.osgi.util.promise;

import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** A timer, on the engine's queue or on a scheduler. Its task must bear being run twice. */
final class Alarm implements Runnable {
  private final Runnable task;

  /** The engine's timers, if this was armed there. */
  Timers timers;

  volatile ScheduledFuture<?> scheduled;

  /** The default scheduler, if this was armed there and not on the engine's queue. */
  DefaultScheduler keeper;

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
      ((DefaultScheduler) scheduler).arm(this, TimeUnit.MILLISECONDS.toNanos(milliseconds));
    } else {
      scheduled = scheduler.schedule(task, milliseconds, TimeUnit.MILLISECONDS);
    }
  }

  @Override
  public void run() {
    leaveKeeper();
    task.run();
  }

  /**
   * Disarms this, if it is armed. Never throws: at worst the task runs, and finds nothing to do.
   */
  void cancel() {
    try {
      leaveKeeper();
      if (timers != null) {
        timers.cancel(this);
      } else if (scheduled != null) {
        scheduled.cancel(false);
      }
    } catch (Throwable thrown) {
      Uncaught.report(thrown);
    }
  }

  private void leaveKeeper() {
    if (keeper != null) {
      keeper.alarms.remove(this);
    }
  }
}
