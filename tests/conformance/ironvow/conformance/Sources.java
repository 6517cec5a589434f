package ironvow.conformance;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.Stream;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Makes a test's source promises, in one {@link Mode} and one {@link State}. */
final class Sources {
  /** How a source stands when the operator is applied to it. */
  enum State {
    PENDING,
    SETTLED_DEFERRED,
    BORN_SETTLED
  }

  final Mode mode;
  final State state;
  final PromiseFactory factory;
  private final Queue<Runnable> postponed = new ArrayDeque<>();

  Sources(Mode mode, State state, PromiseFactory factory) {
    this.mode = mode;
    this.state = state;
    this.factory = factory;
  }

  static Stream<Sources> all() {
    return Stream.of(Mode.values())
        .flatMap(mode -> Stream.of(State.values()).map(s -> new Sources(mode, s, mode.factory())));
  }

  Promise<Object> resolved(Object value) {
    return state == State.BORN_SETTLED ? factory.resolved(value) : defer(d -> d.resolve(value));
  }

  Promise<Object> failed(Throwable failure) {
    return state == State.BORN_SETTLED ? factory.failed(failure) : defer(d -> d.fail(failure));
  }

  /** Runs {@code settling} now, or at {@link #settle} if sources are to be pending. */
  void whenDue(Runnable settling) {
    if (state == State.PENDING) {
      postponed.add(settling);
    } else {
      settling.run();
    }
  }

  /** Settles the pending sources in the order of their making. */
  void settle() {
    while (!postponed.isEmpty()) {
      postponed.remove().run();
    }
  }

  <T> T valueOf(Promise<T> promise) throws InvocationTargetException, InterruptedException {
    settle();
    assertNull(promise.getFailure());
    assertTrue(promise.isDone());
    return promise.getValue();
  }

  Throwable failureOf(Promise<?> promise) throws InterruptedException {
    settle();
    Throwable failure = promise.getFailure();
    assertTrue(promise.isDone());
    assertSame(
        failure, assertThrows(InvocationTargetException.class, promise::getValue).getCause());
    return failure;
  }

  private Promise<Object> defer(java.util.function.Consumer<Deferred<Object>> settling) {
    Deferred<Object> deferred = factory.deferred();
    whenDue(() -> settling.accept(deferred));
    return deferred.getPromise();
  }

  @Override
  public String toString() {
    return mode + ", " + state;
  }
}
