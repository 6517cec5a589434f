package ironvow.conformance;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Which thread runs a callback, and in what order. */
class DispatchTest extends Conformance {
  private static final String ALLOW_CURRENT_THREAD = "org.osgi.util.promise.allowCurrentThread";

  private final SteppedExecutor queue = new SteppedExecutor();

  /** Registers each kind of user callback; each notes its place, from 0 to 11, when it runs. */
  private Object[] registerEveryKind(Promise<Object> good, Promise<Object> bad) {
    good.onResolve(() -> seen.add(0));
    good.onSuccess(v -> seen.add(1));
    good.then(p -> note(2, null));
    good.thenAccept(v -> seen.add(3));
    good.filter(v -> note(4, true));
    good.map(v -> note(5, v));
    good.flatMap(v -> note(6, null));
    bad.onFailure(e -> seen.add(7));
    bad.onFailure(e -> seen.add(8), Exception.class);
    bad.then(null, p -> seen.add(9));
    bad.recover(p -> note(10, null));
    bad.recoverWith(p -> note(11, null));
    return IntStream.range(0, 12).boxed().toArray();
  }

  private Object[] registerAndSettle(Sources s, PromiseFactory factory) {
    Sources own = new Sources(s.mode, s.state, factory);
    Object[] order = registerEveryKind(own.resolved(VALUE), own.failed(failure));
    own.settle();
    return order;
  }

  static Stream<Sources> statesAndOption() {
    return Sources.all().filter(s -> s.mode.isInline());
  }

  private static boolean runsAtOnce(Sources s) {
    return s.state != Sources.State.PENDING && !s.mode.option;
  }

  @EverySource
  void callbackRunsOnTheCallerOnlyIfSettledAndAllowed(Sources s) throws Exception {
    Promise<Thread> thread = s.resolved(VALUE).map(v -> Thread.currentThread());
    assertTrue(thread.isDone() || !runsAtOnce(s));
    assertEquals(runsAtOnce(s) || s.mode.isInline(), s.valueOf(thread) == Thread.currentThread());
  }

  @ParameterizedTest
  @MethodSource("statesAndOption")
  void eachCallbackIsOneTaskInOrderOfRegistration(Sources s) {
    Object[] order = registerAndSettle(s, Mode.factory(queue, null, s.mode.option));
    assertEquals(runsAtOnce(s) ? order.length : 0, seen.size());
    assertEquals(runsAtOnce(s) ? 0 : order.length, queue.drain());
    assertSeen(order);
  }

  @ParameterizedTest
  @MethodSource("statesAndOption")
  void oneThreadExecutorKeepsTheOrder(Sources s) throws Exception {
    ExecutorService single = Executors.newSingleThreadExecutor();
    try {
      awaitSeen(registerAndSettle(s, Mode.factory(single, null, s.mode.option)));
    } finally {
      single.shutdown();
    }
  }

  @ParameterizedTest
  @MethodSource("statesAndOption")
  void rejectedCallbackRunsOnTheCaller(Sources s) {
    ExecutorService stopped = Executors.newSingleThreadExecutor();
    stopped.shutdown();
    assertSeen(registerAndSettle(s, Mode.factory(stopped, null, s.mode.option)));
  }

  @Test
  void overriddenExecutorIsAskedForEachCallback() {
    AtomicReference<Executor> current = new AtomicReference<>(PromiseFactory.inlineExecutor());
    for (Executor given : asList(null, PromiseFactory.inlineExecutor())) {
      PromiseFactory factory =
          new PromiseFactory(given) {
            @Override
            public Executor executor() {
              return current.get();
            }
          };
      Deferred<Object> deferred = factory.deferred();
      Promise<Object> end = deferred.getPromise().map(v -> v).map(v -> v);
      current.set(queue);
      deferred.resolve(VALUE);
      assertTrue(queue.step());
      assertFalse(end.isDone());
      assertEquals(1, queue.drain());
      assertTrue(end.isDone());
      current.set(PromiseFactory.inlineExecutor());
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "FALSE, 1", "anything else, 1", "true, 0", "TRUE, 0"})
  void allowCurrentThreadIsReadWhenTheFactoryIsMade(String setting, int tasks) {
    PromiseFactory earlier = new PromiseFactory(queue);
    PromiseFactory factory;
    System.setProperty(ALLOW_CURRENT_THREAD, setting);
    try {
      factory = new PromiseFactory(queue);
      earlier.resolved(VALUE).onSuccess(seen::add);
      assertSeen(VALUE);
    } finally {
      System.clearProperty(ALLOW_CURRENT_THREAD);
    }
    factory.resolved(OTHER).onSuccess(seen::add);
    assertEquals(tasks, queue.drain());
    assertSeen(VALUE, OTHER);
  }

