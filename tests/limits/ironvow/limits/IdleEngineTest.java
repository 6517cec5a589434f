package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.TWELVE_HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Fork;
import ironvow.support.Forked;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The default threads and their shutdown hook exist only while there is work for them. */
@Tag(Limits.BOTH_MODES)
class IdleEngineTest {
  @Forked
  void threadsAndShutdownHookGoWhenIdleAndReturnWithWork() throws Exception {
    Set<Thread> strangers = Thread.getAllStackTraces().keySet();
    assertEquals(1, DEFAULT.resolved(1).map(n -> n).timeout(TWELVE_HOURS).getValue());
    assertEquals(strangers, Thread.getAllStackTraces().keySet(), "settled promises need no thread");
    assertEquals(0, EngineThreads.shutdownHooks(), "hooks before any thread");

    for (int round = 0; round < 2; round++) {
      new UsesDefaultThreads().call();
      Set<Thread> started = new HashSet<>(Thread.getAllStackTraces().keySet());
      started.removeAll(strangers);
      assertFalse(started.isEmpty());
      for (Thread thread : started) {
        assertTrue(EngineThreads.includes(thread) && thread.isDaemon(), thread.toString());
      }
      assertEquals(1, EngineThreads.shutdownHooks(), "hooks while threads live");
      awaitIdleEnd();
      assertEquals(0, EngineThreads.shutdownHooks(), "hooks after the threads");
    }
  }

  /** Three idle seconds for the timer, three for the worker that it woke, and slack. */
  private static void awaitIdleEnd() {
    long start = System.nanoTime();
    assertTrue(
        Eventually.within(Duration.ofSeconds(15), () -> EngineThreads.alive().isEmpty()),
        () -> "still alive: " + EngineThreads.alive());
    Fork.figure("threads ended after %.1f idle s", (System.nanoTime() - start) / 1e9);
  }

  @Forked
  void timerThreadSleepsForALongTimerAndEndsOnceItIsCancelled() throws Exception {
    Deferred<Integer> source = DEFAULT.deferred();
    Promise<Integer> guarded = source.getPromise().timeout(TWELVE_HOURS);
    // Longer than the idle period, so that the thread has settled into its long sleep.
    Eventually.sleep(4_000);
    assertFalse(EngineThreads.alive().isEmpty(), "a thread keeps the timer");
    long before = timesParked();
    Eventually.sleep(1_000);
    assertTrue(timesParked() - before <= 2, "an idle thread does not poll");
    assertFalse(guarded.isDone());
    source.resolve(1);
    assertEquals(1, guarded.getValue());
    awaitIdleEnd();
  }

  @SuppressWarnings("deprecation") // Thread.getId's successor needs Java 19.
  private static long timesParked() {
    long parked = 0;
    for (Thread thread : EngineThreads.alive()) {
      Eventually.holds(thread + " sleeps", () -> thread.getState() != Thread.State.RUNNABLE);
      ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
      parked += info == null ? 0 : info.getWaitedCount();
    }
    return parked;
  }

  @Forked
  void timerLongerThanTheIdlePeriodStillFires() throws Exception {
    Promise<Long> lateness = lateness(DEFAULT.resolved(0), true, 7_000);
    Eventually.holds("the timer fires", lateness::isDone);
    assertTrue(lateness.getValue() >= 0);
  }

  @Forked
  void blockedTaskHoldsUpNoOtherOnceTheSchedulersSpareThreadHasEnded() throws Exception {
    ScheduledExecutorService scheduler = DEFAULT.scheduledExecutor();
    CountDownLatch second = new CountDownLatch(1);
    // The spare thread ends once before the first is due, and again before the second is.
    Future<Boolean> first =
        scheduler.schedule(() -> second.await(30, TimeUnit.SECONDS), 3_500, TimeUnit.MILLISECONDS);
    scheduler.schedule(second::countDown, 7, TimeUnit.SECONDS);
    assertTrue(first.get());
  }

  @Forked
  void jvmExitFiresTheTasksOfSchedulerThatWasShutDown() {
    Future<Integer> task = DEFAULT.scheduledExecutor().schedule(() -> 7, 12, TimeUnit.HOURS);
    DEFAULT.scheduledExecutor().shutdown();
    Fork.atExit(() -> assertEquals(7, task.get()));
    Fork.failIfAliveAfter(10);
  }

  @Forked
  void firstUseInShutdownHookRunsOnTheCallerAndWaitsForNoTimer() {
    Fork.atExit(
        () -> {
          assertSame(Thread.currentThread(), DEFAULT.submit(Thread::currentThread).getValue());
          assertEquals(1, DEFAULT.resolved(1).delay(TWELVE_HOURS).getValue());
          ExecutorService pool = (ExecutorService) DEFAULT.executor();
          assertSame(Thread.currentThread(), pool.submit(Thread::currentThread).get());
          assertThrows(
              RejectedExecutionException.class, () -> DEFAULT.scheduledExecutor().submit(() -> 1));
        });
    Fork.failIfAliveAfter(10);
  }

  @Forked
  void noTimerFiresEarly() throws Exception {
    Random random = new Random(1);
    Promise<Integer> pending = DEFAULT.<Integer>deferred().getPromise();
    List<Promise<Long>> timers = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      boolean delay = random.nextBoolean();
      timers.add(lateness(delay ? DEFAULT.resolved(0) : pending, delay, 1 + random.nextInt(300)));
      if (i % 100 == 0) {
        Eventually.sleep(1);
      }
    }
    for (Promise<Long> timer : timers) {
      assertTrue(timer.getValue() >= 0, "early by " + -timer.getValue() + " ns");
    }
  }

  /** Nanoseconds from when the timer was due, at the earliest, to when it was seen to fire. */
  private static Promise<Long> lateness(Promise<Integer> source, boolean delay, long millis) {
    long due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    Promise<Integer> timer = delay ? source.delay(millis) : source.timeout(millis);
    return timer.recover(expired -> 0).map(n -> System.nanoTime() - due);
  }

  @Forked
  void jvmExitsPromptlyAndFiresItsPendingTimers() throws Exception {
    leaveTimersPending();
  }

  @Forked
  void jvmExitsPromptlyWithAPeriodicTaskAndAnEndlessRetry() throws Exception {
    DEFAULT.scheduledExecutor().scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.MILLISECONDS);
    retryForEver();
    leaveTimersPending();
  }

  private static void retryForEver() {
    DEFAULT.resolved(0).delay(TWELVE_HOURS).onResolve(IdleEngineTest::retryForEver);
  }

  private static void leaveTimersPending() throws Exception {
    Promise<?> timeout = DEFAULT.deferred().getPromise().timeout(TWELVE_HOURS).recover(p -> 0);
    Promise<?> delay = DEFAULT.submit(() -> 0).delay(TWELVE_HOURS).map(n -> n);
    Fork.atExit(() -> Eventually.holds("both fire", () -> timeout.isDone() && delay.isDone()));
    // Half the grace period that a running callback would get.
    Fork.failIfAliveAfter(10);
  }
}
