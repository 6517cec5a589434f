package ironvow.bench;

import ironvow.bench.Row.Kind;
import ironvow.bench.Row.Pace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The results as Markdown tables. */
final class Report {
  private static final String NONE = "-";

  private final Settings settings;
  private final List<Results> results;
  private final StringBuilder text = new StringBuilder();

  Report(Settings settings, List<Results> results) {
    this.settings = settings;
    this.results = results;
  }

  String markdown(List<String> failed) {
    text.append("# Benchmark\n\n").append(Machine.describe()).append(".\n\n");
    if (settings.mode == Mode.SMOKE) {
      text.append("**A smoke run: these figures mean nothing.**\n\n");
    }
    if (!failed.isEmpty()) {
      text.append("**Failed, and left out: ").append(String.join(", ", failed)).append(".**\n\n");
    }
    describeSettings();
    ratios();
    bySubject("Wall time, or bytes", results, Report::figure);
    bySubject(
        "CPU time of the whole process, and as a multiple of wall time",
        only(Kind.OPERATION, Kind.ITEM, Kind.EVENT),
        Report::cpu);
    bySubject(
        "Events a second",
        only(Kind.EVENT),
        (result, subject) -> {
          Estimate nanos = Estimate.of(result.figures(subject));
          return Figures.number(1e9 / nanos.value()) + Figures.error(nanos);
        });
    bySubject(
        "Bytes outside the heap, counted above",
        only(Kind.MEMORY),
        (result, subject) -> Figures.number(Math.rint(result.detail(subject) * 10) / 10));
    bySubject(
        "Time from the launch of the JVM",
        only(Kind.START),
        (result, subject) -> Figures.time(result.detail(subject)));
    bySubject(
        "Cost at 1,000,000 over cost at 10,000",
        results.stream().filter(result -> smaller(result).isPresent()).toList(),
        (many, subject) ->
            Figures.ratio(
                Estimate.ratio(
                    many.figures(subject), smaller(many).orElseThrow().figures(subject))));
    return text.toString();
  }

  private void describeSettings() {
    Mode mode = settings.mode;
    text.append(
        "- Mode: %s. JMH forks: %d for each Promise JAR on a target row, else %d.\n"
            .formatted(mode.id(), mode.targetForks, mode.otherForks));
    for (Pace pace : Pace.values()) {
      text.append(
          "- %s: %d ms of warm-up, %d ms measured, G1 with %d MB.\n"
              .formatted(
                  pace.title,
                  mode.millis(pace.warmMillis),
                  mode.millis(pace.measureMillis),
                  pace.heapMegabytes));
    }
    for (Row row : settings.rows) {
      if (row.job() instanceof Row.Program) {
        text.append(
            "- %s, JVMs for each subject: %d.\n"
                .formatted(row.title(), mode.forks(row, Subject.IRONVOW)));
      }
    }
    for (Subject subject : settings.subjects) {
      if (subject.isPromiseJar()) {
        String names =
            settings.jars(subject).stream()
                .map(jar -> Path.of(jar).getFileName().toString())
                .collect(Collectors.joining(", "));
        text.append("- ").append(subject.title).append(": ").append(names).append(".\n");
      }
    }
    if (!Forks.INHERITED.isEmpty()) {
      text.append("- Added JVM flags: `").append(String.join(" ", Forks.INHERITED)).append("`.\n");
    }
    text.append("- On default rows CompletableFuture (async forms) and Guava get a ForkJoinPool");
    text.append(" with a thread a core, two at least.\n- ± is the 95% interval over forks.\n");
  }

  private void ratios() {
    List<Subject> others = new ArrayList<>(settings.subjects);
    others.remove(Subject.OFFICIAL);
    List<String> head = titles(others);
    head.addAll(List.of("Ironvow's target", "Verdict"));
    table(
        "Time or memory over the official JAR's (less is better)",
        head,
        results.stream()
            .filter(result -> others.stream().anyMatch(other -> result.ratio(other).isPresent()))
            .toList(),
        result -> {
          List<String> cells = new ArrayList<>();
          others.forEach(other -> cells.add(result.ratio(other).map(Figures::ratio).orElse(NONE)));
          Row row = result.row;
          Optional<Estimate> judged = result.ratio(Subject.IRONVOW).filter(any -> row.hasTarget());
          cells.add(row.hasTarget() ? Figures.number(row.target()) : NONE);
          cells.add(judged.map(ratio -> ratio.verdict(row.target())).orElse(NONE));
          return cells;
        });
  }

  private static String figure(Results result, Subject subject) {
    Estimate estimate = Estimate.of(result.figures(subject));
    double value = estimate.value();
    boolean bytes = result.row.kind() == Kind.MEMORY;
    return (bytes ? Figures.number(value) + " B" : Figures.time(value)) + Figures.error(estimate);
  }

  private static String cpu(Results result, Subject subject) {
    double cpu = result.detail(subject);
    double wall = Estimate.of(result.figures(subject)).value();
    return Figures.time(cpu) + " (" + Figures.number(Math.rint(10 * cpu / wall) / 10) + "×)";
  }

  private List<Results> only(Kind... kinds) {
    return results.stream().filter(result -> List.of(kinds).contains(result.row.kind())).toList();
  }

  /** The row with 10,000 items that goes with one with 1,000,000. */
  private Optional<Results> smaller(Results many) {
    String id = many.row.id().replace(Rows.MANY, Rows.FEW);
    return results.stream().filter(few -> few != many && few.row.id().equals(id)).findAny();
  }

  private void bySubject(
      String heading, List<Results> lines, BiFunction<Results, Subject, String> cell) {
    List<Subject> columns =
        settings.subjects.stream()
            .filter(subject -> lines.stream().anyMatch(line -> line.has(subject)))
            .toList();
    table(
        heading,
        titles(columns),
        lines,
        line ->
            columns.stream().map(each -> line.has(each) ? cell.apply(line, each) : NONE).toList());
  }

  private void table(
      String heading,
      List<String> head,
      List<Results> lines,
      Function<Results, List<String>> cells) {
    if (lines.isEmpty()) {
      return;
    }
    text.append("\n## ").append(heading).append("\n\n");
    line("Workload", head);
    line("---", Collections.nCopies(head.size(), "---:"));
    lines.forEach(result -> line(result.row.title(), cells.apply(result)));
  }

  private void line(String first, List<String> rest) {
    text.append("| ").append(first).append(" | ").append(String.join(" | ", rest)).append(" |\n");
  }

  private static List<String> titles(List<Subject> subjects) {
    return new ArrayList<>(subjects.stream().map(subject -> subject.title).toList());
  }
}
