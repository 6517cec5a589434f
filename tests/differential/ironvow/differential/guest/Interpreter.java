package ironvow.differential.guest;

import static java.util.Arrays.asList;
import static org.osgi.util.promise.PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD;

import ironvow.conformance.ForeignPromise;
import ironvow.conformance.SteppedExecutor;
import ironvow.conformance.SteppedScheduler;
import ironvow.differential.Step;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Runs one program on the implementation that its class loader has, and returns the trace. */
public final class Interpreter implements java.util.function.Function<List<Step>, List<String>> {
  /** A step names something that does not exist in this run. */
  private static final class Skip extends Exception {
    private static final long serialVersionUID = 1L;

    Skip() {
      super(null, null, false, false);
    }
  }

  private final Trace trace = new Trace();
  private final SteppedExecutor queue = new SteppedExecutor();
  private final SteppedScheduler clock = new SteppedScheduler();
  private final Map<Step.Factory, PromiseFactory> factories = new HashMap<>();
  private final Map<Integer, Promise<Object>> promises = new HashMap<>();
  private final Map<Integer, Deferred<Object>> deferreds = new HashMap<>();
  private final Map<Integer, java.util.function.BiConsumer<Object, Throwable>> settlers =
      new LinkedHashMap<>();

  @Override
  public List<String> apply(List<Step> program) {
    Thread thread = Thread.currentThread();
    Thread.UncaughtExceptionHandler previous = thread.getUncaughtExceptionHandler();
    thread.setUncaughtExceptionHandler((t, e) -> trace.note("uncaught " + trace.describe(e)));
    try {
      program.forEach(this::run);
      finish();
    } finally {
      thread.setUncaughtExceptionHandler(previous);
      Thread.interrupted();
    }
    return trace.events;
  }

  /** Resolves what the program left open and runs what is queued, so that no difference hides. */
  private void finish() {
    queue.drain();
    trace.note("timers armed: " + clock.armed());
    int length;
    do {
      length = trace.look();
      for (int id : List.copyOf(settlers.keySet())) {
        if (!promises.get(id).isDone()) {
          settlers.get(id).accept("last", null);
        }
      }
      clock.advance(10);
      queue.drain();
    } while (trace.look() > length || clock.armed() > 0);
  }

  @SuppressWarnings("unchecked") // No step depends on the type of a value.
  private void run(Step step) {
    try {
      Promise<?> result = perform(step);
      if (result != null) {
        promises.put(step.id(), (Promise<Object>) result);
        trace.watch("p" + step.id(), result);
      }
      trace.note(step.op() + " " + step.id() + " returned");
    } catch (Skip e) {
      trace.look();
    } catch (Throwable e) {
      trace.note(step.op() + " " + step.id() + " threw " + trace.describe(e));
    }
  }

  private Promise<?> perform(Step s) throws Skip {
    PromiseFactory factory = factories.computeIfAbsent(s.factory(), this::newFactory);
    return switch (s.op()) {
      case DEFERRED -> newDeferred(s, factory);
      case FOREIGN -> newForeign(s);
      case FROM_FUTURE -> newFuture(s, factory);
      case RESOLVED -> factory.resolved(value(s));
      case FAILED -> factory.failed(failure(s));
      case PROXY -> ForeignPromise.forwardingTo(source(s));
      case SUBMIT -> factory.submit(() -> call(s, "nothing"));
      case RESOLVED_WITH -> factory.resolvedWith(first(s));
      case ALL -> factory.all(List.of(first(s), second(s), source(s)).subList(0, s.number()));
      case TO_PROMISE -> Stream.of(first(s), second(s)).collect(factory.toPromise());
      case THEN -> source(s).then(p -> choose(s, p));
      case THEN_BOTH -> source(s).then(p -> choose(s, p), p -> call(s, List.of("failed", p)));
      case THEN_FAILURE -> source(s).then(null, p -> call(s, p));
      case THEN_NULL -> source(s).then(null);
      case THEN_ACCEPT -> source(s).thenAccept(v -> call(s, v));
      case FILTER -> source(s).filter(v -> call(s, v) != null);
      case MAP -> source(s).map(v -> call(s, v));
      case LONG_CHAIN -> chain(source(s));
      case FLAT_MAP -> source(s).flatMap(v -> choose(s, v));
      case RECOVER -> source(s).recover(p -> call(s, p));
      case RECOVER_TYPE -> source(s).recover(p -> call(s, p), s.type());
      case RECOVER_WITH -> source(s).recoverWith(p -> choose(s, p));
      case RECOVER_WITH_TYPE -> source(s).recoverWith(p -> choose(s, p), s.type());
      case FALLBACK_TO -> source(s).fallbackTo(first(s));
      case FALLBACK_TO_TYPE -> source(s).fallbackTo(first(s), s.type());
      case TIMEOUT -> source(s).timeout(s.number());
      case DELAY -> source(s).delay(s.number());
      case RESOLVE_WITH -> find(deferreds, s.deferred()).resolveWith(first(s));
      case RESOLVE_WITH_STAGE ->
          find(deferreds, s.deferred()).resolveWith(source(s).toCompletionStage());
      default -> {
        act(s);
        yield null;
      }
    };
  }

