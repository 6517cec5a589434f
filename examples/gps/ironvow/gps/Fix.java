package ironvow.gps;

import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;

/** What a receiver reports: angles as it has them, unchecked. */
final class Fix {
  private final double latitude;
  private final double longitude;
  private final Unit unit;

  Fix(double latitude, double longitude, Unit unit) {
    this.latitude = latitude;
    this.longitude = longitude;
    this.unit = unit;
  }

  static Fix ofDegrees(double latitude, double longitude) {
    return new Fix(Math.toRadians(latitude), Math.toRadians(longitude), Unit.rad);
  }

  /** The fix that this one stands for, if its numbers are really degrees. */
  Fix readAsDegrees() {
    return ofDegrees(latitude, longitude);
  }

  /** Position brings the angles into range, and throws unless they are in radians. */
  Position toPosition() {
    return new Position(
        new Measurement(latitude, unit), new Measurement(longitude, unit), null, null, null);
  }

  boolean wasNormalisedIn(Position position) {
    return position.getLatitude().getValue() != latitude
        || position.getLongitude().getValue() != longitude;
  }
}
