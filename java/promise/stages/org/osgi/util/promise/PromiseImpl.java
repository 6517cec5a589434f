package org.osgi.util.promise;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.osgi.util.function.Consumer;
import org.osgi.util.function.Function;
import org.osgi.util.function.Predicate;

/**
 * The fields that all of our promises have, and the operators as requests to the engine. Java reads
 * a settled outcome directly; every change of state is the engine's.
 *
 * <p>The members of this class and its subclasses have names of two words. Groovy ignores access
 * modifiers, and would find a plain {@code result} or {@code await} ahead of a client's own.
 */
abstract class PromiseImpl<T> implements Promise<T> {
  /** The bits that tell a plan which is carried out here and needs no report, and its action. */
  private static final int SHORTCUT = Move.MASK | Place.MASK | Plan.CONCLUSIVE | Plan.ACTION;

  private static final int ONLY_APPLY = Plan.CONCLUSIVE | Action.APPLY << Plan.ACTION_SHIFT;
  private static final int ONLY_RUN = Plan.CONCLUSIVE | Action.RUN << Plan.ACTION_SHIFT;

  final PromiseFactory ownFactory;

  /** The value or the failure; see {@link #settledOutcome}. In a pending stage, its last result. */
  Object outcomeValue;

  // The state word is in three fields, so that making a promise needs no volatile write.
  private final byte birthTraits;
  private final byte lockStripe;
  private volatile char changingState;

  PromiseImpl(PromiseFactory factory, int ownTraits, int stripe, Object outcome) {
    int shared = factory.constructedAs == factory ? factory.promiseTraits : Mocks.traitsOf(factory);
    outcomeValue = outcome;
    ownFactory = factory;
    birthTraits = (byte) (ownTraits | shared);
    lockStripe = (byte) stripe;
  }

  /** Makes a promise that is born settled, to stand for this one. */
  final Promise<T> bornSettled(boolean failed, Object outcome) {
    if (failed) {
      return new FailedPromiseImpl<>(ownFactory, outcome, this);
    }
    return new ResolvedPromiseImpl<>(ownFactory, outcome);
  }

  /** A snapshot of the state word. */
  final int stateWord() {
    return changingState | birthTraits | lockStripe << State.STRIPE_SHIFT;
  }

  /** As {@link #isDone}, without doing any work that was put off. */
  final boolean hasSettled() {
    int word = stateWord();
    return (word & State.OUTCOME) != 0
        || (word & State.COLLAPSED) != 0 && CollapsedStep.settle((DeferredPromiseImpl<?>) this);
  }

  final boolean endedInFailure() {
    return (stateWord() & State.OUTCOME) == State.FAILURE;
  }

  /** The value or the failure of this settled promise. */
  final Object settledOutcome() {
    Object outcome = outcomeValue;
    return outcome != null ? outcome : nullOrLateOutcome();
  }

  private Object nullOrLateOutcome() {
    for (int round = 0; isOutcomeLate(); ) {
      round = Wait.pause(round);
    }
    return outcomeValue;
  }

  /** The thread that won an offer stores the outcome, so that may be a few instructions late. */
  final boolean isOutcomeLate() {
    return outcomeValue == null && (changingState & State.STORED_LATE) != 0;
  }

  /** Returns once this has settled. */
  void awaitOutcome() throws InterruptedException {}

  /**
   * A resolved or failed promise with this outcome, if there is one yet. Those ignore interrupts,
   * and the official JAR returns them wherever a result is ready at once.
   */
  Promise<T> asConstant() {
    return this;
  }

  @Override
  public final boolean isDone() {
    return hasSettled() || Nesting.catchUpFor(this, Occasion.READ);
  }

  @Override
  @SuppressWarnings("unchecked")
  public final T getValue() throws InvocationTargetException, InterruptedException {
    // The usual call finds a value, and reads each field once.
    if ((stateWord() & State.OUTCOME) == State.VALUE && !Thread.currentThread().isInterrupted()) {
      Object value = outcomeValue;
      if (value != null) {
        return (T) value;
      }
    }
    awaitOutcome();
    if (endedInFailure()) {
      throw wrapFailure();
    }
    return (T) settledOutcome();
  }

  @Override
  public final Throwable getFailure() throws InterruptedException {
    awaitOutcome();
    return endedInFailure() ? readFailure() : null;
  }

  private InvocationTargetException wrapFailure() {
    return new InvocationTargetException((Throwable) settledOutcome(), noteSeen(this, true));
  }

  private Throwable readFailure() {
    noteSeen(this, false);
    return (Throwable) settledOutcome();
  }

