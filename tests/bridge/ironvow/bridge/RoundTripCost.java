package ironvow.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/**
 * Measures a round trip: a pending promise gets its value, another thread passes it on to a second
 * promise, and the first thread reads that. The other thread is tokio's, or a Java executor's.
 */
final class RoundTripCost {
  private static final PromiseFactory INLINE = new PromiseFactory(PromiseFactory.inlineExecutor());
  private static final int WARM_UP_ROUNDS = 5;
  private static final int ROUNDS = 15;
  private static final long ROUND_NANOS = 300_000_000;

  private RoundTripCost() {}

  public static void main(String[] arguments) throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    UnaryOperator<Promise<Object>> java =
        input -> {
          Deferred<Object> output = INLINE.deferred();
          input.onSuccess(value -> thread.execute(() -> output.resolve(value)));
          return output.getPromise();
        };
    UnaryOperator<Promise<Object>> rust = input -> Rust.run("object", INLINE, input);
    Rust.Executor.TOKIO.start(1);
    try {
      System.out.println("| In flight | Java, ns | Bridge, ns | Ratio | Middle half of ratios |");
      System.out.println("| --- | --- | --- | --- | --- |");
      compare(1, java, rust);
      compare(1000, java, rust);
    } finally {
      Rust.stop();
      thread.shutdown();
    }
  }

  /** The two take turns, so that the machine's moods touch both alike. */
  private static void compare(
      int inFlight, UnaryOperator<Promise<Object>> java, UnaryOperator<Promise<Object>> rust)
      throws Exception {
    double[][] columns = new double[3][ROUNDS];
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      int row = Math.max(round, 0);
      columns[0][row] = nanosPerTrip(inFlight, java);
      columns[1][row] = nanosPerTrip(inFlight, rust);
      columns[2][row] = columns[1][row] / columns[0][row];
    }
    Arrays.stream(columns).forEach(Arrays::sort);
    System.out.printf(
        Locale.ROOT,
        "| %,d | %,.0f | %,.0f | %.1f | %.1f to %.1f |%n",
        inFlight,
        columns[0][ROUNDS / 2],
        columns[1][ROUNDS / 2],
        columns[2][ROUNDS / 2],
        columns[2][ROUNDS / 4],
        columns[2][ROUNDS - 1 - ROUNDS / 4]);
  }

  private static double nanosPerTrip(int inFlight, UnaryOperator<Promise<Object>> relay)
      throws Exception {
    List<Promise<Object>> outputs = new ArrayList<>();
    Object value = new Object();
    long trips = 0;
    long start = System.nanoTime();
    while (System.nanoTime() - start < ROUND_NANOS) {
      for (int i = 0; i < inFlight; i++) {
        Deferred<Object> input = INLINE.deferred();
        outputs.add(relay.apply(input.getPromise()));
        input.resolve(value);
      }
      for (Promise<Object> output : outputs) {
        if (output.getValue() != value) {
          throw new AssertionError("A round trip changed the value");
        }
      }
      outputs.clear();
      trips += inFlight;
    }
    return (System.nanoTime() - start) / (double) trips;
  }
}
