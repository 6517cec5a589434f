package ironvow.faults;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.function.Executable;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/**
 * One step of one operation, made ready so that a fault can be aimed at that step alone.
 *
 * <p>The rule is the same for a full heap and a full stack. A call that throws has changed nothing,
 * so it can be made again. After a call that returns, every promise settles: as it would have, or
 * failed with the fault. No callback runs twice.
 */
final class Trial {
  static final Integer VALUE = 7;
  static final Exception FAILURE = new IOException("the source's own failure");

  static {
    // Its handler must be in place, and its class loaded, before any fault.
    Panics.forget();
  }

  enum Step {
    CALL_ON_PENDING,
    CALL_ON_SETTLED,
    SETTLE
  }

  /** A trial yet to be made. */
  record Plan(String executor, PromiseFactory factory, Operation operation, Step step) {
    @Override
    public String toString() {
      return operation + " at " + step + " on " + executor;
    }
  }

  final PromiseFactory factory;
  final Promise<Integer> resolved;
  final Promise<Integer> foreignSource;

  /** Resolved once the step is over. */
  final Deferred<Integer> later;

  /** Left to the operation. */
  final Deferred<Integer> target;

  private final Plan plan;
  private final Operation operation;
  private final Deferred<Integer> source;
  private final AtomicInteger callbacks = new AtomicInteger();

  /** Dependents before, after and below the operation, which a dropped work list would strand. */
  private final List<Promise<?>> bystanders = new ArrayList<>();

  private Object result;
  private boolean stepDone;

  /** What the step threw. A field, as a full stack has no room for a setter. */
  Throwable thrown;

  Trial(Plan plan) throws Exception {
    this.plan = plan;
    factory = plan.factory;
    operation = plan.operation;
    resolved = factory.resolved(VALUE);
    later = factory.deferred();
    target = factory.deferred();
    source = factory.deferred();
    foreignSource = foreign(source.getPromise());
    if (plan.step == Step.CALL_ON_SETTLED) {
      settle();
    } else if (plan.step == Step.SETTLE) {
      addBystander(source.getPromise());
      call();
      addBystander(source.getPromise());
      if (result instanceof Promise<?> derived) {
        addBystander(derived);
      }
    }
  }

  /** Every step of every operation on this factory. */
  static List<Plan> plans(String executor, PromiseFactory factory) {
    List<Plan> plans = new ArrayList<>();
    for (Operation operation : Operation.values()) {
      for (Step step : operation.kind.steps) {
        plans.add(new Plan(executor, factory, operation, step));
      }
    }
    return plans;
  }

  /** A factory for each of the ways in which the engine treats an executor, by name. */
  static Map<String, PromiseFactory> factories() {
    Map<String, PromiseFactory> factories = new LinkedHashMap<>();
    factories.put("the inline executor", new PromiseFactory(PromiseFactory.inlineExecutor()));
    factories.put("Runnable::run", new PromiseFactory(Runnable::run));
    factories.put("the default executor", new PromiseFactory(null));
    factories.put(
        "the default executor for every callback",
        new PromiseFactory(null, null, PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD));
    return factories;
  }

  /** The plans for each of those factories. */
  static List<Plan> plans() {
    List<Plan> plans = new ArrayList<>();
    factories().forEach((name, factory) -> plans.addAll(plans(name, factory)));
    return plans;
  }

  /** The plans whose step links no lambda of ours, and so can meet a fault unrehearsed. */
  static List<Plan> settlingPlans() {
    return plans().stream().filter(plan -> plan.step == Step.SETTLE).toList();
  }

  /** Runs the plans with no fault, so that no class is left to load or link under one. */
  static List<Plan> rehearsed(List<Plan> plans) throws Exception {
    for (Plan plan : plans) {
      run(plan, fault -> false);
    }
    return plans;
  }

  /** Makes a trial from start to end, under a fault that lasts throughout. */
  static Trial run(Plan plan, Predicate<Throwable> isFault) throws Exception {
    Trial trial = new Trial(plan);
    trial.attempt();
    trial.finish(isFault);
    return trial;
  }

  /** The body of every callback. It allocates nothing. */
  <T> T callback(T answer) {
    callbacks.incrementAndGet();
    return answer;
  }

  /** Takes the step, and tells whether it returned. Its own frame needs no heap and no call. */
  boolean attempt() {
    try {
      if (plan.step == Step.SETTLE) {
        settle();
      } else {
        call();
      }
      stepDone = true;
    } catch (Throwable fault) {
      thrown = fault;
    }
    return stepDone;
  }

  /** Takes the remaining steps and checks the rule. Tells whether the fault showed itself here. */
  boolean finish(Predicate<Throwable> isFault) throws Exception {
    proceed(isFault);
    return verify(isFault);
  }