  /** Tells tracing that a promise's failure is taken care of. Gives its trail if asked, or null. */
  static String noteSeen(Promise<?> promise, boolean wantsTrail) {
    return Defaults.tracing ? Trace.sees(promise, wantsTrail) : null;
  }

  @Override
  public final Promise<T> onResolve(Runnable callback) {
    requireNonNull(callback, "callback");
    int op = callback instanceof Mirror ? Op.MIRROR : Op.ON_RESOLVE;
    int[] nesting = nestingIfSettled();
    int plan = foreseePlan(nesting, op);
    if ((plan & SHORTCUT) != ONLY_RUN) {
      beginStage(op, callback, plan);
      return this;
    }
    // Called from this very frame, so that a recursion gets as deep as on the official JAR.
    Nesting.enter(nesting);
    try {
      callback.run();
    } catch (Throwable thrown) {
      reportThrow(plan, callback, thrown);
    } finally {
      Nesting.leave(nesting);
    }
    return this;
  }

  @Override
  public final Promise<T> onSuccess(Consumer<? super T> success) {
    return listenAs(Op.ON_SUCCESS, requireNonNull(success, "success"));
  }

  @Override
  public final Promise<T> onFailure(Consumer<? super Throwable> failure) {
    return listenAs(Op.ON_FAILURE, requireNonNull(failure, "failure"));
  }

  @Override
  public final <F> Promise<T> onFailure(
      Consumer<? super F> failure, Class<? extends F> failureType) {
    return listenAs(Op.ON_FAILURE | Op.TYPED, withType(failure, "failure", failureType));
  }

  @Override
  public final <R> Promise<R> then(Success<? super T, ? extends R> success, Failure failure) {
    int given = (success == null ? 0 : Op.HAS_SUCCESS) | (failure == null ? 0 : Op.HAS_FAILURE);
    return deriveStage(Op.THEN | given, new Object[] {success, failure});
  }

  @Override
  public final <R> Promise<R> then(Success<? super T, ? extends R> success) {
    return then(success, null);
  }

  @Override
  public final Promise<T> thenAccept(Consumer<? super T> consumer) {
    return deriveStage(Op.THEN_ACCEPT, requireNonNull(consumer, "consumer"));
  }

  @Override
  public final Promise<T> filter(Predicate<? super T> predicate) {
    return deriveStage(Op.FILTER, requireNonNull(predicate, "predicate"));
  }

  @Override
  public final <R> Promise<R> map(Function<? super T, ? extends R> mapper) {
    return deriveStage(Op.MAP, requireNonNull(mapper, "mapper"));
  }

  @Override
  public final <R> Promise<R> flatMap(Function<? super T, Promise<? extends R>> mapper) {
    return deriveStage(Op.FLAT_MAP, requireNonNull(mapper, "mapper"));
  }

  @Override
  public final Promise<T> recover(Function<Promise<?>, ? extends T> recovery) {
    return deriveStage(Op.RECOVER, requireNonNull(recovery, "recovery"));
  }

  @Override
  public final Promise<T> recover(
      Function<Promise<?>, ? extends T> recovery, Class<?> failureType) {
    return deriveStage(Op.RECOVER | Op.TYPED, withType(recovery, "recovery", failureType));
  }

  @Override
  public final Promise<T> recoverWith(Function<Promise<?>, Promise<? extends T>> recovery) {
    return deriveStage(Op.RECOVER_WITH, requireNonNull(recovery, "recovery"));
  }

  @Override
  public final Promise<T> recoverWith(
      Function<Promise<?>, Promise<? extends T>> recovery, Class<?> failureType) {
    return deriveStage(Op.RECOVER_WITH | Op.TYPED, withType(recovery, "recovery", failureType));
  }

  @Override
  public final Promise<T> fallbackTo(Promise<? extends T> fallback) {
    noteSeen(fallback, false);
    return deriveStage(Op.FALLBACK_TO, requireNonNull(fallback, "fallback"));
  }

  @Override
  public final Promise<T> fallbackTo(Promise<? extends T> fallback, Class<?> failureType) {
    noteSeen(fallback, false);
    return deriveStage(Op.FALLBACK_TO | Op.TYPED, withType(fallback, "fallback", failureType));
  }

  @Override
  @SuppressWarnings("unchecked") // The race's promise takes this one's value.
  public final Promise<T> timeout(long milliseconds) {
    if (!hasSettled()) {
      // No timer should run against work that was only put off.
      Nesting.catchUpFor(this, Op.TIMEOUT);
    }
    Defaults.prepareForCallbacks();
    int verdict = Engine.beginTimeout(stateWord());
    if (verdict == Move.SHALLOW) {
      Stack.ensure();
      verdict = Engine.beginTimeout(stateWord() | State.CHECKED);
    }
    if (verdict == Move.SAME) {
      return this;
    }
    if (verdict == Move.RESOLVED || verdict == Move.FAILED) {
      return bornSettled(verdict == Move.FAILED, settledOutcome());
    }
    // The exception is made now, so that its trace shows who asked for the timeout.
    Timeout race = new Timeout((DeferredPromiseImpl<T>) this, new TimeoutException());
    return (Promise<T>) race.start(milliseconds, verdict);
  }

