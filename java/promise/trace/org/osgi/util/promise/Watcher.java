package org.osgi.util.promise;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * The thread that looks at the records, and its shutdown hook. Either would keep our class loader,
 * so both are there only while there are records.
 */
final class Watcher implements Runnable {
  private static final DaemonFactory DAEMONS = new DaemonFactory();

  /** Whether a thread has been started, and has not decided to end. */
  private static final AtomicBoolean RUNNING = new AtomicBoolean();

  private static boolean hasReportedFault;

  private final Thread hook = newThread("ironvow-trace-exit");

  /** Call this after adding a record. */
  static void ensureRunning() {
    if (!RUNNING.get() && !RUNNING.getAndSet(true)) {
      Watcher watcher = null;
      try {
        watcher = new Watcher();
        // The hook comes first, as the JVM may exit before the thread has begun.
        watcher.setHook(true);
        watcher.newThread("ironvow-trace").start();
      } catch (Throwable refused) {
        RUNNING.set(false);
        Records.clear();
        if (watcher != null) {
          watcher.setHook(false);
        }
        throw refused;
      }
    }
  }

  @Override
  public void run() {
    if (Thread.currentThread() == hook) {
      look(Request.LAST_LOOK, true);
      return;
    }
    do {
      Thread.interrupted();
      long pause = Math.min(TraceControl.stuckMillis / 4, TraceRules.LOOK_MILLIS);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
      boolean isStale = Bundles.isOursStale();
      look(isStale ? Request.LAST_LOOK : Request.LOOK, isStale);
      if (isStale) {
        TraceControl.turn(false);
      }
    } while (!resigns());
    // With the hook gone, nobody else would tell the counts.
    look(Request.LAST_LOOK, false);
    setHook(false);
  }

  /**
   * Has the engine judge a walk, and logs what it says. Never throws. The lock keeps the JVM from
   * halting between a finding and its report.
   */
  private static synchronized void look(int request, boolean isEnd) {
    try {
      if (Trace.lostTrack) {
        Trace.lostTrack = false;
        Records.clear();
        TraceLog.logEach(new Walk().ask(Request.LOST_TRACK), isEnd);
      }
      Walk walk = new Walk().fromRecords();
      Records.takeLostFailures(walk, isEnd);
      TraceLog.logEach(walk.ask(request), isEnd);
      Records.sweep();
    } catch (OutOfMemoryError full) {
      // The program needs the heap more than we do.
      Records.clear();
      Trace.lostTrack = true;
    } catch (Throwable fault) {
      if (!hasReportedFault) {
        hasReportedFault = true;
        Uncaught.report(fault);
      }
    }
  }

  /** A loss that is still untold would cost the next thread its first records. */
  private static boolean resigns() {
    if (!Defaults.tracing) {
      Records.clear();
    } else if (!Records.ALL.isEmpty() || !Records.FAILURES.isEmpty() || Trace.lostTrack) {
      return false;
    }
    RUNNING.set(false);
    // Whoever has added a record meanwhile may have counted on this thread.
    return Records.ALL.isEmpty() || RUNNING.getAndSet(true);
  }

  private Thread newThread(String name) {
    Thread thread = DAEMONS.newThread(this, name);
    try {
      // It runs no callback, so it need not keep a client's loader.
      thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
    } catch (SecurityException denied) {
      // It works with the loader that it has.
    }
    return thread;
  }

  private void setHook(boolean on) {
    try {
      if (on) {
        Runtime.getRuntime().addShutdownHook(hook);
      } else {
        Runtime.getRuntime().removeShutdownHook(hook);
      }
    } catch (IllegalStateException | SecurityException refused) {
      // The JVM is shutting down, or lets us have no hook.
    }
  }
}