  @EverySource
  void derivedPromiseUsesItsSourcesFactory(Sources other) {
    SteppedScheduler scheduler = new SteppedScheduler();
    PromiseFactory factory = Mode.factory(queue, scheduler, true);
    Sources s = new Sources(other.mode, other.state, factory);
    Promise<Object> alien = other.factory.resolved(OTHER);
    List<Promise<?>> derived =
        asList(
            s.resolved(VALUE).then(p -> alien),
            s.resolved(VALUE).then(null),
            s.resolved(VALUE).thenAccept(v -> {}),
            s.resolved(VALUE).filter(v -> false),
            s.resolved(VALUE).map(v -> v),
            s.resolved(VALUE).flatMap(v -> alien),
            s.failed(failure).recover(p -> OTHER),
            s.failed(failure).recoverWith(p -> alien),
            s.failed(failure).fallbackTo(alien),
            s.resolved(VALUE).timeout(AN_HOUR),
            s.resolved(VALUE).delay(0),
            factory.deferred().resolveWith(alien),
            factory.resolvedWith(alien),
            factory.all(singletonList(alien)),
            factory.submit(() -> VALUE));
    s.settle();
    queue.drain();
    scheduler.advance(0);
    for (Promise<?> promise : derived) {
      promise.onResolve(() -> {});
      assertEquals(1, queue.drain(), "promise " + derived.indexOf(promise));
    }
  }

  @WithAndWithoutOption
  void synchronousExecutorsGoDepthFirst(boolean option) {
    for (Executor executor : asList(PromiseFactory.inlineExecutor(), Runnable::run)) {
      Deferred<Object> root = Mode.factory(executor, null, option).deferred();
      Promise<Object> left = root.getPromise().thenAccept(v -> seen.add("1"));
      root.getPromise().thenAccept(v -> seen.add("2")).thenAccept(v -> seen.add("2.1"));
      left.thenAccept(v -> seen.add("1.1")).thenAccept(v -> seen.add("1.1.1"));
      left.thenAccept(v -> seen.add("1.2"));
      root.resolve(VALUE);
      assertSeen("1", "1.1", "1.1.1", "1.2", "2", "2.1");
      seen.clear();
    }
  }

  @WithAndWithoutOption
  void inlineResolveInsideCallbackFinishesItsDependentsFirst(boolean option) {
    PromiseFactory factory = Mode.factory(PromiseFactory.inlineExecutor(), null, option);
    Deferred<Object> outer = factory.deferred();
    Deferred<Object> inner = factory.deferred();
    inner.getPromise().map(v -> note("inner", v)).map(v -> note("its dependent", v));
    outer
        .getPromise()
        .onSuccess(
            v -> {
              inner.resolve(v);
              seen.add("resolve returned");
            })
        .onSuccess(v -> seen.add("sibling"));
    outer.resolve(VALUE);
    assertSeen("inner", "its dependent", "resolve returned", "sibling");
  }

  @WithAndWithoutOption
  void callbackRegisteredByCallbackJumpsTheQueueOnlyWithoutTheOption(boolean option) {
    Deferred<Object> deferred =
        Mode.factory(PromiseFactory.inlineExecutor(), null, option).deferred();
    Promise<Object> promise = deferred.getPromise();
    promise.onResolve(() -> note("registered", promise.onResolve(() -> seen.add("nested"))));
    promise.onResolve(() -> seen.add("sibling"));
    deferred.resolve(VALUE);
    if (option) {
      assertSeen("sibling", "nested", "registered");
    } else {
      assertSeen("nested", "registered", "sibling");
    }
  }
}
