package ironvow.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Names what the figures were measured on. */
final class Machine {
  private Machine() {}

  static String describe() {
    return "JDK %s (%s), %s %s, %d cores of %s"
        .formatted(
            System.getProperty("java.version"),
            System.getProperty("java.vendor"),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            Runtime.getRuntime().availableProcessors(),
            processor());
  }

  private static String processor() {
    String unknown = "an unnamed CPU";
    try {
      return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst()
          .orElse(unknown);
    } catch (IOException notLinux) {
      return unknown;
    }
  }
}
