package ironvow.conformance;

import static java.util.Arrays.asList;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** The default scheduler is a full ScheduledExecutorService, and nothing holds up its timers. */
class DefaultSchedulerTest extends Conformance {
  private final ScheduledExecutorService scheduler = new PromiseFactory(null).scheduledExecutor();

  private ScheduledFuture<?> repeat(boolean fixedRate, Runnable task, long period) {
    return fixedRate
        ? scheduler.scheduleAtFixedRate(task, period, period, MILLISECONDS)
        : scheduler.scheduleWithFixedDelay(task, period, period, MILLISECONDS);
  }

  @Test
  void scheduledTasksRunOnDaemonThreadAndNeverEarly() throws Exception {
    long start = System.nanoTime();
    ScheduledFuture<Long> ranAt = scheduler.schedule(System::nanoTime, 10_500_000, NANOSECONDS);
    Runnable noting = () -> seen.add(Thread.currentThread().isDaemon());
    assertNull(scheduler.schedule(noting, -1, HOURS).get());
    assertSeen(true);
    assertTrue(ranAt.get() - start >= 10_500_000);
    assertTrue(ranAt.isDone() && ranAt.getDelay(NANOSECONDS) <= 0);
    assertFalse(ranAt.cancel(false));
  }

  @Test
  void whatTaskThrowsGoesToItsFutureAndIsUncaught() throws Exception {
    Future<Object> future = scheduler.schedule((Callable<Object>) this::raise, 1, MILLISECONDS);
    assertSame(thrown, assertThrows(ExecutionException.class, future::get).getCause());
    assertSame(thrown, uncaught.take());
  }

  @Test
  void futuresTellTheirDelayAndOrderAndCanBeCancelled() {
    ScheduledFuture<Object> sooner = scheduler.schedule(() -> VALUE, 2, HOURS);
    ScheduledFuture<Object> later = scheduler.schedule(() -> VALUE, Long.MAX_VALUE, DAYS);
    assertEquals(1, sooner.getDelay(HOURS));
    assertTrue(later.getDelay(DAYS) > 365);
    assertTrue(sooner.compareTo(later) < 0 && later.compareTo(sooner) > 0);
    assertThrows(java.util.concurrent.TimeoutException.class, () -> later.get(1, MILLISECONDS));
    for (Future<Object> future : asList(sooner, later)) {
      assertTrue(future.cancel(false));
      assertTrue(future.isCancelled() && future.isDone());
      assertThrows(CancellationException.class, future::get);
    }
  }

  @Test
  void cancellingMayInterruptRunningTask() throws Exception {
    Callable<Object> blocking =
        () -> {
          seen.add("started");
          return seen.add(
              assertThrows(InterruptedException.class, new CountDownLatch(1)::await).getClass());
        };
    Future<Object> future = scheduler.schedule(blocking, 1, MILLISECONDS);
    awaitSeen("started");
    assertTrue(future.cancel(true));
    awaitSeen("started", InterruptedException.class);
  }

  /** Two runs are all that the official JAR manages; the differential suite asks for more. */
  @ParameterizedTest(name = "fixed rate: {0}")
  @ValueSource(booleans = {false, true})
  void periodicTaskRunsAgainAfterItsPeriod(boolean fixedRate) throws Exception {
    long start = System.nanoTime();
    CountDownLatch runs = new CountDownLatch(2);
    Future<?> future = repeat(fixedRate, runs::countDown, 10);
    runs.await();
    assertTrue(future.cancel(false));
    assertTrue(System.nanoTime() - start >= MILLISECONDS.toNanos(20));
  }

  @ParameterizedTest(name = "fixed rate: {0}")
  @ValueSource(booleans = {false, true})
  void periodicTaskEndsWhenItThrows(boolean fixedRate) throws Exception {
    Future<?> future = repeat(fixedRate, this::raise, 1);
    assertSame(thrown, assertThrows(ExecutionException.class, future::get).getCause());
    assertSame(thrown, uncaught.take());
    scheduler.schedule(() -> VALUE, 10, MILLISECONDS).get();
  }

  @ParameterizedTest(name = "fixed rate: {0}")
  @ValueSource(booleans = {false, true})
  void periodicTaskNeverOverlapsItselfAndEndsWhenCancelled(boolean fixedRate) throws Exception {
    CompletableFuture<Void> released = new CompletableFuture<>();
    Runnable blocking =
        () -> {
          seen.add("run");
          released.join();
        };
    Future<?> future = repeat(fixedRate, blocking, 1);
    awaitSeen("run");
    scheduler.schedule(() -> VALUE, 20, MILLISECONDS).get();
    assertTrue(future.cancel(false));
    released.complete(null);
    scheduler.schedule(() -> VALUE, 20, MILLISECONDS).get();
    assertSeen("run");
  }

  @Test
  void plainExecutorServiceMethodsWork() throws Exception {
    scheduler.execute(() -> seen.add("executed"));
    awaitSeen("executed");
    assertSame(VALUE, scheduler.submit(() -> VALUE).get());
    assertSame(VALUE, scheduler.submit(() -> {}, VALUE).get());
    List<Callable<Object>> tasks = asList(() -> OTHER, () -> OTHER);
    assertSame(OTHER, scheduler.invokeAll(tasks).get(1).get());
    assertSame(OTHER, scheduler.invokeAny(tasks));
    assertFalse(scheduler.isShutdown() || scheduler.isTerminated());
    assertFalse(scheduler.awaitTermination(1, MILLISECONDS));
  }

  @Test
  void badArgumentsAreRefused() {
    assertThrows(NullPointerException.class, () -> scheduler.schedule((Runnable) null, 1, HOURS));
    assertThrows(NullPointerException.class, () -> scheduler.schedule(() -> VALUE, 1, null));
    for (boolean fixedRate : new boolean[] {false, true}) {
      assertThrows(NullPointerException.class, () -> repeat(fixedRate, null, 1));
      assertThrows(IllegalArgumentException.class, () -> repeat(fixedRate, () -> {}, 0));
    }
  }

  @EveryMode
  void fullPoolDoesNotHoldUpTimers(Mode mode) throws Exception {
    try (BlockedWorkers workers = new BlockedWorkers(new PromiseFactory(null))) {
      workers.awaitStart();
      assertTimersFire(mode.factory());
    }
  }

  @EveryMode
  void blockedCallbackDoesNotHoldUpOtherTimers(Mode mode) throws Exception {
    CompletableFuture<Object> released = new CompletableFuture<>();
    Deferred<Object> source = mode.factory().deferred();
    Promise<Object> blocked =
        source.getPromise().delay(1).thenAccept(seen::add).map(v -> released.get());
    // Resolved on another thread, so that this one cannot be the thread that blocks.
    new Thread(() -> source.resolve(VALUE)).start();
    try {
      awaitSeen(VALUE);
      assertTimersFire(mode.factory());
    } finally {
      released.complete(OTHER);
    }
    assertSame(OTHER, blocked.getValue());
  }

  private void assertTimersFire(PromiseFactory factory) throws Exception {
    Promise<Object> limited = factory.deferred().getPromise().timeout(5).recover(p -> OTHER);
    assertSame(OTHER, limited.getValue());
    assertSame(VALUE, factory.resolved(VALUE).delay(5).getValue());
    assertSame(VALUE, scheduler.schedule(() -> VALUE, 5, MILLISECONDS).get());
  }
}
