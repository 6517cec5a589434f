package org.osgi.util.promise;

import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.LockSupport;

/**
 * The engine's pool and timers, and the JDK's executor and scheduler that clients see. Many
 * programs use none, so each part is made, and its classes are loaded, when it is first asked for.
 * On a full heap or stack that throws with nothing changed, and the next call tries again. The
 * engine must be loaded.
 */
final class DefaultThreads {
  private final boolean logs;
  private final boolean usesEngine;
  private boolean mayBeMocked;

  private volatile Pool pool;
  private Timers timers;

  // Null until they are asked for.
  volatile DefaultExecutor executor;
  volatile DefaultScheduler scheduler;

  /** Takes the values of {@code ironvow.log} and {@code ironvow.executor}, which may be null. */
  DefaultThreads(boolean logging, String choice) {
    usesEngine = ThreadEngine.configure(logging, choice);
    // A wrong choice gets its warning with the log off too.
    logs = logging || choice != null;
  }

  /**
   * Whether promises run on the engine's pool and timers, and not on the JDK's. Ask as each factory
   * with the default executor is made, as that keeps {@link #mayBeMocked} up to date.
   */
  boolean usesEngine() {
    if (!mayBeMocked && ThreadEngine.hasAgent()) {
      mayBeMocked = true;
    }
    return usesEngine;
  }

  /**
   * Whether a plain factory may have a stubbed {@code executor()}, which takes an agent. If not,
   * asking it would only make the JDK's pool, which costs a new JVM several milliseconds.
   */
  boolean mayBeMocked() {
    return mayBeMocked;
  }

  Pool pool() {
    return pool == null ? makeWorkers() : pool;
  }

  Timers timers() {
    pool();
    return timers;
  }

  Executor executor() {
    return executor == null ? makeExecutor() : executor;
  }

  ScheduledExecutorService scheduler() {
    return scheduler == null ? makeScheduler() : scheduler;
  }

  /** Whether the engine's pool stands in for this executor. */
  boolean isExecutor(Executor candidate) {
    return candidate != null && candidate == executor && usesEngine;
  }

  /** Never throws. */
  void flushLog() {
    if (logs) {
      EngineLog.flush();
    }
  }

  /** Both at once, as the shutdown hook needs both when it may be too late to load a class. */
  private synchronized Pool makeWorkers() {
    if (pool == null) {
      // A worker needs these once it has a task, when a full heap must not stop it.
      link(Wait.class, Task.class, Uncaught.class, LockSupport.class);
      ShutdownHook hook = new ShutdownHook(this);
      Pool made = new Pool(hook);
      timers = new Timers(hook);
      pool = made;
    }
    return pool;
  }

  private synchronized Executor makeExecutor() {
    if (executor == null) {
      executor = new DefaultExecutor(pool());
    }
    return executor;
  }

  private synchronized ScheduledExecutorService makeScheduler() {
    if (scheduler == null) {
      link(Alarm.class);
      scheduler = new DefaultScheduler(timers(), !usesEngine);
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
