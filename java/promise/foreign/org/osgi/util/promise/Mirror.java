package org.osgi.util.promise;

import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;

/**
 * Copies the outcome of somebody else's promise or stage into one of ours, so that the engine deals
 * with its own alone. A mirror's dependents run on the thread that the original calls back on.
 */
final class Mirror extends ExternalCallback implements BiConsumer<Object, Throwable> {
  /** The promise to read, or null where a stage hands its outcome over. */
  private final Promise<?> original;

  private Object value;
  private Throwable failure;

  private Mirror(Promise<?> original, Object foreign) {
    super(
        new DeferredPromiseImpl<>(Defaults.inlineFactory(), null, 0, foreign.getClass().getName()));
    this.original = original;
  }

  /** The promise itself if it is ours, and else a mirror of it. */
  static PromiseImpl<?> of(Promise<?> promise) {
    if (Mocks.isOurs(promise)) {
      return (PromiseImpl<?>) promise;
    }
    Mirror mirror = new Mirror(promise, promise);
    promise.onResolve(mirror);
    return mirror.promise;
  }

  static PromiseImpl<?> ofStage(CompletionStage<?> stage) {
    Mirror mirror = new Mirror(null, stage);
    stage.whenComplete(mirror);
    return mirror.promise;
  }

  @Override
  public void accept(Object stageValue, Throwable stageFailure) {
    value = stageValue;
    failure = stageFailure;
    run();
  }

  @Override
  void settle() {
    if (original != null) {
      read();
    }
    promise.offerOutcome(failure != null, failure == null ? value : failure);
  }

  private void read() {
    // The original's getters may throw on an interrupted thread, although they need not wait.
    boolean interrupted = Thread.interrupted();
    try {
      failure =
          original.isDone() ? original.getFailure() : new AssertionError("promise not resolved");
      value = failure == null ? original.getValue() : null;
    } catch (Throwable thrown) {
      failure = thrown;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
