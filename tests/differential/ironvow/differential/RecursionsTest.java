package ironvow.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Fork;
import ironvow.support.Forked;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** What a program can count on in a recursion that fits the official JAR's stack, and beyond. */
class RecursionsTest {
  /** Frames keep their size, so depths can be compared. */
  private static final String INTERPRETED = "-Xss1m -Xint";

  private static final List<String> AT_ANY_LENGTH =
      List.of(
          "rowsWrittenBeforeClosing",
          "stepsThatSeeAThreadLocal",
          "joinedUnderTheStepsMonitor",
          "joinedOnItsExecutorsOnlyThread",
          "readAtOnceInsideACallback",
          "stepsOnTheThreadOfACallbackThatGoesOn");

  private static Object run(Side side, String program, int steps) {
    return side.<BiFunction<String, Integer, Object>>guest("Recursions").apply(program, steps);
  }

  private static void assertBothGive(Object expected, String program, int steps) {
    assertEquals(expected, run(Side.OFFICIAL, program, steps), "official " + program);
    assertEquals(expected, run(Side.OURS, program, steps), "our " + program);
  }

  @Forked(INTERPRETED)
  void eightHundredStepsRunInsideTheCallThatBeganThem() {
    AT_ANY_LENGTH.forEach(program -> assertBothGive(800, program, 800));
    assertBothGive(800, "pushesThatTheLastStepSees", 800);
  }

  @Forked(value = "-Xss1m", checkJni = false)
  void soDoFarMoreStepsThanTheStackHolds() {
    for (String program : AT_ANY_LENGTH) {
      assertEquals(200_000, run(Side.OURS, program, 200_000), program);
    }
  }

  @Forked(INTERPRETED)
  void stepsNestAsDeepAsOnTheOfficialJarBeforeAnyIsPutOff() {
    for (String operator : List.of("flatMap", "then", "recoverWith", "onResolve")) {
      int official = (Integer) run(Side.OFFICIAL, operator + "Depth", 100_000);
      int ours = (Integer) run(Side.OURS, operator + "Depth", 100_000);
      Fork.figure("%s nests %,d deep, against %,d", operator, ours, official);
      int owed = operator.equals("onResolve") ? official * 3 / 4 : official;
      assertTrue(
          official > 500 && ours >= owed && ours < 100_000,
          operator + ": " + ours + " of " + official);
    }
  }

  @Test
  void collapseSkipsNoExecutorThatTheOutcomeEndsOn() {
    assertBothGive("ui", "executorAfterResolvedWith", 2_000);
  }

  @Test
  void largeAllOfMixedFactoriesWaitsForEarlierCallbacks() {
    assertBothGive(300, "earlierCallbacksBeforeAMixedAll", 300);
  }
}
