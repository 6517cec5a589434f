package ironvow.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.osgi.util.function.Function;
import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** A random tree of stages, built while another thread resolves its root. */
final class Round {
  private static final Exception FAILURE = new IOException("expected");

  private final SplittableRandom random;
  private final List<PromiseFactory> factories;
  private final LongAdder run;
  private final Semaphore finished = new Semaphore(0);
  private final List<AtomicInteger> counts = new ArrayList<>();

  /** A promise, and the value that it must come to. */
  private record Node(Promise<Integer> promise, int value) {}

  Round(SplittableRandom random, List<PromiseFactory> factories, LongAdder run) {
    this.random = random;
    this.factories = factories;
    this.run = run;
  }

  /** Plays the round to its end, and gives the number of callbacks that it registered. */
  int play() throws Exception {
    Deferred<Integer> root = any(factories).deferred();
    List<Node> nodes = new ArrayList<>(List.of(new Node(root.getPromise(), 0)));
    int size = 1 + random.nextInt(200);
    int resolveAt = random.nextInt(size);
    for (int i = 0; i < size; i++) {
      if (i == resolveAt) {
        any(factories).executor().execute(() -> root.resolve(0));
      }
      Node parent = random.nextBoolean() ? nodes.get(i) : any(nodes);
      nodes.add(new Node(addOne(parent.promise, any(nodes).promise), parent.value + 1));
    }
    assertTrue(finished.tryAcquire(counts.size(), 1, TimeUnit.MINUTES), "a callback never ran");
    for (Node node : nodes) {
      assertEquals(node.value, node.promise.getValue());
    }
    counts.forEach(count -> assertEquals(1, count.get(), "runs of one callback"));
    return counts.size();
  }

  /** A stage, or a few, that give the source's value plus one. */
  private Promise<Integer> addOne(Promise<Integer> source, Promise<Integer> other) {
    PromiseFactory factory = any(factories);
    Function<Integer, Integer> next = counted();
    switch (random.nextInt(14)) {
      case 0:
        return source.flatMap(n -> factory.submit(() -> next.apply(n)));
      case 1:
        return source.then(done -> factory.resolved(next.apply(done.getValue())));
      case 2:
        return source.filter(n -> false).recoverWith(failed -> source.map(next));
      case 3:
        return factory.<Integer>failed(FAILURE).fallbackTo(source).map(next);
      case 4:
        return source.timeout(TimeUnit.HOURS.toMillis(12)).map(next);
      case 5:
        return source.timeout(1).fallbackTo(source).map(next);
      case 6:
        return source.delay(random.nextInt(20) / 19).map(next);
      case 7:
        return factory
            .<Integer, Integer>all(List.of(source, other))
            .map(values -> next.apply(values.get(0)));
      case 8:
        return factory.<Integer>resolvedWith(source.toCompletionStage()).map(next);
      case 9:
        return factory.<Integer>resolvedWith(source).map(next);
      case 10:
        return source.onSuccess(counted()::apply).map(next);
      case 11:
        return source.thenAccept(Round::makePosition).map(next);
      case 12:
        Deferred<Integer> abandoned = factory.deferred();
        abandoned.getPromise().map(n -> abandoned);
        return source.map(next);
      default:
        return source.map(next);
    }
  }

  private static void makePosition(int radians) {
    Measurement angle = new Measurement(radians, Unit.rad);
    assertTrue(new Position(angle, angle, null, null, angle).getLongitude().getValue() < Math.PI);
  }

  private Function<Integer, Integer> counted() {
    AtomicInteger count = new AtomicInteger();
    counts.add(count);
    return n -> {
      count.incrementAndGet();
      run.increment();
      finished.release();
      return n + 1;
    };
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
