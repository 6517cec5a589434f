package org.osgi.util.promise;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;

/** All that the API's classes ask of the implementation. They have checked the arguments. */
final class Stages {
  private Stages() {}

  /**
   * Loads the engine, and gives the bits of the state word that a factory's promises share.
   *
   * @param factory the factory's class
   * @param executor the factory's, or null for the default
   */
  static int traits(Class<?> factory, Executor executor, boolean ordered) {
    Defaults.threads();
    boolean allowed = Defaults.flag("org.osgi.util.promise.allowCurrentThread", true);
    return venue(factory, executor) | (ordered || !allowed ? State.ORDERED : 0);
  }

  static PromiseFactory defaultFactory() {
    return Defaults.factory();
  }

  static Executor inlineExecutor() {
    return InlineExecutor.INSTANCE;
  }

  static Executor defaultExecutor() {
    return Defaults.threads().executor();
  }

  static ScheduledExecutorService defaultScheduler() {
    return Defaults.threads().scheduler();
  }

  static <T> Promise<T> resolved(PromiseFactory factory, T value) {
    return new ResolvedPromiseImpl<>(factory, value);
  }

  static <T> Promise<T> failed(PromiseFactory factory, Throwable failure) {
    return new FailedPromiseImpl<>(factory, failure, null);
  }

  static <T> Promise<T> submit(PromiseFactory factory, Callable<?> task) {
    return new ResolvedPromiseImpl<>(factory, null).deriveStage(Op.SUBMIT, task);
  }

  static <T> Promise<T> all(PromiseFactory factory, Object[] inputs) {
    return new AllPromiseImpl<T>(factory, inputs).startCounting();
  }

  static <T> Promise<T> adopt(PromiseFactory factory, Promise<?> with) {
    DeferredPromiseImpl<T> stage =
        new DeferredPromiseImpl<>(factory, Mirror.of(with), Op.ADOPT, null);
    return stage.subscribeStage();
  }

  /** A promise of ours that takes a completion stage's outcome. */
  static Promise<?> mirror(CompletionStage<?> stage) {
    return Mirror.ofStage(stage);
  }

  // A Deferred's promise, and what can be done to it.

  static <T> Promise<T> pending(PromiseFactory factory, Object deferred) {
    DeferredPromiseImpl<T> promise =
        new DeferredPromiseImpl<>(factory, null, Plan.OF_DEFERRED, null);
    if (Defaults.tracing) {
      Trace.deferred(deferred, promise);
    }
    return promise;
  }

  static void settle(Promise<?> pending, boolean failed, Object outcome) {
    if (!((DeferredPromiseImpl<?>) pending).offerOutcome(failed, outcome)) {
      throw Actions.alreadyResolved();
    }
  }

  static Promise<Void> resolveWith(Promise<?> pending, Promise<?> with) {
    DeferredPromiseImpl<?> target = (DeferredPromiseImpl<?>) pending;
    Forwarder<Void> stage =
        new Forwarder<>(target.ownFactory, Mirror.of(with), Op.RESOLVE_WITH, null, target);
    target.stageCallback = stage;
    if (target.hasSettled()) {
      // Nothing else would let go of that way back, until the source settles.
      target.stageCallback = null;
    }
    return stage.subscribeStage();
  }

  private static int venue(Class<?> factory, Executor executor) {
    if (!Mocks.isPlain(factory)) {
      // A subclass may answer executor() differently each time.
      return State.EXECUTOR;
    }
    if (executor == null) {
      return Defaults.threads().usesEngine() ? State.POOL : State.EXECUTOR;
    }
    return Turn.venueOf(executor);
  }
}