  private void act(Step s) throws Skip {
    switch (s.op()) {
      case ON_RESOLVE -> source(s).onResolve(() -> call(s, "nothing"));
      case ON_SUCCESS -> source(s).onSuccess(v -> call(s, v));
      case ON_FAILURE -> source(s).onFailure(e -> call(s, e));
      case ON_FAILURE_TYPE -> source(s).onFailure(e -> call(s, e), s.type());
      case WHEN_COMPLETE ->
          source(s).toCompletionStage().whenComplete((v, e) -> call(s, asList(v, e)));
      case RESOLVE -> find(settlers, s.deferred()).accept(value(s), null);
      case FAIL -> find(settlers, s.deferred()).accept(null, failure(s));
      case INTERRUPT -> Thread.currentThread().interrupt();
      case READ -> read(source(s));
      case STEP -> stepUntilSomethingShows();
      case ADVANCE -> clock.advance(s.number());
      default -> throw new IllegalArgumentException(s.toString());
    }
  }

  /** Deep enough that the engine stops nesting the tasks of an executor that runs them at once. */
  private static Promise<Object> chain(Promise<Object> source) {
    Promise<Object> end = source;
    for (int i = 0; i < 20; i++) {
      end = end.map(v -> v);
    }
    return end;
  }

  private void read(Promise<Object> promise) {
    try {
      trace.note(promise.isDone() ? "read " + trace.describe(promise.getFailure()) : "pending");
    } catch (InterruptedException e) {
      trace.note("read was interrupted");
    }
  }

  /** A task that does nothing is no part of the contract, so it does not count as a step. */
  private void stepUntilSomethingShows() {
    int length = trace.look();
    int armed = clock.armed();
    boolean ran;
    do {
      ran = queue.step();
    } while (ran && trace.look() == length && clock.armed() == armed);
  }

  /** The body of every callback. */
  private Object call(Step s, Object argument) {
    trace.look();
    trace.note("c" + s.id() + "(" + trace.describe(argument) + ")");
    s.body().forEach(this::run);
    if (s.ending() == Step.Ending.THROW) {
      throw Interpreter.<RuntimeException>unchecked(failure(s));
    }
    return value(s);
  }

  private Promise<Object> choose(Step s, Object argument) {
    return call(s, argument) == null ? null : promises.get(s.first());
  }

  private Promise<Object> newDeferred(Step s, PromiseFactory factory) {
    Deferred<Object> deferred = factory.deferred();
    deferreds.put(s.id(), deferred);
    settleBy(s, deferred::resolve, deferred::fail);
    return deferred.getPromise();
  }

  private Promise<Object> newForeign(Step s) {
    ForeignPromise foreign = new ForeignPromise();
    settlers.put(s.id(), foreign::settle);
    return foreign.promise();
  }

  private Promise<Object> newFuture(Step s, PromiseFactory factory) {
    CompletableFuture<Object> future = new CompletableFuture<>();
    settleBy(s, future::complete, future::completeExceptionally);
    return factory.resolvedWith(future);
  }

  private void settleBy(
      Step s,
      java.util.function.Consumer<Object> resolve,
      java.util.function.Consumer<Throwable> fail) {
    settlers.put(
        s.id(),
        (value, failure) -> {
          if (failure == null) {
            resolve.accept(value);
          } else {
            fail.accept(failure);
          }
        });
  }

  /** What leaves a pool's task ends up with the worker's handler. */
  private static void runAsWorker(Runnable task) {
    try {
      task.run();
    } catch (Throwable e) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
    }
  }

  private PromiseFactory newFactory(Step.Factory kind) {
    Executor executor =
        switch (kind.runner()) {
          case INLINE -> PromiseFactory.inlineExecutor();
          case DIRECT -> Runnable::run;
          case QUEUE -> task -> queue.execute(() -> runAsWorker(task));
          case REJECTING ->
              task -> {
                throw new RejectedExecutionException("by the executor");
              };
        };
    SteppedScheduler scheduler = clock;
    if (kind.rejectsTimers()) {
      scheduler = new SteppedScheduler();
      scheduler.shutdown();
    }
    return kind.option()
        ? new PromiseFactory(executor, scheduler, CALLBACKS_EXECUTOR_THREAD)
        : new PromiseFactory(executor, scheduler);
  }

  private Promise<Object> source(Step s) throws Skip {
    return find(promises, s.source());
  }

  private Promise<Object> first(Step s) throws Skip {
    return find(promises, s.first());
  }

  private Promise<Object> second(Step s) throws Skip {
    return find(promises, s.second());
  }

  private static <T> T find(Map<Integer, T> made, int id) throws Skip {
    return Optional.ofNullable(made.get(id)).orElseThrow(Skip::new);
  }

  private static Object value(Step s) {
    return s.ending() == Step.Ending.NULL ? null : "v" + s.id();
  }

  private static Throwable failure(Step s) {
    try {
      return s.type().getConstructor(String.class).newInstance("of " + s.id());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Lets a Runnable throw a checked exception, as one in another JVM language can. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> T unchecked(Throwable failure) throws T {
    throw (T) failure;
  }
}
