package ironvow.limits;

import java.io.File;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Runs a job in a class loader of its own, as an application server would, and drops it. */
final class Isolated {
  private Isolated() {}

  /** The loader has its own copy of the engine, and is the context loader meanwhile. */
  static WeakReference<ClassLoader> withOwnEngine(Class<? extends Callable<?>> job)
      throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      path.add(new File(entry).toURI().toURL());
    }
    Thread thread = Thread.currentThread();
    ClassLoader context = thread.getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader())) {
      thread.setContextClassLoader(loader);
      return call(loader.loadClass(job.getName()));
    } finally {
      thread.setContextClassLoader(context);
    }
  }

  /** The loader has the job's class alone, which uses this JVM's engine. */
  static WeakReference<ClassLoader> withSharedEngine(Class<? extends Callable<?>> job)
      throws Exception {
    byte[] code;
    try (InputStream in = job.getResourceAsStream(job.getSimpleName() + ".class")) {
      code = in.readAllBytes();
    }
    return call(
        new ClassLoader() {
          Class<?> define() {
            return defineClass(job.getName(), code, 0, code.length);
          }
        }.define());
  }

  private static WeakReference<ClassLoader> call(Class<?> job) throws Exception {
    ((Callable<?>) job.getConstructor().newInstance()).call();
    return new WeakReference<>(job.getClassLoader());
  }
}
