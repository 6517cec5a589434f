package ironvow.swaps;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.junit.jupiter.api.Assertions.assertFalse;

import ironvow.support.Artifacts;
import ironvow.support.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The released Karaf with our bundle in place of the official one. The example stops it. */
@Tag("karaf")
class KarafTest {
  private final Path home = Artifacts.newFolder("karaf");

  @ParameterizedTest
  @ValueSource(strings = {"felix", "equinox"})
  void bootsAndRunsAComponentOnItsScrFeature(String framework) throws Exception {
    Command.run("tar", "-xzf", Artifacts.path("karaf"), "--strip-components=1", "-C", home);
    stayOffTheNetwork();
    addScrFeature();
    append("custom.properties", "karaf.framework=" + framework);
    Swaps.copyInto(home.resolve("deploy"), "measurement", "position", "gps");

    Map<String, ?> variables =
        Map.of("KARAF_HOME", home, "JAVA_HOME", System.getProperty("java.home"));
    Command.runIn(Artifacts.path("checkout"), variables, "sh", "-ec", Swaps.recipe("Apache Karaf"));
    Swaps.assertGpsExampleRanOnOurBundles(
        Command.runIn(home, variables, home.resolve("bin/karaf"), "server"));

    String log = Files.readString(home.resolve("data/log/karaf.log"));
    assertFalse(log.contains("| ERROR |"), log);
  }

  /** Leaves out the two features that listen, the shutdown port, and every remote repository. */
  private void stayOffTheNetwork() throws IOException {
    editBootFeatures("(?m)^ +(ssh|management)/.*\\R", "");
    append("custom.properties", "karaf.shutdown.port=-1");
    append("org.ops4j.pax.url.mvn.cfg", "org.ops4j.pax.url.mvn.offline=true");
    append(
        "org.ops4j.pax.url.mvn.cfg",
        "org.ops4j.pax.url.mvn.repositories=${karaf.home.uri}m2@id=none");
    append("org.ops4j.pax.url.mvn.cfg", "org.ops4j.pax.url.mvn.localRepository=${karaf.home}/m2");
  }

  private void addScrFeature() throws IOException {
    editBootFeatures("featuresBoot = ", "$0scr, ");
    addToSystemRepository("org/apache/felix", "karafScr");
    // The feature's add-ons for JMX and the consoles are optional, and would be downloaded.
    Files.writeString(
        home.resolve("etc/org.apache.karaf.features.xml"),
        """
        <featuresProcessing xmlns="http://karaf.apache.org/xmlns/features-processing/v1.0.0">
          <blacklistedBundles>
            <bundle>mvn:org.apache.karaf.scr/*</bundle>
            <bundle>mvn:org.apache.felix/org.apache.felix.inventory</bundle>
            <bundle>mvn:org.apache.felix/org.apache.felix.webconsole.plugins.ds</bundle>
          </blacklistedBundles>
        </featuresProcessing>
        """);
    addToSystemRepository("org/osgi", "component");
  }

  private void addToSystemRepository(String group, String artifact) throws IOException {
    String[] nameAndVersion = Artifacts.path(artifact).getFileName().toString().split("-|\\.jar$");
    Swaps.copyInto(home.resolve(Path.of("system/" + group, nameAndVersion)), artifact);
  }

  private void editBootFeatures(String pattern, String replacement) throws IOException {
    Path file = home.resolve("etc/org.apache.karaf.features.cfg");
    Files.writeString(file, Files.readString(file).replaceAll(pattern, replacement));
  }

  private void append(String file, String line) throws IOException {
    Files.writeString(home.resolve("etc").resolve(file), "\n" + line + "\n", APPEND);
  }
}
