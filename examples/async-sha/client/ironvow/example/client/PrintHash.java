package ironvow.example.client;

import ironvow.example.sha.FileHasher;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.util.promise.Deferred;

/** Prints the hash of the file that a system property names, and stops the framework. */
@Component
public final class PrintHash {
  /** Called by SCR. */
  @Activate
  public PrintHash(BundleContext context, @Reference FileHasher hasher) {
    String file = System.getProperty("ironvow.example.file");
    Deferred<String> path = new Deferred<>();
    hasher
        .sha256(path.getPromise())
        .map(hash -> hash + "  " + file)
        .recover(failed -> "The promise failed: " + failed.getFailure())
        .thenAccept(System.out::println)
        .thenAccept(line -> context.getBundle(0).stop());
    // Rust was asked first, so it awaits a promise that is still pending.
    path.resolve(file);
  }
}
