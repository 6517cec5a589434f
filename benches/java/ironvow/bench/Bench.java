package ironvow.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;

/** Measures the chosen rows, prints the report, and saves it with its chart. */
public final class Bench {
  private Bench() {}

  /** Takes the arguments that benches/README.md lists. Exits with 1 if a row failed. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Settings settings;
    try {
      settings = new Settings(args);
      settings.subjects.forEach(settings::jars);
    } catch (IllegalArgumentException e) {
      System.err.println("bench: " + e.getMessage());
      System.exit(2);
      return;
    }
    System.exit(run(settings) ? 0 : 1);
  }

  private static boolean run(Settings settings) throws IOException, InterruptedException {
    // A short run must not overwrite the figures of a complete one.
    String name = settings.isComplete() ? "jdk" + Runtime.version().feature() : "partial";
    Path out = Files.createDirectories(settings.out);
    Path logFile = out.resolve(name + ".log");
    List<Results> results = new ArrayList<>();
    List<String> failed = new ArrayList<>();
    try (PrintStream log = new PrintStream(logFile.toFile(), StandardCharsets.UTF_8);
        Forks forks = new Forks(settings, log)) {
      for (Row row : settings.rows) {
        long start = System.nanoTime();
        try {
          results.add(measure(row, settings, forks));
          System.err.printf("%-20s %5.1f s%n", row.id(), (System.nanoTime() - start) / 1e9);
        } catch (IOException | RunnerException e) {
          failed.add(row.id());
          System.err.println(row.id() + " failed: " + e.getMessage() + "; see " + logFile);
        }
      }
    }
    String report = new Report(settings, results).markdown(failed);
    Files.writeString(out.resolve(name + ".md"), report);
    Files.writeString(out.resolve(name + ".svg"), new Chart(results).svg());
    System.out.writeBytes(("\n" + report + "\n").getBytes(StandardCharsets.UTF_8));
    System.out.println("Saved " + out.resolve(name) + ".md, .svg and .log");
    return failed.isEmpty();
  }

  /** Runs rounds of one fork a subject, turning the order round each time so that drift cancels. */
  private static Results measure(Row row, Settings settings, Forks forks)
      throws IOException, InterruptedException, RunnerException {
    Results results = new Results(row);
    List<Subject> order = new ArrayList<>(settings.subjects);
    order.retainAll(row.subjects());
    for (int round = 1; !order.isEmpty(); round++) {
      for (Subject subject : order) {
        results.add(subject, forks.run(row, subject));
      }
      int done = round;
      order.removeIf(subject -> settings.mode.forks(row, subject) == done);
      Collections.reverse(order);
    }
    return results;
  }
}
