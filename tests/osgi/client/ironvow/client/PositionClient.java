package ironvow.client;

import java.util.concurrent.Callable;
import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;

/** Normalises a longitude of 270 degrees. Gives -90. */
public final class PositionClient implements Callable<Object> {
  @Override
  public Object call() {
    Measurement latitude = new Measurement(0, Unit.rad);
    Measurement longitude = new Measurement(Math.toRadians(270), Unit.rad);
    Position position = new Position(latitude, longitude, null, null, null);
    return (int) Math.round(Math.toDegrees(position.getLongitude().getValue()));
  }
}
