package ironvow.faults;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.faults.Trial.Plan;
import ironvow.support.Fork;
import ironvow.support.Forked;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.osgi.util.promise.PromiseFactory;

/** Each step of each operation with no heap left, then with a few more bytes until it returns. */
class FullHeapTest {
  /** Without thread-local buffers, the heap is full for every thread at the same byte. */
  private static final String HEAP =
      "-Xmx12m -XX:+UseSerialGC -XX:-UseTLAB -XX:MarkSweepDeadRatio=0";

  private final Object[] ballast = new Object[20_000];
  private int pieces;

  @Forked(HEAP)
  void inlineCallsThrowWithNothingChangedOrComplete() throws Exception {
    PromiseFactory factory = new PromiseFactory(PromiseFactory.inlineExecutor());
    starve(Trial.rehearsed(Trial.plans("the inline executor", factory)));
  }

  @Forked(HEAP)
  void pooledCallsThrowWithNothingChangedOrComplete() throws Exception {
    starve(Trial.rehearsed(Trial.plans("the default executor", new PromiseFactory(null))));
  }

  @Forked(HEAP)
  void firstEverResolveThrowsWithNothingChangedOrCompletes() throws Exception {
    // The JDK's futures need heap to link their first completion, which no engine could spare them.
    CompletableFuture<Integer> future = new CompletableFuture<>();
    future.whenComplete((value, failure) -> {});
    future.complete(0);
    new FutureTask<>(() -> 0).run();
    starve(Trial.settlingPlans());
  }

  private void starve(List<Plan> plans) throws Exception {
    List<Trial> all = new ArrayList<>();
    for (Plan plan : plans) {
      all.add(new Trial(plan));
    }
    int refusals = attemptWithNoRoom(all.toArray(new Trial[0]));
    int hit = 0;
    for (Trial trial : all) {
      hit += trial.finish(OutOfMemoryError.class::isInstance) ? 1 : 0;
    }
    assertTrue(hit > 0, "no trial noticed the full heap");
    Fork.figure("%d trials, of which %d ran out; %d calls threw", all.size(), hit, refusals);
    Health.assertRestoredAfter(all);
  }

  private int attemptWithNoRoom(Trial[] trials) {
    for (int size = 1 << 20; size >= 1 << 8; size >>= 3) {
      fillWith(size);
    }
    // Swaps the last large pieces for crumbs, so that room can be given back in small steps.
    release(pieces / 2);
    fillWith(1 << 12);
    release(16);
    int refusals = 0;
    for (Trial trial : trials) {
      fillWith(0);
      for (int tries = 0; !trial.attempt() && pieces > 0; tries++) {
        refusals++;
        release(1 << (tries / 6));
      }
    }
    release(pieces);
    return refusals;
  }

  private void fillWith(int bytes) {
    try {
      while (pieces < ballast.length) {
        ballast[pieces] = new byte[bytes];
        pieces++;
      }
    } catch (OutOfMemoryError full) {
      // That is the aim.
    }
  }

  private void release(int count) {
    for (int i = 0; i < count && pieces > 0; i++) {
      ballast[--pieces] = null;
    }
  }
}
