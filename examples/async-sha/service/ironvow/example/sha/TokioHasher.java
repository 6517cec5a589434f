package ironvow.example.sha;

import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Serves {@link FileHasher} from a tokio runtime that lives as long as the bundle is active. */
public final class TokioHasher implements BundleActivator, FileHasher {
  static {
    System.loadLibrary("async_sha");
  }

  private final PromiseFactory factory = new PromiseFactory(null);

  @Override
  public void start(BundleContext context) {
    startRuntime();
    context.registerService(FileHasher.class, this, null);
  }

  @Override
  public void stop(BundleContext context) {
    stopRuntime();
  }

  @Override
  public Promise<String> sha256(Promise<String> path) {
    return hash(factory, path);
  }

  private native Promise<String> hash(PromiseFactory factory, Promise<String> path);

  private native void startRuntime();

  private native void stopRuntime();
}
