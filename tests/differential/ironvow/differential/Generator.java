package ironvow.differential;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;

/** Makes the random program that belongs to a seed. */
final class Generator {
  private static final List<Class<? extends Throwable>> TYPES =
      List.of(RejectedExecutionException.class, Exception.class, IOException.class, Error.class);
  private static final int MAX_NESTING = 3;

  private final SplittableRandom random;
  private final List<Op> ops;
  private final List<Step.Factory> factories = new ArrayList<>();
  private final List<Integer> sources = new ArrayList<>();
  private final List<Integer> deferreds = new ArrayList<>();
  private final List<Integer> promises = new ArrayList<>();
  private int ids;

  private Generator(long seed) {
    random = new SplittableRandom(seed);
    // The official JAR loses the cause of a failed join on an interrupted thread.
    Set<Op> unused = random.nextInt(4) == 0 ? Set.of(Op.ALL, Op.TO_PROMISE) : Set.of(Op.INTERRUPT);
    ops =
        Stream.of(Op.values())
            .filter(op -> !unused.contains(op))
            .flatMap(op -> Collections.nCopies(op.weight, op).stream())
            .toList();
    for (int count = random.nextInt(1, 4); count > 0; count--) {
      Step.Runner runner = any(List.of(Step.Runner.values()));
      factories.add(new Step.Factory(runner, random.nextBoolean(), random.nextInt(8) == 0));
    }
  }

  static List<Step> program(long seed) {
    Generator generator = new Generator(seed);
    List<Step> program = new ArrayList<>(List.of(generator.step(Op.DEFERRED, 0)));
    program.addAll(generator.steps(generator.random.nextInt(3, 30), 0));
    return program;
  }

  private List<Step> steps(int count, int nesting) {
    return Stream.generate(() -> step(any(ops), nesting)).limit(count).toList();
  }

  private Step step(Op op, int nesting) {
    int id = ids++;
    int source = recent(sources);
    int deferred = recent(deferreds);
    int first = recent(promises);
    int second = recent(promises);
    // Declared before the body is made, so that a callback may use its own stage.
    declare(op, id);
    boolean reenters = op.hasCallback() && nesting < MAX_NESTING && random.nextInt(5) < 2;
    List<Step> body = reenters ? steps(random.nextInt(1, 4), nesting + 1) : List.of();
    return new Step(
        id,
        op,
        any(factories),
        source,
        deferred,
        reenters && random.nextBoolean() ? recent(promises) : first,
        second,
        op == Op.TIMEOUT || op == Op.DELAY ? random.nextInt(-1, 5) : random.nextInt(4),
        // The official JAR takes a rejection from this callback for the executor's, and runs it
        // again.
        op == Op.ON_RESOLVE ? any(TYPES.subList(1, TYPES.size())) : any(TYPES),
        random.nextBoolean() ? Step.Ending.RESULT : any(List.of(Step.Ending.values())),
        body);
  }

  private void declare(Op op, int id) {
    if (op.givesPromise()) {
      promises.add(id);
    }
    if (op.givesPromise() && op != Op.FOREIGN) {
      sources.add(id);
    }
    if (op == Op.DEFERRED || op == Op.FOREIGN || op == Op.FROM_FUTURE) {
      deferreds.add(id);
    }
  }

  /** Favours the latest, which makes chains; the rest make siblings. */
  private int recent(List<Integer> made) {
    int skipped = random.nextBoolean() ? 0 : Math.max(0, made.size() - 3);
    return made.isEmpty() ? 0 : any(made.subList(skipped, made.size()));
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
