package ironvow.trace;

import static ironvow.trace.Warnings.TRACING;
import static ironvow.trace.Warnings.onThread;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Forked;
import ironvow.support.Osgi;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** A program without mistakes gets no warning. */
class HealthyTest {
  private static final long HOUR = TimeUnit.HOURS.toMillis(1);

  private final PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());
  private volatile boolean polling = true;

  @Forked(TRACING)
  void failureThatAnybodySawIsNotReported() {
    Warnings warnings = new Warnings();
    List<Consumer<Promise<Object>>> ways =
        List.of(
            failed -> onThread("reader", failed::getFailure),
            failed -> onThread("reader", failed.map(value -> value)::getValue),
            failed -> failed.onFailure(failure -> {}).map(value -> value),
            failed -> failed.onFailure(failure -> {}, Exception.class),
            failed -> failed.then(null, promise -> {}),
            failed -> failed.filter(value -> true).delay(1).recover(promise -> 1),
            failed -> failed.recoverWith(promise -> inline.resolved(1)),
            failed -> failed.fallbackTo(inline.failed(new Exception("the fallback"))),
            failed -> failed.timeout(HOUR).toCompletionStage(),
            failed -> inline.resolved(1).flatMap(n -> failed).recover(promise -> 1),
            failed -> inline.all(List.of(failed)).recover(promise -> List.of()),
            failed -> inline.resolvedWith(Warnings.foreign(failed)).recover(promise -> 1),
            failed -> {
              Deferred<Object> first = inline.deferred();
              first.resolveWith(failed);
              first.resolveWith(failed);
              first.getPromise().onFailure(failure -> {});
            });
    PromiseFactory ordered =
        new PromiseFactory(null, null, PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD);
    for (PromiseFactory factory : List.of(inline, new PromiseFactory(null), ordered)) {
      for (Consumer<Promise<Object>> way : ways) {
        String name = "way " + ways.indexOf(way);
        way.accept(factory.failed(new Exception(name)));
        way.accept(factory.submit(() -> Integer.valueOf(name)));
        failLater(factory.deferred(), way, name);
      }
    }
    warnings.assertNoMore();
  }

  private static void failLater(
      Deferred<Object> deferred, Consumer<Promise<Object>> way, String name) {
    way.accept(deferred.getPromise());
    deferred.fail(new Exception(name));
  }

  @Forked(TRACING)
  void timersLosersAndLoopsThatGoOnAreNotReported() throws Exception {
    Warnings warnings = new Warnings();
    inline.deferred();
    onThread("delayed", inline.resolved(1).delay(HOUR)::getValue);
    inline.deferred().getPromise().map(n -> n).timeout(HOUR).onResolve(() -> {});
    onThread("polling", poll()::getValue);
    assertNotNull(inline.deferred().getPromise().map(n -> n).timeout(1).getFailure());

    Deferred<Object> slow = inline.deferred();
    Promise<Object> raced = slow.getPromise().map(n -> n).timeout(1);
    assertThrows(InvocationTargetException.class, raced::getValue);
    slow.fail(new Exception("too late to matter"));
    slow = null;

    Deferred<Object> follower = inline.deferred();
    follower.resolveWith(inline.deferred().getPromise());
    follower.resolveWith(inline.resolved(1).delay(HOUR));
    follower.getPromise().onResolve(() -> {});
    follower = null;
    warnings.assertNoMore();
    polling = false;
  }

  private Promise<Object> poll() {
    return inline.resolved(1).delay(1).flatMap(n -> polling ? poll() : inline.resolved(n));
  }

  @Forked("-Dironvow.trace=true")
  void walksThatRaceWithABusyProgramChangeNoResultAndFindNothing() throws Exception {
    Warnings warnings = new Warnings();
    Method why = Class.forName("org.osgi.util.promise.TraceControl").getDeclaredMethod("why");
    why.setAccessible(true);
    FutureTask<Integer> program = new FutureTask<>(HealthyTest::keepBusy);
    new Thread(program, "busy").start();
    do {
      String answer = (String) why.invoke(null);
      assertFalse(answer.contains("cycle") || answer.contains("collected"), answer);
    } while (!program.isDone());
    assertEquals(1000 * 6, program.get());

    inline.failed(new Exception("the control"));
    warnings.take("the control");
    warnings.assertNoneSoFar();
  }

  private static int keepBusy() throws Exception {
    PromiseFactory pool = new PromiseFactory(null);
    int sum = 0;
    for (int i = 0; i < 1000; i++) {
      Deferred<Integer> outer = pool.deferred();
      outer.resolveWith(pool.submit(() -> 1).flatMap(n -> pool.submit(() -> n)));
      Promise<Integer> recovered = pool.submit(() -> Integer.valueOf("x")).recover(failed -> 2);
      Promise<Integer> guarded = pool.submit(() -> 3).timeout(HOUR);
      for (int value : pool.all(List.of(outer.getPromise(), recovered, guarded)).getValue()) {
        sum += value;
      }
    }
    return sum;
  }

  @Forked(TRACING)
  @Tag("sweep")
  void scrAndPushStreamGetNoWarning() throws Exception {
    Warnings warnings = new Warnings();
    try (Osgi osgi = Osgi.start(Osgi.Kind.FELIX)) {
      List<Bundle> bundles =
          osgi.startBundles("client", "function", "promise", "scr", "pushStream");
      for (int i = 0; i < 5; i++) {
        assertEquals(List.of(true, false, bundles.get(2)), call(bundles.get(0), "ScrClient"));
        assertEquals(
            List.of(500_500, 1_000L, "TimeoutException"), call(bundles.get(0), "StreamClient"));
      }
      assertEquals("broken", call(bundles.get(0), "BrokenStreamClient"));
      assertTrue(isWatched());
      warnings.assertNoMore();
    }
    // The bundle's thread takes a last look before it ends.
    Eventually.holds("tracing ends with the framework", () -> !isWatched());
    warnings.assertNoneSoFar();
  }

  private static boolean isWatched() {
    return EngineThreads.alive().stream().anyMatch(thread -> thread.getName().endsWith("-trace"));
  }

  private static Object call(Bundle client, String name) throws Exception {
    Class<?> type = client.loadClass("ironvow.client." + name);
    return ((Callable<?>) type.getConstructor().newInstance()).call();
  }

  @Test
  @Tag("sweep")
  void gpsExampleGetsNoWarning() {
    String output = ExampleTest.runTraced("gpsConfig");
    assertTrue(output.contains("TUNNEL    timed out"), output);
    assertFalse(output.contains(" ironvow\n"), output);
  }
}
