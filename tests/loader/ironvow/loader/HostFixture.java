package ironvow.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.ChildJvm.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A host for each test, on which the temp folder is the only place to extract a library to. */
abstract class HostFixture {
  static final String PLATFORM = System.getProperty("ironvow.test.platform");
  static final String LIBRARY_FILE = System.getProperty("ironvow.test.file." + PLATFORM);
  static final Path JDK_25 = Path.of(System.getProperty("ironvow.test.jdk25"));

  /** Not under the checkout, whose folders a group may be able to write to. */
  Path root;

  Path temp;
  Path missing;

  @BeforeEach
  void makeHost(@TempDir Path folder) throws IOException {
    root = folder.toRealPath();
    temp = folder("temp");
    missing = root.resolve("missing");
  }

  Path folder(String name) throws IOException {
    Path folder = Files.createDirectory(root.resolve(name));
    // Whatever the umask.
    folder.toFile().setWritable(false, false);
    folder.toFile().setWritable(true, true);
    return folder;
  }

  ChildJvm probe() {
    return onHost(ChildJvm.of(Probe.class));
  }

  ChildJvm onHost(ChildJvm jvm) {
    return jvm.flags("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
        .property("java.io.tmpdir", temp)
        .property("user.home", root.resolve("no-home"))
        .property("user.dir", root.resolve("no-work"))
        .environment("XDG_RUNTIME_DIR", null);
  }

  /** A class path for {@link Probe} with these JARs in place of the two bundles. */
  static List<Path> classPathWith(Path promise, Path position) {
    List<Path> path =
        new ArrayList<>(List.of(Artifacts.locationOf(Probe.class), promise, position));
    path.addAll(Artifacts.paths("function", "measurement"));
    return path;
  }

  static String copiedTo(String setting, Path folder) {
    return LIBRARY_FILE + " from this JAR, copied to " + setting + " (" + folder + ")";
  }

  static Result assertBothFrom(String source, ChildJvm jvm) {
    return jvm.run()
        .assertSuccess()
        .assertPrinted("promise works, from " + source, "position works, from " + source);
  }

  static Result assertBothFail(ChildJvm jvm, String... parts) {
    Result result = jvm.run().assertPrinted("promise failed: Ironvow", "position failed: Ironvow");
    assertEquals(1, result.status());
    return result.assertPrinted(parts);
  }

  static void assertNotPrinted(Result result, String part) {
    assertFalse(result.output().contains(part), result::output);
  }

  static List<Path> contentsOf(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
