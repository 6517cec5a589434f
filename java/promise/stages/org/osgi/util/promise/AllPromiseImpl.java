package org.osgi.util.promise;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The promise of an {@code all}. It holds the inputs while the engine counts them off. */
final class AllPromiseImpl<T> extends DeferredPromiseImpl<T> {
  /** The engine's count; see {@code count_settled}. */
  private int openInputs;

  private Object[] givenInputs;

  /** The inputs as our own promises: the same array, unless one of them needs a mirror. */
  Object[] ownInputs;

  AllPromiseImpl(PromiseFactory factory, Object[] inputs) {
    super(factory);
    for (Object input : inputs) {
      requireNonNull(input, "one of the promises is null");
    }
    givenInputs = inputs;
    ownInputs = inputs;
    openInputs = inputs.length + 1;
  }

  /** The {@code all} of which a stage is an input's, or null. The stage may be null too. */
  static AllPromiseImpl<?> countedBy(DeferredPromiseImpl<?> stage) {
    Object target = stage instanceof Forwarder ? ((Forwarder<?>) stage).targetPromise : null;
    return target instanceof AllPromiseImpl ? (AllPromiseImpl<?>) target : null;
  }

  /** Waits on the pending inputs, reports the settled ones together, and gives the promise. */
  Promise<T> startCounting() {
    Object[] all = givenInputs;
    int settled = 0;
    int states = 0;
    int op = 0;
    for (int i = 0; i < all.length; i++) {
      PromiseImpl<?> input = Mocks.isOurs(all[i]) ? (PromiseImpl<?>) all[i] : mirrorInput(i);
      int word = input.stateWord();
      if ((word & State.OUTCOME) != 0) {
        settled++;
        states |= word;
      } else {
        op = op != 0 ? op : Engine.inputOperator(all.length, shareAnExecutor(input, all, i));
        new Forwarder<>(ownFactory, input, op, null, this).subscribeStage();
      }
    }
    switch (Engine.countSettled(this, stateWord(), settled, states)) {
      case Move.RESOLVED:
        return resolvedList(takeValues());
      case Move.FAILED:
        return bornSettled(true, takeFailures());
      default:
        return asConstant();
    }
  }

  /** Whether the inputs from this one on have one factory, which keeps to one executor. */
  private static boolean shareAnExecutor(PromiseImpl<?> input, Object[] all, int from) {
    for (int i = from; i < all.length; i++) {
      if (!(all[i] instanceof PromiseImpl)
          || ((PromiseImpl<?>) all[i]).ownFactory != input.ownFactory) {
        return false;
      }
    }
    return Mocks.isPlain(input.ownFactory);
  }

  /** Gives the inputs' values, and lets go of the inputs. */
  List<Object> takeValues() {
    List<Object> values = new ArrayList<>(ownInputs.length);
    for (Object input : ownInputs) {
      values.add(((PromiseImpl<?>) input).settledOutcome());
    }
    givenInputs = null;
    ownInputs = null;
    return values;
  }

  /** Gives an exception that lists the inputs that failed, and lets go of the others. */
  FailedPromisesException takeFailures() {
    List<Promise<?>> failed = new ArrayList<>();
    Object cause = null;
    for (int i = 0; i < givenInputs.length; i++) {
      PromiseImpl<?> input = (PromiseImpl<?>) ownInputs[i];
      if (input.endedInFailure()) {
        failed.add((Promise<?>) givenInputs[i]);
        cause = cause == null ? input.settledOutcome() : cause;
        noteSeen(input, false);
      }
    }
    givenInputs = null;
    ownInputs = null;
    return new FailedPromisesException(failed, (Throwable) cause);
  }

  /** As on the official JAR, a subclass of the factory is asked for an empty list's promise. */
  @SuppressWarnings("unchecked") // T is a list.
  private Promise<T> resolvedList(List<Object> values) {
    return values.isEmpty()
        ? ownFactory.resolved((T) values)
        : new ResolvedPromiseImpl<>(ownFactory, values);
  }

  private PromiseImpl<?> mirrorInput(int index) {
    if (ownInputs == givenInputs) {
      ownInputs = Arrays.copyOf(givenInputs, givenInputs.length, Object[].class);
    }
    PromiseImpl<?> copy = Mirror.of((Promise<?>) givenInputs[index]);
    ownInputs[index] = copy;
    return copy;
  }
}