  @Override
  public final Promise<T> delay(long milliseconds) {
    return deriveStage(Op.DELAY, new Delay(ownFactory, milliseconds));
  }

  @Override
  public final CompletionStage<T> toCompletionStage() {
    CompletableFuture<T> future = new CompletableFuture<>();
    listenAs(Op.TO_COMPLETION_STAGE, future);
    return future;
  }

  @Override
  public final String toString() {
    if (!isDone()) {
      return super.toString() + "[unresolved]";
    }
    return super.toString()
        + (endedInFailure() ? "[failed: " : "[resolved: ")
        + settledOutcome()
        + "]";
  }

  /**
   * Makes a stage on this promise, and gives the promise that stands for it.
   *
   * <p>If this has settled and the plan is for here, the callback is called with two frames of ours
   * between it and the operator. That is the direct path, on which a loop nests.
   */
  final <R> Promise<R> deriveStage(int op, Object callback) {
    int[] nesting = nestingIfSettled();
    int verdict = foreseePlan(nesting, op);
    if ((verdict & SHORTCUT) == ONLY_APPLY) {
      return applyWithoutStage(nesting, verdict, callback);
    }
    if ((verdict & (Move.MASK | Place.MASK)) != 0) {
      return beginStage(op, callback, verdict);
    }
    DeferredPromiseImpl<R> stage = new DeferredPromiseImpl<>(ownFactory, this, op, callback);
    if (Defaults.tracing) {
      Trace.runs(stage, verdict);
    }
    Nesting.enter(nesting);
    try {
      try {
        verdict |= Actions.perform(stage, verdict);
      } catch (Throwable thrown) {
        verdict |= Actions.threw(stage, thrown);
      }
      verdict = Loop.finish(stage, verdict);
    } finally {
      Nesting.leave(nesting);
    }
    return stage.standIn(verdict);
  }

  /** The thread's record, or null if this is pending, so that no callback would run now. */
  private int[] nestingIfSettled() {
    Defaults.prepareForCallbacks();
    return (stateWord() & State.OUTCOME) == 0 ? null : Nesting.record();
  }

  /** The first verdict about a stage that is yet to be made, or {@code BUSY} if it must ask. */
  private int foreseePlan(int[] nesting, int op) {
    if (nesting == null) {
      return Move.BUSY;
    }
    int verdict = Engine.foresee(op, stateWord());
    return Nesting.admit(nesting, this, verdict) == verdict ? verdict : Move.BUSY;
  }

  /** Makes a stage that does not take the direct path. */
  @SuppressWarnings("unchecked") // This stands for a stage only if no value gets through.
  private <R> Promise<R> beginStage(int op, Object callback, int verdict) {
    if (verdict == Move.SAME) {
      return (Promise<R>) this;
    }
    DeferredPromiseImpl<R> stage = new DeferredPromiseImpl<>(ownFactory, this, op, callback);
    return (verdict & Move.MASK) == Move.STAY
        ? stage.standIn(Loop.start(stage, verdict))
        : stage.subscribeStage();
  }

  /** Carries out the commonest plan, which needs a stage only to report a throw. */
  private <R> Promise<R> applyWithoutStage(int[] nesting, int plan, Object function) {
    // Made first, so that a full heap cannot lose what the function returns.
    PromiseImpl<R> resolved = new ResolvedPromiseImpl<>(ownFactory, null);
    Nesting.enter(nesting);
    try {
      resolved.outcomeValue = Actions.apply(function, this);
      return resolved;
    } catch (Throwable thrown) {
      return reportThrow(plan, function, thrown);
    } finally {
      Nesting.leave(nesting);
    }
  }

  /** Makes the stage of a callback that was called without one, and has thrown. */
  private <R> Promise<R> reportThrow(int plan, Object callback, Throwable thrown) {
    DeferredPromiseImpl<R> stage = new DeferredPromiseImpl<>(ownFactory, this, plan, callback);
    return stage.standIn(Loop.finish(stage, plan | Actions.threw(stage, thrown)));
  }

  private Promise<T> listenAs(int op, Object callback) {
    deriveStage(op, callback);
    return this;
  }

  private static Object[] withType(Object callback, String name, Class<?> type) {
    return new Object[] {requireNonNull(callback, name), requireNonNull(type, "failureType")};
  }
}
