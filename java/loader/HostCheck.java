package ironvow.loader;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What {@code java -jar} on a bundle runs: it says whether the engine works on this host. The
 * launcher does not need a public class, so this one stays out of the API.
 */
final class HostCheck {
  private static final int ENGINE_FAILED = 1;
  private static final int BAD_ARGUMENT = 2;

  private HostCheck() {}

  /** Takes the JAR of the API's dependency as an optional argument. */
  public static void main(String[] arguments) throws Exception {
    ClassLoader own = HostCheck.class.getClassLoader();
    if (arguments.length == 0 && hasDependency(own)) {
      System.exit(check());
    }
    // "java -jar" ignores the class path, so the dependency takes a class loader of our making.
    URL jar = HostCheck.class.getProtectionDomain().getCodeSource().getLocation();
    List<URL> path = new ArrayList<>(Arrays.asList(jar));
    for (String file :
        arguments.length > 0
            ? Arrays.asList(arguments)
            : dependenciesBeside(new File(jar.toURI()))) {
      path.add(new File(file).toURI().toURL());
    }
    if (path.size() == 1) {
      System.exit(check());
    }
    ClassLoader loader =
        new URLClassLoader(
            path.toArray(new URL[0]), ClassLoader.getSystemClassLoader().getParent());
    if (arguments.length > 0 && !hasDependency(loader)) {
      System.err.println(
          "There is no " + HostTrial.DEPENDENCY + " in " + String.join(" ", arguments) + ".");
      System.err.println("Usage: java -jar BUNDLE [JAR of " + HostTrial.DEPENDENCY + "]");
      System.exit(BAD_ARGUMENT);
    }
    Method check = loader.loadClass(HostCheck.class.getName()).getDeclaredMethod("check");
    check.setAccessible(true);
    System.exit((Integer) check.invoke(null));
  }

  private static int check() throws Exception {
    System.out.println(
        "Ironvow " + NativeLibrary.RELEASE + ", " + HostCheck.class.getPackage().getName());
    System.out.println("Java:      " + System.getProperty("java.version"));
    System.out.println("Platform:  " + NativePlatform.name());
    boolean complete = hasDependency(HostCheck.class.getClassLoader());
    try {
      NativeLibrary.require();
    } catch (UnsatisfiedLinkError e) {
      System.err.println(e.getMessage());
      return ENGINE_FAILED;
    } catch (NoClassDefFoundError e) {
      // The library has loaded, but the classes that it binds to may need the dependency.
      if (complete) {
        throw e;
      }
    }
    System.out.println("Library:   " + NativeLibrary.source());
    System.out.println(
        "Operation: "
            + (complete
                ? HostTrial.run()
                : "not tried; give the JAR of " + HostTrial.DEPENDENCY + " as an argument"));
    return 0;
  }

  private static boolean hasDependency(ClassLoader loader) {
    return loader.getResource(HostTrial.DEPENDENCY_CLASS) != null;
  }

  /** Its code will run, so a JAR that another user left in the folder does not count. */
  private static List<String> dependenciesBeside(File bundle) throws IOException {
    List<String> found = new ArrayList<>();
    File[] files = bundle.getParentFile().listFiles();
    for (File file : files == null ? new File[0] : files) {
      if (file.getName().startsWith(HostTrial.DEPENDENCY)
          && file.getName().endsWith(".jar")
          && Files.getOwner(file.toPath(), LinkOption.NOFOLLOW_LINKS)
              .equals(Files.getOwner(bundle.toPath()))) {
        found.add(file.getPath());
      }
    }
    return found;
  }
}
