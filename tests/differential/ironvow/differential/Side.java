package ironvow.differential;

import ironvow.support.Artifacts;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One implementation, in a class loader of its own. That loader also defines its own copy of the
 * guests, the test classes that use the APIs.
 */
final class Side extends URLClassLoader {
  static final Side OURS = ours();
  static final Side OFFICIAL = official();

  private Side(String name, String promise, String position) {
    super(name, urls(promise, position), Side.class.getClassLoader());
  }

  /** A fresh copy of our bundles, with default executors of its own. */
  static Side ours() {
    return new Side("ours", "promise", "position");
  }

  /** A fresh copy of the official JARs. */
  static Side official() {
    return new Side("official", "officialPromise", "officialPosition");
  }

  /** Makes a guest, which is used through an interface of the JDK. */
  @SuppressWarnings("unchecked") // The caller names a guest that has the interface.
  <T> T guest(String simpleName) {
    try {
      return (T)
          loadClass("ironvow.differential.guest." + simpleName).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(simpleName, e);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("ironvow.differential.guest.")
        && !name.startsWith("ironvow.conformance.")) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  private static URL[] urls(String promise, String position) {
    List<Path> paths =
        new ArrayList<>(Artifacts.paths(promise, position, "function", "measurement", "fixtures"));
    paths.add(Artifacts.locationOf(Side.class));
    URL[] urls = new URL[paths.size()];
    try {
      for (int i = 0; i < urls.length; i++) {
        urls[i] = paths.get(i).toUri().toURL();
      }
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
    return urls;
  }
}
