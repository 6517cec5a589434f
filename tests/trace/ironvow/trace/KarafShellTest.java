package ironvow.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Artifacts;
import ironvow.support.Command;
import ironvow.support.Eventually;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The command in the released Karaf's own console. */
@Tag("karaf")
class KarafShellTest {
  private final Path home = Artifacts.newFolder("karaf");
  private final Path output = home.resolve("console.txt");
  private PrintStream keyboard;

  @Test
  void commandWorksInKarafsConsole() throws Exception {
    install();
    ProcessBuilder builder = new ProcessBuilder(home.resolve("bin/karaf").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process karaf = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      keyboard = new PrintStream(karaf.getOutputStream(), true);
      // The console opens before the bundle has been deployed.
      Eventually.holds(
          "the command is there",
          () -> {
            keyboard.println("promises");
            return printed().contains("Tracing is off. Usage");
          });
      type("promises on", "Tracing is on.");
      keyboard.println("api = ($.context bundle 'mvn:org.osgi/org.osgi.util.promise/1.3.0')");
      keyboard.println("deferred = (new ($api loadClass org.osgi.util.promise.Deferred))");
      // The console would wait for a future that it is to print.
      keyboard.println("stage = (($deferred getPromise) toCompletionStage); echo made");
      type("promises list", "toCompletionStage at");
      type("promises dot", "n2 -> n1;");
      keyboard.println("cd data");
      type("promises dot graph.dot", "Wrote ");
      assertTrue(Files.exists(home.resolve("data/graph.dot")), this::printed);
      keyboard.println("promises off");
      keyboard.println("waiter = { ($deferred getPromise) getValue }; waiter &");
      Eventually.holds(
          "the waiting job is named",
          () -> {
            keyboard.println("promises why");
            return printed().contains("Cause: nobody has resolved the Deferred");
          });
      type("promises list", "traces the promises that are made from then on");
    } finally {
      karaf.descendants().forEach(ProcessHandle::destroyForcibly);
      karaf.destroyForcibly().waitFor();
    }
  }

  private void type(String line, String answer) {
    keyboard.println(line);
    assertTrue(
        Eventually.within(Eventually.PATIENCE, () -> printed().contains(answer)), this::printed);
  }

  private String printed() {
    try {
      return Files.readString(output, ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void install() throws Exception {
    Command.run("tar", "-xzf", Artifacts.path("karaf"), "--strip-components=1", "-C", home);
    String official = "org.osgi.util.promise/1.3.0/org.osgi.util.promise-1.3.0.jar";
    Files.copy(
        Artifacts.path("promise"), home.resolve("system/org/osgi/" + official), REPLACE_EXISTING);

    // Nothing listens, and nothing is downloaded.
    Path features = home.resolve("etc/org.apache.karaf.features.cfg");
    Files.writeString(
        features, Files.readString(features).replaceAll("(?m)^ +(ssh|management)/.*\\R", ""));
    Files.writeString(home.resolve("etc/custom.properties"), "\nkaraf.shutdown.port=-1\n", APPEND);
    Files.writeString(
        home.resolve("etc/org.ops4j.pax.url.mvn.cfg"),
        """

        org.ops4j.pax.url.mvn.offline=true
        org.ops4j.pax.url.mvn.repositories=${karaf.home.uri}m2@id=none
        org.ops4j.pax.url.mvn.localRepository=${karaf.home}/m2
        """,
        APPEND);

    Files.copy(Artifacts.path("shell"), home.resolve("deploy/shell.jar"));
  }
}
