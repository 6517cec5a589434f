package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import ironvow.support.Forked;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.TimeoutException;

/** A client that shuts a default executor down ends clients' tasks, and never a promise's. */
@Tag(Limits.BOTH_MODES)
class ClientShutdownTest {
  private final ExecutorService pool = (ExecutorService) DEFAULT.executor();
  private final ScheduledExecutorService scheduler = DEFAULT.scheduledExecutor();
  private final AtomicInteger runs = new AtomicInteger();
  private final Runnable count = runs::incrementAndGet;

  @Forked
  void shutdownEndsPeriodicTasksRunsDelayedOnesAndRefusesNewOnes() throws Exception {
    CompletableFuture<Void> released = new CompletableFuture<>();
    Runnable blocking =
        () -> {
          count.run();
          released.join();
        };
    final Future<?> running = scheduler.scheduleAtFixedRate(blocking, 0, 1, MILLISECONDS);
    final Future<?> waiting = scheduler.scheduleWithFixedDelay(count, 12, 12, HOURS);
    Eventually.holds("the task runs", () -> runs.get() == 1);
    final Future<Integer> delayed = scheduler.schedule(() -> 7, 200, MILLISECONDS);
    scheduler.shutdown();
    assertTrue(waiting.isCancelled());
    assertThrows(RejectedExecutionException.class, () -> scheduler.execute(count));
    assertEquals(7, delayed.get());
    assertFalse(scheduler.awaitTermination(20, MILLISECONDS), "a task is still running");
    released.complete(null);
    assertTerminatesAndPromisesWork(scheduler);
    assertTrue(running.isCancelled());
    assertEquals(1, runs.get());
  }

  @Forked(jdk25 = true)
  void closeEndsAPeriodicTask() throws Exception {
    Future<?> periodic = scheduler.scheduleAtFixedRate(count, 0, 1, MILLISECONDS);
    ((AutoCloseable) scheduler).close();
    assertTrue(periodic.isCancelled() && scheduler.isTerminated());
  }

  @Forked
  void shutdownNowGivesBackDelayedTasksAndInterruptsRunningOnes() throws Exception {
    Future<?> running = startBlocked(scheduler);
    Future<?> delayed = scheduler.schedule(count, 12, HOURS);
    Future<?> periodic = scheduler.scheduleAtFixedRate(count, 12, 12, HOURS);
    List<Runnable> taken = scheduler.shutdownNow();
    assertEquals(List.of(delayed, periodic), taken);
    assertInterrupted(running);
    assertTerminatesAndPromisesWork(scheduler);
    assertEquals(0, runs.get());
  }

  @Forked
  void shutdownNowGivesBackNoPromisesTimerAndDoesNotWaitForIt() throws Exception {
    Deferred<Integer> source = DEFAULT.deferred();
    final Promise<Integer> guarded = source.getPromise().timeout(Limits.TWELVE_HOURS);
    long start = System.nanoTime();
    final Promise<Long> firedAfter =
        DEFAULT.resolved(0).delay(500).map(n -> System.nanoTime() - start);
    assertEquals(List.of(), scheduler.shutdownNow());
    assertTerminatesAndPromisesWork(scheduler);
    assertTrue(firedAfter.getValue() >= MILLISECONDS.toNanos(500));
    source.resolve(1);
    assertEquals(1, guarded.getValue());
  }

  @Forked
  void shutdownThatDropsDelayedTasksKeepsPromisesTimersAndDoesNotWaitForThem() throws Exception {
    ScheduledThreadPoolExecutor jdks = (ScheduledThreadPoolExecutor) scheduler;
    jdks.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    DEFAULT.deferred().getPromise().timeout(Limits.TWELVE_HOURS);
    Promise<Integer> delayed = DEFAULT.resolved(1).delay(500);
    scheduler.shutdown();
    assertTerminatesAndPromisesWork(scheduler);
    assertEquals(1, delayed.getValue());
  }

