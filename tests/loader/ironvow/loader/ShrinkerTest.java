package ironvow.loader;

import static org.junit.jupiter.api.Assertions.assertNull;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.ChildJvm.Result;
import ironvow.support.JarContents;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An application and both bundles, put through the real ProGuard and R8. */
@Tag("sweep")
class ShrinkerTest extends HostFixture {
  private static final String WORKS = "42 at -90";
  private static final String APP = ShrunkApp.class.getName();
  private static final String UNUSED = "ironvow/loader/ShrunkApp$Unused.class";
  private static final String KEEP_APP =
      "-keep class " + APP + " { public static void main(java.lang.String[]); }";
  private static final String KEEP_NATIVES =
      "-keepclasseswithmembernames,includedescriptorclasses class * { native <methods>; }";

  private static final int MAJOR_VERSION_OFFSET = 6;
  private static final short JAVA_17 = 61;
  private static Path platform;

  /**
   * Not every JDK has jmods, and a shrinker refuses classes that are newer than itself. So the
   * tools get this runtime's classes in a JAR, marked as those of Java 17.
   */
  @BeforeAll
  static void packThePlatformsClasses() throws IOException {
    Map<String, byte[]> classes = new HashMap<>();
    for (String module : List.of("java.base", "java.logging")) {
      Path folder = Path.of(URI.create("jrt:/" + module));
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
          byte[] type = Files.readAllBytes(file);
          ByteBuffer.wrap(type).putShort(MAJOR_VERSION_OFFSET, JAVA_17);
          classes.put(folder.relativize(file).toString(), type);
        }
      }
    }
    classes.remove("module-info.class");
    platform = JarContents.write(classes, Artifacts.newFolder("platform").resolve("classes.jar"));
  }

  @Test
  void r8FindsTheRulesInTheBundles() throws IOException {
    run(r8(Artifacts.paths("promise", "position"))).assertSuccess().assertPrinted(WORKS);
  }

  /** By itself ProGuard reads no rules from its input. */
  @Test
  void proGuardWorksWithTheRulesIncludedFromTheBundles() throws IOException {
    List<String> rules = new ArrayList<>();
    for (String api : Probe.APIS) {
      String jar = "jar:" + Artifacts.path(api).toUri();
      rules.add("-include '" + jar + "!/META-INF/proguard/org.osgi.util." + api + ".pro'");
    }
    run(proGuard(String.join("\n", rules))).assertSuccess().assertPrinted(WORKS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", KEEP_NATIVES, "-dontobfuscate\n-dontoptimize"})
  void proGuardWithoutTheRulesGetsThemAsTheCure(String rules) throws IOException {
    assertNamesTheRule(run(proGuard("-dontwarn org.osgi.annotation.**\n" + rules)));
  }

  @Test
  void r8WithoutTheRulesGetsThemAsTheCure() throws IOException {
    List<Path> stripped = new ArrayList<>();
    for (String api : Probe.APIS) {
      Map<String, byte[]> entries = JarContents.read(Artifacts.path(api));
      entries.keySet().removeIf(name -> name.startsWith("META-INF/proguard/"));
      stripped.add(JarContents.write(entries, root.resolve(api + ".jar")));
    }
    assertNamesTheRule(run(r8(stripped, "-dontwarn org.osgi.annotation.**")));
  }

  private static void assertNamesTheRule(Result result) {
    result.assertPrinted("a shrinker or obfuscator has", "\"-keep class org.osgi.util.** { *; }\"");
  }

  private Path proGuard(String rules) throws IOException {
    Path out = root.resolve("out.jar");
    List<String> lines = new ArrayList<>(List.of(KEEP_APP, rules));
    for (Path jar : inputs(Artifacts.paths("promise", "position"))) {
      lines.add("-injars '" + jar + "'(**.class,**.so,**.dll,**.dylib,**.pro)");
    }
    lines.add("-outjars '" + out + "'");
    lines.add("-libraryjars '" + platform + "'");
    shrink("proguard", List.of("proguard.ProGuard", "@" + Files.write(root.resolve("pro"), lines)));
    return out;
  }

  private Path r8(List<Path> bundles, String... rules) throws IOException {
    Path out = root.resolve("out.jar");
    Path file = Files.writeString(root.resolve("pro"), KEEP_APP + "\n" + String.join("\n", rules));
    List<String> words =
        new ArrayList<>(List.of("com.android.tools.r8.R8", "--release", "--classfile"));
    words.addAll(List.of("--lib", platform.toString()));
    words.addAll(List.of("--pg-conf", file.toString(), "--output", out.toString()));
    inputs(bundles).forEach(jar -> words.add(jar.toString()));
    shrink("r8", words);
    return out;
  }

  private void shrink(String tool, List<String> words) {
    ChildJvm.launching(words.toArray(new String[0]))
        .classPath(Artifacts.paths(tool))
        .flags("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-da")
        .withoutJniChecks()
        .limit(Duration.ofMinutes(4))
        .run()
        .assertSuccess();
  }

  private List<Path> inputs(List<Path> bundles) throws IOException {
    Map<String, byte[]> app = new HashMap<>();
    for (String entry : List.of(APP.replace('.', '/') + ".class", UNUSED)) {
      app.put(entry, Files.readAllBytes(Artifacts.locationOf(ShrunkApp.class).resolve(entry)));
    }
    List<Path> jars = new ArrayList<>(bundles);
    jars.add(JarContents.write(app, root.resolve("app.jar")));
    jars.addAll(Artifacts.paths("function", "measurement"));
    return jars;
  }

  private Result run(Path shrunk) {
    assertNull(
        JarContents.read(shrunk).get(UNUSED), "The tool has removed what is neither used nor kept");
    return onHost(ChildJvm.of(ShrunkApp.class)).classPath(List.of(shrunk)).run();
  }
}
