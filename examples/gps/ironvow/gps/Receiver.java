package ironvow.gps;

import org.osgi.util.measurement.Unit;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Simulated GPS receivers, three of them with a fault. */
enum Receiver {
  /** Works. */
  ROOFTOP(Fix.ofDegrees(48.8584, 2.2945)),
  /** Has no view of the sky, and never answers. */
  TUNNEL(null),
  /** Gives degrees as bare numbers. */
  HANDHELD(new Fix(51.4779, -0.0015, Unit.unity)),
  /** Has sailed east over the date line and kept counting. */
  SHIP(Fix.ofDegrees(-17.5, 210.25));

  private static final long ANSWER_MILLIS = 50;

  private final Fix fix;

  Receiver(Fix fix) {
    this.fix = fix;
  }

  Promise<Fix> ask(PromiseFactory promises) {
    return fix == null
        ? promises.<Fix>deferred().getPromise()
        : promises.resolved(fix).delay(ANSWER_MILLIS);
  }
}
