package ironvow.conformance;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.lang.reflect.InvocationTargetException;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.osgi.util.function.Function;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The operators that work on a value: then, thenAccept, filter, map and flatMap. */
class ChainingTest extends Conformance {
  @EverySource
  void sourcesKeepTheirOutcomeByIdentity(Sources s) throws Exception {
    assertSame(VALUE, s.valueOf(s.resolved(VALUE)));
    assertNull(s.valueOf(s.resolved(null)));
    assertSame(failure, s.failureOf(s.failed(failure)));
  }

  @EverySource
  void throwableAndPromiseAreValuesLikeAnyOther(Sources s) throws Exception {
    Promise<Object> inner = s.failed(failure);
    assertSame(failure, s.valueOf(s.resolved(failure).map(v -> v)));
    assertSame(inner, s.valueOf(s.resolved(VALUE).map(v -> inner)));
  }

  @EverySource
  void thenGivesSuccessTheSourceAndAdoptsWhatItReturns(Sources s) throws Exception {
    Promise<Object> source = s.resolved(VALUE);
    Promise<Object> next = s.resolved(OTHER);
    assertSame(OTHER, s.valueOf(source.then(p -> note(p, next), p -> seen.add("failure"))));
    assertSeen(source);
  }

  @EverySource
  void thenAdoptsFailure(Sources s) throws Exception {
    Promise<Object> source = s.resolved(VALUE);
    Promise<Object> next = s.failed(failure);
    assertSame(failure, s.failureOf(source.then(p -> next, seen::add)));
    assertSeen();
  }

  @EverySource
  void thenGivesNullForNullCallbackOrResult(Sources s) throws Exception {
    assertNull(s.valueOf(s.resolved(VALUE).then(null)));
    assertNull(s.valueOf(s.resolved(VALUE).then(null, null)));
    assertNull(s.valueOf(s.resolved(VALUE).then(null, seen::add)));
    assertNull(s.valueOf(s.resolved(VALUE).then(p -> null)));
    assertSeen();
  }

  @EverySource
  void thenGivesFailureTheSourceAndKeepsTheFailure(Sources s) throws Exception {
    Promise<Object> source = s.failed(failure);
    assertSame(failure, s.failureOf(source.then(p -> note("success", null), seen::add)));
    assertSeen(source);
  }

  @EverySource
  void thenAcceptSeesTheValueAndKeepsIt(Sources s) throws Exception {
    assertSame(VALUE, s.valueOf(s.resolved(VALUE).thenAccept(seen::add)));
    assertNull(s.valueOf(s.resolved(null).thenAccept(seen::add)));
    assertSeen(VALUE, null);
  }

  @EverySource
  void filterKeepsAnAcceptedValue(Sources s) throws Exception {
    assertSame(VALUE, s.valueOf(s.resolved(VALUE).filter(v -> note(v, true))));
    assertNull(s.valueOf(s.resolved(null).filter(v -> note(v, true))));
    assertSeen(VALUE, null);
  }

  @EverySource
  void filterFailsRefusedValueWithNoSuchElement(Sources s) throws Exception {
    Throwable refusal = s.failureOf(s.resolved(VALUE).filter(v -> false));
    assertEquals(NoSuchElementException.class, refusal.getClass());
    assertNull(refusal.getMessage());
  }

  @EverySource
  void mapTakesTheResult(Sources s) throws Exception {
    assertSame(OTHER, s.valueOf(s.resolved(null).map(v -> note(v, OTHER))));
    assertNull(s.valueOf(s.resolved(VALUE).map(v -> note(v, null))));
    assertSeen(null, VALUE);
  }

  @EverySource
  void flatMapAdoptsTheResult(Sources s) throws Exception {
    Promise<Object> source = s.resolved(VALUE);
    Promise<Object> good = s.resolved(OTHER);
    Promise<Object> bad = s.failed(failure);
    Promise<Object> adoptsGood = source.flatMap(v -> note(v, good));
    Promise<Object> adoptsBad = source.flatMap(v -> bad);
    assertSame(OTHER, s.valueOf(adoptsGood));
    assertSame(failure, s.failureOf(adoptsBad));
    assertSeen(VALUE);
  }

  @EverySource
  void flatMapGivesNullForNullPromise(Sources s) throws Exception {
    assertNull(s.valueOf(s.resolved(VALUE).flatMap(v -> null)));
  }

  @EverySource
  void adoptionWaitsForThePromiseReturned(Sources s) throws Exception {
    Deferred<Object> inner = s.factory.deferred();
    Promise<Object> adopting = s.resolved(VALUE).flatMap(v -> note(v, inner.getPromise()));
    s.settle();
    awaitSeen(VALUE);
    assertFalse(adopting.isDone());
    inner.resolve(OTHER);
    assertSame(OTHER, s.valueOf(adopting));
  }

  @EverySource
  void failurePassesEveryOperatorUntouched(Sources s) throws Exception {
    Promise<Object> end =
        s.failed(failure)
            .then(null)
            .then(null, null)
            .then(p -> note("then", null))
            .thenAccept(v -> seen.add("thenAccept"))
            .filter(v -> note("filter", true))
            .map(v -> note("map", v))
            .flatMap(v -> note("flatMap", null));
    assertSame(failure, s.failureOf(end));
    assertSeen();
  }

  @EverySource
  void errorFromCallbackFailsTheDerivedPromise(Sources s) throws Exception {
    assertSame(thrown, s.failureOf(s.resolved(VALUE).then(p -> raise(), seen::add)));
    assertSame(thrown, s.failureOf(s.failed(failure).then(null, p -> raise())));
    assertSame(thrown, s.failureOf(s.resolved(VALUE).thenAccept(v -> raise())));
    assertSame(thrown, s.failureOf(s.resolved(VALUE).filter(v -> raise())));
    assertSame(thrown, s.failureOf(s.resolved(VALUE).map(v -> raise())));
    assertSame(thrown, s.failureOf(s.resolved(VALUE).flatMap(v -> raise())));
    assertSeen();
  }

  @EverySource
  void exceptionFromCallbackIsNeitherWrappedNorUnwrapped(Sources s) throws Exception {
    for (Exception e :
        asList(
            failure,
            new InvocationTargetException(failure),
            new CompletionException(failure),
            new RejectedExecutionException(),
            new InterruptedException())) {
      Function<Object, Object> throwing =
          v -> {
            throw e;
          };
      assertSame(e, s.failureOf(s.resolved(VALUE).map(throwing)));
    }
  }

  @EverySource
  void siblingsDoNotDisturbEachOtherOrTheSource(Sources s) throws Exception {
    Promise<Object> source = s.resolved(VALUE);
    Promise<Object> first = source.map(v -> raise());
    Promise<Object> second = source.map(v -> OTHER);
    assertSame(thrown, s.failureOf(first));
    assertSame(OTHER, s.valueOf(second));
    assertSame(VALUE, s.valueOf(source));
  }

  @EverySource
  void stagesOfChainRunInOrder(Sources s) throws Exception {
    Promise<Integer> chain = s.resolved(VALUE).map(v -> 0);
    for (int i = 0; i < 50; i++) {
      chain = chain.map(n -> note(n, n + 1));
    }
    assertEquals(50, s.valueOf(chain));
    assertSeen(IntStream.range(0, 50).boxed().toArray());
  }
}
