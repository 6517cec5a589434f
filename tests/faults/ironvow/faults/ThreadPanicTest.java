package ironvow.faults;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Fork;
import ironvow.support.Forked;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.junit.jupiter.api.function.Executable;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/**
 * A panic in a native method of the default threads. A client's call throws it or fails its promise
 * with it, one of our threads reports it as uncaught, and later promises work.
 */
class ThreadPanicTest {
  /** The native methods of the default threads, which {@link PanicTest} leaves out. */
  static final List<String> ENTRIES =
      List.of(
          "backoff",
          "close",
          "configure",
          "forgetInheritedLocals",
          "hasAgent",
          "load",
          "next",
          "nextLogRecord",
          "poll",
          "poolReclaim",
          "poolSubmit",
          "spawnFailed",
          "timerArm",
          "timerCancel",
          "timerShutdown");

  private static final long LONG = HOURS.toMillis(12);

  @Forked(faults = true)
  void threadThatKeepsPanickingReportsItOnceAndNaps() throws Throwable {
    PromiseFactory factory = new PromiseFactory(null);
    for (String crew : List.of("the pool", "the timers")) {
      Panics.forget();
      Faults.armForGood("next");
      Promise<Integer> work =
          crew.equals("the pool") ? factory.submit(() -> 1) : factory.resolved(1).delay(1);
      Eventually.holds("it is reported by " + crew, () -> !Panics.seen().isEmpty());
      long before = naps();
      Eventually.sleep(500);
      Eventually.holds("a thread naps in " + crew, () -> naps() >= before + 2);
      assertEquals(1, Panics.seen().size(), crew);
      assertFalse(work.isDone());
      Faults.disarm();
      assertEquals(1, work.getValue());
      EngineThreads.awaitEnd();
    }
    Health.assertRestoredAfter(List.of());
  }

  @Forked(faults = true)
  void promiseThatCannotBeQueuedOrArmedFailsWithThePanic() throws Throwable {
    PromiseFactory factory = new PromiseFactory(null);
    for (String entry : List.of("poolSubmit", "underPoolLock")) {
      Faults.arm(entry, 0);
      assertInstanceOf(InternalError.class, factory.submit(() -> 1).getFailure(), entry);
    }
    Faults.arm("timerArm", 0);
    assertInstanceOf(InternalError.class, factory.resolved(1).delay(LONG).getFailure());
    Health.assertRestoredAfter(List.of());
  }

  @Forked(faults = true)
  void panicBesideThePromisesPathIsReportedAndLosesNothing() throws Throwable {
    PromiseFactory factory = new PromiseFactory(null);
    assertReported(
        "forgetInheritedLocals", () -> assertEquals(1, factory.submit(() -> 1).getValue()));
    assertReported("poll", () -> factory.submit(() -> 1));
    Deferred<Integer> source = factory.deferred();
    Promise<Integer> guarded = source.getPromise().timeout(2_000);
    assertReported("timerCancel", () -> source.resolve(1));
    assertEquals(1, guarded.getValue());
    Health.assertRestoredAfter(List.of());
  }

  @Forked(faults = true)
  void waitForTerminationThrowsThePanic() throws Throwable {
    PromiseFactory factory = new PromiseFactory(null);
    ExecutorService pool = (ExecutorService) factory.executor();
    ExecutorService scheduler = factory.scheduledExecutor();
    Deferred<Integer> source = factory.deferred();
    final Promise<Integer> guarded = source.getPromise().timeout(LONG);
    pool.shutdown();
    assertThrown("timerShutdown", scheduler::shutdownNow);
    scheduler.shutdown();
    assertThrown("load", () -> pool.awaitTermination(1, HOURS));
    assertThrown("load", () -> scheduler.awaitTermination(1, HOURS));
    assertThrown("backoff", () -> scheduler.awaitTermination(1, HOURS));
    source.resolve(1);
    assertEquals(1, guarded.getValue());
    assertTrue(pool.awaitTermination(1, HOURS) && scheduler.awaitTermination(1, HOURS));
  }

  @Forked(value = "-Dironvow.log=true", faults = true)
  void panicDuringFirstUseLeavesTheNextUseWorking() throws Throwable {
    // The hooks must be there before the engine's own loader asks for the same file.
    System.load(System.getProperty("ironvow.library"));
    assertThrown("configure", Deferred::new);
    assertReported("nextLogRecord", Deferred::new);
    assertThrown("hasAgent", () -> new PromiseFactory(null));
    assertEquals(1, new PromiseFactory(null).submit(() -> 1).delay(1).getValue());
  }

  @Forked(faults = true)
  void panicInClosingIsReportedAndDoesNotHoldUpTheExit() {
    new PromiseFactory(null).deferred().getPromise().timeout(LONG);
    Panics.forget();
    Faults.armForGood("close");
    Fork.atExit(() -> Eventually.holds("it is reported", () -> !Panics.seen().isEmpty()));
    Fork.failIfAliveAfter(15);
  }

  private static void assertThrown(String entry, Executable call) {
    Faults.arm(entry, 0);
    assertTrue(assertThrows(InternalError.class, call).getMessage().contains(entry));
  }

  private static void assertReported(String entry, Executable call) throws Throwable {
    Panics.forget();
    Faults.arm(entry, 0);
    call.execute();
    Eventually.holds(entry + " is reported", () -> !Panics.seen().isEmpty());
    assertTrue(Panics.seen().remove().getMessage().contains(entry));
  }

  /** How often the engine's threads have parked. One that spins never does. */
  @SuppressWarnings("deprecation") // Thread.getId's successor needs Java 19.
  private static long naps() {
    return EngineThreads.alive().stream()
        .map(thread -> ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId()))
        .mapToLong(info -> info == null ? 0 : info.getWaitedCount())
        .sum();
  }
}
