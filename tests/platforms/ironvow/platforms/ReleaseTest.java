package ironvow.platforms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.Command;
import ironvow.support.JarContents;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files that go with the bundles. */
@Tag("dist")
class ReleaseTest {
  private final Path sums = Artifacts.path("dist");

  @Test
  void theChecksumsCoverEveryFileInTheFormatOfSha256sum() throws Exception {
    List<String> expected = new ArrayList<>();
    try (Stream<Path> files = Files.list(sums.getParent())) {
      for (Path file : files.filter(path -> !path.equals(sums)).sorted().toList()) {
        expected.add(sha256(file) + "  " + file.getFileName());
      }
    }
    assertEquals(8, expected.size());
    assertEquals(expected, Files.readAllLines(sums));
  }

  @ParameterizedTest
  @CsvSource({
    "promise, sources, org/osgi/util/promise/Deferred.java",
    "promise, sources, org/osgi/util/promise/NativeLibrary.java",
    "promise, sources, engine/src/lib.rs",
    "position, sources, engine/src/lib.rs",
    "promise, javadoc, org/osgi/util/promise/Deferred.html",
    "position, sources, org/osgi/util/position/Position.java",
    "position, javadoc, org/osgi/util/position/Position.html"
  })
  void eachBundleHasItsSourcesAndJavadoc(String api, String classifier, String entry) {
    assertTrue(companion(api, classifier).containsKey(entry));
  }

  @Test
  void theEngineInTheSourcesBuildsWithItsOwnLockFile() throws Exception {
    Path folder = Artifacts.newFolder("sources");
    for (Map.Entry<String, byte[]> entry : companion("promise", "sources").entrySet()) {
      Path file = folder.resolve(entry.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, entry.getValue());
    }
    Path target = folder.resolve("target");
    Command.runIn(
        folder.resolve("engine"), Map.of("CARGO_TARGET_DIR", target), "cargo", "build", "--locked");
    assertTrue(Files.exists(target.resolve("debug").resolve(System.mapLibraryName("ironvow"))));
  }

  @ParameterizedTest
  @CsvSource({
    "rust-std, The Rust Project Developers",
    "mingw-w64-runtime, the mingw-w64 project",
    "zig-runtime, LLVM Exceptions",
    "windows-link, Microsoft Corporation"
  })
  void eachBundleHoldsTheNoticesOfTheRuntimesAndOfOtherPlatformsCrates(String part, String words) {
    for (String api : Library.APIS) {
      assertTrue(
          JarContents.read(Artifacts.path(api)).entrySet().stream()
              .filter(entry -> entry.getKey().startsWith("META-INF/notices/" + part))
              .anyMatch(entry -> new String(entry.getValue(), UTF_8).contains(words)),
          api);
    }
  }

  static String sha256(Path file) throws Exception {
    byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
    return HexFormat.of().formatHex(sum);
  }

  private Map<String, byte[]> companion(String api, String classifier) {
    String name = "org.osgi.util.%s-%s-%s.jar".formatted(api, Artifacts.release(), classifier);
    return JarContents.read(sums.resolveSibling(name));
  }
}
