package ironvow.conformance;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.io.IOException;
import org.osgi.util.promise.Promise;

/** The operators that work on a failure: recover, recoverWith and fallbackTo. */
class RecoveryTest extends Conformance {
  private interface Transient {}

  private static final class Outage extends IOException implements Transient {
    private static final long serialVersionUID = 1L;
  }

  @EverySource
  void valuePassesEveryOperatorUntouched(Sources s) throws Exception {
    Promise<Object> end =
        s.resolved(VALUE)
            .recover(p -> note("recover", OTHER))
            .recover(p -> note("typed recover", OTHER), Object.class)
            .recoverWith(p -> note("recoverWith", null))
            .recoverWith(p -> note("typed recoverWith", null), Object.class)
            .fallbackTo(s.resolved(OTHER))
            .fallbackTo(s.factory.deferred().getPromise(), Object.class);
    assertSame(VALUE, s.valueOf(end));
    assertSeen();
  }

  @EverySource
  void recoverIsGivenTheSourceAndTakesTheResult(Sources s) throws Exception {
    Promise<Object> source = s.failed(failure);
    assertSame(OTHER, s.valueOf(source.recover(p -> note(p, OTHER))));
    assertSeen(source);
  }

  @EverySource
  void recoverWithIsGivenTheSourceAndAdoptsTheResult(Sources s) throws Exception {
    Promise<Object> source = s.failed(failure);
    Promise<Object> good = s.resolved(null);
    Promise<Object> bad = s.failed(thrown);
    Promise<Object> adoptsGood = source.recoverWith(p -> note(p, good));
    Promise<Object> adoptsBad = source.recoverWith(p -> bad);
    assertNull(s.valueOf(adoptsGood));
    assertSame(thrown, s.failureOf(adoptsBad));
    assertSeen(source);
  }

  @EverySource
  void nullResultKeepsTheFailure(Sources s) throws Exception {
    assertSame(failure, s.failureOf(s.failed(failure).recover(p -> null)));
    assertSame(failure, s.failureOf(s.failed(failure).recoverWith(p -> null)));
  }

  @EverySource
  void errorFromCallbackReplacesTheFailure(Sources s) throws Exception {
    assertSame(thrown, s.failureOf(s.failed(failure).recover(p -> raise())));
    assertSame(thrown, s.failureOf(s.failed(failure).recoverWith(p -> raise())));
    assertEquals(0, thrown.getSuppressed().length);
  }

  @EverySource
  void fallbackToTakesTheFallbacksValue(Sources s) throws Exception {
    assertSame(OTHER, s.valueOf(s.failed(failure).fallbackTo(s.resolved(OTHER))));
    assertNull(s.valueOf(s.failed(failure).fallbackTo(s.resolved(null))));
  }

  @EverySource
  void fallbackToKeepsTheFirstFailureIfBothFail(Sources s) throws Exception {
    assertSame(failure, s.failureOf(s.failed(failure).fallbackTo(s.failed(thrown))));
    assertEquals(0, failure.getSuppressed().length);
  }

  @EverySource
  void failureTypeMayBeTheClassSuperclassOrInterface(Sources s) throws Exception {
    Throwable outage = new Outage();
    Promise<Object> spare = s.resolved(OTHER);
    for (Class<?> type : asList(Outage.class, Exception.class, Transient.class, Object.class)) {
      assertSame(OTHER, s.valueOf(s.failed(outage).recover(p -> OTHER, type)));
      assertSame(OTHER, s.valueOf(s.failed(outage).recoverWith(p -> spare, type)));
      assertSame(OTHER, s.valueOf(s.failed(outage).fallbackTo(spare, type)));
    }
  }

  @EverySource
  void failuresOfOtherTypesPassUntouched(Sources s) throws Exception {
    for (Class<?> type : asList(Outage.class, Error.class, Transient.class, int.class)) {
      Promise<Object> end =
          s.failed(failure)
              .recover(p -> note("recover", OTHER), type)
              .recoverWith(p -> note("recoverWith", null), type)
              .fallbackTo(s.resolved(OTHER), type);
      assertSame(failure, s.failureOf(end));
    }
    assertSeen();
  }
}
