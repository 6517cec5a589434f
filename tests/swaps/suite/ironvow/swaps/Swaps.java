package ironvow.swaps;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the swaps share: the user's program, the recipes, and how a swap that worked shows. */
final class Swaps {
  static final String MAIN = "ironvow.app.Main";

  private Swaps() {}

  static Path mainSource() {
    return Artifacts.path("checkout").resolve("tests/swaps/app/ironvow/app/Main.java");
  }

  /** The first block of code under this heading of the manual, so that what it says is what ran. */
  static String recipe(String heading) throws IOException {
    Matcher block =
        Pattern.compile("(?ms)^## " + Pattern.quote(heading) + "$.*?^```\\w+\\R(.*?)^```")
            .matcher(Files.readString(Artifacts.path("checkout").resolve("docs/swapping.md")));
    assertTrue(block.find(), "No recipe under " + heading);
    return block.group(1);
  }

  static String ourJar(String api) {
    return "org.osgi.util." + api + "-" + Artifacts.release() + ".jar";
  }

  static void assertMainRanOnOurJars(String output) {
    assertMainRanOn(ourJar("promise"), ourJar("position"), output);
  }

  static void assertMainRanOn(String promiseJar, String positionJar, String output) {
    assertLines(
        output, "longitude -160", "promises from " + promiseJar, "positions from " + positionJar);
  }

  static void assertGpsExampleRanOnOurBundles(String output) {
    assertLines(
        output,
        "TUNNEL    timed out",
        "SCR's promises come from org.osgi.util.promise 1.3.0." + Artifacts.qualifier(),
        "Positions come from org.osgi.util.position 1.0.1." + Artifacts.qualifier());
  }

  static void copyInto(Path folder, String... artifacts) throws IOException {
    Files.createDirectories(folder);
    for (Path file : Artifacts.paths(artifacts)) {
      Files.copy(file, folder.resolve(file.getFileName()));
    }
  }

  private static void assertLines(String output, String... lines) {
    assertTrue(
        output.lines().toList().containsAll(List.of(lines)),
        () -> "Expected " + List.of(lines) + " in:\n" + output);
  }
}
