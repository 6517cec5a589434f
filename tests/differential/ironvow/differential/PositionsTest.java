package ironvow.differential;

import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Positions agree with the official ones bit for bit, in identity and in what is thrown. */
class PositionsTest {
  private static final String[] SOUND = {"rad", "rad", "m", "m_s", "rad"};
  private static final double LIMIT = 10_000;

  private final BiFunction<String[], double[], String> official =
      Side.OFFICIAL.guest("PositionMaker");
  private final BiFunction<String[], double[], String> ours = Side.OURS.guest("PositionMaker");
  private final SplittableRandom random = new SplittableRandom(1);

  private void compare(String[] units, double latitude, double longitude, double track) {
    double[] values = {latitude, longitude, -1, -2, track};
    assertEquals(
        official.apply(units, values),
        ours.apply(units, values),
        () -> Arrays.toString(units) + Arrays.toString(values));
  }

  /** Quarter turns, zero, the limit and NaN, with their neighbours and negatives. */
  private static double[] edges() {
    return DoubleStream.concat(
            IntStream.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1001, 6366).mapToDouble(n -> n * PI / 2),
            DoubleStream.of(Double.MIN_NORMAL, 1e-20, 2e-16, Math.nextDown(LIMIT), Double.NaN))
        .flatMap(angle -> DoubleStream.of(Math.nextDown(angle), angle, Math.nextUp(angle)))
        .flatMap(angle -> DoubleStream.of(angle, -angle))
        .toArray();
  }

  @Test
  void everyPairOfEdgeAnglesAgrees() {
    for (double latitude : edges()) {
      for (double longitude : edges()) {
        compare(SOUND, latitude, longitude, longitude);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 10, 500, LIMIT})
  void randomAnglesAgree(double size) {
    for (int i = 0; i < 25_000; i++) {
      double[] angles = random.doubles(3, -size, size).toArray();
      compare(SOUND, angles[0], angles[1], angles[2]);
    }
  }

  @Test
  void tracksOfAnySizeAgree() {
    DoubleStream.concat(
            random.longs(10_000).mapToDouble(Double::longBitsToDouble),
            DoubleStream.of(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.MAX_VALUE))
        .forEach(track -> compare(SOUND, 0, 0, track));
  }

  @Test
  void everyCombinationOfUnitsAgrees() {
    String[] choices = {null, "rad", "m", "m_s", "unity"};
    for (int combination = 0; combination < Math.pow(choices.length, 5); combination++) {
      String[] units = new String[5];
      for (int i = 0, rest = combination; i < units.length; i++, rest /= choices.length) {
        units[i] = choices[rest % choices.length];
      }
      compare(units, 2, 4, 7);
    }
  }

  /** The official constructor never returns from these, so only ours is asked. */
  @Test
  void hugeCoordinatesAreWrappedAndInfiniteOnesRefused() {
    for (double huge : new double[] {1e17, -1e300, Double.MAX_VALUE}) {
      assertEquals(
          official.apply(SOUND, new double[] {huge % (2 * PI), 4, 0, 0, 0}),
          ours.apply(SOUND, new double[] {huge, 4, 0, 0, 0}));
    }
    assertEquals(
        "java.lang.IllegalArgumentException: Invalid Longitude: the angle is infinite",
        ours.apply(SOUND, new double[] {0, Double.NEGATIVE_INFINITY, 0, 0, 0}));
  }

  /** A deliberate difference, which also shows that the comparison sees the last bits. */
  @Test
  void coordinatesBeyondTheLimitDiffer() {
    assertThrows(AssertionError.class, () -> compare(SOUND, 0, Math.nextUp(LIMIT), 0));
    assertThrows(AssertionError.class, () -> compare(SOUND, Math.nextUp(LIMIT), 0, 0));
  }
}
