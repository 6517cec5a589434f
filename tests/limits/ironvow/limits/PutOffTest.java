package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.INLINE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.EngineThreads;
import ironvow.support.Forked;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.osgi.util.function.Function;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** What becomes of a callback on a settled promise where the stack is about to run out. */
class PutOffTest {
  private static final String STACK = "-Xss256k";

  /** Frames keep their size, so a test can aim at a depth. */
  private static final String INTERPRETED = STACK + " -Xint";

  private static final int STEPS = 20_000;

  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

  @Forked(STACK)
  void inlineLoopEndsOnItsThreadBeforeTheOutermostCallReturns() throws Exception {
    Limits.assertResolvedNow(STEPS, loop(INLINE, 0));
    assertEquals(Set.of(Thread.currentThread()), threads);
    EngineThreads.awaitEnd();
  }

  @Forked(STACK)
  void loopOfPlainCallbacksEndsToo() {
    Promise<Integer> settled = INLINE.resolved(0);
    for (Consumer<Runnable> later :
        List.<Consumer<Runnable>>of(
            settled::onResolve,
            step ->
                settled.map(
                    n -> {
                      step.run();
                      return n;
                    }))) {
      AtomicInteger left = new AtomicInteger(STEPS);
      countDown(later, left);
      assertEquals(0, left.get());
    }
  }

  private static void countDown(Consumer<Runnable> later, AtomicInteger left) {
    if (left.decrementAndGet() > 0) {
      later.accept(() -> countDown(later, left));
    }
  }

  @Forked(STACK)
  void loopOverSettledSourcesGivesItsExecutorNoTask() throws Exception {
    Queue<Runnable> tasks = new ArrayDeque<>();
    Limits.assertResolvedNow(STEPS, loop(new PromiseFactory(tasks::add), 0));
    assertEquals(List.of(), List.copyOf(tasks));
  }

  @Forked(STACK)
  void stepsThatEachUseTheNextOnesPromiseEndOnTheirThreadToo() throws Exception {
    List<UnaryOperator<Promise<Integer>>> uses =
        List.of(
            rest -> rest.map(n -> n),
            rest -> rest.onResolve(() -> threads.add(Thread.currentThread())),
            rest -> rest.timeout(Limits.TWELVE_HOURS),
            rest -> rest.isDone() ? rest : DEFAULT.resolvedWith(rest),
            rest -> DEFAULT.all(List.of(rest)).map(values -> values.get(0)));
    for (UnaryOperator<Promise<Integer>> use : uses) {
      Limits.assertResolvedNow(STEPS, loopThatUses(use, 0));
    }
    assertEquals(Set.of(Thread.currentThread()), threads);
  }

  private Promise<Integer> loopThatUses(UnaryOperator<Promise<Integer>> use, int step) {
    threads.add(Thread.currentThread());
    Promise<Integer> next = DEFAULT.resolved(step);
    return step == STEPS ? next : use.apply(next.flatMap(n -> loopThatUses(use, n + 1)));
  }

  @Forked(STACK)
  void stepsThatEachWaitForTheNextOverflowRatherThanHang() throws Exception {
    Throwable failure = loopThatWaits().getFailure();
    while (failure.getCause() != null) {
      failure = failure.getCause();
    }
    assertEquals(StackOverflowError.class, failure.getClass());
  }

  private static Promise<Integer> loopThatWaits() {
    return INLINE.resolved(0).flatMap(n -> INLINE.resolved(loopThatWaits().getValue()));
  }

  @Forked("-Xss1m -Xint")
  void lateStepsKeepMostOfTheStack() throws Exception {
    int whole = framesLeft();
    int[] least = {whole};
    Loops loop = new Loops(DEFAULT, Loops.Operator.FLAT_MAP, Loops.Source.SETTLED, 6_000);
    loop.onStep =
        step -> step > 3_000 && step % 37 == 0 ? least[0] = Math.min(least[0], framesLeft()) : 0;
    assertEquals(6_000, loop.run());
    assertTrue(least[0] > whole * 2 / 3 && least[0] < whole, least[0] + " of " + whole);
  }

  private static int framesLeft() {
    try {
      return framesLeft() + 1;
    } catch (StackOverflowError end) {
      return 0;
    }
  }

