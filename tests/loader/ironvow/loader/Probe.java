package ironvow.loader;

import ironvow.support.Artifacts;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A program that uses both APIs, and prints where each library came from or why it did not. */
public final class Probe {
  static final List<String> APIS = List.of("promise", "position");

  private Probe() {}

  /** Exits with 0 if both work. */
  public static void main(String[] arguments) throws Exception {
    boolean working = true;
    for (String api : APIS) {
      working &= report(api, Probe.class.getClassLoader());
    }
    System.exit(working ? 0 : 1);
  }

  /** Prints the outcome of one operation on an API in that class loader. */
  static boolean report(String api, ClassLoader loader) throws Exception {
    try {
      call(loader, api, "HostTrial", "run");
    } catch (UnsatisfiedLinkError e) {
      System.out.println(api + " failed: " + e.getMessage());
      return false;
    }
    System.out.println(api + " works, from " + call(loader, api, "NativeLibrary", "source"));
    return true;
  }

  /** Calls a static method that is private to an API's package. */
  static Object call(ClassLoader loader, String api, String type, String name) throws Exception {
    Method method = loader.loadClass("org.osgi.util." + api + "." + type).getDeclaredMethod(name);
    method.setAccessible(true);
    try {
      return method.invoke(null);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e;
    }
  }

  /** Both bundles and their dependencies, for a class loader of the program's own. */
  static URL[] jars() throws MalformedURLException {
    List<URL> urls = new ArrayList<>();
    for (Path jar : Artifacts.paths("promise", "position", "function", "measurement")) {
      urls.add(jar.toUri().toURL());
    }
    return urls.toArray(new URL[0]);
  }
}
