package org.osgi.util.promise;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * At JVM shutdown, fires the default timers and lets running callbacks finish. It is registered
 * only while one of our threads lives, as the JVM's list of hooks would keep our class loader.
 */
final class ShutdownHook implements Runnable {
  final DefaultThreads shared;
  final DaemonFactory daemons = new DaemonFactory();

  private volatile boolean shuttingDown;
  private int threads;
  private Thread registered;

  ShutdownHook(DefaultThreads shared) {
    this.shared = shared;
  }

  static RejectedExecutionException refusal() {
    return new RejectedExecutionException("the JVM is shutting down");
  }

  boolean isShuttingDown() {
    return shuttingDown;
  }

  /**
   * Starts a thread that must {@link #leave} as it ends. Throws if it cannot be started, or if
   * nothing would wait for it.
   */
  void start(Thread thread) {
    enter();
    try {
      thread.start();
    } catch (Throwable thrown) {
      leave();
      throw thrown;
    }
  }

  private synchronized void enter() {
    if (threads == 0) {
      Thread hook = daemons.newThread(this, "ironvow-shutdown");
      try {
        Runtime.getRuntime().addShutdownHook(hook);
        registered = hook;
      } catch (IllegalStateException tooLate) {
        close();
        throw refusal();
      } catch (SecurityException denied) {
        // The threads work without it.
      }
    }
    threads++;
  }

  synchronized void leave() {
    if (--threads == 0 && registered != null) {
      try {
        Runtime.getRuntime().removeShutdownHook(registered);
      } catch (IllegalStateException | SecurityException stays) {
        // It is running already, or will find nothing to do.
      }
      registered = null;
    }
  }

  @Override
  public void run() {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(ThreadLimits.SHUTDOWN_GRACE_SECONDS);
    shared.timers().tryWake(close());
    shared.flushLog();
    try {
      // Both are closed, so neither can give the other more work.
      awaitTasks(shared.timers(), end);
      awaitTasks(shared.pool(), end);
    } catch (InterruptedException impatient) {
      Thread.currentThread().interrupt();
    }
  }

  private long close() {
    shuttingDown = true;
    return ThreadEngine.close();
  }

  /** A task that has called {@code System.exit} waits for this hook, and will never end. */
  private static void awaitTasks(Workers workers, long end) throws InterruptedException {
    for (int round = 0; countExiting(workers) < workers.load() && System.nanoTime() - end < 0; ) {
      round = Wait.pauseInterruptibly(round);
    }
  }

  private static int countExiting(Workers workers) {
    int exiting = 0;
    try {
      for (Thread thread : workers.threads()) {
        exiting += thread != null && isExiting(thread) ? 1 : 0;
      }
    } catch (SecurityException | OutOfMemoryError unknown) {
      // The others count as running, and get their time.
    }
    return exiting;
  }

  /** Nothing but its stack tells. {@code Runtime.exit} may still be vetoed; this frame may not. */
  private static boolean isExiting(Thread thread) {
    for (StackTraceElement frame : thread.getStackTrace()) {
      if (frame.getClassName().equals("java.lang.Shutdown")
          && frame.getMethodName().equals("exit")) {
        return true;
      }
    }
    return false;
  }
}
