package ironvow.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;

/** The home folder of the user who runs the build, which nothing that we ship may name. */
public final class BuildersHome {
  private BuildersHome() {}

  /** Fails if the file with this name and content holds a path into that folder. */
  public static void assertAbsent(String name, byte[] content) {
    File home = new File(System.getProperty("user.home"));
    assumeTrue(home.isAbsolute() && home.getParent() != null, "This user has no home folder");
    String prefix = new String((home + File.separator).getBytes(UTF_8), ISO_8859_1);
    String text = new String(content, ISO_8859_1);
    int at = text.indexOf(prefix);
    assertEquals(
        -1, at, () -> name + " holds " + text.substring(at, Math.min(at + 120, text.length())));
  }
}
