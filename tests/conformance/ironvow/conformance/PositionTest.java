package ironvow.conformance;

import static java.lang.Math.PI;
import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;

/** Position's unit checks and normalisation. */
class PositionTest extends Conformance {
  private static final double TURN = 2 * PI;

  private static Measurement angle(double radians) {
    return new Measurement(radians, 0.25, Unit.rad, 42);
  }

  private static Position of(Measurement... parts) {
    return new Position(parts[0], parts[1], parts[2], parts[3], parts[4]);
  }

  private static Measurement[] sound() {
    return new Measurement[] {
      angle(1), angle(-2), new Measurement(-3, Unit.m), new Measurement(-4, Unit.m_s), angle(5)
    };
  }

  private static void assertKeeps(Measurement... parts) {
    Position p = of(parts);
    Measurement[] kept = {
      p.getLatitude(), p.getLongitude(), p.getAltitude(), p.getSpeed(), p.getTrack()
    };
    for (int i = 0; i < parts.length; i++) {
      assertSame(parts[i], kept[i], "part " + i);
    }
  }

  /** Compares doubles by their bits, so negative zero and NaN count. */
  private static void assertAngle(double expected, Measurement actual) {
    assertEquals(expected, actual.getValue());
    assertEquals(Unit.rad, actual.getUnit());
  }

  @Test
  void anyPartMayBeNull() {
    for (int missing = 0; missing < 1 << 5; missing++) {
      Measurement[] parts = sound();
      for (int i = 0; i < parts.length; i++) {
        parts[i] = (missing >> i & 1) == 0 ? parts[i] : null;
      }
      assertKeeps(parts);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, Latitude", "1, Longitude", "2, Altitude", "3, Speed", "4, Track"})
  void firstPartWithWrongUnitIsNamed(int first, String name) {
    for (Unit wrong : asList(Unit.kg, Unit.unity, Unit.m_s2)) {
      for (int end = first + 1; end <= 5; end++) {
        Measurement[] parts = sound();
        Arrays.fill(parts, first, end, new Measurement(1, wrong));
        Exception e = assertThrows(IllegalArgumentException.class, () -> of(parts));
        assertEquals("Invalid " + name, e.getMessage());
      }
    }
  }

  @Test
  void unitOfAnotherPartIsWrongToo() {
    Measurement[] sound = sound();
    for (int to = 0; to < sound.length; to++) {
      for (Measurement misplaced : sound) {
        Measurement[] parts = new Measurement[5];
        parts[to] = misplaced;
        if (misplaced.getUnit() != sound[to].getUnit()) {
          assertThrows(IllegalArgumentException.class, () -> of(parts));
        }
      }
    }
  }

  @Test
  void computedUnitIsAccepted() {
    Measurement speed = new Measurement(6, Unit.m).div(new Measurement(2, Unit.s));
    assertKeeps(null, null, speed.mul(1, Unit.s), speed, null);
  }

  @Test
  void partsAtTheEdgeOfTheirRangeKeepTheirIdentity() {
    assertKeeps(angle(PI / 2), angle(-PI), null, null, angle(0));
    assertKeeps(angle(-PI / 2), angle(Math.nextDown(PI)), null, null, angle(Math.nextDown(TURN)));
    assertKeeps(angle(-0.0), angle(-0.0), null, null, angle(-0.0));
  }

  @Test
  void latitudeOrLongitudeAloneIsLeftAlone() {
    for (double radians : new double[] {9, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertKeeps(angle(radians), null, null, null, null);
      assertKeeps(null, angle(radians), null, null, null);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 3.141592653589793, 0, -3.141592653589793",
    "-0.0, 4, -0.0, -2.2831853071795862",
    "0, -6.283185307179586, 0, 0",
    "2, 1, 1.1415926535897931, -2.141592653589793",
    "-2, 4, -1.1415926535897931, 0.8584073464102069",
    "2, -0.0, 1.1415926535897931, -3.141592653589793",
    "3.141592653589793, 3.141592653589793, 0, 0",
    "4, 1, -0.8584073464102069, -2.141592653589793",
    "4.71238898038469, 1, -1.5707963267948966, 1",
    "7, -0.0, 0.7168146928204138, -0.0",
    "NaN, 4, NaN, -2.2831853071795862",
    "2, NaN, 1.1415926535897931, NaN",
    "10000, -10000, -0.31058362359968683, -0.31058362359968683"
  })
  void coordinatesAreBroughtOntoTheGlobe(double lat, double lon, double toLat, double toLon) {
    Position position = of(angle(lat), angle(lon), null, null, null);
    assertAngle(toLat, position.getLatitude());
    assertAngle(toLon, position.getLongitude());
  }

  @ParameterizedTest
  @CsvSource({
    "7, 0.7168146928204138",
    "-1, 5.283185307179586",
    "6.283185307179586, 0",
    "-6.283185307179586, -0.0",
    "-1e-20, 6.283185307179586",
    "-10000, 2.8310090299012813",
    "1e300, 5.559758606652565",
    "-Infinity, NaN",
    "NaN, NaN"
  })
  void trackIsWrappedIntoOneTurn(double track, double wrapped) {
    assertAngle(wrapped, of(null, null, null, null, angle(track)).getTrack());
  }

  @Test
  void errorAndTimeCarryOver() {
    Position position =
        of(
            new Measurement(2, 0.1, Unit.rad, 1),
            new Measurement(4, 0.2, Unit.rad, 2),
            null,
            null,
            new Measurement(7, 0.3, Unit.rad, 3));
    for (Measurement m :
        asList(position.getLatitude(), position.getLongitude(), position.getTrack())) {
      seen.addAll(asList(m.getError(), m.getTime()));
    }
    assertSeen(0.1, 1L, 0.2, 2L, 0.3, 3L);
  }

  @Test
  void coordinatesAreReplacedTogetherAndApartFromTheTrack() {
    Measurement inRange = angle(1);
    Position wrappedLongitude = of(inRange, angle(4), null, null, inRange);
    assertNotSame(inRange, wrappedLongitude.getLatitude());
    assertSame(inRange, wrappedLongitude.getTrack());
    Position wrappedTrack = of(inRange, inRange, null, null, angle(7));
    assertSame(inRange, wrappedTrack.getLatitude());
    assertSame(inRange, wrappedTrack.getLongitude());
  }

  @Test
  void equalsAndHashCodeAreObjects() {
    Measurement[] parts = sound();
    Position position = of(parts);
    assertNotEquals(position, of(parts));
    assertEquals(System.identityHashCode(position), position.hashCode());
  }
}
