package ironvow.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.ChildJvm.Result;
import ironvow.support.JarContents;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The property {@code ironvow.library}. */
class NamedLibraryTest extends HostFixture {
  private final Path library = Artifacts.path("library");

  @Test
  void loadsTheFileWhereItIs() {
    assertBothFrom(
        "ironvow.library (" + library + ")", naming(library).property("java.io.tmpdir", missing));
  }

  @Test
  void takesARelativePath() {
    Path name = library.getFileName();
    assertBothFrom(
        "ironvow.library (" + name + ")",
        naming(name).property("user.dir", null).directory(library.getParent()));
  }

  @Test
  void countsAnEmptyValueAsUnset() {
    assertBothFrom(copiedTo("java.io.tmpdir", temp), naming(""));
  }

  @Test
  void triesNothingElseWhenTheFileIsMissing() {
    Result result =
        assertBothFail(
            naming(missing),
            "(" + missing + "): there is no such file",
            "Cure: set ironvow.library");
    assertNotPrinted(result, "Bundle-NativeCode");
    assertNotPrinted(result, "java.io.tmpdir");
  }

  @Test
  void refusesAFolder() {
    assertBothFail(naming(temp), "there is no such file");
  }

  @Test
  void refusesAFileThatIsNoLibrary() throws IOException {
    Path text =
        Files.writeString(root.resolve(LIBRARY_FILE), "This is not a library.\n".repeat(10));
    assertBothFail(naming(text), "ironvow.library (" + text + "): ");
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 100_000})
  @EnabledOnOs(OS.LINUX)
  void refusesATruncatedLibraryWithoutCrashing(int length) throws IOException {
    Path part =
        Files.write(root.resolve(LIBRARY_FILE), Arrays.copyOf(Files.readAllBytes(library), length));
    assertBothFail(naming(part), "the file is truncated");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void refusesALibraryForAnotherProcessor() throws IOException {
    byte[] bytes = Files.readAllBytes(library);
    // The ELF header's machine, set to IBM S/390.
    bytes[18] = 22;
    Path foreign = Files.write(root.resolve(LIBRARY_FILE), bytes);
    assertBothFail(naming(foreign), "this release's " + PLATFORM + " library");
  }

  @Test
  void refusesSomebodyElsesLibrary() {
    Path other =
        Path.of(System.getProperty("sun.boot.library.path"), System.mapLibraryName("prefs"));
    assertBothFail(naming(other), "loaded but could not be bound");
  }

  @Test
  void refusesALibraryOfAnotherRelease() {
    String other = Artifacts.release().replaceAll("[0-9]", "9");
    Map<String, byte[]> entries = JarContents.read(Artifacts.path("promise"));
    entries.replaceAll((name, bytes) -> name.endsWith(".class") ? relabelled(bytes, other) : bytes);
    Path promise = JarContents.write(entries, root.resolve("other.jar"));

    naming(library)
        .classPath(classPathWith(promise, Artifacts.path("position")))
        .run()
        .assertPrinted(
            "promise failed",
            "library is of release " + Artifacts.release(),
            "classes are of " + other,
            "position works");
  }

  @Test
  void loadsACopyWhenAnotherClassLoaderHoldsTheFile() throws IOException {
    onHost(ChildJvm.of(TwoLoaders.class))
        .property("ironvow.library", library)
        .run()
        .assertSuccess()
        .assertPrinted(
            "from ironvow.library (" + library, "from " + library + ", copied to java.io.tmpdir");
    if (!OS.WINDOWS.isCurrentOs()) {
      assertEquals(List.of(), contentsOf(temp));
    }
  }

  @Test
  void triesAgainOnceTheRightFileIsNamed() {
    Path other =
        Path.of(System.getProperty("sun.boot.library.path"), System.mapLibraryName("prefs"));
    ChildJvm jvm = onHost(ChildJvm.of(Corrected.class, missing.toString(), other.toString()));
    assertBothFrom("ironvow.library (" + library + ")", jvm)
        .assertPrinted("there is no such file", "loaded but could not be bound");
  }

  /** A class as another release would have it, in its constants and in its entry point's name. */
  private static byte[] relabelled(byte[] type, String other) {
    return new String(type, ISO_8859_1)
        .replace(Artifacts.release(), other)
        .replace(Artifacts.release().replace('.', '_'), other.replace('.', '_'))
        .getBytes(ISO_8859_1);
  }

  private ChildJvm naming(Object file) {
    return probe().property("ironvow.library", file);
  }

  static final class Corrected {
    public static void main(String[] wrongFiles) throws Exception {
      for (String file : wrongFiles) {
        System.setProperty("ironvow.library", file);
        Probe.report("promise", Corrected.class.getClassLoader());
      }
      System.setProperty("ironvow.library", Artifacts.path("library").toString());
      Probe.main(new String[0]);
    }
  }

  static final class TwoLoaders {
    public static void main(String[] arguments) throws Exception {
      Probe.report("promise", TwoLoaders.class.getClassLoader());
      Probe.report("promise", new URLClassLoader(Probe.jars(), null));
    }
  }
}
