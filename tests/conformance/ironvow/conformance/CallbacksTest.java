package ironvow.conformance;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** The plain callbacks: onResolve, onSuccess and onFailure. */
class CallbacksTest extends Conformance {
  @EverySource
  void registeringReturnsTheSamePromise(Sources s) {
    for (Promise<Object> source : asList(s.resolved(VALUE), s.failed(failure))) {
      assertSame(source, source.onResolve(() -> {}));
      assertSame(source, source.onSuccess(v -> {}));
      assertSame(source, source.onFailure(e -> {}));
      assertSame(source, source.onFailure(e -> {}, Error.class));
    }
  }

  @EverySource
  void onResolveRunsForEitherOutcomeAndSeesIt(Sources s) throws Exception {
    for (Promise<Object> source : asList(s.resolved(VALUE), s.failed(failure))) {
      source.onResolve(() -> seen.add(source.isDone()));
    }
    s.settle();
    awaitSeen(true, true);
  }

  @EverySource
  void onSuccessRunsOnlyForValue(Sources s) throws Exception {
    s.failed(failure).onSuccess(seen::add);
    s.resolved(VALUE).onSuccess(seen::add);
    s.settle();
    awaitSeen(VALUE);
  }

  @EverySource
  void onFailureRunsOnlyForFailure(Sources s) throws Exception {
    s.resolved(VALUE).onFailure(seen::add);
    s.failed(failure).onFailure(seen::add);
    s.settle();
    awaitSeen(failure);
  }

  @EverySource
  void typedOnFailureRunsOnlyForItsClassOrInterface(Sources s) throws Exception {
    s.resolved(failure).onFailure(e -> seen.add("a value"), IOException.class);
    s.failed(failure)
        .onFailure(e -> seen.add("another class"), FileNotFoundException.class)
        .onFailure(e -> seen.add("another interface"), Runnable.class)
        .onFailure(seen::add, IOException.class)
        .onFailure(seen::add, java.io.Serializable.class);
    s.settle();
    awaitSeen(failure, failure);
  }

  @EverySource
  void whatCallbacksThrowIsUncaughtAndOthersStillRun(Sources s) throws Exception {
    Promise<Object> good = s.resolved(VALUE).onResolve(this::raise).onSuccess(v -> raise());
    Promise<Object> bad =
        s.failed(failure).onFailure(e -> raise()).onFailure(e -> raise(), Exception.class);
    good.onResolve(() -> seen.add("later"));
    bad.onResolve(() -> seen.add("later"));
    assertSame(VALUE, s.valueOf(good));
    assertSame(failure, s.failureOf(bad));
    awaitSeen("later", "later");
    for (int i = 0; i < 4; i++) {
      assertSame(thrown, uncaught.take());
    }
  }

  @EverySource
  void checkedExceptionReachesTheHandlerUnwrapped(Sources s) throws Exception {
    s.resolved(VALUE)
        .onSuccess(
            v -> {
              throw failure;
            });
    s.settle();
    assertSame(failure, uncaught.take());
  }

  @Test
  void threadsOwnHandlerIsUsedAndMayItselfThrow() throws Exception {
    Deferred<Object> deferred = Mode.INLINE.factory().deferred();
    deferred.getPromise().onResolve(this::raise).onResolve(() -> seen.add("later"));
    Thread resolver = new Thread(() -> deferred.resolve(VALUE));
    resolver.setUncaughtExceptionHandler(
        (thread, e) -> {
          seen.addAll(asList(thread, e));
          raise();
        });
    resolver.start();
    resolver.join();
    assertSeen(resolver, thrown, "later");
  }

  @EveryMode
  void eachCallbackRunsOnceWhenRegisteringRacesResolving(Mode mode) throws Exception {
    int promises = 300;
    PromiseFactory factory = mode.factory();
    List<Deferred<Integer>> deferreds =
        Stream.generate(factory::<Integer>deferred).limit(promises).collect(Collectors.toList());
    AtomicIntegerArray calls = new AtomicIntegerArray(promises);
    AtomicInteger reached = new AtomicInteger();
    Thread resolver =
        new Thread(
            () -> {
              for (int i = 0; i < promises; i++) {
                while (reached.get() < i) {
                  Thread.yield();
                }
                deferreds.get(i).resolve(i);
              }
            });
    resolver.start();
    List<Promise<Integer>> stages = new ArrayList<>();
    for (Deferred<Integer> deferred : deferreds) {
      for (int i = 0; i < 3; i++) {
        stages.add(deferred.getPromise().thenAccept(calls::incrementAndGet));
      }
      reached.incrementAndGet();
    }
    resolver.join();
    factory.all(stages).getValue();
    assertEquals(Collections.nCopies(promises, 3).toString(), calls.toString());
  }
}
