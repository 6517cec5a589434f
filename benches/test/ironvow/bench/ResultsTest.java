package ironvow.bench;

import static ironvow.bench.Subject.BASELINE;
import static ironvow.bench.Subject.COMPLETABLE;
import static ironvow.bench.Subject.IRONVOW;
import static ironvow.bench.Subject.OFFICIAL;
import static ironvow.bench.Subject.TRACED;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.bench.Sample.Turn;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ResultsTest {
  private static final double CLOSE = 1e-9;

  @Test
  void meanCountsStallThatMedianPassesOver() {
    List<Turn> turns = List.of(new Turn(100, 10), new Turn(100, 10), new Turn(850, 1));
    assertEquals(10, Sample.byRound(turns, 0).figure(), CLOSE);
    assertEquals(50, Sample.mean(turns), CLOSE);
  }

  @Test
  void roundsAreDividedInPairs() {
    Sample one = new Sample(new double[] {2, 20, 200}, 0);
    assertEquals(2, one.over(new Sample(new double[] {1, 1000, 100}, 0)), CLOSE);
  }

  @Test
  void ratioPairsTheSetsInWhichBothRan() {
    Results line = results("inline-chain");
    line.add(Map.of(IRONVOW, sample(1), OFFICIAL, sample(100)));
    line.add(Map.of(COMPLETABLE, sample(1), OFFICIAL, sample(4)));
    assertArrayEquals(new double[] {0.25}, line.ratios(COMPLETABLE, OFFICIAL), CLOSE);
  }

  @Test
  void tracingCostIsTheDifferenceInEachSet() {
    Results line = results("trace");
    line.add(Map.of(IRONVOW, sample(100), TRACED, sample(2100)));
    assertArrayEquals(new double[] {2000}, line.tracingCosts(), CLOSE);
    assertContains("| trace | 2 µs | met |", summary(line));
  }

  @Test
  void longLoopIsComparedWithTheShortOne() {
    Results few = results("loop-pending-100k");
    Results many = results("loop-pending-10m");
    few.add(Map.of(IRONVOW, sample(100)));
    many.add(Map.of(IRONVOW, sample(150)));
    assertEquals(1.5, many.growth(IRONVOW, List.of(few, many)).orElseThrow().value(), CLOSE);
    assertTrue(few.growth(IRONVOW, List.of(few, many)).isEmpty());
  }

  @Test
  void subjectThatOnceCouldNotFinishShowsWhyAndNoFigure() {
    Results line = results("loop-settled-10m");
    line.add(Map.of(IRONVOW, sample(100)));
    line.unfinished.put(IRONVOW, "stack overflow");
    assertContains("settled sources | stack overflow |", Manual.markdown(List.of(line)));
    assertContains("Ironvow misses loop-settled-10m: stack overflow", summary(line));
  }

  @Test
  void onlyMaintainersSeeTargets() {
    Results line = withRatios("busy-chain", 0.5, 0.5, 0.5);
    assertContains("| busy-chain | 0.5 ±0% | 0.4 | missed |", summary(line));
    String manual = Manual.markdown(List.of(line));
    assertContains("| 10 maps on a pending promise | 100 ns | 0.5 ±0% |", manual);
    assertFalse(manual.contains("0.4") || manual.contains("missed"), manual);
  }

  @Test
  void noisyRatioHasNoFigureInTablesOrChart() {
    List<Results> lines = List.of(withRatios("busy-one", 0.615, 1.23, 2.46));
    for (String page : List.of(Manual.markdown(lines), new Chart(lines).svg())) {
      assertContains("too noisy to tell", page);
      assertFalse(page.contains("1.23"), page);
    }
  }

  @Test
  void baselineIsJudgedAtFivePercent() {
    Results line = results("own-one");
    line.add(Map.of(IRONVOW, sample(106), BASELINE, sample(100)));
    assertContains("| own-one | 1.06 | 1.05 | missed |", summary(line));
  }

  @Test
  void spareTimeGoesToNoiseBeforeOpenVerdictsAndNeverToClearRows() {
    Doubt noisy = Doubt.in(withRatios("inline-chain", 0.1, 0.2, 0.4));
    Doubt open = Doubt.in(withRatios("inline-chain", 1.19, 1.2, 1.21));
    assertTrue(noisy.weight() > open.weight() && open.weight() > 0);
    assertEquals(List.of(IRONVOW, OFFICIAL), noisy.subjects());
    assertEquals(0, Doubt.in(withRatios("inline-chain", 1, 1.01, 1.02)).weight());
  }

  private static Results withRatios(String id, double... ratios) {
    Results line = results(id);
    for (double ratio : ratios) {
      line.add(Map.of(IRONVOW, sample(100 * ratio), OFFICIAL, sample(100)));
    }
    return line;
  }

  private static Results results(String id) {
    return new Results(new Settings("rows=^" + id + "$").rows.get(0));
  }

  private static Sample sample(double figure) {
    return Sample.of(figure, 0);
  }

  private static String summary(Results line) {
    return new Report(new Settings(), List.of(line), List.of()).summary();
  }

  private static void assertContains(String part, String whole) {
    assertTrue(whole.contains(part), whole);
  }
}
