package ironvow.platforms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.JarContents;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cyclonedx.Version;
import org.cyclonedx.exception.ParseException;
import org.cyclonedx.model.Bom;
import org.cyclonedx.model.Component;
import org.cyclonedx.model.Dependency;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bill of materials, as CycloneDX's own library reads it. */
@Tag("dist")
class SbomTest {
  private final Path folder = Artifacts.path("dist").getParent();
  private final File file = folder.resolve("ironvow-" + Artifacts.release() + ".cdx.json").toFile();
  private final Bom bom;

  SbomTest() throws ParseException {
    bom = new JsonParser().parse(file);
  }

  @Test
  void followsTheSchema() throws Exception {
    assertEquals(List.of(), new JsonParser().validate(file, Version.VERSION_15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"org.osgi.util.promise", "org.osgi.util.position", "ironvow.shell"})
  void identifiesEachBundleByItsChecksum(String name) throws Exception {
    Path jar = folder.resolve(name + "-" + Artifacts.release() + ".jar");
    assertEquals(ReleaseTest.sha256(jar), component(name).getHashes().get(0).getValue());
  }

  @ParameterizedTest
  @ValueSource(strings = {"promise", "position"})
  void eachBundleLeadsToTheEngineAndToAllThatItsNoticesList(String api) {
    Set<String> listed = new TreeSet<>(Set.of("ironvow " + Artifacts.release()));
    byte[] index = JarContents.read(Artifacts.path(api)).get("META-INF/notices/INDEX.txt");
    new String(index, UTF_8).lines().skip(2).forEach(row -> listed.add(row.split(" \\(")[0]));

    Set<String> reached = new TreeSet<>();
    collectDependencies(component("org.osgi.util." + api).getBomRef(), reached);
    assertEquals(
        listed,
        bom.getComponents().stream()
            .filter(part -> reached.contains(part.getBomRef()))
            .map(part -> part.getName() + " " + part.getVersion())
            .collect(Collectors.toSet()));
  }

  /** The first is linked on every platform, the second on Unix and the third on Windows. */
  @ParameterizedTest
  @ValueSource(strings = {"combine", "libc", "windows-link"})
  void namesACrateAsScannersDo(String name) {
    Component crate = component(name);
    assertEquals("pkg:cargo/" + name + "@" + crate.getVersion(), crate.getPurl());
    assertTrue(crate.getLicenses().getExpression().getValue().contains("MIT"));
  }

  private Component component(String name) {
    return bom.getComponents().stream().filter(it -> it.getName().equals(name)).findAny().get();
  }

  private void collectDependencies(String ref, Set<String> reached) {
    Dependency user =
        bom.getDependencies().stream().filter(it -> it.getRef().equals(ref)).findAny().get();
    for (Dependency used : user.getDependencies()) {
      if (reached.add(used.getRef())) {
        collectDependencies(used.getRef(), reached);
      }
    }
  }
}
