package org.osgi.util.promise;

import java.util.concurrent.Executor;

/**
 * What tests' mocks and spies of our classes need. A mock is made without a constructor, a spy is a
 * copy of another object's fields, and either may have any public method stubbed.
 */
final class Mocks {
  private Mocks() {}

  /** The traits of a factory's promises, where no constructor of its own gave it any. */
  static int traitsOf(PromiseFactory factory) {
    // The engine may not even be loaded.
    Defaults.threads();
    int copied = factory.promiseTraits;
    return State.EXECUTOR | (copied == 0 ? State.ORDERED : copied & State.ORDERED);
  }

  /** Whether it is neither a subclass, a mock nor a spy, any of which may vary its executor. */
  static boolean isPlain(PromiseFactory factory) {
    return factory.constructedAs == factory && isPlain(factory.getClass());
  }

  static boolean isPlain(Class<?> factory) {
    return factory == PromiseFactory.class || factory == Defaults.Factory.class;
  }

  /** Whether the engine can use it. A mock has no factory, and may lack fields that it reads. */
  static boolean isOurs(Object promise) {
    return promise instanceof PromiseImpl && ((PromiseImpl<?>) promise).ownFactory != null;
  }

  /** Has the engine empty a promise's list if that is a copy, and gives its last dependent. */
  static DeferredPromiseImpl<?> disownCopiedList(DeferredPromiseImpl<?> promise) {
    Engine.disownCopiedList(promise, promise.stateWord());
    return promise.lastDependent;
  }

  /** What a default factory's {@code executor()} gives, or null where that cannot be stubbed. */
  static Executor stubbedExecutor(PromiseFactory factory) {
    return Defaults.threads().mayBeMocked() ? factory.executor() : null;
  }
}
