package ironvow.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.EngineThreads;
import ironvow.support.Memory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.LongAdder;
import org.osgi.util.promise.PromiseFactory;

/** Runs random rounds on several threads, and takes a reading of memory after each tenth. */
final class Soak {
  private static final int THREADS = 6;
  private static final int PHASES = 10;

  private Soak() {}

  /** Takes the seconds to run for. */
  public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, fault) -> {
          fault.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    Duration phase = Duration.ofSeconds(Long.parseLong(args[0])).dividedBy(PHASES);
    ExecutorService drivers = Executors.newFixedThreadPool(THREADS);
    ScheduledThreadPoolExecutor own = new ScheduledThreadPoolExecutor(2);
    own.setRemoveOnCancelPolicy(true);
    List<PromiseFactory> factories =
        List.of(
            new PromiseFactory(null),
            new PromiseFactory(null, null, PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD),
            new PromiseFactory(PromiseFactory.inlineExecutor()),
            new PromiseFactory(own, own));

    SplittableRandom seeds = new SplittableRandom(1);
    LongAdder expected = new LongAdder();
    LongAdder run = new LongAdder();
    Memory warm = null;
    for (int i = 1; i <= PHASES; i++) {
      long end = System.nanoTime() + phase.toNanos();
      List<Callable<Void>> work = new ArrayList<>();
      for (int thread = 0; thread < THREADS; thread++) {
        SplittableRandom random = seeds.split();
        work.add(
            () -> {
              while (System.nanoTime() - end < 0) {
                expected.add(new Round(random, factories, run).play());
              }
              return null;
            });
      }
      for (Future<Void> done : drivers.invokeAll(work)) {
        done.get();
      }
      // Each reading is of an engine at rest, and each phase starts its threads anew.
      EngineThreads.awaitEnd();
      assertEquals(expected.sum(), run.sum(), "callbacks run");
      Memory now = Memory.now();
      System.out.printf("%3d%%: %,d callbacks, %s%n", i * 100 / PHASES, run.sum(), now);
      if (i == 2) {
        warm = now;
      } else if (i == PHASES) {
        now.assertLevelWith(warm);
      }
    }
    drivers.shutdown();
    own.shutdown();
    System.out.println("Every callback ran exactly once, and memory is level.");
  }
}
