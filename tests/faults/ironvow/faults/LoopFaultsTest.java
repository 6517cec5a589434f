package ironvow.faults;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import ironvow.support.Forked;
import ironvow.support.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.osgi.util.function.Function;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/**
 * Faults aimed at a loop while it collapses or puts work off. The loop and each of its steps end,
 * with the value or with the fault, and no step runs twice.
 */
class LoopFaultsTest {
  private static final String STACK = "-Xss256k -XX:MaxJavaStackTraceDepth=8";
  private static final PromiseFactory INLINE = new PromiseFactory(PromiseFactory.inlineExecutor());

  /** Long enough to collapse, and to reach the end of the stack, several times. */
  private static final int STEPS = 3_000;

  private byte[] reserve;

  /** A loop of which every step is kept. It allocates nothing but what the engine does. */
  private static final class Loop implements Function<Integer, Promise<? extends Integer>> {
    final List<Deferred<Integer>> sources = new ArrayList<>();
    final List<Promise<Integer>> steps = new ArrayList<>(STEPS + 1);
    final AtomicInteger callbacks = new AtomicInteger();
    final Promise<Integer> result;
    int fed;

    /** Its first step is pending, and after that every {@code period}th. */
    Loop(PromiseFactory factory, int period) {
      for (int step = 0; step <= STEPS; step++) {
        sources.add(factory.deferred());
        steps.add(null);
        if (step % period != 0) {
          sources.get(step).resolve(step);
        }
      }
      result = sources.get(0).getPromise().flatMap(this);
    }

    @Override
    public Promise<Integer> apply(Integer step) {
      if (callbacks.getAndIncrement() != step) {
        throw new AssertionError("a step ran twice");
      }
      if (step == STEPS) {
        return sources.get(step).getPromise();
      }
      Promise<Integer> rest = sources.get(step + 1).getPromise().flatMap(this);
      steps.set(step, rest);
      return rest;
    }

    /** Resolves the sources in turn. After a throw it goes on from where it was. */
    void feed() {
      for (; fed <= STEPS; fed++) {
        if (!sources.get(fed).getPromise().isDone()) {
          sources.get(fed).resolve(NUMBERS[fed]);
        }
      }
    }

    /** Tells whether the loop failed with the fault. */
    boolean verify(Predicate<Throwable> isFault) throws Exception {
      Progress.made();
      Eventually.holds("the loop ends", result::isDone);
      for (Promise<Integer> step : steps) {
        if (step != null) {
          Eventually.holds("each step ends", step::isDone);
          assertTrue(step.getFailure() == null || isFault.test(step.getFailure()), step::toString);
        }
      }
      if (result.getFailure() == null) {
        assertEquals(STEPS, result.getValue());
        return false;
      }
      assertTrue(isFault.test(result.getFailure()), result::toString);
      return true;
    }
  }

  private static final Integer[] NUMBERS = new Integer[STEPS + 1];

  static {
    Arrays.setAll(NUMBERS, number -> number);
  }

  @Forked(value = STACK, faults = true)
  void panicWhileWorkIsPutOffSurfacesAndTheThreadsNextLoopEnds() throws Exception {
    for (String entry : PanicTest.IN_A_LONG_LOOP) {
      FutureTask<Boolean> loops = new FutureTask<>(() -> panicAndLoopAgain(entry));
      // The engine knows nothing yet of a new thread's stack, and has to find its end.
      new Thread(loops).start();
      assertFalse(loops.get(), "the loop after a panic in " + entry + " failed");
    }
    Health.assertRestoredAfter(List.of());
  }

  @Forked(STACK)
  @Tag("sweep")
  void loopBegunAtAnyDepthThrowsWithNothingChangedOrEnds() throws Exception {
    for (PromiseFactory factory : Trial.factories().values()) {
      int completed = 0;
      int overflowed = 0;
      for (int height = 0; completed < 10; height += 12) {
        Loop loop = new Loop(factory, 500);
        feedAbove(loop, height);
        boolean threw = loop.fed <= STEPS;
        loop.feed();
        boolean failed = loop.verify(StackOverflowError.class::isInstance);
        completed = threw || failed ? 0 : completed + 1;
        overflowed += threw || failed ? 1 : 0;
      }
      assertTrue(overflowed > 0);
    }
    Health.assertRestoredAfter(List.of());
  }

  @Forked(STACK + " -Xmx12m -XX:+UseSerialGC -XX:-UseTLAB -XX:MarkSweepDeadRatio=0")
  @Tag("sweep")
  void loopThatMeetsAFullHeapAtAnyStepEnds() throws Exception {
    Loop rehearsal = new Loop(INLINE, 700);
    rehearsal.feed();
    rehearsal.verify(fault -> false);
    Ballast ballast = new Ballast();
    int failed = 0;
    for (int room = 0; room < 80_000; room += 4_000) {
      Loop loop = new Loop(INLINE, 700);
      reserve = new byte[room];
      ballast.fill();
      reserve = null;
      try {
        loop.feed();
      } catch (OutOfMemoryError full) {
        // It is fed on below.
      }
      ballast.releaseAll();
      loop.feed();
      failed += loop.verify(OutOfMemoryError.class::isInstance) ? 1 : 0;
    }
    assertTrue(failed > 0, "no loop noticed the full heap");
  }

  private static int feedAbove(Loop loop, int height) {
    int above;
    try {
      above = feedAbove(loop, height) + 1;
    } catch (StackOverflowError end) {
      above = 0;
    }
    if (above == height) {
      try {
        loop.feed();
      } catch (StackOverflowError full) {
        // The caller feeds it on.
      }
    }
    return above;
  }

  private static boolean panicAndLoopAgain(String entry) throws Exception {
    Loop hit = new Loop(INLINE, STEPS + 1);
    Faults.arm(entry, 0);
    hit.feed();
    assertTrue(Faults.fired(), "no loop reaches " + entry);
    assertEquals(InternalError.class, hit.result.getFailure().getClass(), entry);
    Loop next = new Loop(INLINE, STEPS + 1);
    next.feed();
    return next.verify(fault -> false);
  }
}
