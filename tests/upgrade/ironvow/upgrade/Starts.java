package ironvow.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * Starts both bundles on one class path, many times. The order in which the JVM searches a class
 * loader's libraries depends on their paths, which differ from start to start.
 */
final class Starts {
  static final int COUNT = 24;

  /** A class loader or a bundle. */
  interface Classes {
    Class<?> load(String name) throws ClassNotFoundException;
  }

  private Starts() {}

  /** Takes the API to use first, and the class path. */
  public static void main(String[] arguments) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String file : arguments[1].split(File.pathSeparator)) {
      path.add(new File(file).toURI().toURL());
    }
    for (int start = 0; start < COUNT; start++) {
      ClassLoader loader =
          new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
      useBoth(arguments[0], loader::loadClass);
    }
    System.out.println(COUNT + " starts worked");
  }

  static void useBoth(String first, Classes classes) throws Exception {
    call(first, classes);
    assertEquals(42, call("Promise", classes));
    assertEquals(-90, call("Position", classes));
  }

  private static Object call(String api, Classes classes) throws Exception {
    Class<?> client = classes.load("ironvow.client." + api + "Client");
    return ((Callable<?>) client.getConstructor().newInstance()).call();
  }
}
