package ironvow.limits;

import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** A second copy of the class path, as an application server would load it. */
final class Isolated {
  private Isolated() {}

  /** Runs the job in a new loader, which is the context loader meanwhile, and drops the loader. */
  static WeakReference<ClassLoader> run(Class<? extends Callable<?>> job) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      path.add(new File(entry).toURI().toURL());
    }
    Thread thread = Thread.currentThread();
    ClassLoader context = thread.getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader())) {
      thread.setContextClassLoader(loader);
      ((Callable<?>) loader.loadClass(job.getName()).getConstructor().newInstance()).call();
      return new WeakReference<>(loader);
    } finally {
      thread.setContextClassLoader(context);
    }
  }
}
