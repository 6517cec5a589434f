package ironvow.conformance;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Callbacks on the default executor may block, on I/O and on each other. */
class DefaultExecutorTest extends Conformance {
  private static PromiseFactory factory(boolean option) {
    return Mode.factory(null, null, option);
  }

  @WithAndWithoutOption
  void sixtyFourDaemonThreadsWorkAndThenTheCaller(boolean option) throws Exception {
    PromiseFactory factory = factory(option);
    Deferred<Object> deferred = factory.deferred();
    Promise<Thread> callback = deferred.getPromise().map(v -> Thread.currentThread());
    try (BlockedWorkers workers = new BlockedWorkers(factory)) {
      workers.awaitStart();
      assertTrue(workers.threads.stream().allMatch(Thread::isDaemon));
      assertSame(Thread.currentThread(), factory.submit(Thread::currentThread).getValue());
      deferred.resolve(VALUE);
      assertSame(Thread.currentThread(), callback.getValue());
    }
  }

  @WithAndWithoutOption
  void taskRightBehindSixtyFourBlockedOnesRuns(boolean option) throws Exception {
    PromiseFactory factory = factory(option);
    for (int round = 0; round < 5; round++) {
      try (BlockedWorkers workers = new BlockedWorkers(factory)) {
        assertSame(VALUE, factory.submit(() -> VALUE).getValue());
        workers.awaitStart();
      }
    }
  }

  @WithAndWithoutOption
  void fortySiblingsThatWaitForEachOtherAllFinish(boolean option) throws Exception {
    PromiseFactory factory = factory(option);
    for (int depth = 0; depth < 3; depth++) {
      Deferred<Object> deferred = factory.deferred();
      Promise<Object> parent = deferred.getPromise();
      // At depth 0 this thread hands the siblings out; further down, a worker does.
      for (int i = 0; i < depth; i++) {
        parent = parent.map(v -> v);
      }
      CyclicBarrier together = new CyclicBarrier(40);
      List<Promise<Integer>> siblings = new ArrayList<>();
      for (int i = 0; i < 40; i++) {
        siblings.add(parent.map(v -> together.await()));
      }
      BlockedWorkers.awaitIdle();
      deferred.resolve(VALUE);
      Set<Integer> arrivals = new HashSet<>();
      for (Promise<Integer> sibling : siblings) {
        arrivals.add(sibling.getValue());
      }
      assertEquals(40, arrivals.size());
    }
  }

  @WithAndWithoutOption
  void callbackMayResolvePromiseAndWaitForItsDependents(boolean option) throws Exception {
    PromiseFactory factory = factory(option);
    Deferred<Object> outer = factory.deferred();
    Deferred<Object> inner = factory.deferred();
    CompletableFuture<Object> signal = new CompletableFuture<>();
    Promise<Object> dependent = inner.getPromise().map(v -> v).thenAccept(signal::complete);
    Promise<List<Object>> waited =
        outer
            .getPromise()
            .map(
                v -> {
                  inner.resolve(v);
                  // First on something that the engine cannot see, then on the promise.
                  return asList(signal.get(), dependent.getValue());
                });
    outer.resolve(VALUE);
    assertEquals(asList(VALUE, VALUE), waited.getValue());
  }

  @WithAndWithoutOption
  void taskMaySubmitAnotherAndWaitForIt(boolean option) throws Exception {
    assertEquals(20, nest(factory(option), 20).getValue());
  }

  private static Promise<Integer> nest(PromiseFactory factory, int depth) {
    return factory.submit(() -> depth == 0 ? 0 : nest(factory, depth - 1).getValue() + 1);
  }

  @WithAndWithoutOption
  void stageMayWaitForSiblingOfItsSource(boolean option) throws Exception {
    Deferred<Object> root = factory(option).deferred();
    CompletableFuture<Object> signal = new CompletableFuture<>();
    Promise<Object> nephew = root.getPromise().map(v -> v).map(v -> signal.get());
    root.getPromise().onSuccess(signal::complete);
    root.resolve(VALUE);
    assertSame(VALUE, nephew.getValue());
  }

  @WithAndWithoutOption
  void blockedDependentDoesNotHoldUpResolveWithsReport(boolean option) throws Exception {
    Deferred<Object> source = factory(option).deferred();
    Deferred<Object> target = factory(option).deferred();
    Promise<Void> report = target.resolveWith(source.getPromise());
    Promise<Throwable> dependent = target.getPromise().map(v -> report.getFailure());
    source.resolve(VALUE);
    assertNull(dependent.getValue());
  }

  @WithAndWithoutOption
  void interruptLeftByOneStageDoesNotReachTheNext(boolean option) throws Exception {
    Deferred<Object> deferred = factory(option).deferred();
    Promise<Boolean> interrupted =
        deferred
            .getPromise()
            .thenAccept(v -> Thread.currentThread().interrupt())
            .map(v -> Thread.currentThread().isInterrupted());
    BlockedWorkers.awaitIdle();
    deferred.resolve(VALUE);
    assertFalse(interrupted.getValue());
  }

  @Test
  void plainTasksGetSixtyFourThreadsOfTheJdksPoolAndThenTheCaller() throws Exception {
    ThreadPoolExecutor pool = (ThreadPoolExecutor) factory(false).executor();
    try (BlockedWorkers workers = new BlockedWorkers(pool)) {
      workers.awaitStart();
      assertEquals(BlockedWorkers.LIMIT, pool.getActiveCount());
      assertSame(Thread.currentThread(), pool.submit(Thread::currentThread).get());
      pool.execute(this::raise);
      assertSame(thrown, uncaught.take());
    }
  }

  @Test
  void whatPlainTaskThrowsIsUncaughtAndWorkGoesOn() throws Exception {
    PromiseFactory factory = factory(false);
    BlockedWorkers.awaitIdle();
    factory.executor().execute(this::raise);
    assertSame(thrown, uncaught.take());
    assertSame(VALUE, factory.submit(() -> VALUE).getValue());
  }
}
