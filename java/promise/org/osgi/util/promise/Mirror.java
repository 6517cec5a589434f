package org.osgi.util.promise;

import java.util.concurrent.CompletionStage;

/**
 * Copies the outcome of somebody else's promise or stage into one of ours, so that the engine deals
 * with its own alone. A mirror's dependents run on the thread that the original calls back on.
 */
final class Mirror implements Runnable {
  private final Promise<?> original;
  private final DeferredPromiseImpl<?> copy = blank();

  private Mirror(Promise<?> original) {
    this.original = original;
  }

  /** The promise itself if it is ours, and else a mirror of it. */
  static PromiseImpl<?> of(Promise<?> promise) {
    if (promise instanceof PromiseImpl) {
      return (PromiseImpl<?>) promise;
    }
    Mirror mirror = new Mirror(promise);
    promise.onResolve(mirror);
    return mirror.copy;
  }

  static PromiseImpl<?> ofStage(CompletionStage<?> stage) {
    DeferredPromiseImpl<?> copy = blank();
    stage.whenComplete(
        (value, failure) -> copy.offer(failure != null, failure == null ? value : failure));
    return copy;
  }

  @Override
  public void run() {
    Throwable failure;
    Object value = null;
    // The original's getters may throw on an interrupted thread, although they need not wait.
    boolean interrupted = Thread.interrupted();
    try {
      failure =
          original.isDone() ? original.getFailure() : new AssertionError("promise not resolved");
      if (failure == null) {
        value = original.getValue();
      }
    } catch (Throwable thrown) {
      failure = thrown;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    copy.offer(failure != null, failure == null ? value : failure);
  }

  private static DeferredPromiseImpl<?> blank() {
    return new DeferredPromiseImpl<>(Defaults.get().inlineFactory);
  }
}
