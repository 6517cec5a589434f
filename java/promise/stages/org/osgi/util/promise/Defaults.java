package org.osgi.util.promise;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;

/**
 * What all factories share. Each part is made on first use and not by a static initialiser, whose
 * failure would be for good and would hide the loader's error from later callers.
 */
final class Defaults {
  /** Whether the stages call {@link Trace}. A thread may learn late that it has changed. */
  static boolean tracing;

  private static volatile DefaultThreads threads;
  private static volatile PromiseFactory factory;
  private static volatile PromiseFactory inlineFactory;
  private static boolean traceConfigured;

  private Defaults() {}

  /**
   * The class of our own factories. A test that mocks the construction of {@link PromiseFactory}
   * spares subclasses, and would otherwise leave a mock here for the rest of the JVM's life.
   */
  static final class Factory extends PromiseFactory {
    private Factory(Executor executor) {
      // A constructor that calls another would be mocked after all.
      super(false, executor, null);
    }

    static PromiseFactory on(Executor executor) {
      return new Factory(executor);
    }
  }

  /** Loads the engine if need be, and throws the loader's error if it cannot be loaded. */
  static DefaultThreads threads() {
    DefaultThreads known = threads;
    return known == null ? load() : known;
  }

  /** The factory of {@code Promises} and of {@code new Deferred()}. */
  static PromiseFactory factory() {
    PromiseFactory known = factory;
    return known == null ? factory = Factory.on(null) : known;
  }

  static PromiseFactory inlineFactory() {
    PromiseFactory known = inlineFactory;
    return known == null ? inlineFactory = Factory.on(InlineExecutor.INSTANCE) : known;
  }

  /** Reads a boolean system property. */
  static boolean flag(String name, boolean otherwise) {
    String value = property(name);
    return value == null ? otherwise : Boolean.parseBoolean(value);
  }

  /** Reads a system property, or gives null. */
  static String property(String name) {
    try {
      return System.getProperty(name);
    } catch (SecurityException denied) {
      return null;
    }
  }

  /**
   * Call this before a promise gets a dependent. It loads the classes that settling then needs,
   * since by that time a full heap or stack must not stop them.
   */
  static void prepareForCallbacks() {
    if (!Nesting.isPrepared()) {
      prepare();
    }
  }

  private static synchronized DefaultThreads load() {
    if (threads == null) {
      NativeLibrary.require();
      DefaultThreads made =
          new DefaultThreads(flag("ironvow.log", false), property("ironvow.executor"));
      String trace = property("ironvow.trace");
      try {
        // Other threads wait for this, so that their first promises are traced too.
        if (trace != null && !traceConfigured) {
          traceConfigured = true;
          TraceControl.configure(trace);
        }
      } finally {
        // A log handler may have come here meanwhile, on this thread.
        threads = threads == null ? made : threads;
      }
      made.flushLog();
    }
    return threads;
  }

  private static void prepare() {
    Stack.ensure();
    DefaultThreads.link(
        Loop.class,
        Turn.class,
        Mocks.class,
        Actions.class,
        InlineExecutor.class,
        Wait.class,
        Uncaught.class,
        LockSupport.class,
        RejectedExecutionException.class);
    Nesting.prepare();
  }
}
