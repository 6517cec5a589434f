package ironvow.agents;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import ironvow.support.Eventually;
import ironvow.support.Forked;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.osgi.util.promise.PromiseFactory;

/** Monitors and life-cycle code treat the default executors as the JDK's pools. */
class DefaultExecutorsTest {
  private static final List<String> GAUGES =
      List.of(
          "executor.active",
          "executor.pool.core",
          "executor.pool.max",
          "executor.pool.size",
          "executor.queue.remaining",
          "executor.queued");

  private final PromiseFactory factory = new PromiseFactory(null);
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  @Forked
  void micrometerGaugesThePool() {
    Executor monitored = ExecutorServiceMetrics.monitor(registry, factory.executor(), "promises");
    monitored.execute(released::join);
    monitored.execute(released::join);
    assertGauges(2, 0, 64, 2, 0, 0);
    released.complete(null);
    Eventually.holds(
        "both are counted",
        () -> registry.get("executor.completed").functionCounter().count() == 2);
  }

  @Forked
  void micrometerGaugesTheScheduler() {
    ScheduledExecutorService monitored =
        ExecutorServiceMetrics.monitor(registry, factory.scheduledExecutor(), "timers");
    monitored.execute(released::join);
    monitored.schedule(() -> 0, 1, HOURS);
    assertGauges(1, 2, Integer.MAX_VALUE, 2, Integer.MAX_VALUE, 1);
    released.complete(null);
  }

  @Forked("-Dironvow.executor=jdk")
  void micrometerSeesPromisesWorkOnTheJdksPools() {
    ExecutorServiceMetrics.monitor(registry, factory.executor(), "promises");
    factory.submit(released::join);
    assertGauges(1, 0, 64, 1, 0, 0);
    released.complete(null);
  }

  @Forked
  void shutdownNowTerminatesTheSchedulerWhileLongTimeoutIsPending() throws Exception {
    factory.deferred().getPromise().timeout(HOURS.toMillis(1));
    factory.scheduledExecutor().shutdownNow();
    assertTrue(factory.scheduledExecutor().awaitTermination(30, SECONDS));
  }

  @Forked
  void shutdownThatDropsDelayedTasksTerminatesItToo() throws Exception {
    factory.deferred().getPromise().timeout(HOURS.toMillis(1));
    var scheduler = (ScheduledThreadPoolExecutor) factory.scheduledExecutor();
    scheduler.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    scheduler.shutdown();
    assertTrue(scheduler.awaitTermination(30, SECONDS));
  }

  private void assertGauges(Integer... expected) {
    Eventually.within(Eventually.PATIENCE, () -> gauges().equals(List.of(expected)));
    assertEquals(List.of(expected), gauges(), GAUGES.toString());
  }

  private List<Integer> gauges() {
    return GAUGES.stream().map(name -> (int) registry.get(name).gauge().value()).toList();
  }
}
