package ironvow.bridge;

import static ironvow.bridge.Probes.DEFAULT;
import static ironvow.bridge.Probes.INLINE;
import static ironvow.bridge.Probes.assertRefused;
import static ironvow.bridge.Probes.foreign;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

class ToFutureTest extends OnExecutor {
  private final Deferred<Object> input = INLINE.deferred();

  @Test
  void pendingAwaitsBlockNoThread() throws Exception {
    List<Promise<Object>> waiting = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      waiting.add(Rust.run("object", DEFAULT, input.getPromise()));
    }
    assertEquals("passes", Rust.runOn("string", DEFAULT, "passes").getValue());
    assertFalse(waiting.stream().anyMatch(Promise::isDone));
    input.resolve("late");
    for (Promise<Object> promise : waiting) {
      assertEquals("late", promise.getValue());
    }
  }

  @Test
  void failurePassesByIdentityEarlyOrLate() throws Exception {
    // The type that a read on an interrupted thread throws, but here it is the outcome.
    Throwable failure = new InterruptedException();
    Promise<Object> early = Rust.run("object", INLINE, input.getPromise());
    input.fail(failure);
    assertSame(failure, early.getFailure());
    assertSame(failure, Rust.run("object", INLINE, input.getPromise()).getFailure());
  }

  @Test
  void failureDisplaysAsInJavaEvenIfThatThrows() throws Exception {
    assertEquals("java.io.IOException: gone", describe(new IOException("gone")));
    Exception unprintable =
        new Exception() {
          private static final long serialVersionUID = 1;

          @Override
          public String toString() {
            throw new IllegalStateException();
          }
        };
    assertEquals("a Java exception whose toString failed", describe(unprintable));
  }

  private static Object describe(Throwable failure) throws Exception {
    return Rust.run("describe failure", INLINE, INLINE.failed(failure)).getValue();
  }

  @Test
  void promiseObtainedOnTheRustThreadCanBeAwaited() throws Exception {
    Callable<Object> ask = () -> DEFAULT.resolved("answer").delay(5);
    assertEquals("answer", Rust.runOn("call and await", INLINE, ask).getValue());
  }

  @Test
  void foreignPromiseCanBeAwaited() throws Exception {
    Promise<?> proxy = foreign((self, method, args) -> method.invoke(input.getPromise(), args));
    Promise<Object> result = Rust.run("object", INLINE, proxy);
    input.resolve("value");
    assertEquals("value", result.getValue());
  }

  @Test
  void promiseThatSettlesWhileItIsSubscribedToIsNotMissed() throws Exception {
    Promise<?> sudden =
        foreign(
            (self, method, args) -> {
              if (method.getName().equals("onResolve")) {
                input.resolve("just now");
              }
              return method.invoke(input.getPromise(), args);
            });
    assertEquals("just now", Rust.run("object", INLINE, sudden).getValue());
  }

  @Test
  void refusedSubscriptionThrowsAndTheNextAwaitSubscribesAgain() throws Exception {
    IllegalStateException refusal = new IllegalStateException();
    AtomicBoolean refuses = new AtomicBoolean(true);
    Promise<?> moody =
        foreign(
            (self, method, args) -> {
              if (method.getName().equals("onResolve") && refuses.getAndSet(false)) {
                throw refusal;
              }
              return method.invoke(input.getPromise(), args);
            });
    assertSame(refusal, assertThrows(Exception.class, () -> Rust.run("object", INLINE, moody)));
    Promise<Object> result = Rust.run("object", INLINE, moody);
    input.resolve("value");
    assertEquals("value", result.getValue());
  }

  @Test
  void interruptedThreadGetsTheOutcomeAndStaysInterrupted() {
    Promise<Object> promise = input.getPromise();
    input.resolve("value");
    Thread.currentThread().interrupt();
    Object value = Rust.blockOnPromise(promise);
    assertTrue(Thread.interrupted());
    assertEquals("value", value);
  }

  @Test
  void badArgumentThrowsAndNamesTheCause() {
    assertRefused("the promise given to to_future", () -> Rust.run("object", INLINE, null));
    assertRefused("the owner given to to_future", () -> Rust.hold(null, input.getPromise()));
    assertRefused("Method not found: isDone", () -> Rust.run("object", INLINE, "text"));
  }
}
