package org.osgi.util.promise;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The engine's pool of threads. Its policy is in {@code pool.rs}. */
final class Pool extends Workers {
  /**
   * Its permit tells one submitter that has found the pool full to try again. Each that leaves
   * passes a permit on, so that thousands of them do not all run for a few slots.
   */
  private final Semaphore room = new Semaphore(0);

  Pool(ShutdownHook hook) {
    super(Crew.POOL, hook, "ironvow-worker-", ThreadLimits.MAX_WORKERS);
    // On Java 11 the first release needs heap, which a worker may not have.
    room.release(0);
  }

  /** Queues a {@link Task} or a {@code Runnable}, or returns false if the caller is to run it. */
  boolean submit(Object task) {
    for (long message = ThreadEngine.poolSubmit(slots, task); ; message = submitWhenRoom(task)) {
      long kind = message & Message.KIND;
      boolean stranded = !tryWake(message);
      if (kind == Message.ACCEPTED) {
        return !(stranded && runStranded(task));
      }
      if (kind != Message.FULL) {
        return false;
      }
      if (stranded) {
        runStranded(null);
      }
    }
  }

  @Override
  void wake(long message) {
    if ((message & Message.ROOM) != 0) {
      wakeSubmitter();
    }
    super.wake(message);
  }

  /**
   * Submits until the engine has more to say than that the pool is full. An interrupt is kept for
   * later: the wait lasts only until queued tasks have threads, and the task must not be lost.
   */
  private long submitWhenRoom(Object task) {
    boolean interrupted = false;
    try {
      Wait.poll(Poller.SUBMITTER, null);
      while (true) {
        long message = ThreadEngine.poolSubmit(slots, task);
        if ((message & (Message.KIND | Message.UNPARK | Message.SPAWN)) != Message.FULL) {
          return message;
        }
        try {
          room.tryAcquire(message >>> Message.NUMBER_SHIFT, TimeUnit.NANOSECONDS);
        } catch (InterruptedException later) {
          interrupted = true;
        }
      }
    } catch (OutOfMemoryError full) {
      return Message.REFUSED;
    } finally {
      wakeSubmitter();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void wakeSubmitter() {
    try {
      if (room.availablePermits() == 0) {
        room.release();
      }
    } catch (RuntimeException | OutOfMemoryError unscheduled) {
      // Waking a virtual thread can fail. Its wait is timed, and the waker has its own work to do.
    }
  }

  /**
   * Runs the queued tasks for which no thread could be started. If the caller's own comes last, it
   * is left to the caller and this returns true, so that a long chain does not recurse.
   */
  private boolean runStranded(Object own) {
    for (Object task = reclaim(); task != null; ) {
      Object next = reclaim();
      if (task == own && next == null) {
        return true;
      }
      run(task, false);
      task = next;
    }
    return false;
  }

  private Object reclaim() {
    Object task = ThreadEngine.poolReclaim(slots);
    wakeSubmitter();
    return task;
  }
}
