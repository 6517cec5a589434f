package org.osgi.util.promise;

import java.lang.reflect.InvocationTargetException;

/** The Promise bundle's part of {@link HostCheck}. */
final class HostTrial {
  // Constants, so that reading them does not load this class and with it the dependency.
  static final String DEPENDENCY = "org.osgi.util.function";
  static final String DEPENDENCY_CLASS = "org/osgi/util/function/Function.class";

  private HostTrial() {}

  /** Takes a pending promise through the engine and its default pool. */
  static String run() throws InvocationTargetException, InterruptedException {
    Deferred<Integer> deferred = new Deferred<>();
    Promise<Integer> doubled = deferred.getPromise().map(value -> 2 * value);
    deferred.resolve(21);
    int value = doubled.getValue();
    if (value != 42) {
      throw new AssertionError("A promise of 21, doubled, gave " + value);
    }
    return "a promise of 21, doubled, gives " + value;
  }
}
