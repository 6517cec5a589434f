package ironvow.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.ChildJvm.Result;
import ironvow.support.JarContents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.util.promise.Deferred;

/** A JAR that was changed after it was built gets the true cause and cure. */
class RepackagingTest extends HostFixture {
  private static final String FOLDER = "org/osgi/util/promise/";
  private static final String KEEP = "Cure: give ProGuard or R8 the rule \"-keep class org.osgi.";

  private final Map<String, byte[]> entries = JarContents.read(Artifacts.path("promise"));

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void namesARelocation(boolean libraryMoves) {
    // As shading does, this rewrites string constants too. A name of the same length needs no more.
    UnaryOperator<String> move =
        text -> text.replaceAll("org(?=[./]osgi[./]util[./]promise)", "app");
    Map<String, byte[]> moved = new LinkedHashMap<>();
    entries.forEach(
        (name, bytes) -> {
          boolean isClass = name.endsWith(".class");
          moved.put(
              isClass || libraryMoves ? move.apply(name) : name,
              isClass ? edited(bytes, move) : bytes);
        });
    firstUse(moved, "app.osgi.util.promise.Deferred")
        .assertPrinted(
            "relocated from org.osgi.util.promise to app.osgi.util.promise",
            "Cure: exclude org.osgi.util.promise from relocation");
  }

  @Test
  void namesAClassThatWasRemoved() {
    entries.remove(FOLDER + "Engine.class");
    firstUse().assertPrinted(FOLDER + "Engine", "a shrinker or obfuscator has removed", KEEP);
  }

  @ParameterizedTest
  @MethodSource("methodsThatAreFoundByName")
  void namesAMethodThatWasRenamed(String method) {
    // A class file has the length before each name.
    String constant = "\0" + (char) method.length() + method;
    entries.replaceAll(
        (name, bytes) ->
            name.endsWith("/Engine.class") || name.endsWith("/NativeLibrary.class")
                ? edited(bytes, text -> text.replace(constant, constant.toUpperCase()))
                : bytes);
    firstUse().assertPrinted("a shrinker or obfuscator has", KEEP);
  }

  static List<String> methodsThatAreFoundByName() {
    return List.of("subscribe", "bind_" + Artifacts.release().replace('.', '_'));
  }

  @Test
  void namesALibraryThatWasLeftOut() {
    entries.remove(FOLDER + LIBRARY_FILE);
    firstUse()
        .assertPrinted(
            "left out when it was repackaged",
            "Cure: have the build keep the resource " + FOLDER + LIBRARY_FILE);
  }

  @Test
  void tellsABundleForOtherPlatformsFromOneThatLostItsLibraries() {
    String other = PLATFORM.equals("macos-x86_64") ? "macos-aarch64" : "macos-x86_64";
    entries.put(FOLDER + "libironvow-" + other + ".dylib", entries.remove(FOLDER + LIBRARY_FILE));
    firstUse()
        .assertPrinted(
            "only the libraries for " + other,
            "Cure: use a bundle that holds a library for " + PLATFORM);
  }

  @Test
  void namesALibraryThatWasFilteredAsText() {
    entries.compute(
        FOLDER + LIBRARY_FILE, (name, bytes) -> new String(bytes, UTF_8).getBytes(UTF_8));
    firstUse().assertPrinted("was altered", "Cure: have the build keep the resource", "unfiltered");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void namesAJarThatWasDeletedAndWorksOnceItIsBack() throws IOException {
    swapBeforeFirstUse("").assertPrinted("was deleted or moved before its first use");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void namesAJarThatWasReplacedAndWorksOnceItIsBack() throws IOException {
    swapBeforeFirstUse(Artifacts.path("officialPromise").toString())
        .assertPrinted("was replaced before its first use");
  }

  private Result swapBeforeFirstUse(String replacement) throws IOException {
    Path jar = Files.copy(Artifacts.path("promise"), root.resolve("promise.jar"));
    return onHost(ChildJvm.of(Swaps.class, jar.toString(), replacement))
        .classPath(classPathWith(jar, Artifacts.path("position")))
        .run()
        .assertSuccess()
        .assertPrinted("Cure: put the JAR back", "promise works");
  }

  private Result firstUse() {
    return firstUse(entries, Deferred.class.getName());
  }

  private Result firstUse(Map<String, byte[]> content, String type) {
    Path jar = JarContents.write(content, root.resolve("changed.jar"));
    return onHost(ChildJvm.of(Makes.class, type))
        .classPath(classPathWith(jar, Artifacts.path("position")))
        .run()
        .assertPrinted("UnsatisfiedLinkError: Ironvow");
  }

  private static byte[] edited(byte[] bytes, UnaryOperator<String> edit) {
    return edit.apply(new String(bytes, ISO_8859_1)).getBytes(ISO_8859_1);
  }

  static final class Makes {
    public static void main(String[] arguments) throws Exception {
      Class.forName(arguments[0]).getConstructor().newInstance();
    }
  }

  static final class Swaps {
    public static void main(String[] arguments) throws Exception {
      ClassLoader loader = Deferred.class.getClassLoader();
      Path jar = Path.of(arguments[0]);
      Path aside = Files.move(jar, jar.resolveSibling("aside"));
      if (!arguments[1].isEmpty()) {
        Files.copy(Path.of(arguments[1]), jar);
      }
      Probe.report("promise", loader);
      Files.move(aside, jar, StandardCopyOption.REPLACE_EXISTING);
      Probe.report("promise", loader);
    }
  }
}
