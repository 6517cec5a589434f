package ironvow.differential.guest;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/**
 * A seeded loop of 300 to 3,000 steps on mixed factories. It tells for each callback which executor
 * ran it and what it saw. One thread plays all the executors, so a seed always does the same.
 */
public final class LongProgram implements LongFunction<Map<String, String>> {
  private static final Exception FAILURE = new IOException("the loop's own failure");
  private static final int LEADS = 3;
  private static final int WRAPPERS = 8;

  private enum Source {
    SETTLED,
    PENDING,
    RESOLVED_AT_ONCE
  }

  /** How a step leads to the next, and what is put around its promise; -1 for nothing. */
  private record Step(
      PromiseFactory factory, Source source, int lead, int wrapper, PromiseFactory other) {}

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final List<PromiseFactory> factories =
      List.of(
          new PromiseFactory(PromiseFactory.inlineExecutor()),
          new PromiseFactory(task -> later("io", task)),
          new PromiseFactory(task -> later("ui", task)),
          new PromiseFactory(Runnable::run),
          new PromiseFactory(
              task -> later("ordered", task),
              null,
              PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD));
  private final List<Step> steps = new ArrayList<>();
  private final Map<String, String> seen = new TreeMap<>();
  private String executor = "caller";
  private boolean fails;

  @Override
  public Map<String, String> apply(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    int length = 300 + random.nextInt(2_701);
    while (steps.size() < length) {
      addStretch(random, Math.min(length - steps.size(), 1 + random.nextInt(length)));
    }
    fails = random.nextInt(4) == 0;
    Promise<Integer> loop = step(0);
    loop.onResolve(() -> note("end", loop));
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
    note("after all", loop);
    return seen;
  }

  /** Steps that are mostly alike, since only long runs are collapsed or put off. */
  private void addStretch(Random random, int length) {
    PromiseFactory usualFactory = pick(random, factories);
    Source usualSource =
        random.nextBoolean() ? Source.SETTLED : pick(random, List.of(Source.values()));
    List<Double> chances = List.of(0.0, 0.0, 0.002, 0.05, 1.0);
    double otherFactory = pick(random, chances);
    double otherSource = pick(random, chances);
    double wrapped = pick(random, chances);
    for (int i = 0; i < length; i++) {
      steps.add(
          new Step(
              random.nextDouble() < otherFactory ? pick(random, factories) : usualFactory,
              random.nextDouble() < otherSource
                  ? pick(random, List.of(Source.values()))
                  : usualSource,
              random.nextInt(LEADS),
              i == 0 || random.nextDouble() < wrapped ? random.nextInt(WRAPPERS) : -1,
              pick(random, factories)));
    }
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Promise<Integer> step(int index) {
    note("step " + index, null);
    if (index == steps.size()) {
      return fails ? factories.get(0).failed(FAILURE) : factories.get(0).resolved(index);
    }
    Step step = steps.get(index);
    Deferred<Integer> source = step.factory.deferred();
    Runnable settle = step.lead == 0 ? () -> source.fail(FAILURE) : () -> source.resolve(0);
    if (step.source == Source.SETTLED) {
      settle.run();
    }
    Promise<Integer> rest =
        switch (step.lead) {
          case 0 -> source.getPromise().recoverWith(failed -> step(index + 1));
          case 1 -> source.getPromise().flatMap(value -> step(index + 1));
          default -> source.getPromise().then(done -> step(index + 1));
        };
    if (step.source == Source.PENDING) {
      later("feeder", settle);
    } else if (step.source == Source.RESOLVED_AT_ONCE) {
      settle.run();
    }
    return wrap(rest, step, "around " + index);
  }

  private Promise<Integer> wrap(Promise<Integer> rest, Step step, String name) {
    return switch (step.wrapper) {
      case 0 -> rest.map(value -> note(name, value));
      case 1 -> rest.onResolve(() -> note(name, rest));
      case 2 -> step.other.resolvedWith(rest);
      case 3 -> step.other.resolvedWith(rest).thenAccept(value -> note(name, value));
      case 4 -> step.other.all(List.of(rest)).map(values -> note(name, values.get(0)));
      case 5 -> rest.recover(failed -> note(name, -1));
      case 6 -> {
        Deferred<Integer> target = step.other.deferred();
        target.resolveWith(rest).onResolve(() -> note(name + ", confirmed", null));
        yield target.getPromise().map(value -> note(name, value));
      }
      case 7 -> step.other.resolved(0).flatMap(zero -> rest).map(value -> note(name, value));
      default -> rest;
    };
  }

  private void later(String name, Runnable task) {
    tasks.add(
        () -> {
          executor = name;
          task.run();
          executor = "caller";
        });
  }

  private <T> T note(String callback, T argument) {
    String shown = String.valueOf(argument).replaceFirst("^[^\\[]*@\\w+", "");
    seen.merge(callback, "on " + executor + " with " + shown, (first, again) -> "twice");
    return argument;
  }
}
