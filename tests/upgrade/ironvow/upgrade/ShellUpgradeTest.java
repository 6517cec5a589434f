package ironvow.upgrade;

import static ironvow.support.Gogo.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.Osgi;
import java.lang.ref.Reference;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;

/** The shell bundle and the Promise bundle, where one is of the release that first had a shell. */
class ShellUpgradeTest {
  private final Path released =
      Artifacts.paths("earlier").stream()
          .filter(folder -> folder.endsWith("release-ea95a99"))
          .findFirst()
          .orElseThrow();

  @Test
  void releasedShellWorksOnThisPromiseBundle() throws Exception {
    try (Osgi osgi = Osgi.start(Osgi.Kind.FELIX)) {
      Bundle gogo = osgi.startBundles("gogo", "function", "promise").get(0);
      Bundle shell = osgi.install(released.resolve("ironvow.shell-0.1.0.jar"));
      shell.start();
      useTheFirstCommands(gogo, shell);
    }
  }

  @Test
  void thisShellWorksOnTheReleasedPromiseBundleAndSaysWhatThatLacks() throws Exception {
    try (Osgi osgi = Osgi.start(Osgi.Kind.FELIX)) {
      osgi.install(released.resolve("org.osgi.util.promise-0.1.0.jar"));
      var bundles = osgi.startBundles("gogo", "function", "shell");
      useTheFirstCommands(bundles.get(0), bundles.get(2));
      assertHas(run(bundles.get(0), "promises why"), "Ironvow 0.1.0, which cannot tell why");
    }
  }

  private static void useTheFirstCommands(Bundle gogo, Bundle shell) throws Exception {
    assertHas(run(gogo, "promises"), "Tracing is off.");
    assertEquals("Tracing is on.", run(gogo, "promises on"));
    Class<?> type = shell.loadClass("org.osgi.util.promise.Deferred");
    Object deferred = type.getConstructor().newInstance();
    assertHas(run(gogo, "promises list"), "1  Deferred at ironvow.upgrade.ShellUpgradeTest");
    assertHas(run(gogo, "promises dot"), "n1 [label=\"Deferred at ironvow.upgrade.");
    assertEquals("Tracing is off.", run(gogo, "promises off"));
    Reference.reachabilityFence(deferred);
  }

  private static void assertHas(String answer, String part) {
    assertTrue(answer.contains(part), answer);
  }
}
