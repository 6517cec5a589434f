package ironvow.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.Forked;
import ironvow.support.Progress;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/**
 * With {@code CALLBACKS_EXECUTOR_THREAD}, a late stage queues behind its source's earlier ones. So
 * another thread may run it before the call that made it has gone on. That takes a thread which is
 * descheduled at the right instruction, so this uses more threads than processors, and many tries.
 */
class TakenStageTest {
  private static final int THREADS = 6;
  private static final int TRIES = 1_000_000;

  private final PromiseFactory factory =
      new PromiseFactory(
          PromiseFactory.inlineExecutor(), null, PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD);

  private volatile Promise<Integer> source = factory.resolved(0);

  @Forked(value = "-XX:TieredStopAtLevel=1", checkJni = false)
  void flatMapToAPendingPromiseStaysPendingWhoeverRunsIt() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    threads.submit(this::resolveOneSourceAfterAnother);
    Callable<Integer> subscriber = this::countSettledTooEarly;
    int early = 0;
    try {
      for (Future<Integer> count : threads.invokeAll(Collections.nCopies(THREADS, subscriber))) {
        early += count.get();
      }
    } finally {
      threads.shutdownNow();
    }
    assertEquals(0, early);
  }

  private void resolveOneSourceAfterAnother() {
    while (!Thread.interrupted()) {
      Deferred<Integer> next = factory.deferred();
      for (int i = 0; i < 200; i++) {
        next.getPromise().onResolve(() -> {});
      }
      source = next.getPromise();
      next.resolve(0);
    }
  }

  private int countSettledTooEarly() {
    int early = 0;
    for (int i = 0; i < TRIES; i++) {
      Promise<Integer> never = factory.<Integer>deferred().getPromise();
      early += source.flatMap(value -> never).isDone() ? 1 : 0;
      if (i % 10_000 == 0) {
        Progress.made();
      }
    }
    return early;
  }
}
