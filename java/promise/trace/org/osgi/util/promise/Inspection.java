package org.osgi.util.promise;

/**
 * All that tracing reads from the fields of promises. Other threads change those meanwhile, so each
 * is read once, and may be null. Nothing here changes a promise, waits, or calls a client's code.
 *
 * <p>A promise that is no stage has no callback, and keeps its way back in that field: the {@link
 * Timeout} that it races in, the stage of its latest {@code resolveWith}, or the name of the
 * foreign class that it mirrors.
 */
final class Inspection {
  private Inspection() {}

  /** A stage's {@link Op} without its flags. It is zero for anything else. */
  static int operatorOf(Object stage) {
    boolean mayHaveOne = stage instanceof DeferredPromiseImpl;
    return mayHaveOne ? ((DeferredPromiseImpl<?>) stage).stageOp() & Op.OPERATOR : 0;
  }

  /** Gives its {@link Shape}. */
  static int shapeOf(DeferredPromiseImpl<?> promise) {
    if (operatorOf(promise) != 0) {
      return Shape.STAGE;
    } else if (promise instanceof AllPromiseImpl) {
      return Shape.ALL;
    }
    return isMirror(promise)
        ? Shape.FOREIGN
        : timeoutOf(promise) != null ? Shape.TIMEOUT : Shape.DEFERRED;
  }

  /** The promises that it waits on. Some may have settled, or be null. */
  static Object[] sourcesOf(DeferredPromiseImpl<?> promise) {
    Object[] inputs =
        promise instanceof AllPromiseImpl ? ((AllPromiseImpl<?>) promise).ownInputs : null;
    Timeout race = timeoutOf(promise);
    Object source =
        operatorOf(promise) != 0
            ? promise.sourcePromise
            : race != null ? race.source : promise.stageCallback;
    return inputs != null ? inputs : new Object[] {source};
  }

  /** A stage's source, or null. */
  static PromiseImpl<?> sourceOf(Object stage) {
    return stage instanceof DeferredPromiseImpl
        ? ((DeferredPromiseImpl<?>) stage).sourcePromise
        : null;
  }

  /** The promise that a stage settles beside or in place of itself, or null. */
  static DeferredPromiseImpl<?> targetOf(Object stage) {
    Object callback = callbackOf(stage);
    if (callback instanceof Mirror) {
      // What looked foreign is one of ours behind a proxy.
      return ((Mirror) callback).promise;
    }
    return stage instanceof Forwarder ? ((Forwarder<?>) stage).targetPromise : null;
  }

  /** The race that is to settle the promise of a {@code timeout}, or null. */
  static Timeout timeoutOf(Object promise) {
    Object wayBack = callbackOf(promise);
    return wayBack instanceof Timeout ? (Timeout) wayBack : null;
  }

  static boolean isMirror(Object promise) {
    return callbackOf(promise) instanceof String;
  }

  /** The class of its callback, or of the foreign promise that it stands for, or null. */
  static String nameOf(DeferredPromiseImpl<?> promise) {
    Object callback = promise.stageCallback;
    if (callback instanceof Object[]) {
      // Two callbacks, or one and a failure type.
      Object[] pair = (Object[]) callback;
      callback = pair[0] != null ? pair[0] : pair[1];
    }
    boolean isNamed = callback == null || callback instanceof String;
    return isNamed ? (String) callback : callback.getClass().getName();
  }

  /** The milliseconds of a {@code delay} or {@code timeout}, or else zero. */
  static long timerOf(DeferredPromiseImpl<?> promise) {
    Object callback = promise.stageCallback;
    if (callback instanceof Delay) {
      return ((Delay) callback).milliseconds;
    }
    return callback instanceof Timeout ? ((Timeout) callback).milliseconds : 0;
  }

  static boolean isPending(Object promise) {
    return promise instanceof DeferredPromiseImpl
        && (((PromiseImpl<?>) promise).stateWord() & State.OUTCOME) == 0;
  }

  /** Whether it is a step that was cut out of a loop, or an {@code all} that was over at once. */
  static boolean isSpent(Object promise) {
    if (promise instanceof AllPromiseImpl) {
      return ((AllPromiseImpl<?>) promise).ownInputs == null && isPending(promise);
    }
    return isPending(promise) && (((PromiseImpl<?>) promise).stateWord() & State.COLLAPSED) != 0;
  }

  /** The class whose code a call of this public method would run, or null. */
  static Class<?> authorOf(Object target, String method) {
    try {
      return target.getClass().getMethod(method).getDeclaringClass();
    } catch (NoSuchMethodException | LinkageError | SecurityException unknown) {
      return null;
    }
  }

  private static Object callbackOf(Object stage) {
    return stage instanceof DeferredPromiseImpl
        ? ((DeferredPromiseImpl<?>) stage).stageCallback
        : null;
  }
}
