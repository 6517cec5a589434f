package org.osgi.util.promise;

import java.util.concurrent.locks.LockSupport;

/** The engine's pool of threads. Its policy is in {@code pool.rs}. */
final class Pool extends Workers {
  private final WaitQueue submitters = new WaitQueue();

  Pool(ShutdownHook hook) {
    super(hook, "ironvow-worker-", ThreadLimits.MAX_WORKERS);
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
  long load() {
    return ThreadEngine.poolLoad();
  }

  @Override
  long next(int worker) {
    return ThreadEngine.poolNext(worker);
  }

  @Override
  void spawnFailed(int worker) {
    ThreadEngine.poolSpawnFailed(worker);
    // A submitter may have counted on that thread, and must now run what is queued.
    submitters.wakeFirst();
  }

  @Override
  void wake(long message) {
    if ((message & Message.ROOM) != 0) {
      submitters.wakeFirst();
    }
    super.wake(message);
  }

  @Override
  void run(Object task) {
    run(task, true);
  }

  /**
   * Submits until the engine has more to say than that the pool is full. An interrupt is kept for
   * later: the wait lasts only until queued tasks have threads, and the task must not be lost.
   */
  private long submitWhenRoom(Object task) {
    try {
      Wait.poll(Poller.SUBMITTER, null);
      submitters.join();
    } catch (OutOfMemoryError full) {
      return Message.REFUSED;
    }
    boolean interrupted = false;
    try {
      while (true) {
        long message = ThreadEngine.poolSubmit(slots, task);
        if ((message & (Message.KIND | Message.UNPARK | Message.SPAWN)) != Message.FULL) {
          return message;
        }
        interrupted |= Thread.interrupted();
        LockSupport.parkNanos(this, message >>> Message.NUMBER_SHIFT);
      }
    } finally {
      submitters.leave();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static void run(Object task, boolean onWorker) {
    try {
      if (task instanceof Task) {
        ((Task) task).runAsTask(onWorker);
      } else {
        ((Runnable) task).run();
      }
    } catch (Throwable thrown) {
      Uncaught.report(thrown);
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
    submitters.wakeFirst();
    return task;
  }
}
