package org.osgi.util.promise;

import java.lang.ref.WeakReference;
import java.util.concurrent.locks.LockSupport;

/** The threads of the pool or of the timers. They start, park and end as the engine says. */
abstract class Workers {
  /** Holds tasks for the engine, which knows them by index. */
  final Object[] slots;

  final ShutdownHook hook;

  private final int crew;
  private final String name;

  /**
   * A worker is woken only after it has asked the engine, whose lock makes its entry visible. Weak,
   * so that a thread that has ended does not keep its context class loader.
   */
  private final WeakReference<?>[] threads = new WeakReference<?>[ThreadLimits.MAX_WORKERS];

  private volatile boolean fallenQuiet;

  /** Takes a {@link Crew}, and the beginning of its threads' names. */
  Workers(int crew, ShutdownHook hook, String name, int slots) {
    this.crew = crew;
    this.slots = new Object[slots];
    this.hook = hook;
    this.name = name;
  }

  /** Runs a {@link Task} or a {@code Runnable}. Never throws. */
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

  /** How many tasks a shutdown has to wait for. */
  final long load() {
    return ThreadEngine.load(crew);
  }

  /** Wakes or starts the thread that a message names, and throws if it cannot be started. */
  void wake(long message) {
    int worker = (int) (message >> Message.WORKER_SHIFT) & ThreadLimits.MAX_WORKERS - 1;
    if ((message & Message.UNPARK) != 0) {
      LockSupport.unpark((Thread) threads[worker].get());
    } else if ((message & Message.SPAWN) != 0) {
      spawn(worker);
    }
  }

  /** As {@link #wake}, but says whether it could. The engine logs a failure. */
  final boolean tryWake(long message) {
    try {
      wake(message);
      return true;
    } catch (InternalError panic) {
      Uncaught.report(panic);
      return false;
    } catch (Throwable noThread) {
      return false;
    }
  }

  /** Whether the load has been zero. Ask only after a shutdown, as the answer stays true. */
  final boolean hasFallenQuiet() {
    if (!fallenQuiet && load() == 0) {
      fallenQuiet = true;
    }
    return fallenQuiet;
  }

  /** Waits for {@link #hasFallenQuiet}, until {@code nanos} after the time {@code since}. */
  final boolean awaitQuiet(long since, long nanos) throws InterruptedException {
    for (int round = 0; !hasFallenQuiet() && System.nanoTime() - since < nanos; ) {
      round = Wait.pauseInterruptibly(round);
    }
    return fallenQuiet;
  }

  private void spawn(int worker) {
    Thread thread = null;
    try {
      thread = hook.newThread(new Worker(worker), name.concat(Integer.toString(worker)));
      if (thread == null) {
        throw ShutdownHook.refusal();
      }
      threads[worker] = new WeakReference<>(thread);
      thread.start();
    } catch (Throwable thrown) {
      wake(ThreadEngine.spawnFailed(crew, worker));
      hook.leave(thread);
      throw thrown;
    }
  }

  /** Needs no heap, and so none of the JDK's atomics, which link on their first use. */
  private final class Worker implements Runnable {
    private final int number;

    Worker(int number) {
      this.number = number;
    }

    @Override
    public void run() {
      boolean needed = true;
      boolean failing = false;
      while (needed) {
        try {
          needed = obey(ThreadEngine.next(crew, slots, number));
          failing = false;
        } catch (Throwable thrown) {
          // The engine counts on this thread until it says otherwise, so it cannot just end.
          if (!failing) {
            Uncaught.report(thrown);
          }
          failing = true;
          Thread.interrupted();
          LockSupport.parkNanos(ThreadLimits.NAP_AFTER_ERROR);
        }
      }
    }

    private boolean obey(long command) {
      long argument = command >>> Message.NUMBER_SHIFT;
      // An interrupt left by one task must neither reach the next nor keep this from parking.
      Thread.interrupted();
      tryWake(command);
      switch ((int) command & Message.KIND) {
        case Message.RUN:
          Object task = slots[(int) argument];
          slots[(int) argument] = null;
          Workers.run(task, true);
          return true;
        case Message.SPIN:
          Wait.poll(Poller.WORKER, null);
          return true;
        case Message.PARK:
          LockSupport.parkNanos(Workers.this, argument);
          return true;
        default:
          return false;
      }
    }
  }
}
