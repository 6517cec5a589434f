package org.osgi.util.promise;

import java.util.concurrent.locks.LockSupport;

/** The threads of the pool or of the timers. They start, park and end as the engine says. */
abstract class Workers {
  /** Holds tasks for the engine, which knows them by index. */
  final Object[] slots;

  final ShutdownHook hook;

  private final String name;

  /** A worker is woken only after it has asked the engine, whose lock makes its entry visible. */
  private final Thread[] threads = new Thread[ThreadLimits.MAX_WORKERS];

  private volatile boolean fallenQuiet;

  Workers(ShutdownHook hook, String name, int slots) {
    this.slots = new Object[slots];
    this.hook = hook;
    this.name = name;
  }

  /** Asks the engine what a worker is to do, and gives its {@link Message}. */
  abstract long next(int worker);

  /** Tells the engine that a worker's thread could not be started. */
  abstract void spawnFailed(int worker);

  /** Runs what a slot held. */
  abstract void run(Object task);

  /** How many tasks a shutdown has to wait for. */
  abstract long load();

  /** Wakes or starts the thread that a message names, and throws if it cannot be started. */
  void wake(long message) {
    int worker = (int) (message >> Message.WORKER_SHIFT) & ThreadLimits.MAX_WORKERS - 1;
    if ((message & Message.UNPARK) != 0) {
      LockSupport.unpark(threads[worker]);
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
      synchronized (threads) {
        threads[worker] = thread;
      }
      thread.start();
    } catch (Throwable thrown) {
      spawnFailed(worker);
      forget(worker, thread);
      hook.leave(thread);
      throw thrown;
    }
  }

  private void forget(int worker, Thread thread) {
    synchronized (threads) {
      // A successor may have the number already.
      if (threads[worker] == thread) {
        threads[worker] = null;
      }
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
          needed = obey(next(number));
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
      forget(number, Thread.currentThread());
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
          Workers.this.run(task);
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