  /** The first half of {@link #finish}. */
  void proceed(Predicate<Throwable> isFault) {
    Panics.note(thrown);
    if (thrown != null && !isFault.test(thrown)) {
      throw new AssertionError(plan + " threw something other than the fault", thrown);
    }
    if (!stepDone) {
      if (plan.step == Step.SETTLE) {
        assertFalse(source.getPromise().isDone(), plan + " threw, yet settled the promise");
      }
      assertEquals(0, callbacks.get(), plan + " threw, yet ran the callback");
      if (!attempt()) {
        throw new AssertionError(plan + " cannot be made again", thrown);
      }
    }
    if (plan.step == Step.CALL_ON_PENDING) {
      insist(this::settle, isFault);
    }
    if (!later.getPromise().isDone()) {
      insist(() -> later.resolve(VALUE), isFault);
    }
  }

  /** Takes a step that a fault which is still to come may hit, once. */
  private void insist(Executable step, Predicate<Throwable> isFault) {
    for (boolean again = false; ; again = true) {
      try {
        step.execute();
        return;
      } catch (Throwable fault) {
        if (again || !isFault.test(fault)) {
          throw new AssertionError(plan + " cannot be finished", fault);
        }
        Panics.note(fault);
      }
    }
  }

  /** The second half of {@link #finish}, which does the waiting. */
  boolean verify(Predicate<Throwable> isFault) throws Exception {
    boolean hit = thrown != null;
    for (Promise<?> bystander : bystanders) {
      if (outcomeOf(bystander) instanceof Throwable failure && isFault.test(failure)) {
        Panics.note(failure);
        hit = true;
      }
    }
    Object outcome = outcomeOf(result);
    if (outcome instanceof Throwable failure && isFault.test(failure)) {
      Panics.note(failure);
      return true;
    }
    Object expected = operation.expected;
    assertTrue(
        expected instanceof Class<?> type
            ? type.isInstance(outcome)
            : Objects.equals(expected, outcome),
        () -> plan + " gave " + outcome);
    // An observer that overflows the stack on entry has nothing to fail, and no room to say so.
    if (!(operation.onlyObserves() && isFault.test(new StackOverflowError()))) {
      Eventually.holds(
          plan + " runs its callback", () -> callbacks.get() >= operation.kind.callbacks);
    }
    return hit;
  }

  /** Takes the step and those that follow. A panic promises nothing of them but to surface. */
  void takeAllSteps() {
    if (!attempt()) {
      Panics.note(thrown);
      return;
    }
    if (plan.step == Step.CALL_ON_PENDING) {
      settle();
    }
    if (!later.getPromise().isDone()) {
      later.resolve(VALUE);
    }
  }

  boolean hasEnded() {
    return (result instanceof Future<?> future
            ? future.isDone()
            : result instanceof Promise<?> promise && promise.isDone())
        && bystanders.stream().allMatch(Promise::isDone);
  }

  /** Notes the panics with which any of its promises have failed so far. */
  void noteFailures() {
    List<Object> all = new ArrayList<>(bystanders);
    all.addAll(Arrays.asList(result, target.getPromise()));
    for (Object one : all) {
      if (one instanceof Promise<?> promise && promise.isDone()) {
        Panics.note(assertDoesNotThrow(promise::getFailure));
      } else if (one instanceof CompletableFuture<?> future) {
        future.whenComplete((value, failure) -> Panics.note(failure));
      }
    }
  }

  /** Best asked when the engine is at rest, so that a late second run counts. */
  void assertNoCallbackRanTwice() {
    assertTrue(callbacks.get() <= 1, () -> plan + " ran its callback " + callbacks + " times");
  }

  private Object outcomeOf(Object pending) throws Exception {
    if (pending instanceof Promise<?> promise) {
      Eventually.holds(plan + " leaves no promise pending", promise::isDone);
      return promise.getFailure() == null ? promise.getValue() : promise.getFailure();
    }
    Future<?> future = (Future<?>) pending;
    Eventually.holds(plan + " leaves no future pending", future::isDone);
    try {
      return future.get();
    } catch (ExecutionException e) {
      return e.getCause();
    }
  }

  /** The same promise, as somebody else's implementation. */
  @SuppressWarnings("unchecked")
  private static Promise<Integer> foreign(Promise<Integer> promise) {
    // Method.invoke generates classes as it warms up, which a full stack or heap would wreck.
    InvocationHandler forward =
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "onResolve" -> promise.onResolve((Runnable) arguments[0]);
              case "isDone" -> promise.isDone();
              case "getValue" -> promise.getValue();
              case "getFailure" -> promise.getFailure();
              default -> throw new UnsupportedOperationException(method.getName());
            };
    return (Promise<Integer>)
        Proxy.newProxyInstance(
            Promise.class.getClassLoader(), new Class<?>[] {Promise.class}, forward);
  }

  private void addBystander(Promise<?> promise) {
    bystanders.add(promise.map(value -> value));
  }

  private void call() throws Exception {
    result = operation.call.on(this, source.getPromise());
  }

  private void settle() {
    if (operation.kind.sourceFails) {
      source.fail(FAILURE);
    } else {
      source.resolve(VALUE);
    }
  }
}
