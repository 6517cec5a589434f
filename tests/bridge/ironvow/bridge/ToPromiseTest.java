package ironvow.bridge;

import static ironvow.bridge.Probes.DEFAULT;
import static ironvow.bridge.Probes.INLINE;
import static ironvow.bridge.Probes.failureOf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

class ToPromiseTest extends OnExecutor {
  private final Deferred<Object> input = INLINE.deferred();

  private Promise<Object> pending(String script) {
    return Rust.run(script, INLINE, input.getPromise());
  }

  private static void assertDropped(Promise<?> promise) throws InterruptedException {
    assertTrue(promise.isDone());
    assertEquals(
        "the Rust future was dropped before it finished",
        failureOf(CancellationException.class, promise).getMessage());
  }

  private static void assertPanicked(String message, Promise<?> promise) throws Exception {
    assertEquals(
        "the Rust future panicked: " + message, failureOf(Error.class, promise).getMessage());
  }

  @Test
  void theCallersFactoryMakesThePromise() throws Exception {
    AtomicInteger executed = new AtomicInteger();
    PromiseFactory factory =
        new PromiseFactory(
            task -> {
              executed.incrementAndGet();
              task.run();
            });
    Promise<String> mapped =
        Rust.run("object", factory, input.getPromise()).map(value -> value + "!");
    assertFalse(mapped.isDone());
    input.resolve("value");
    assertEquals("value!", mapped.getValue());
    assertEquals(1, executed.get());
  }

  @Test
  void anErrorFailsItAndNamesItsSources() throws Exception {
    Promise<Object> promise = Rust.runOn("error", DEFAULT, "disk 😀 is full");
    assertEquals(
        "the step failed: disk 😀 is full",
        failureOf(RuntimeException.class, promise).getMessage());
  }

  @Test
  void javaFailureAmongTheSourcesIsTheCause() throws Exception {
    IOException cause = new IOException("no route");
    Throwable failure = Rust.run("wrap failure", INLINE, INLINE.failed(cause)).getFailure();
    assertEquals("the step failed: java.io.IOException: no route", failure.getMessage());
    assertSame(cause, failure.getCause());
  }

  @Test
  void rustCanChooseTheException() throws Exception {
    IOException chosen = new IOException();
    assertSame(chosen, Rust.runOn("chosen exception", INLINE, chosen).getFailure());
    String message = Rust.runOn("chosen exception", INLINE, null).getFailure().getMessage();
    assertEquals("Null pointer in the throwable given to Failure::new", message);
  }

  @Test
  void whatJavaThrowsAtTheFutureFailsItUntouched() throws Exception {
    IOException thrown = new IOException();
    // jni's attach_current_thread spends local references on each frame, which -Xcheck:jni flags.
    thrown.setStackTrace(new StackTraceElement[0]);
    Callable<Object> throwing =
        () -> {
          throw thrown;
        };
    for (String script : List.of("call", "call through jni", "call in conversion")) {
      assertSame(thrown, Rust.runOn(script, INLINE, throwing).getFailure(), script);
    }
  }

  @Test
  void panicAnywhereFailsItAndTheExecutorGoesOn() throws Exception {
    assertPanicked("in poll", Rust.runOn("panic", INLINE, "in poll"));
    assertPanicked("(not a string)", Rust.runOn("panic with a bomb", INLINE, null));
    assertPanicked("in conversion", Rust.runOn("panic in conversion", INLINE, null));
    assertPanicked("in display", Rust.runOn("panic in display", INLINE, null));
    assertEquals(1, Rust.runOn("i32", INLINE, 1).getValue());
  }

  @Test
  void panicWhileTheFutureIsDroppedFailsIt() throws Exception {
    Promise<Object> promise = pending("panic in drop");
    Rust.stop();
    assertPanicked("in drop", promise);
  }

  @Test
  void stoppingTheExecutorFailsEveryPendingPromise() throws Exception {
    List<Promise<Object>> promises = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      promises.add(pending("object"));
    }
    Rust.stop();
    for (Promise<Object> promise : promises) {
      assertDropped(promise);
    }
  }

  @Test
  void taskThatIsNeverSpawnedFailsIt() throws Exception {
    Rust.stop();
    assertDropped(pending("object"));
  }

  @Test
  void taskDroppedByAnEndingThreadFailsItAndLeavesNoThread() throws Exception {
    assertDropped(Rust.runOn("drop as a thread ends", INLINE, null));
    assertEquals(List.of(), Probes.workers());
  }

  @Test
  void taskDroppedWhileAnExceptionIsPendingFailsItAndKeepsTheException() throws Exception {
    Deferred<Object> made = INLINE.deferred();
    Throwable thrown =
        assertThrows(
            RuntimeException.class,
            () ->
                Rust.run("drop with an exception pending", giving(() -> made), input.getPromise()));
    assertEquals("thrown first", thrown.getMessage());
    assertDropped(made.getPromise());
  }

  @Test
  void settlingIsTriedAgainUntilItWorks() throws Exception {
    AtomicInteger tries = new AtomicInteger();
    Deferred<Object> unwilling =
        new Deferred<>() {
          @Override
          public void resolve(Object value) {
            if (tries.incrementAndGet() == 3) {
              super.resolve(value);
            }
            throw new OutOfMemoryError("as if the heap were full");
          }
        };
    assertEquals(7, Rust.run("i32", giving(() -> unwilling), INLINE.resolved(7)).getValue());
    Rust.stop();
    assertEquals(3, tries.get());
  }

  @Test
  void anInlineCallbackFindsTheFutureDropped() throws Exception {
    Promise<Integer> live = pending("object").map(value -> Rust.liveFutures());
    assertEquals(1, Rust.liveFutures());
    input.resolve(null);
    assertEquals(0, live.getValue());
  }

  @Test
  void anInlineCallbackMayUseTheBridgeAgainAndMayThrow() throws Exception {
    Deferred<Object> second = INLINE.deferred();
    Promise<Object> waiting = Rust.run("object", INLINE, second.getPromise());
    IOException thrown = new IOException();
    Promise<Object> chained =
        pending("object")
            .thenAccept(second::resolve)
            .flatMap(value -> Rust.run("object", INLINE, waiting))
            .thenAccept(
                value -> {
                  throw thrown;
                });
    input.resolve("value");
    assertSame(thrown, chained.getFailure());
    assertEquals("value", waiting.getValue());
    assertEquals(1, Rust.runOn("i32", INLINE, 1).getValue());
  }

  @Test
  void anInlineCallbackMayUseTheBridgeWhileTheExecutorStops() throws Exception {
    Promise<Object> retried = pending("object").recoverWith(failed -> pending("object"));
    Rust.stop();
    assertDropped(retried);
  }

  @Test
  void badFactoryThrowsAndNamesTheCause() {
    Promise<Object> promise = input.getPromise();
    Probes.assertRefused("the factory given to to_promise", () -> Rust.run("unit", null, promise));
    Probes.assertRefused("Method not found: deferred", () -> Rust.run("unit", "text", promise));
    IllegalStateException closed = new IllegalStateException();
    PromiseFactory throwing =
        giving(
            () -> {
              throw closed;
            });
    assertSame(closed, assertThrows(Exception.class, () -> Rust.run("unit", throwing, promise)));
  }

  private static PromiseFactory giving(Supplier<Deferred<?>> source) {
    return new PromiseFactory(null) {
      @Override
      @SuppressWarnings("unchecked")
      public <T> Deferred<T> deferred() {
        return (Deferred<T>) source.get();
      }
    };
  }
}
