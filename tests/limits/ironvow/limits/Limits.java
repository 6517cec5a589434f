package ironvow.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Memory;
import ironvow.support.Progress;
import java.lang.ref.Reference;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.function.Executable;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** The shapes that the tests of size share. */
final class Limits {
  /** The tag of tests that also run with promises on the JDK's pools. */
  static final String BOTH_MODES = "both-modes";

  static final boolean ON_JDK_POOLS = "jdk".equals(System.getProperty("ironvow.executor"));
  static final String SMALL_STACK = "-Xss256k -Xmx512m -XX:+UseSerialGC";
  static final long TWELVE_HOURS = TimeUnit.HOURS.toMillis(12);
  static final PromiseFactory INLINE = new PromiseFactory(PromiseFactory.inlineExecutor());
  static final PromiseFactory DEFAULT = new PromiseFactory(null);

  private Limits() {}

  /** Puts {@code length} stages on the deferred's promise and gives the last. */
  static Promise<Integer> chain(
      Deferred<Integer> head, int length, UnaryOperator<Promise<Integer>> stage) {
    Promise<Integer> tail = head.getPromise();
    for (int i = 0; i < length; i++) {
      tail = stage.apply(tail);
    }
    return tail;
  }

  static void assertResolvedNow(int expected, Promise<Integer> tail) throws Exception {
    assertTrue(tail.isDone(), "the far end is still pending after resolve has returned");
    assertEquals(expected, tail.getValue());
  }

  /** Runs the step that many times; memory must stay as it was after the first tenth. */
  static void assertFlatMemory(int times, Executable step) throws Throwable {
    Memory warm = null;
    for (int i = 0; i < times; i++) {
      if (i == times / 10) {
        warm = Memory.now();
      }
      step.execute();
      Progress.made();
    }
    Memory.now().assertLevelWith(warm);
    // What the step captured must count in the last reading.
    Reference.reachabilityFence(step);
  }
}
