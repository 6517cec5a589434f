package ironvow.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * In long loops on mixed factories, each callback has the official JAR's executor and outcome. That
 * JAR gets all the stack it needs, and ours also runs on so little that it must put work off.
 */
class LongProgramsTest {
  private static final long HUGE_STACK = 256L << 20;
  private static final long SMALL_STACK = 256L << 10;

  @Test
  void eachCallbackHasTheOfficialExecutorAndOutcome() throws Exception {
    assertEquals(List.of(), differences(0, 100));
  }

  @Test
  @Tag("sweep")
  void soItHasInFurtherPrograms() throws Exception {
    assertEquals(List.of(), differences(100, 600));
  }

  private static List<String> differences(long from, long to) throws Exception {
    List<String> differences = new ArrayList<>();
    for (long seed = from; seed < to; seed++) {
      Map<String, String> official = run(Side.OFFICIAL, seed, HUGE_STACK);
      assertTrue(official.size() > 300 && official.containsKey("end"), "seed " + seed);
      for (long stack : List.of(SMALL_STACK, HUGE_STACK)) {
        Map<String, String> ours = run(Side.OURS, seed, stack);
        if (!ours.equals(official)) {
          differences.add("\nseed " + seed + ", stack " + stack + ": " + first(official, ours));
        }
      }
    }
    return differences;
  }

  private static String first(Map<String, String> official, Map<String, String> ours) {
    return official.keySet().stream()
        .filter(callback -> !official.get(callback).equals(ours.get(callback)))
        .map(
            callback -> callback + " ran " + ours.get(callback) + ", not " + official.get(callback))
        .findFirst()
        .orElse("more callbacks ran");
  }

  private static Map<String, String> run(Side side, long seed, long stack) throws Exception {
    LongFunction<Map<String, String>> program = side.guest("LongProgram");
    FutureTask<Map<String, String>> run = new FutureTask<>(() -> program.apply(seed));
    Thread thread = new Thread(null, run, "seed " + seed, stack);
    thread.start();
    thread.join();
    return run.get();
  }
}
