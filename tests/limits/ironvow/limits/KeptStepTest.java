package ironvow.limits;

import static ironvow.limits.Limits.INLINE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.TimeoutException;

/** A step's promise that somebody kept is a promise like any other, though the loop let it go. */
class KeptStepTest {
  private static final int STEPS = 5_000;
  private static final int KEPT = 1_000;

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final PromiseFactory queued = new PromiseFactory(tasks::add);
  private final Queue<Deferred<Integer>> pending = new ArrayDeque<>();
  private final Deferred<Integer> end = INLINE.deferred();
  private IntFunction<PromiseFactory> factories = step -> INLINE;
  private Promise<Integer> kept;
  private WeakReference<Promise<Integer>> neighbour;

  @Test
  void itIsDoneOnceTheLoopIs() throws Exception {
    Promise<Integer> loop = runToLastStep();
    assertFalse(kept.isDone());
    assertTrue(kept.toString().endsWith("[unresolved]"));
    List<Boolean> seen = new ArrayList<>();
    loop.onResolve(() -> seen.add(kept.isDone()));
    end.resolve(7);
    assertEquals(List.of(true), seen);
    assertEquals(7, kept.getValue());
  }

  @Test
  void itFailsWithTheLoop() throws Exception {
    runToLastStep();
    Exception failure = new IOException("expected");
    end.fail(failure);
    assertSame(failure, kept.timeout(0).getFailure());
  }

  @Test
  void itCanBeChainedBeforeAndAfterTheEnd() throws Exception {
    runToLastStep();
    Promise<Object> source = kept.then(done -> INLINE.resolved(done));
    Promise<List<Integer>> all = INLINE.all(List.of(kept, kept.map(n -> n + 1)));
    Promise<Integer> adopted = INLINE.resolved(0).flatMap(n -> kept);
    end.resolve(7);
    assertTrue(source.isDone() && all.isDone() && adopted.isDone());
    assertSame(kept, source.getValue());
    assertEquals(List.of(7, 8), all.getValue());
    assertEquals(7, adopted.getValue());
    assertEquals(14, kept.map(n -> 2 * n).getValue());
  }

  @Test
  void itIsChainedAtOnceIfTheLoopEndedUnasked() throws Exception {
    runToLastStep();
    end.resolve(7);
    Limits.assertResolvedNow(8, kept.map(n -> n + 1));
  }

  @Test
  void itWakesAWaiterAndLetsATimeoutExpire() throws Exception {
    runToLastStep();
    assertEquals(TimeoutException.class, kept.timeout(1).getFailure().getClass());
    FutureTask<Integer> value = new FutureTask<>(kept::getValue);
    Thread waiter = new Thread(value);
    waiter.start();
    Eventually.holds("the waiter parks", () -> waiter.getState() == Thread.State.WAITING);
    end.resolve(7);
    assertEquals(7, value.get());
  }

  @Test
  void itsCallbacksGoToItsOwnFactory() throws Exception {
    // The outcome still goes through the loop's first step of that factory, but skips the kept one.
    factories = step -> step == 1 || step == KEPT ? queued : INLINE;
    Promise<Integer> loop = runToLastStep();
    Promise<Integer> mapped = kept.map(n -> n + 1);
    end.resolve(7);
    assertTrue(kept.isDone());
    assertFalse(mapped.isDone() || loop.isDone());
    tasks.forEach(Runnable::run);
    Limits.assertResolvedNow(7, loop);
    Limits.assertResolvedNow(8, mapped);
  }

  @Test
  void itKeepsNoOtherStepAlive() {
    runToLastStep();
    Eventually.collected("the next step", Eventually.PATIENCE, List.of(neighbour));
    assertFalse(kept.isDone());
  }

  @Test
  void stepsThatHaveCallbacksOfTheirOwnRunThemInnermostFirst() {
    List<Integer> order = new ArrayList<>();
    Promise<Integer> loop = listenedStep(0, order);
    feed();
    end.resolve(7);
    assertTrue(loop.isDone());
    assertEquals(List.of(4_000, 3_000, 2_000, 1_000, 0), order);
  }

  private Promise<Integer> runToLastStep() {
    Promise<Integer> loop = step(0);
    feed();
    return loop;
  }

  private void feed() {
    while (!pending.isEmpty()) {
      pending.remove().resolve(0);
      while (!tasks.isEmpty()) {
        tasks.remove().run();
      }
    }
  }

  private Promise<Integer> next(int step) {
    Deferred<Integer> next = factories.apply(step).deferred();
    pending.add(next);
    return next.getPromise();
  }

  private Promise<Integer> step(int step) {
    if (step == STEPS) {
      return end.getPromise();
    }
    Promise<Integer> rest = next(step).flatMap(n -> step(step + 1));
    if (step == KEPT) {
      kept = rest;
    } else if (step == KEPT + 1) {
      neighbour = new WeakReference<>(rest);
    }
    return rest;
  }

  private Promise<Integer> listenedStep(int step, List<Integer> order) {
    if (step == STEPS) {
      return end.getPromise();
    }
    Promise<Integer> rest = next(step).flatMap(n -> listenedStep(step + 1, order));
    return step % 1_000 == 0 ? rest.onResolve(() -> order.add(step)) : rest;
  }
}
