package org.osgi.util.promise;

/**
 * The Rust engine's transitions. None of these methods calls Java code or waits for any, and each
 * throws {@link InternalError} if the engine panics. {@code src/jvm/promise.rs} leads to their
 * descriptions.
 *
 * <p>Each {@code seen} is the {@code stateWord()} of the promise before it. An {@code int} result
 * is a verdict: a {@link Move}, a {@link Plan}, or both.
 */
final class Engine {
  private Engine() {}

  static native int subscribe(
      PromiseImpl<?> source,
      int seen,
      DeferredPromiseImpl<?> last,
      DeferredPromiseImpl<?> stage,
      int plan);

  static native int offer(
      DeferredPromiseImpl<?> promise, int seen, boolean failed, boolean hasResult);

  static native int offerInput(
      DeferredPromiseImpl<?> promise,
      int seen,
      boolean failed,
      boolean hasResult,
      Forwarder<?> stage,
      AllPromiseImpl<?> all,
      int allSeen);

  static native int stepInput(
      DeferredPromiseImpl<?> stage,
      int seen,
      int plan,
      int sibling,
      Forwarder<?> dependent,
      AllPromiseImpl<?> all,
      int allSeen);

  static native int foresee(int op, int source);

  static native int step(DeferredPromiseImpl<?> stage, int seen, int plan, int sibling);

  static native int stepForwarder(
      Forwarder<?> stage,
      int seen,
      int plan,
      int sibling,
      DeferredPromiseImpl<?> target,
      int targetSeen,
      boolean hasResult);

  static native int inputOperator(int inputs, boolean shareAnExecutor);

  static native int countSettled(AllPromiseImpl<?> all, int seen, int settled, int states);

  static native int beginTimeout(int source);

  static native int dispatch(int op, int source);

  static native int route(int plan, int source, boolean isFreeWorker);

  static native DeferredPromiseImpl<?> take(DeferredPromiseImpl<?> source, int seen);

  static native int withdraw(DeferredPromiseImpl<?> source, int seen, Forwarder<?> stage);

  static native void disownCopiedList(DeferredPromiseImpl<?> promise, int seen);

  // Nesting. The depth and the floor are from the thread's record.

  static native int admit(PromiseImpl<?> subject, int seen, int verdict, int depth, int floor);

  static native int admitTask(int plan, int tasks, int depth, int floor);

  /** Gives {@link Arrears}. */
  static native int catchUp(int occasion, int arrears, int depth, int floor);
}
