package org.osgi.util.promise;

import java.util.NoSuchElementException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.osgi.util.function.Consumer;
import org.osgi.util.function.Function;
import org.osgi.util.function.Predicate;

/** Makes the one call that a plan names. What the answer means is for the engine to say. */
@SuppressWarnings("unchecked") // The engine asks only for actions that fit the stage's callback.
final class Actions {
  private Actions() {}

  /** Performs the plan's action, and gives the {@link Report}. */
  static int perform(DeferredPromiseImpl<?> stage, int plan) throws Exception {
    int action = (plan & Plan.ACTION) >> Plan.ACTION_SHIFT;
    // The actions that a loop nests on are called from this small frame. The commonest also stand
    // apart so that the JIT can inline them without the rest.
    switch (action) {
      case Action.APPLY:
        return result(stage, apply(stage.stageCallback, stage.sourcePromise));
      case Action.COMPOSE:
        return unwrap(stage, function(stage).apply(stage.sourcePromise.settledOutcome()));
      case Action.COMPOSE_WITH_SOURCE:
        return unwrap(stage, function(stage).apply(stage.sourcePromise));
      case Action.CALL_SUCCESS:
        return unwrap(stage, success(stage).call((Promise<Object>) stage.sourcePromise));
      case Action.CALL:
        return result(stage, ((Callable<?>) stage.stageCallback).call());
      case Action.PASS:
        return Report.RETURNED;
      default:
        return performOther(stage, action, stage.stageCallback);
    }
  }

  /** Keeps what an action or its place threw as the stage's result, and gives the report. */
  static int threw(DeferredPromiseImpl<?> stage, Throwable thrown) {
    stage.outcomeValue = thrown;
    return thrown instanceof RejectedExecutionException ? Report.REJECTED : Report.THREW;
  }

  /** The call of the action {@code APPLY}. */
  static Object apply(Object function, PromiseImpl<?> source) throws Exception {
    return ((Function<Object, ?>) function).apply(source.settledOutcome());
  }

  static IllegalStateException alreadyResolved() {
    return new IllegalStateException("Already resolved");
  }

  private static int performOther(DeferredPromiseImpl<?> stage, int action, Object callback)
      throws Exception {
    PromiseImpl<Object> source = (PromiseImpl<Object>) stage.sourcePromise;
    switch (action) {
      case Action.KEEP:
        keep(stage);
        break;
      case Action.CLEAR:
        return result(stage, null);
      case Action.APPLY_TO_SOURCE:
        return result(stage, ((Function<Object, ?>) callback).apply(source));
      case Action.TEST:
        return answer(((Predicate<Object>) callback).test(keep(stage)));
      case Action.ACCEPT:
        ((Consumer<Object>) callback).accept(keep(stage));
        break;
      case Action.CALL_FAILURE:
        keep(stage);
        ((Failure) part(callback, 1)).fail(source);
        break;
      case Action.RUN:
        ((Runnable) callback).run();
        break;
      case Action.MATCH:
        stage.stageCallback = part(callback, 0);
        return answer(((Class<?>) part(callback, 1)).isInstance(source.settledOutcome()));
      case Action.TURN_TO_FALLBACK:
        stage.stageCallback = source.settledOutcome();
        return result(stage, callback);
      case Action.RESTORE:
        return result(stage, callback);
      case Action.THROW_NO_SUCH_ELEMENT:
        throw new NoSuchElementException();
      case Action.THROW_ALREADY_RESOLVED:
        throw alreadyResolved();
      case Action.COMPLETE:
        ((CompletableFuture<Object>) callback).complete(source.settledOutcome());
        break;
      case Action.COMPLETE_EXCEPTIONALLY:
        ((CompletableFuture<?>) callback)
            .completeExceptionally((Throwable) source.settledOutcome());
        break;
      case Action.UNPARK:
        LockSupport.unpark((Thread) callback);
        break;
      case Action.DISARM:
        keep(stage);
        ((Alarm) callback).cancel();
        break;
      case Action.TIME_OUT:
        return result(stage, ((Timeout) callback).exception);
      case Action.WITHDRAW:
        ((Timeout) callback).withdraw();
        break;
      case Action.GATHER_VALUES:
        return result(stage, all(stage).takeValues());
      case Action.GATHER_FAILURES:
        return result(stage, all(stage).takeFailures());
      case Action.COMPLAIN:
        Uncaught.report((Throwable) stage.outcomeValue);
        break;
      default:
        throw new InternalError("Ironvow's engine asked for the unknown action " + action);
    }
    return Report.RETURNED;
  }

  private static Function<Object, ?> function(DeferredPromiseImpl<?> stage) {
    return (Function<Object, ?>) stage.stageCallback;
  }

  private static Success<Object, ?> success(DeferredPromiseImpl<?> stage) {
    return (Success<Object, ?>) part(stage.stageCallback, 0);
  }

  private static Object keep(DeferredPromiseImpl<?> stage) {
    return stage.outcomeValue = stage.sourcePromise.settledOutcome();
  }

  private static int result(DeferredPromiseImpl<?> stage, Object result) {
    stage.outcomeValue = result;
    return answer(result != null);
  }

  private static int unwrap(DeferredPromiseImpl<?> stage, Object promise) {
    int word = promise instanceof PromiseImpl ? ((PromiseImpl<?>) promise).stateWord() : 0;
    if ((word & State.OUTCOME) == 0) {
      stage.outcomeValue = promise;
      // It has been called, and what it holds must not last as long as the loop that it began.
      stage.stageCallback = null;
      return promise == null ? Report.NOTHING : Report.PENDING;
    }
    stage.outcomeValue = ((PromiseImpl<?>) promise).settledOutcome();
    if ((word & State.OUTCOME) == State.VALUE) {
      return Report.RETURNED;
    }
    return Report.FAILED;
  }

  private static AllPromiseImpl<?> all(DeferredPromiseImpl<?> stage) {
    return (AllPromiseImpl<?>) ((Forwarder<?>) stage).targetPromise;
  }

  private static int answer(boolean something) {
    return something ? Report.RETURNED : Report.NOTHING;
  }

  private static Object part(Object pair, int index) {
    return ((Object[]) pair)[index];
  }
}