  @Forked
  void rejectionHandlerThatDiscardsLosesNoTimerAfterShutdown() throws Exception {
    ((ThreadPoolExecutor) scheduler).setRejectedExecutionHandler((task, executor) -> {});
    scheduler.shutdown();
    assertTerminatesAndPromisesWork(scheduler);
  }

  @Forked
  void noTimerIsLostToShutdownNowWhileOthersAreArmed() throws Exception {
    List<Promise<Integer>> timers = new ArrayList<>();
    Thread stopper = new Thread(scheduler::shutdownNow);
    for (int i = 0; i < 5_000 || stopper.isAlive(); i++) {
      timers.add(Limits.INLINE.resolved(i).delay(1 + i % 20));
      if (i == 2_500) {
        stopper.start();
      }
    }
    Eventually.holds("every timer fires", () -> timers.stream().allMatch(Promise::isDone));
  }

  @Forked
  void terminationWaitsForEarlierDelaysButNotForLaterOnes() throws Exception {
    Promise<Integer> earlier = Limits.INLINE.resolved(1).delay(300);
    scheduler.shutdown();
    final Promise<Integer> later = DEFAULT.resolved(2).delay(Limits.TWELVE_HOURS);
    assertTrue(scheduler.awaitTermination(Eventually.PATIENCE.toSeconds(), SECONDS));
    assertTrue(earlier.isDone());
    assertFalse(later.isDone());
  }

  @Forked
  void terminationWaitsForRunningCallback() throws Exception {
    CompletableFuture<Integer> released = new CompletableFuture<>();
    final Promise<Integer> callback = DEFAULT.submit(released::get);
    pool.shutdown();
    assertFalse(pool.awaitTermination(20, MILLISECONDS) || pool.isTerminated());
    released.complete(1);
    assertTerminatesAndPromisesWork(pool);
    assertEquals(1, callback.getValue());
    assertSame(Thread.currentThread(), pool.submit(Thread::currentThread).get());
  }

  @Forked
  void shutdownNowInterruptsClientsTasksAndOnlyOnTheJdksPoolsCallbacks() throws Exception {
    CompletableFuture<Integer> released = new CompletableFuture<>();
    final Promise<Integer> callback = DEFAULT.submit(released::get);
    Future<?> running = startBlocked(pool);
    assertEquals(List.of(), pool.shutdownNow());
    assertInterrupted(running);
    if (Limits.ON_JDK_POOLS) {
      assertInstanceOf(InterruptedException.class, callback.getFailure());
    } else {
      assertFalse(pool.awaitTermination(20, MILLISECONDS), "a callback is still running");
      released.complete(1);
      assertEquals(1, callback.getValue());
    }
    assertTerminatesAndPromisesWork(pool);
  }

  private static Future<?> startBlocked(ExecutorService executor) throws InterruptedException {
    CountDownLatch started = new CountDownLatch(1);
    Future<?> task =
        executor.submit(
            () -> {
              started.countDown();
              return new CompletableFuture<>().get();
            });
    started.await();
    return task;
  }

  private static void assertInterrupted(Future<?> task) {
    Throwable cause = assertThrows(ExecutionException.class, task::get).getCause();
    assertInstanceOf(InterruptedException.class, cause);
  }

  private void assertTerminatesAndPromisesWork(ExecutorService executor) throws Exception {
    assertTrue(executor.awaitTermination(Eventually.PATIENCE.toSeconds(), SECONDS));
    Promise<?> pending = DEFAULT.deferred().getPromise();
    assertFalse(pending.timeout(Limits.TWELVE_HOURS).isDone());
    assertInstanceOf(TimeoutException.class, pending.timeout(1).getFailure());
    assertEquals(2, DEFAULT.submit(() -> 1).delay(1).map(n -> n + 1).getValue());
    assertTrue(executor.isTerminated(), "termination is for good");
  }
}
