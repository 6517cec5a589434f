package ironvow.tooling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which Gradle {@code gradlew} runs. */
@EnabledIf("ironvow.tooling.MockHost#canBeMade")
class GradlewTest {
  private final MockHost host;

  GradlewTest() throws Exception {
    host = new MockHost();
  }

  @Test
  void runsTheGradleOnPathAndTriesItOnlyOnce() throws Exception {
    host.gradleOnPath(true).aptOffers("4.4.1-18", true);
    assertEquals(List.of("path tried", "path built"), host.gradlew());
    assertEquals(List.of("path built"), host.gradlew());
  }

  @Test
  void handsOnItsArgumentsAndTurnsTheConfigurationCacheOff() throws Exception {
    host.gradleOnPath(true).gradlew("run", "-Pfile=two words");
    assertTrue(
        host.output().endsWith("<-Dorg.gradle.configuration-cache=false><run><-Pfile=two words>"),
        host.output());
  }

  @Test
  void passesOverAGradleThatDoesNotStartAndSaysWhy() throws Exception {
    host.gradleOnPath(false).aptOffers("4.4.1-18", true);
    assertEquals(List.of("path tried", "download", "pinned tried", "pinned built"), host.gradlew());
    assertTrue(host.output().contains("does not start on this JDK:\n  path is broken"));
    assertEquals(List.of("path tried", "pinned built"), host.gradlew());
  }

  @Test
  void returnsToTheGradleOnPathOnceItIsMended() throws Exception {
    host.gradleOnPath(false).gradlew();
    assertEquals(List.of("path tried", "path built"), host.gradleOnPath(true).gradlew());
  }

  @Test
  void triesAGradleAgainOnAnotherJdk() throws Exception {
    host.gradleOnPath(true).gradlew();
    host.jdk("21.0.8");
    assertEquals(List.of("path tried", "path built"), host.gradlew());
  }

  @ParameterizedTest
  @ValueSource(strings = {"4.4.1-14", "4.4.1-18", "4.4.1-20ubuntu1", "8.5-1"})
  void installsAPackageThatCanStart(String version) throws Exception {
    host.aptOffers(version, true);
    assertEquals(List.of("install", "apt tried", "apt built"), host.gradlew());
  }

  @ParameterizedTest
  @ValueSource(strings = {"4.4.1-13", "4.4.1-6", "3.4.1-7ubuntu1", "(none)"})
  void leavesAnEarlierPackageUninstalled(String version) throws Exception {
    host.aptOffers(version, false);
    assertEquals(List.of("download", "pinned tried", "pinned built"), host.gradlew());
    assertEquals(List.of("pinned built"), host.gradlew());
  }

  @Test
  void goesOnToTheReleaseIfThePackageDoesNotStartAfterAll() throws Exception {
    host.aptOffers("4.4.1-18", false);
    assertEquals(
        List.of("install", "apt tried", "download", "pinned tried", "pinned built"),
        host.gradlew());
  }

  @Test
  void leavesAptAloneWithoutRoot() throws Exception {
    host.aptOffers("4.4.1-18", true).command("id", "echo 1000");
    assertEquals(List.of("download", "pinned tried", "pinned built"), host.gradlew());
  }

  @Test
  void refusesADownloadWithTheWrongChecksum() throws Exception {
    Files.writeString(host.release, "altered");
    assertEquals(List.of("download", "failed"), host.gradlew());
    assertTrue(host.output().contains("wrong checksum"), host.output());
    assertFalse(Files.exists(host.release.resolveSibling(Path.of(".gradle/ironvow/gradle-1.0"))));
  }

  @Test
  void failsIfNoGradleStarts() throws Exception {
    host.gradleOnPath(false).releaseStarts(false);
    assertEquals(List.of("path tried", "download", "pinned tried", "failed"), host.gradlew());
    assertTrue(host.output().contains("No Gradle here starts"), host.output());
  }

  @Test
  void fetchesTheReleaseForTheNewestJdkThatItRunsOn() throws Exception {
    assertEquals(List.of("download", "pinned tried", "pinned built"), host.jdk("40.0.1").gradlew());
  }

  @ParameterizedTest
  @ValueSource(strings = {"41", "41.0.2", "41-ea"})
  void namesAJdkThatIsTooNewForTheReleaseAndFetchesNothing(String version) throws Exception {
    assertEquals(List.of("failed"), host.jdk(version).gradlew());
    String message = "JDK 41 is too new for Gradle 1.0. Set JAVA_HOME to a JDK from 17 to 40.";
    assertTrue(host.output().contains(message), host.output());
  }

  @Test
  void runsAGradleOnPathThatStartsOnSoNewAJdk() throws Exception {
    assertEquals(List.of("path tried", "path built"), host.jdk("41").gradleOnPath(true).gradlew());
  }

  @Test
  void namesAMissingJdkAndFetchesNothing() throws Exception {
    host.aptOffers("4.4.1-18", true).command("java", "exit 127");
    assertEquals(List.of("failed"), host.gradlew());
    assertTrue(host.output().contains("Install a JDK 17 or later"), host.output());
  }
}
