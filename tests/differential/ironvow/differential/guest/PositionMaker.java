package ironvow.differential.guest;

import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;

/** Makes a Position, and tells in words what became of each part, down to the last bit. */
public final class PositionMaker implements BiFunction<String[], double[], String> {
  /** Each unit is the name of a field of {@link Unit}, or null for a part that is left out. */
  @Override
  public String apply(String[] units, double[] values) {
    Measurement[] given = new Measurement[5];
    for (int i = 0; i < given.length; i++) {
      given[i] = units[i] == null ? null : new Measurement(values[i], 0.5 + i, unit(units[i]), i);
    }
    Position p;
    try {
      p = new Position(given[0], given[1], given[2], given[3], given[4]);
    } catch (IllegalArgumentException e) {
      return e.toString();
    }
    Measurement[] kept = {
      p.getLatitude(), p.getLongitude(), p.getAltitude(), p.getSpeed(), p.getTrack()
    };
    return IntStream.range(0, kept.length)
        .mapToObj(i -> kept[i] == given[i] ? "kept" : describe(kept[i]))
        .collect(Collectors.joining(", "));
  }

  private static String describe(Measurement part) {
    return Double.toHexString(part.getValue())
        + " "
        + part.getUnit()
        + " +-"
        + part.getError()
        + " at "
        + part.getTime();
  }

  private static Unit unit(String name) {
    try {
      return (Unit) Unit.class.getField(name).get(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(name, e);
    }
  }
}
