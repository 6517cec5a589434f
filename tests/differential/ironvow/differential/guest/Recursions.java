package ironvow.differential.guest;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import org.osgi.util.function.Consumer;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Programs that count on a loop over resolved promises to run inside the call that began it. */
public final class Recursions implements BiFunction<String, Integer, Object> {
  private final PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());
  private final PromiseFactory defaults = new PromiseFactory(null);
  private final Promise<Integer> resolved = inline.resolved(0);
  private final Promise<Integer> failed = inline.failed(new IOException("again"));
  private int steps;

  // For the bare recursions.
  private int depth;
  private int deepest;

  /** Runs the method with this name, on loops of this many steps. */
  @Override
  public Object apply(String name, Integer length) {
    steps = length;
    try {
      return Recursions.class.getDeclaredMethod(name).invoke(this);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(name, e);
    }
  }

  int rowsWrittenBeforeClosing() throws IOException {
    StringWriter file = new StringWriter();
    try (Writer rows = new BufferedWriter(file)) {
      loop(defaults, 0, step -> rows.write('x'));
    }
    return file.toString().length();
  }

  int stepsThatSeeAThreadLocal() {
    ThreadLocal<Integer> count = new ThreadLocal<>();
    count.set(0);
    loop(defaults, 0, step -> count.set(count.get() + 1));
    return count.get();
  }

  synchronized int joinedUnderTheStepsMonitor() {
    return join(loop(defaults, 0, step -> needMonitor()));
  }

  int joinedOnItsExecutorsOnlyThread() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try {
      return thread.submit(() -> join(loop(new PromiseFactory(thread), 0, step -> {}))).get();
    } finally {
      thread.shutdown();
    }
  }

  int readAtOnceInsideACallback() throws Exception {
    return resolved
        .map(
            zero ->
                loop(inline, 0, step -> {}).toCompletionStage().toCompletableFuture().getNow(-1))
        .getValue();
  }

  int stepsOnTheThreadOfACallbackThatGoesOn() throws Exception {
    Thread own = Thread.currentThread();
    List<Thread> threads = new ArrayList<>();
    return resolved
        .map(
            zero -> {
              loop(inline, 0, step -> threads.add(Thread.currentThread()));
              return (int) threads.stream().filter(own::equals).count();
            })
        .getValue();
  }

  int pushesThatTheLastStepSees() throws Exception {
    return pushAndPop(new ArrayDeque<>()).getValue();
  }

  /** A loop on one executor, brought back to another inside an inline callback. */
  String executorAfterResolvedWith() throws Exception {
    Queue<Runnable> ioTasks = new ArrayDeque<>();
    Queue<Runnable> uiTasks = new ArrayDeque<>();
    PromiseFactory io = new PromiseFactory(ioTasks::add);
    PromiseFactory ui = new PromiseFactory(uiTasks::add);
    String[] running = {"caller"};
    Promise<String> ranOn =
        resolved.flatMap(zero -> ui.resolvedWith(submitLoop(io, 0))).map(last -> running[0]);
    while (!ioTasks.isEmpty() || !uiTasks.isEmpty()) {
      running[0] = ioTasks.isEmpty() ? "ui" : "io";
      (ioTasks.isEmpty() ? uiTasks : ioTasks).remove().run();
    }
    return ranOn.getValue();
  }

  /** An {@code all} of one executor's promises, whose last input is of another factory. */
  int earlierCallbacksBeforeAMixedAll() throws Exception {
    Queue<Runnable> tasks = new ArrayDeque<>();
    PromiseFactory own = new PromiseFactory(tasks::add);
    Set<Integer> ran = new HashSet<>();
    List<Deferred<Integer>> inputs = new ArrayList<>();
    for (int i = 0; i < steps; i++) {
      inputs.add(own.deferred());
      inputs.get(i).getPromise().onSuccess(ran::add);
    }
    inputs.add(inline.deferred());
    Promise<?> all = own.all(inputs.stream().map(Deferred::getPromise).toList());
    for (int i = 0; i < inputs.size(); i++) {
      inputs.get(i).resolve(i);
    }
    while (!all.isDone()) {
      tasks.remove().run();
    }
    return ran.size();
  }

  // Each of these tells how deep its bare steps nest, before they overflow or are put off.

  int flatMapDepth() {
    flatMapStep();
    return deepest;
  }

  int thenDepth() {
    thenStep();
    return deepest;
  }

  int recoverWithDepth() {
    recoverWithStep();
    return deepest;
  }

  int onResolveDepth() {
    Thread.currentThread().setUncaughtExceptionHandler((thread, overflow) -> {});
    onResolveStep();
    return deepest;
  }

  private Promise<Integer> flatMapStep() {
    return goesOn() ? unwind(resolved.flatMap(zero -> flatMapStep())) : resolved;
  }

  private Promise<Integer> thenStep() {
    return goesOn() ? unwind(resolved.then(done -> thenStep())) : resolved;
  }

  private Promise<Integer> recoverWithStep() {
    return goesOn() ? unwind(failed.recoverWith(again -> recoverWithStep())) : resolved;
  }

  private Promise<Integer> onResolveStep() {
    return goesOn() ? unwind(resolved.onResolve(this::onResolveStep)) : resolved;
  }

  /** A step goes on only until any has returned. */
  private boolean goesOn() {
    return depth == deepest && (deepest = ++depth) < steps;
  }

  private Promise<Integer> unwind(Promise<Integer> rest) {
    depth--;
    return rest;
  }

  private Promise<Integer> loop(PromiseFactory factory, int step, Consumer<Integer> body) {
    if (step == steps) {
      return factory.resolved(step);
    }
    return factory
        .resolved(step)
        .flatMap(
            now -> {
              body.accept(now);
              return loop(factory, now + 1, body);
            });
  }

  private Promise<Integer> submitLoop(PromiseFactory factory, int step) {
    Promise<Integer> next = factory.submit(() -> step);
    return step == steps ? next : next.flatMap(now -> submitLoop(factory, now + 1));
  }

  private Promise<Integer> pushAndPop(Deque<Integer> path) {
    if (path.size() == steps || ++depth > steps) {
      return inline.resolved(path.size());
    }
    path.push(0);
    try {
      return resolved.flatMap(zero -> pushAndPop(path));
    } finally {
      path.pop();
    }
  }

  private synchronized void needMonitor() {}

  private static int join(Promise<Integer> promise) {
    return promise.toCompletionStage().toCompletableFuture().join();
  }
}
