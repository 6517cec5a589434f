package ironvow.swaps;

import static ironvow.swaps.Swaps.MAIN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.JarContents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** A program that was compiled against the official JARs, run on ours with no framework. */
class PlainJavaTest {
  private static final String[] OURS = {"promise", "position", "function", "measurement"};

  @Test
  void runsOnTheClassPath() {
    Swaps.assertMainRanOnOurJars(
        runMain(Artifacts.paths("app", "promise", "position", "function", "measurement")));
  }

  @Test
  void runsOnTheModulePath() throws IOException {
    Path folder = Artifacts.newFolder("modules");
    Path module = folder.resolve("app");
    Path declaration =
        Files.writeString(
            folder.resolve("module-info.java"),
            "module app { requires org.osgi.util.promise; requires org.osgi.util.position;"
                + " requires org.osgi.util.function; requires org.osgi.util.measurement; }");
    List<Path> official =
        Artifacts.paths("officialPromise", "officialPosition", "function", "measurement");
    ChildJvm.launching(
            "--module=jdk.compiler/com.sun.tools.javac.Main",
            "--module-path=" + ChildJvm.searchPath(official),
            "-d",
            module.toString(),
            declaration.toString(),
            Swaps.mainSource().toString())
        .javaHome(Artifacts.path("jdk"))
        .run()
        .assertSuccess();

    Swaps.copyInto(folder.resolve("lib"), OURS);
    String output =
        ChildJvm.launching("--module=app/" + MAIN)
            .classPath(List.of())
            .flags(
                "--module-path=" + ChildJvm.searchPath(List.of(module, folder.resolve("lib"))),
                "--enable-native-access=org.osgi.util.promise,org.osgi.util.position")
            .run()
            .assertSuccess()
            .output();
    Swaps.assertMainRanOnOurJars(output);
    assertFalse(output.contains("WARNING"), output);
  }

  @Test
  void runsFromPackagesCopiedIntoAJarWithNoManifest() {
    Map<String, byte[]> entries = new TreeMap<>();
    Artifacts.paths(OURS).forEach(jar -> entries.putAll(JarContents.read(jar)));
    entries.keySet().removeIf(name -> !name.matches("org/osgi/util/\\w+/[^/]+"));
    Path jar = JarContents.write(entries, Artifacts.newFolder("copied").resolve("all.jar"));

    Swaps.assertMainRanOn("all.jar", "all.jar", runMain(List.of(Artifacts.path("app"), jar)));
  }

  @Test
  void runsFromPackagesThatBndCopied() {
    Path jar = Artifacts.path("embedding");
    assertEquals(2, JarContents.read(jar).keySet().stream().filter(this::isLibrary).count());
    String name = jar.getFileName().toString();
    Swaps.assertMainRanOn(name, name, runMain(List.of(jar)));
  }

  private boolean isLibrary(String entry) {
    return entry.matches(".*ironvow-.*\\.(so|dll|dylib)");
  }

  private static String runMain(List<Path> classPath) {
    return ChildJvm.launching(MAIN).classPath(classPath).run().assertSuccess().output();
  }
}
