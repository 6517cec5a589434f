package ironvow.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.JarContents;
import ironvow.support.Osgi;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.Version;
import org.osgi.framework.VersionRange;

/** This release against the real bundles of each earlier one. */
@ParameterizedClass
@MethodSource("earlierReleases")
class UpgradeTest {
  private static final String EARLIER = "0.1.0";

  @Parameter Path folder;

  static List<Path> earlierReleases() {
    return Artifacts.paths("earlier");
  }

  @ParameterizedTest(name = "{0} is kept, {1} is used first, tracing is {2}")
  @CsvSource({
    "position, Position, false",
    "position, Promise, false",
    "position, Position, true",
    "promise, Position, false",
    "promise, Promise, false",
    "promise, Position, true"
  })
  void eachBundleWorksBesideTheOthersEarlierReleaseEveryTime(
      String kept, String usedFirst, boolean tracing) {
    ChildJvm jvm =
        kept.equals("promise")
            ? starts(usedFirst, earlier("promise"), Artifacts.path("position"))
            : starts(usedFirst, Artifacts.path("promise"), earlier("position"));
    String output = jvm.property("ironvow.trace", tracing).run().assertSuccess().output();
    assertEquals(Starts.COUNT + " starts worked", output.strip());
  }

  @Test
  void theEarlierLibraryIsRefusedByItsRelease() throws IOException {
    byte[] content =
        JarContents.read(earlier("promise")).get(System.getProperty("ironvow.test.library"));
    Path library = Files.write(Artifacts.newFolder("library").resolve("earlier.library"), content);
    starts("Promise", Artifacts.path("promise"), Artifacts.path("position"))
        .property("ironvow.library", library)
        .run()
        .assertPrinted(
            "the library is of release 0.1.0, but the classes are of " + Artifacts.release(),
            "Cure: use one release for the library and both bundles");
  }

  @ParameterizedTest
  @EnumSource
  void anUpdateOfOneBundleAfterTheOtherTakesEffect(Osgi.Kind kind) throws Exception {
    try (Osgi osgi = Osgi.start(kind)) {
      Bundle promise = osgi.install(earlier("promise"));
      Bundle position = osgi.install(earlier("position"));
      Bundle client = osgi.startBundles("function", "measurement", "client").get(2);
      assertRunsOn(EARLIER, EARLIER, client);

      update(osgi, promise, "promise");
      assertRunsOn(Artifacts.release(), EARLIER, client);

      update(osgi, position, "position");
      assertRunsOn(Artifacts.release(), Artifacts.release(), client);
    }
  }

  /** Provisioning tools update only to a higher version, within the range that they were given. */
  private static void update(Osgi osgi, Bundle bundle, String api) throws Exception {
    Version before = bundle.getVersion();
    try (InputStream jar = Files.newInputStream(Artifacts.path(api))) {
      bundle.update(jar);
    }
    osgi.refresh(bundle);
    Version nextMicro = new Version(before.getMajor(), before.getMinor(), before.getMicro() + 1);
    VersionRange later = new VersionRange('(', before, nextMicro, ')');
    assertTrue(later.includes(bundle.getVersion()), bundle + " is not in " + later);
  }

  private static void assertRunsOn(String promise, String position, Bundle client)
      throws Exception {
    Starts.useBoth("Promise", client::loadClass);
    assertEquals(promise, releaseSeenBy(client, "promise"));
    assertEquals(position, releaseSeenBy(client, "position"));
  }

  private static Object releaseSeenBy(Bundle client, String api) throws Exception {
    var release =
        client.loadClass("org.osgi.util." + api + ".NativeLibrary").getDeclaredField("RELEASE");
    release.setAccessible(true);
    return release.get(null);
  }

  private Path earlier(String api) {
    return folder.resolve("org.osgi.util." + api + "-" + EARLIER + ".jar");
  }

  private static ChildJvm starts(String usedFirst, Path promise, Path position) {
    List<Path> classPath = new ArrayList<>(List.of(promise, position));
    classPath.addAll(Artifacts.paths("function", "measurement", "client"));
    return ChildJvm.of(Starts.class, usedFirst, ChildJvm.searchPath(classPath))
        .flags("--enable-native-access=ALL-UNNAMED");
  }
}
