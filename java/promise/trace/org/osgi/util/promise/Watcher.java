package org.osgi.util.promise;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The thread that looks at the records, and its shutdown hook. Either would keep our class loader,
 * so both are there only while there are records.
 */
final class Watcher implements Runnable {
  private static final String NAME = "ironvow-trace";

  private final Records records;
  private final DaemonFactory daemons = new DaemonFactory();

  /** Keeps looks apart, so that the JVM does not halt between a finding and its warning. */
  private final Object looking = new Object();

  /** Whether a thread has been started and has not decided to end. The records' lock guards it. */
  private boolean claimed;

  Watcher(Records records) {
    this.records = records;
  }

  /** Whether the caller, who holds the records' lock, must call {@link #start}. */
  boolean claim() {
    boolean wasFree = !claimed;
    claimed = true;
    return wasFree;
  }

  void start() {
    // The hook comes first, as the JVM may exit before the thread has begun.
    Thread hook = null;
    try {
      hook = addHook();
      newThread(new Watch(hook), NAME).start();
    } catch (Throwable refused) {
      synchronized (records) {
        claimed = false;
        records.clear();
      }
      removeHook(hook);
      throw refused;
    }
  }

  /** The shutdown hook. */
  @Override
  public void run() {
    look(Request.LAST_LOOK, true);
  }

  /** Has the engine judge the records, and logs what it says. Never throws. */
  void look(int request, boolean isEnd) {
    synchronized (looking) {
      try {
        if (Trace.lostTrack) {
          synchronized (records) {
            Trace.lostTrack = false;
            records.clear();
          }
          report(Snapshot.ofPending(records), Request.LOST_TRACK, isEnd);
        }
        readStacks();
        report(Snapshot.ofLook(records, isEnd), request, isEnd);
      } catch (OutOfMemoryError full) {
        // The program needs the heap more than we do.
        synchronized (records) {
          records.clear();
        }
        Trace.lostTrack = true;
      } catch (Throwable thrown) {
        Uncaught.report(thrown);
      }
    }
  }

  /** Also names the bundles of failed promises, which may be uninstalled before they are told. */
  private void readStacks() {
    Traced[] recent;
    synchronized (records) {
      recent = records.recent.clone();
    }
    Bundles bundles = new Bundles();
    for (Traced record : recent) {
      if (record != null) {
        records.readStack(record);
        bundles.name(record.origin);
      }
    }
  }

  private static void report(Snapshot snapshot, int request, boolean isEnd) {
    TraceLog.warnOfEach(snapshot.ask(request), isEnd);
  }

  private Thread newThread(Runnable body, String name) {
    Thread thread = daemons.newThread(body, name);
    try {
      // It runs no callback, so it need not keep a client's loader.
      thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
    } catch (SecurityException denied) {
      // It works with the loader that it has.
    }
    return thread;
  }

  private Thread addHook() {
    Thread hook = newThread(this, NAME.concat("-exit"));
    try {
      Runtime.getRuntime().addShutdownHook(hook);
      return hook;
    } catch (IllegalStateException | SecurityException refused) {
      return null;
    }
  }

  private static void removeHook(Thread hook) {
    try {
      if (hook != null) {
        Runtime.getRuntime().removeShutdownHook(hook);
      }
    } catch (IllegalStateException | SecurityException stays) {
      // It is running already, or will find nothing to do.
    }
  }

  /** The life of one thread. */
  final class Watch implements Runnable {
    private final Thread hook;

    private Watch(Thread hook) {
      this.hook = hook;
    }

    @Override
    public void run() {
      do {
        Thread.interrupted();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(TraceRules.LOOK_MILLIS));
        if (isUninstalled()) {
          look(Request.LAST_LOOK, true);
          TraceControl.stop();
        } else {
          look(Request.LOOK, false);
        }
      } while (!resigns());
      // With the hook gone, nobody else would tell the counts.
      look(Request.LAST_LOOK, false);
      removeHook(hook);
    }

    private boolean isUninstalled() {
      try {
        return Bundles.isOursStale();
      } catch (OutOfMemoryError full) {
        return false;
      }
    }

    /** A loss that is still untold would cost the next thread its first records. */
    private boolean resigns() {
      synchronized (records) {
        if (!Defaults.tracing || records.table.size() == 0 && !Trace.lostTrack) {
          records.clear();
          claimed = false;
        }
        return !claimed;
      }
    }
  }
}
