package ironvow.faults;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** What "the engine works afterwards" means. */
final class Health {
  private static final int WORKERS = 64;

  private Health() {}

  /**
   * Every operation works, the pool has all its places, and the threads and their shutdown hook go
   * when idle, which they would not with a timer or a worker unaccounted for.
   */
  static void assertRestoredAfter(Collection<Trial> trials) throws Exception {
    // With the log on, java.util.logging has a hook of its own.
    int hooksOfOthers = Boolean.getBoolean("ironvow.log") ? 1 : 0;
    assertWorks();
    EngineThreads.awaitEnd();
    assertEquals(hooksOfOthers, EngineThreads.shutdownHooks(), "shutdown hooks");
    Trial.rehearsed(Trial.plans());
    trials.forEach(Trial::assertNoCallbackRanTwice);
  }

  /** Every operation works, and the pool has all its places. */
  static void assertWorks() throws Exception {
    Trial.rehearsed(Trial.plans());
    Eventually.holds("the pool runs 64 tasks at once", Health::poolFills);
  }

  /** May be false for a moment, while workers finish earlier tasks. */
  private static boolean poolFills() {
    PromiseFactory factory = new PromiseFactory(null);
    CountDownLatch arrived = new CountDownLatch(WORKERS);
    AtomicInteger onWorkers = new AtomicInteger();
    List<Promise<Boolean>> tasks = new ArrayList<>();
    for (int i = 0; i < WORKERS; i++) {
      tasks.add(
          factory.submit(
              () -> {
                arrived.countDown();
                return EngineThreads.includes(Thread.currentThread())
                    && arrived.await(20, TimeUnit.SECONDS)
                    && onWorkers.incrementAndGet() > 0;
              }));
    }
    Eventually.holds("the tasks end", () -> tasks.stream().allMatch(Promise::isDone));
    return onWorkers.get() == WORKERS;
  }
}
