package ironvow.loader;

import ironvow.support.Artifacts;
import ironvow.support.ChildJvm;
import ironvow.support.ChildJvm.Result;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.osgi.util.position.Position;
import org.osgi.util.promise.PromiseFactory;

/** JVMs that restrict native code: by the flags of JDK 24 and later, or by a security manager. */
class RestrictedJvmTest extends HostFixture {
  private static final String DENY = "--illegal-native-access=deny";

  /** As in docs/loading.md. */
  private static final String PERMISSIONS =
      """
      permission java.lang.RuntimePermission "loadLibrary.*";
      permission java.lang.RuntimePermission "accessUserInformation";
      permission java.util.PropertyPermission "*", "read";
      permission java.io.FilePermission "<<ALL FILES>>", "read";
      permission java.io.FilePermission "${java.io.tmpdir}${/}-", "write,delete";
      """;

  @Test
  void jdk25WarnsButLoadsWithoutAFlag() {
    assertBothFrom(LIBRARY_FILE, probe().javaHome(JDK_25))
        .assertPrinted("WARNING: A restricted method");
  }

  @Test
  void theFlagSilencesTheWarningAndLiftsADenial() {
    ChildJvm jvm = probe().javaHome(JDK_25).flags(DENY, "--enable-native-access=ALL-UNNAMED");
    assertNotPrinted(assertBothFrom(LIBRARY_FILE, jvm), "WARNING");
  }

  @Test
  void aDenialEndsTheSearchAndNamesTheFlag() {
    Result result =
        assertBothFail(
            probe().javaHome(JDK_25).flags(DENY),
            "Cure: start the JVM with --enable-native-access=ALL-UNNAMED.");
    assertNotPrinted(result, "user.home");
  }

  @Test
  void aDenialOnTheModulePathNamesTheModule() {
    String modules =
        ChildJvm.searchPath(Artifacts.paths("promise", "position", "function", "measurement"));
    ChildJvm jvm =
        probe()
            .javaHome(JDK_25)
            .flags(DENY, "--module-path", modules, "--add-modules=ALL-MODULE-PATH")
            .classPath(List.of(Artifacts.locationOf(Probe.class)));
    assertBothFail(
        jvm,
        "--enable-native-access=org.osgi.util.promise.",
        "--enable-native-access=org.osgi.util.position.");
  }

  @Test
  @EnabledForJreRange(maxVersion = 23)
  void loadsWithItsOwnPermissionsForACallerThatHasNone() throws IOException {
    underPolicy(PERMISSIONS).assertSuccess();
  }

  @Test
  @EnabledForJreRange(maxVersion = 23)
  void namesThePermissionThatItLacks() throws IOException {
    underPolicy(PERMISSIONS.replace("loadLibrary.*", "loadLibrary.other"))
        .assertPrinted(
            "UnsatisfiedLinkError: Ironvow",
            "access denied (\"java.lang.RuntimePermission\" \"loadLibrary.",
            "Cure: grant");
  }

  @Test
  @EnabledForJreRange(maxVersion = 23)
  void givesTheLoadersErrorWithNoPermissionsAtAll() throws IOException {
    underPolicy("").assertPrinted("UnsatisfiedLinkError: Ironvow", "Cure: grant");
  }

  @Test
  @EnabledForJreRange(maxVersion = 23)
  void needsOnlyToLoadByNameWhereTheClassLoaderOffersTheLibrary() throws IOException {
    String all = "permission java.security.AllPermission;";
    String container =
        grant(Artifacts.locationOf(Probe.class), all)
            + grant(Artifacts.locationOf(Artifacts.class), all);
    String byName =
        "permission java.lang.RuntimePermission \"loadLibrary.ironvow-" + PLATFORM + "\";";
    String policy = container + grant(Artifacts.path("position"), byName);
    run(InContainer.class, policy)
        .assertSuccess()
        .assertPrinted("position works, from Bundle-NativeCode");
  }

  private Result underPolicy(String permissions) throws IOException {
    return run(
        Unprivileged.class,
        grant(Artifacts.path("promise"), permissions)
            + grant(Artifacts.path("position"), permissions));
  }

  private static String grant(Path code, String permissions) {
    return "grant codeBase \"" + code.toUri() + "\" {\n" + permissions + "};\n";
  }

  private Result run(Class<?> main, String grants) throws IOException {
    return onHost(ChildJvm.of(main))
        .flags("-Djava.security.manager")
        .property("java.security.policy", Files.writeString(root.resolve("policy"), grants))
        .run();
  }

  /** Stands in for a framework with security turned on. */
  static final class InContainer {
    public static void main(String[] arguments) throws Exception {
      String library = Artifacts.path("library").toString();
      Probe.report(
          "position",
          new URLClassLoader(Probe.jars(), null) {
            @Override
            protected String findLibrary(String name) {
              return library;
            }
          });
    }
  }

  static final class Unprivileged {
    public static void main(String[] arguments) throws Exception {
      new Position(null, null, null, null, null);
      int value =
          new PromiseFactory(PromiseFactory.inlineExecutor())
              .resolved(1)
              .map(one -> one + 1)
              .getValue();
      System.exit(value == 2 ? 0 : 1);
    }
  }
}
