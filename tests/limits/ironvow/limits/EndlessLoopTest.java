package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.INLINE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.limits.Loops.Operator;
import ironvow.limits.Loops.Source;
import ironvow.support.Forked;
import ironvow.support.Memory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.osgi.util.promise.PromiseFactory;

/** A loop takes the same memory and stack however long it runs. */
class EndlessLoopTest {
  private static final String SMALL =
      "-Xss256k -Xms32m -Xmx32m -XX:+AlwaysPreTouch -XX:+UseSerialGC -XX:MarkSweepDeadRatio=0"
          + " -XX:TieredStopAtLevel=1";

  /** Enough to overflow the stack many times, and to keep 1.4 MB if nothing collapsed. */
  private static final int SHORT = 30_000;

  private static final int LONG = Integer.getInteger("ironvow.test.loopSteps", 10_000_000);

  @Forked(value = SMALL, checkJni = false)
  void everyLoopStaysSmallOnTheInlineExecutor() throws Exception {
    everyLoopStaysSmall(INLINE);
    everyLoopStaysSmall(ordered(PromiseFactory.inlineExecutor()));
  }

  @Forked(value = SMALL, checkJni = false)
  void everyLoopStaysSmallOnRunnableRun() throws Exception {
    everyLoopStaysSmall(new PromiseFactory(Runnable::run));
    everyLoopStaysSmall(ordered(Runnable::run));
  }

  @Forked(value = SMALL, checkJni = false)
  @Tag("sweep")
  void everyLoopStaysSmallOnACallersThread() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    everyLoopStaysSmall(new PromiseFactory(thread));
    thread.shutdown();
  }

  @Forked(value = SMALL, checkJni = false)
  @Tag("sweep")
  void everyLoopStaysSmallOnTheDefaultExecutor() throws Exception {
    everyLoopStaysSmall(DEFAULT);
  }

  @Forked("-Xss256k")
  void loopsMakeNoFaultyJniCall() throws Exception {
    for (Source source : List.of(Source.PENDING, Source.SETTLED, Source.MIXED)) {
      assertEquals(SHORT, new Loops(INLINE, Operator.FLAT_MAP, source, SHORT).run());
    }
  }

  @Forked(value = "-Xss256k -Xmx32m", jdk25 = true)
  void loopsRunOnAVirtualThread() throws Exception {
    ExecutorService virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    for (PromiseFactory factory : List.of(INLINE, new PromiseFactory(virtual))) {
      Loops loop = new Loops(factory, Operator.FLAT_MAP, Source.SETTLED, SHORT);
      assertEquals(SHORT, virtual.submit(loop::run).get());
    }
  }

  @Forked(value = "-Xmx32m", jdk25 = true, checkJni = false)
  void loopWhoseStepsBlockOnAVirtualThreadStaysSmall() throws Exception {
    ExecutorService virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    Loops loop = new Loops(DEFAULT, Operator.FLAT_MAP, Source.SETTLED, 300_000);
    loop.onStep =
        step -> {
          // As blocking does, this moves the thread's frames to the heap.
          Thread.yield();
          return null;
        };
    assertEquals(300_000, virtual.submit(loop::run).get());
  }

  @Forked(value = "-Xmx32m -Xint", jdk25 = true, checkJni = false)
  void soItDoesWithTheInterpretersLargerFrames() throws Exception {
    loopWhoseStepsBlockOnAVirtualThreadStaysSmall();
  }

  @Forked(value = SMALL, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  @Tag("sweep")
  void tenMillionPendingStepsKeepMemoryFlat() throws Exception {
    keepsMemoryFlat(new Loops(INLINE, Operator.FLAT_MAP, Source.PENDING, LONG));
  }

  @Forked(value = SMALL, checkJni = false)
  @EnabledOnOs(OS.LINUX)
  @Tag("sweep")
  void tenMillionSettledStepsKeepMemoryFlat() throws Exception {
    keepsMemoryFlat(new Loops(INLINE, Operator.THEN, Source.SETTLED, LONG));
    keepsMemoryFlat(new Loops(DEFAULT, Operator.RECOVER_WITH, Source.SETTLED, LONG));
  }

  /** Every loop at full length, which takes too long for any suite: {@code ./gradlew loopsLong}. */
  public static void main(String[] arguments) throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    PromiseFactory factory =
        switch (arguments[0]) {
          case "inline" -> INLINE;
          case "default" -> DEFAULT;
          default -> new PromiseFactory(thread);
        };
    try {
      for (Operator operator : Operator.values()) {
        for (Source source : Source.values()) {
          Loops loop = new Loops(factory, operator, source, LONG);
          if (loop.toString().matches(arguments[1])) {
            System.out.println(arguments[0] + ": " + loop);
            keepsMemoryFlat(loop);
          }
        }
      }
    } finally {
      thread.shutdown();
    }
  }

  private static PromiseFactory ordered(Executor executor) {
    return new PromiseFactory(executor, null, PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD);
  }

  private static void everyLoopStaysSmall(PromiseFactory factory) throws Exception {
    for (Operator operator : Operator.values()) {
      for (Source source : Source.values()) {
        Loops loop = new Loops(factory, operator, source, SHORT);
        long[] live = new long[2];
        loop.onStep = step -> step % SHORT == 0 ? live[step / SHORT] = Memory.liveHeap() : null;
        assertEquals(SHORT, loop.run(), loop.toString());
        assertTrue(live[1] - live[0] < 400_000, loop + " keeps " + (live[1] - live[0]) + " bytes");
      }
    }
  }

  private static void keepsMemoryFlat(Loops loop) throws Exception {
    Memory[] readings = new Memory[2];
    loop.onStep =
        step -> step == LONG / 10 || step == LONG ? readings[step / LONG] = memory() : null;
    assertEquals(LONG, loop.run(), loop.toString());
    readings[1].assertLevelWith(readings[0]);
  }

  private static Memory memory() {
    try {
      return Memory.now();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
