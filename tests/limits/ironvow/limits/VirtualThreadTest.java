package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.INLINE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.Eventually;
import ironvow.support.Forked;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.osgi.util.function.Function;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** With one carrier, a single virtual thread that blocked while pinned would stop all others. */
class VirtualThreadTest {
  private static final String ONE_CARRIER =
      "-Djdk.virtualThreadScheduler.parallelism=1 -Djdk.virtualThreadScheduler.maxPoolSize=1";

  @Forked(value = ONE_CARRIER, jdk25 = true)
  void tenThousandBlockInGetValue() throws Exception {
    allBlockAndFinish(Promise::getValue);
  }

  @Forked(value = ONE_CARRIER, jdk25 = true)
  void tenThousandBlockInsideInlineCallbacks() throws Exception {
    allBlockAndFinish(gate -> DEFAULT.resolved(0).map(n -> gate.getValue()).getValue());
    for (PromiseFactory factory : List.of(INLINE, new PromiseFactory(Runnable::run))) {
      allBlockAndFinish(
          gate -> {
            Deferred<Integer> own = factory.deferred();
            Promise<Integer> tail = own.getPromise().map(n -> n).map(n -> gate.getValue());
            own.resolve(0);
            return tail.getValue();
          });
    }
  }

  private static void allBlockAndFinish(Function<Promise<Integer>, Integer> blockOn)
      throws Exception {
    Method startVirtual = Thread.class.getMethod("startVirtualThread", Runnable.class);
    Deferred<Integer> gate = INLINE.deferred();
    List<FutureTask<Integer>> results = new ArrayList<>();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      FutureTask<Integer> result = new FutureTask<>(() -> blockOn.apply(gate.getPromise()));
      results.add(result);
      threads.add((Thread) startVirtual.invoke(null, result));
    }
    Eventually.holds(
        "all are blocked at once",
        () -> threads.stream().allMatch(thread -> thread.getState() == Thread.State.WAITING));
    Runnable open = () -> gate.resolve(7);
    startVirtual.invoke(null, open);
    for (FutureTask<Integer> result : results) {
      assertEquals(7, result.get());
    }
  }
}
