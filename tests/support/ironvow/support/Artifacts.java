package ironvow.support;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What the build hands to a suite. See {@code gradle/suites/junit.gradle}. */
public final class Artifacts {
  static final String PREFIX = "ironvow.test.";

  private Artifacts() {}

  /** The release under test, such as 0.1.0. */
  public static String release() {
    return property("release");
  }

  /** The qualifier that this release's bundles must have, such as ironvow-r000_002_000. */
  public static String qualifier() {
    Object[] numbers = Arrays.stream(release().split("\\.")).map(Integer::valueOf).toArray();
    return String.format(Locale.ROOT, "ironvow-r%03d_%03d_%03d", numbers);
  }

  /** The one file with this name: a common one, such as "promise", or one of the suite's files. */
  public static Path path(String name) {
    List<Path> paths = paths(name);
    if (paths.size() != 1) {
      throw new IllegalArgumentException(name + " is not one file: " + paths);
    }
    return paths.get(0);
  }

  /** All the files with these names, in order. */
  public static List<Path> paths(String... names) {
    return Arrays.stream(names)
        .flatMap(name -> Arrays.stream(property(name).split(File.pathSeparator)))
        .map(Paths::get)
        .collect(Collectors.toList());
  }

  /** The folder or JAR that a class came from. */
  public static Path locationOf(Class<?> type) {
    return Paths.get(
        URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  /** A new folder under {@code build}, kept until the suite's next run. */
  public static Path newFolder(String prefix) {
    try {
      return Files.createTempDirectory(path("scratch"), prefix);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String property(String name) {
    String value = System.getProperty(PREFIX + name);
    if (value == null) {
      throw new IllegalStateException("The build did not give this suite " + PREFIX + name);
    }
    return value;
  }
}
