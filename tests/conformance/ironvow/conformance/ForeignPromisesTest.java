package ironvow.conformance;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.FailedPromisesException;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Wherever the API takes a promise, it may be another implementation or a proxy. */
class ForeignPromisesTest extends Conformance {
  /** Every use of {@code given} that ends with its outcome, whichever that is. */
  private List<Promise<Object>> adopters(Sources s, Promise<Object> given) {
    Deferred<Object> deferred = s.factory.deferred();
    deferred.resolveWith(given);
    return asList(
        deferred.getPromise(),
        s.factory.resolvedWith(given),
        s.resolved(OTHER).then(p -> given),
        s.resolved(OTHER).flatMap(v -> given),
        s.failed(thrown).recoverWith(p -> given));
  }

  private static Promise<Object> foreign(Sources s, Object value, Throwable failure) {
    ForeignPromise foreign = new ForeignPromise();
    s.whenDue(() -> foreign.settle(value, failure));
    return foreign.promise();
  }

  @EverySource
  void valueIsAdopted(Sources s) throws Exception {
    expectValue(s, foreign(s, VALUE, null));
    expectValue(s, ForeignPromise.forwardingTo(s.resolved(VALUE)));
  }

  @EverySource
  void failureIsAdopted(Sources s) throws Exception {
    expectFailure(s, foreign(s, null, failure));
    expectFailure(s, ForeignPromise.forwardingTo(s.failed(failure)));
  }

  @EverySource
  void promiseOfAnotherFactoryIsAdopted(Sources s) throws Exception {
    for (Mode mode : Mode.values()) {
      Deferred<Object> deferred = mode.factory().deferred();
      s.whenDue(() -> deferred.resolve(VALUE));
      expectValue(s, deferred.getPromise());
    }
  }

  @EverySource
  void whatReadingThrowsBecomesTheFailure(Sources s) throws Exception {
    for (String broken : asList("getFailure", "getValue")) {
      Error breakage = new Error(broken);
      Promise<Object> given = ForeignPromise.failingIn(broken, breakage, s.resolved(VALUE));
      for (Promise<Object> adopter : adopters(s, given)) {
        assertSame(breakage, s.failureOf(adopter));
      }
    }
  }

  @EverySource
  void callbackThatIsRunTwiceSettlesOnce(Sources s) throws Exception {
    Promise<Object> sound = s.resolved(VALUE);
    Promise<Object> stammering =
        ForeignPromise.proxy(
            (self, method, arguments) -> {
              method.invoke(sound, arguments);
              return method.invoke(sound, arguments);
            });
    assertSame(VALUE, s.valueOf(s.factory.resolvedWith(stammering).thenAccept(seen::add)));
    assertSeen(VALUE);
  }

  @EveryMode
  void callbackBeforeTheOutcomeFailsInsteadOfBlocking(Mode mode) throws Exception {
    Promise<Object> pending = mode.factory().deferred().getPromise();
    Promise<Object> hasty =
        ForeignPromise.proxy(
            (self, method, arguments) -> {
              if (method.getName().equals("onResolve")) {
                ((Runnable) arguments[0]).run();
                return self;
              }
              return method.invoke(pending, arguments);
            });
    assertInstanceOf(AssertionError.class, mode.factory().resolvedWith(hasty).getFailure());
  }

  @EveryMode
  void whatOnResolveThrowsReachesTheCaller(Mode mode) {
    PromiseFactory factory = mode.factory();
    Promise<Object> broken = ForeignPromise.proxy((self, method, arguments) -> raise());
    assertSame(thrown, assertThrows(Error.class, () -> factory.resolvedWith(broken)));
    assertSame(thrown, assertThrows(Error.class, () -> factory.deferred().resolveWith(broken)));
    assertSame(thrown, assertThrows(Error.class, () -> factory.all(singletonList(broken))));
  }

  private void expectValue(Sources s, Promise<Object> given) throws Exception {
    Promise<Object> fallback = s.failed(thrown).fallbackTo(given);
    Promise<List<Object>> all = s.factory.all(asList(s.resolved(OTHER), given));
    for (Promise<Object> adopter : adopters(s, given)) {
      assertSame(VALUE, s.valueOf(adopter));
    }
    assertSame(VALUE, s.valueOf(fallback));
    assertEquals(asList(OTHER, VALUE), s.valueOf(all));
  }

  private void expectFailure(Sources s, Promise<Object> given) throws Exception {
    Promise<Object> fallback = s.failed(thrown).fallbackTo(given);
    Promise<List<Object>> all = s.factory.all(asList(s.resolved(OTHER), given));
    for (Promise<Object> adopter : adopters(s, given)) {
      assertSame(failure, s.failureOf(adopter));
    }
    assertSame(thrown, s.failureOf(fallback));
    FailedPromisesException e = assertInstanceOf(FailedPromisesException.class, s.failureOf(all));
    assertSame(failure, e.getCause());
    assertSame(given, e.getFailedPromises().iterator().next());
  }
}
