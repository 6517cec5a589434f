package ironvow.gps;

import java.util.Arrays;
import java.util.Locale;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.util.position.Position;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.TimeoutException;

/** Asks every receiver at once, prints where each is, and stops the framework. */
@Component
public final class Survey {
  private static final long PATIENCE_MILLIS = 2000;

  private final PromiseFactory promises = new PromiseFactory(null);
  private final BundleContext context;
  private final ServiceComponentRuntime scr;

  /** Called by SCR. */
  @Activate
  public Survey(BundleContext context, @Reference ServiceComponentRuntime scr) {
    this.context = context;
    this.scr = scr;
  }

  @Activate
  void start() {
    Arrays.stream(Receiver.values())
        .map(this::locate)
        .collect(promises.toPromise())
        .thenAccept(lines -> lines.forEach(System.out::println))
        .thenAccept(lines -> printProviders())
        .thenAccept(lines -> stopFramework())
        .onFailure(
            failure -> {
              failure.printStackTrace();
              System.exit(1);
            });
  }

  private Promise<String> locate(Receiver receiver) {
    Promise<Fix> fix = receiver.ask(promises).timeout(PATIENCE_MILLIS);
    return fix.map(Survey::describe)
        .recoverWith(
            failed ->
                fix.map(Fix::readAsDegrees)
                    .map(mended -> describe(mended) + "  (wrong unit, read as degrees)"),
            IllegalArgumentException.class)
        .recover(failed -> "timed out", TimeoutException.class)
        .map(text -> String.format("%-9s %s", receiver, text));
  }

  private static String describe(Fix fix) {
    Position position = fix.toPosition();
    return String.format(
        Locale.ROOT,
        "latitude %8.4f, longitude %9.4f%s",
        Math.toDegrees(position.getLatitude().getValue()),
        Math.toDegrees(position.getLongitude().getValue()),
        fix.wasNormalisedIn(position) ? "  (normalised)" : "");
  }

  private void printProviders() {
    // Enabling a component that is enabled changes nothing, but SCR answers with a promise.
    Promise<Void> fromScr =
        scr.enableComponent(
            scr.getComponentDescriptionDTO(context.getBundle(), Survey.class.getName()));
    System.out.println("SCR's promises come from " + providerOf(fromScr.getClass()));
    System.out.println("Positions come from " + providerOf(Position.class));
  }

  private static String providerOf(Class<?> type) {
    Bundle bundle = FrameworkUtil.getBundle(type);
    return bundle.getSymbolicName() + " " + bundle.getVersion();
  }

  private void stopFramework() throws BundleException {
    context.getBundle(0).stop();
  }
}
