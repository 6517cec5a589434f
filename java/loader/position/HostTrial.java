package org.osgi.util.position;

import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;

/** The Position bundle's part of {@link HostCheck}. */
final class HostTrial {
  // Constants, so that reading them does not load this class and with it the dependency.
  static final String DEPENDENCY = "org.osgi.util.measurement";
  static final String DEPENDENCY_CLASS = "org/osgi/util/measurement/Measurement.class";

  private HostTrial() {}

  /** Has the engine normalise a longitude. */
  static String run() {
    Measurement east = new Measurement(Math.toRadians(270), Unit.rad);
    Position position = new Position(new Measurement(0, Unit.rad), east, null, null, null);
    long degrees = Math.round(Math.toDegrees(position.getLongitude().getValue()));
    if (degrees != -90) {
      throw new AssertionError("A longitude of 270 degrees became " + degrees);
    }
    return "a longitude of 270 degrees becomes " + degrees;
  }
}