  @Forked(STACK)
  void executorsOnlyThreadCanWaitForItsOwnLoop() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    PromiseFactory factory = new PromiseFactory(thread);
    assertEquals(STEPS, thread.submit(() -> loop(factory, 0).getValue()).get());
    assertEquals(STEPS, factory.submit(() -> loop(factory, 0).getValue()).getValue());
    assertEquals(1, threads.size());
    thread.shutdown();
  }

  @Forked(INTERPRETED)
  void callbackCanWaitForWhatWasPutOffInAnyWay() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    List<Function<Promise<Integer>, Integer>> waits =
        List.of(
            Promise::getValue,
            promise -> promise.toCompletionStage().toCompletableFuture().join(),
            promise -> {
              CountDownLatch latch = new CountDownLatch(1);
              promise.onResolve(latch::countDown);
              latch.await();
              return promise.getValue();
            });
    for (PromiseFactory factory : List.of(INLINE, DEFAULT, new PromiseFactory(thread))) {
      for (Function<Promise<Integer>, Integer> wait : waits) {
        assertEquals(7, thread.submit(() -> whenPutOff(factory, wait).getValue()).get());
      }
    }
    thread.shutdown();
  }

  @Forked(INTERPRETED)
  void callbacksThatWerePutOffKeepTheirOrder() throws Exception {
    List<Integer> order = new ArrayList<>();
    Promise<Integer> settled = INLINE.resolved(0);
    Promise<Integer> ranAtOnce =
        whenPutOff(
            INLINE,
            first -> {
              for (int i = 0; i < 5; i++) {
                int turn = i;
                settled.flatMap(n -> INLINE.resolved(order.add(turn)));
              }
              return order.size();
            });
    assertEquals(0, ranAtOnce.getValue());
    assertEquals(List.of(0, 1, 2, 3, 4), order);
  }

  @Forked(STACK)
  void deferredResolvedWithALoopStillUsesItsOwnExecutor() throws Exception {
    Queue<Runnable> tasks = new ArrayDeque<>();
    Deferred<Integer> target = new PromiseFactory(tasks::add).deferred();
    Promise<Integer> mapped = target.getPromise().map(n -> n + 1);
    INLINE.resolved(0).onResolve(() -> target.resolveWith(loop(INLINE, 0)));
    assertTrue(target.getPromise().isDone());
    assertFalse(mapped.isDone());
    tasks.remove().run();
    Limits.assertResolvedNow(STEPS + 1, mapped);
  }

  @Forked(STACK)
  void stagesThatWaitedBeforeALoopBeganKeepTheirExecutor() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    PromiseFactory confined = new PromiseFactory(thread);
    Thread own = thread.submit(Thread::currentThread).get();
    for (PromiseFactory factory : List.of(INLINE, DEFAULT)) {
      for (int steps : List.of(STEPS - 1_000, 0)) {
        Deferred<Integer> start = confined.deferred();
        Promise<Thread> ranOn =
            start.getPromise().flatMap(n -> loop(factory, steps)).map(n -> Thread.currentThread());
        start.resolve(0);
        assertSame(own, ranOn.getValue());
      }
    }
    thread.shutdown();

    Queue<Runnable> tasks = new ArrayDeque<>();
    Deferred<Integer> start = new PromiseFactory(tasks::add).deferred();
    Promise<Integer> mapped = start.getPromise().flatMap(n -> loop(INLINE, 0)).map(n -> n);
    start.resolve(0);
    tasks.remove().run();
    assertFalse(mapped.isDone());
    tasks.remove().run();
    Limits.assertResolvedNow(STEPS, mapped);
  }

  @Forked(STACK)
  void stepCanWaitUnderAMonitorThatThePutOffCallbackNeeds() throws Exception {
    Promise<Integer> waited =
        whenPutOff(
            DEFAULT,
            ignored -> {
              synchronized (this) {
                return DEFAULT.resolved(7).flatMap(this::underMonitor).getValue();
              }
            });
    assertEquals(7, waited.getValue());
  }

  private synchronized Promise<Integer> underMonitor(int value) {
    return DEFAULT.resolved(value);
  }

  @Forked(STACK)
  void executorsOnlyThreadCanBlockInACallbackOnAWholeLoop() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    PromiseFactory factory = new PromiseFactory(thread);
    Promise<Integer> joined =
        factory.submit(() -> loop(factory, 0).toCompletionStage().toCompletableFuture().join());
    assertEquals(STEPS, joined.getValue());
    thread.shutdown();
  }

  @Forked(STACK)
  void callbacksInsideAStepStillRunAtOnce() throws Exception {
    assertEquals(STEPS, loopThatMaps(0).getValue());
  }

  private static Promise<Integer> loopThatMaps(int step) {
    AtomicInteger counter = new AtomicInteger(step);
    Promise<Integer> next = INLINE.resolved(counter).map(AtomicInteger::incrementAndGet);
    assertEquals(step + 1, counter.get());
    return step + 1 == STEPS ? next : next.flatMap(PutOffTest::loopThatMaps);
  }

  @Forked(STACK)
  void withNoCallbackBeneathACallRunsAtOnceOrThrows() {
    assertThrows(StackOverflowError.class, PutOffTest::mapEverDeeper);
  }

  @Forked("-Xss160k")
  void shortProgramRunsAtOnceOnATinyStack() throws Exception {
    Promise<Integer> one = INLINE.resolved(1);
    assertSame(true, one.map(a -> one.map(b -> b).isDone()).getValue());
  }

  private static void mapEverDeeper() throws Exception {
    assertTrue(INLINE.resolved(1).map(n -> n).isDone());
    mapEverDeeper();
  }

  private Promise<Integer> loop(PromiseFactory factory, int step) {
    threads.add(Thread.currentThread());
    Promise<Integer> next = factory.resolved(step);
    return step == STEPS ? next : next.flatMap(n -> loop(factory, n + 1));
  }

  /**
   * Nests callbacks until a flatMap to 7 is put off, and gives its promise to {@code use} there.
   */
  private static Promise<Integer> whenPutOff(
      PromiseFactory factory, Function<Promise<Integer>, Integer> use) {
    return factory
        .resolved(7)
        .flatMap(
            n -> {
              AtomicBoolean ran = new AtomicBoolean();
              Promise<Integer> probe = mapDeeper(factory, ran, 10);
              return ran.get()
                  ? whenPutOff(factory, use)
                  : factory.resolved(useDeeper(use, probe, 15));
            });
  }

  /** The extra frames see to it that the probe is put off before the callback around it is. */
  private static Promise<Integer> mapDeeper(PromiseFactory factory, AtomicBoolean ran, int frames) {
    return frames == 0
        ? factory.resolved(7).flatMap(n -> factory.resolved(ran.getAndSet(true) ? -1 : n))
        : mapDeeper(factory, ran, frames - 1);
  }

  private static Integer useDeeper(
      Function<Promise<Integer>, Integer> use, Promise<Integer> probe, int frames)
      throws Exception {
    return frames == 0 ? use.apply(probe) : useDeeper(use, probe, frames - 1);
  }
}
