package ironvow.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.BuildersHome;
import ironvow.support.JarContents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;
import org.osgi.framework.Version;

@ParameterizedClass
@CsvSource({"promise, officialPromise", "position, officialPosition"})
class BundleTest {
  @Parameter(0)
  String api;

  @Parameter(1)
  String official;

  @Test
  void hasTheOfficialApiAndIdentity() throws IOException {
    assertEquals(
        "", String.join("\n", Surface.differences(Artifacts.path(official), Artifacts.path(api))));
  }

  @Test
  void namesTheReleaseInItsVersionAndOutranksTheOfficialBundle() throws IOException {
    Version ours = new Version(header(api, "Bundle-Version"));
    assertEquals(Artifacts.qualifier(), ours.getQualifier());
    assertTrue(ours.compareTo(new Version(header(official, "Bundle-Version"))) > 0);
  }

  @Test
  void requiresOnlyTheJavaThatTheOfficialPromiseBundleDoes() throws IOException {
    assertEquals(
        header("officialPromise", "Require-Capability"), header(api, "Require-Capability"));
  }

  @Test
  void isJava8BytecodeWithinTheCompactProfile() {
    Set<String> used = new TreeSet<>();
    Remapper collector =
        new Remapper() {
          @Override
          public String map(String name) {
            used.add(name.substring(0, name.lastIndexOf('/')).replace('/', '.'));
            return name;
          }
        };
    contents()
        .forEach(
            (name, bytes) -> {
              if (name.endsWith(".class")) {
                ClassNode type = new ClassNode();
                new ClassReader(bytes).accept(new ClassRemapper(type, collector), 0);
                assertEquals(Opcodes.V1_8, type.version, name);
              }
            });
    assertTrue(used.contains("java.lang"));
    used.removeAll(Object.class.getModule().getPackages());
    used.removeIf(name -> name.startsWith("org.osgi.") || name.equals("java.util.logging"));
    assertEquals(Set.of(), used);
  }

  @Test
  void declaresEachLibraryInItsPackageFolderAndResolvesAnywhere() throws IOException {
    String header = header(api, "Bundle-NativeCode");
    Pattern library = Pattern.compile("org/osgi/util/" + api + "/[^/;]+\\.(so|dll|dylib)");
    List<String> declared =
        library.matcher(header).results().map(MatchResult::group).sorted().toList();
    assertFalse(declared.isEmpty());
    assertEquals(
        declared,
        contents().keySet().stream()
            .filter(name -> !name.endsWith(".class") && !name.startsWith("META-INF/"))
            .sorted()
            .toList());
    assertTrue(header.endsWith(",*"), header);
  }

  @Test
  void holdsTheLicence() throws IOException {
    Path licence = Artifacts.path("licence");
    assertArrayEquals(Files.readAllBytes(licence), contents().get("META-INF/LICENSE"));
  }

  @Test
  void holdsNoPathIntoTheBuildersHome() {
    contents().forEach(BuildersHome::assertAbsent);
  }

  private Map<String, byte[]> contents() {
    return JarContents.read(Artifacts.path(api));
  }

  private static String header(String jar, String name) throws IOException {
    return Surface.headersOf(Artifacts.path(jar)).getValue(name);
  }
}
