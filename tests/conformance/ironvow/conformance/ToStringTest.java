package ironvow.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** What promises look like in a log. */
class ToStringTest extends Conformance {
  private static void assertShows(String type, String outcome, Promise<?> promise) {
    String identity = Integer.toHexString(System.identityHashCode(promise));
    assertEquals(
        "org.osgi.util.promise." + type + "@" + identity + "[" + outcome + "]", promise.toString());
  }

  @EveryMode
  void pendingPromiseAndItsDeferredShowAsUnresolved(Mode mode) {
    Deferred<Object> deferred = mode.factory().deferred();
    assertShows("DeferredPromiseImpl", "unresolved", deferred.getPromise());
    assertEquals(deferred.getPromise().toString(), deferred.toString());
  }

  @EverySource
  void settledPromiseShowsItsOutcome(Sources s) {
    Promise<Object> text = s.resolved("text");
    Promise<Object> nothing = s.resolved(null);
    Promise<Object> bad = s.failed(failure);
    s.settle();
    boolean born = s.state == Sources.State.BORN_SETTLED;
    assertShows(born ? "ResolvedPromiseImpl" : "DeferredPromiseImpl", "resolved: text", text);
    assertShows(born ? "ResolvedPromiseImpl" : "DeferredPromiseImpl", "resolved: null", nothing);
    assertShows(born ? "FailedPromiseImpl" : "DeferredPromiseImpl", "failed: " + failure, bad);
  }

  @EverySource
  void derivedPromiseShowsItsOutcome(Sources s) throws Exception {
    Promise<Object> derived = s.resolved(VALUE).map(v -> "text");
    s.valueOf(derived);
    assertTrue(derived.toString().endsWith("[resolved: text]"), derived::toString);
  }

  @EveryMode
  void valuesToStringMayUseThePromiseOnAnInterruptedThread(Mode mode) {
    Deferred<Object> deferred = mode.factory().deferred();
    deferred.resolve(
        new Object() {
          @Override
          public String toString() {
            return "done: " + deferred.getPromise().onResolve(() -> {}).isDone();
          }
        });
    Thread.currentThread().interrupt();
    String shown = deferred.toString();
    assertTrue(Thread.interrupted());
    assertTrue(shown.endsWith("[resolved: done: true]"), shown);
  }

  @EverySource
  void promisesAreEqualOnlyToThemselves(Sources s) {
    Promise<Object> promise = s.resolved(VALUE);
    assertNotEquals(promise, s.resolved(VALUE));
    assertEquals(System.identityHashCode(promise), promise.hashCode());
  }
}
