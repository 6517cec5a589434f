package ironvow.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs a tool that is not a plain JVM, and fails the test unless it succeeds. */
public final class Command {
  /** Enough for a build of the engine from nothing on a busy machine. */
  private static final long PATIENCE_MINUTES = 15;

  private Command() {}

  /** Returns what it wrote on either stream. */
  public static String run(Object... words) throws IOException, InterruptedException {
    return runIn(Artifacts.path("scratch"), Map.of(), words);
  }

  /** Runs it in that folder, with these variables added to the environment. */
  public static String runIn(Path folder, Map<String, ?> variables, Object... words)
      throws IOException, InterruptedException {
    Path log = Artifacts.newFolder("command").resolve("output.txt");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    variables.forEach((name, value) -> builder.environment().put(name, value.toString()));
    Process process = builder.start();
    boolean ended;
    try {
      process.getOutputStream().close();
      ended = process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    String output = new String(Files.readAllBytes(log), UTF_8);
    assertTrue(ended, () -> builder.command() + " did not end:\n" + output);
    assertEquals(0, process.exitValue(), () -> builder.command() + " failed:\n" + output);
    return output;
  }
}
