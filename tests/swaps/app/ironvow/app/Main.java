package ironvow.app;

import java.io.File;
import java.net.URISyntaxException;
import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** A user's program, which knows only the OSGi APIs. It says which JARs served them. */
public final class Main {
  private Main() {}

  /** Turns a longitude into a position, through a promise. */
  public static void main(String[] arguments) throws Exception {
    Deferred<Double> degrees = new Deferred<>();
    Promise<Position> position =
        degrees
            .getPromise()
            .map(east -> new Measurement(Math.toRadians(east), Unit.rad))
            .map(east -> new Position(new Measurement(0, Unit.rad), east, null, null, null));
    degrees.resolve(200.0);
    double longitude = position.getValue().getLongitude().getValue();
    System.out.println("longitude " + Math.round(Math.toDegrees(longitude)));
    System.out.println("promises from " + jarOf(Promise.class));
    System.out.println("positions from " + jarOf(Position.class));
  }

  private static String jarOf(Class<?> type) throws URISyntaxException {
    return new File(type.getProtectionDomain().getCodeSource().getLocation().toURI()).getName();
  }
}
