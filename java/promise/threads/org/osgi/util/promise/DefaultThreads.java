package org.osgi.util.promise;

import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.LockSupport;

/**
 * The default executor and scheduler. Many programs use neither, so each part is made, and its
 * classes are loaded, when it is first asked for. On a full heap or stack that throws with nothing
 * changed, and the next call tries again. The engine must be loaded.
 */
final class DefaultThreads {
  private final boolean logging;
  private volatile Pool pool;
  private volatile Timers timers;
  private volatile Executor executor;
  private volatile ScheduledExecutorService scheduler;

  DefaultThreads(boolean logging) {
    this.logging = logging;
    ThreadEngine.setLogging(logging);
    flushLog();
  }

  Pool pool() {
    if (pool == null) {
      makeWorkers();
    }
    return pool;
  }

  Timers timers() {
    if (timers == null) {
      makeWorkers();
    }
    return timers;
  }

  Executor executor() {
    return executor == null ? makeExecutor() : executor;
  }

  ScheduledExecutorService scheduler() {
    return scheduler == null ? makeScheduler() : scheduler;
  }

  /** Whether this is the default executor, which need not be made to tell. */
  boolean isExecutor(Executor candidate) {
    return candidate != null && candidate == executor;
  }

  /** Never throws. */
  void flushLog() {
    if (logging) {
      EngineLog.flush();
    }
  }

  /** Both at once, as the shutdown hook needs both when it may be too late to load a class. */
  private synchronized void makeWorkers() {
    if (pool == null) {
      // A worker needs these once it has a task, when a full heap must not stop it.
      link(Wait.class, Task.class, Uncaught.class, LockSupport.class);
      ShutdownHook hook = new ShutdownHook(this);
      Pool made = new Pool(hook);
      timers = new Timers(hook);
      pool = made;
    }
  }

  private synchronized Executor makeExecutor() {
    if (executor == null) {
      executor = new DefaultExecutor(pool());
    }
    return executor;
  }

  private synchronized ScheduledExecutorService makeScheduler() {
    if (scheduler == null) {
      scheduler = new DefaultScheduler(timers());
    }
    return scheduler;
  }

  /** Loads, links and initialises classes, so that their first use needs no heap. */
  static void link(Class<?>... types) {
    try {
      for (Class<?> type : types) {
        Class.forName(type.getName());
      }
    } catch (ClassNotFoundException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
