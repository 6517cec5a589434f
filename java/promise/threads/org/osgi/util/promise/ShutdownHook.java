package org.osgi.util.promise;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * At JVM shutdown, fires the default timers and lets running callbacks finish. It is registered
 * only while one of our threads lives, as the JVM's list of hooks would keep our class loader.
 */
final class ShutdownHook implements Runnable {
  private final DefaultThreads shared;
  private final DaemonFactory daemons = new DaemonFactory();

  /** Weak, as the JDK's pools do not tell of a thread that they could not start. */
  private final Set<Thread> threads = Collections.newSetFromMap(new WeakHashMap<>());

  private Thread registered;
  private boolean shuttingDown;
  private long jdkThreads;

  ShutdownHook(DefaultThreads shared) {
    this.shared = shared;
  }

  static RejectedExecutionException refusal() {
    return new RejectedExecutionException("the JVM is shutting down");
  }

  /** Makes a thread that the JVM's exit will wait for, or gives null if it is too late for that. */
  synchronized Thread newThread(Runnable body, String name) {
    Thread thread =
        daemons.newThread(
            new Runnable() {
              @Override
              public void run() {
                try {
                  arrive();
                  shared.flushLog();
                  body.run();
                } finally {
                  shared.flushLog();
                  leave(Thread.currentThread());
                }
              }
            },
            name);
    if (registered == null && !register()) {
      return null;
    }
    threads.add(thread);
    return thread;
  }

  /** As {@link #newThread}. The JDK's pools get none after the hook has begun. */
  synchronized Thread newJdkThread(Runnable body, String prefix) {
    return shuttingDown ? null : newThread(body, prefix.concat(Long.toString(jdkThreads++)));
  }

  /** Forgets a thread that ends, or could not be started. */
  synchronized void leave(Thread thread) {
    threads.remove(thread);
    if (registered != null && (threads.isEmpty() || areAllUnstarted())) {
      try {
        Runtime.getRuntime().removeShutdownHook(registered);
      } catch (IllegalStateException | SecurityException stays) {
        // It is running already, or will find nothing to do.
      }
      registered = null;
    }
  }

  /** Such a thread has most likely been refused. If not, it makes up for this as it arrives. */
  private boolean areAllUnstarted() {
    try {
      for (Thread thread : threads) {
        if (thread.isAlive()) {
          return false;
        }
      }
      return true;
    } catch (OutOfMemoryError unknown) {
      return false;
    }
  }

  private synchronized void arrive() {
    try {
      if (registered == null && !shuttingDown) {
        register();
      }
    } catch (OutOfMemoryError full) {
      // The thread works without it.
    }
  }

  private boolean register() {
    Thread hook = daemons.newThread(this, "ironvow-shutdown");
    try {
      Runtime.getRuntime().addShutdownHook(hook);
      registered = hook;
    } catch (IllegalStateException tooLate) {
      ThreadEngine.close();
      return false;
    } catch (SecurityException denied) {
      // The threads work without it.
    }
    return true;
  }

  @Override
  public void run() {
    final long end =
        System.nanoTime() + TimeUnit.SECONDS.toNanos(ThreadLimits.SHUTDOWN_GRACE_SECONDS);
    synchronized (this) {
      shuttingDown = true;
    }
    try {
      closeJdkPools();
    } catch (RuntimeException | OutOfMemoryError thrown) {
      Uncaught.report(thrown);
    }
    shared.timers().tryWake(ThreadEngine.close());
    shared.flushLog();
    try {
      // A task that has called System.exit waits for this hook, and will never end.
      for (int round = 0; countExiting() < load() && System.nanoTime() - end < 0; ) {
        round = Wait.pauseInterruptibly(round);
      }
    } catch (InterruptedException impatient) {
      Thread.currentThread().interrupt();
    }
  }

  private void closeJdkPools() {
    if (shared.executor != null) {
      shared.executor.shutdown();
    }
    if (shared.scheduler != null) {
      shared.scheduler.fireAll();
    }
  }

  /** The tasks that are still to end. All four are closed, so none can give another more work. */
  private long load() {
    DefaultExecutor executor = shared.executor;
    DefaultScheduler scheduler = shared.scheduler;
    long load = shared.timers().load() + shared.pool().load();
    // A pool that is shut down has no idle thread, unless something is queued.
    if (executor != null) {
      load += executor.getPoolSize();
    }
    if (scheduler != null) {
      load += scheduler.getQueue().isEmpty() ? scheduler.getPoolSize() : scheduler.getActiveCount();
    }
    return load;
  }

  private synchronized int countExiting() {
    int exiting = 0;
    try {
      for (Thread thread : threads) {
        exiting += isExiting(thread) ? 1 : 0;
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
