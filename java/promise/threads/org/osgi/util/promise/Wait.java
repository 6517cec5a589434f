package org.osgi.util.promise;

import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.locks.LockSupport;

/**
 * The one way to wait. A thread that will be woken {@linkplain #poll polls}, if the engine finds
 * that this has lately paid, and then {@linkplain #park parks}. One that nobody can wake
 * {@linkplain #pause pauses} between looks. None yields, which on a busy host gives away a whole
 * time slice.
 */
final class Wait {
  /** What a thread waits for. */
  interface Condition {
    boolean holds();
  }

  private Wait() {}

  /**
   * Polls for a moment at most.
   *
   * @param poller a {@link Poller}
   * @param condition null where the engine can see it
   */
  static void poll(int poller, Condition condition) {
    if (isVirtual(Thread.currentThread())) {
      // It would keep its carrier from other threads, among them perhaps the one it waits for.
      return;
    }
    long deadline = 0;
    do {
      deadline = ThreadEngine.poll(poller, deadline, condition != null && condition.holds());
    } while (deadline != 0);
  }

  /**
   * Parks until a condition holds. Whoever makes it hold must unpark this thread.
   *
   * @param blocker what a thread dump shows
   * @return false if an interrupt came first; the flag is then cleared
   */
  static boolean park(Condition condition, Object blocker) {
    Thread thread = Thread.currentThread();
    // The first test spares plain threads the loading of ForkJoinPool's classes.
    if (thread.getClass() != Thread.class && thread instanceof ForkJoinWorkerThread) {
      ManagedWait.tryPark(condition, blocker);
    }
    while (!condition.holds()) {
      if (Thread.interrupted()) {
        return false;
      }
      LockSupport.park(blocker);
    }
    return true;
  }

  /**
   * Waits a moment for a store that another thread is about to make, and gives the number of the
   * next round. The first round is 0. It needs no heap, and keeps the interrupt flag.
   *
   * @throws IllegalStateException if the thread is interrupted and the store is long overdue
   */
  static int pause(int round) {
    long message = backoff(round);
    long kind = message & Message.KIND;
    if (kind == Message.EXIT) {
      throw new IllegalStateException(
          "interrupted while waiting for another thread, which stopped in the middle of changing"
              + " a promise; it may be suspended in a debugger, or have been killed");
    }
    if (kind == Message.PARK) {
      nap(message >>> Message.NUMBER_SHIFT);
    }
    return round + 1;
  }

  /** As {@link #pause}, but an interrupt ends the wait as soon as the short spin is over. */
  static int pauseInterruptibly(int round) throws InterruptedException {
    long message = backoff(round);
    if ((message & Message.KIND) != Message.SPIN) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      LockSupport.parkNanos(message >>> Message.NUMBER_SHIFT);
    }
    return round + 1;
  }

  private static long backoff(int round) {
    return ThreadEngine.backoff(round, Thread.currentThread().isInterrupted());
  }

  /** Goes by name, as Java 8 has no such thing. */
  private static boolean isVirtual(Thread thread) {
    Class<?> type = thread.getClass();
    return type != Thread.class && type.getName().equals("java.lang.VirtualThread");
  }

  /** Parks even if the thread is interrupted, and leaves it so. */
  private static void nap(long nanos) {
    boolean interrupted = Thread.interrupted();
    if (interrupted) {
      // An interrupt also grants a permit, which would end the nap at once.
      LockSupport.parkNanos(1);
    }
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
