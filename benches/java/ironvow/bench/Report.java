package ironvow.bench;

import static ironvow.bench.Subject.BASELINE;
import static ironvow.bench.Subject.IRONVOW;
import static ironvow.bench.Subject.OFFICIAL;
import static ironvow.bench.Subject.SCALA;

import ironvow.bench.Row.Kind;
import ironvow.bench.Row.Timed;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;

/** The report for maintainers: the verdict on each target, and every figure, by row name. */
final class Report {
  private final Settings settings;
  private final List<Results> results;
  private final List<String> failed;

  Report(Settings settings, List<Results> results, List<String> failed) {
    this.settings = settings;
    this.results = results;
    this.failed = failed;
  }

  String markdown(double seconds) {
    return "# Benchmark\n\n"
        + Machine.describe()
        + ".\n\n"
        + describeSettings(seconds)
        + summary()
        + details();
  }

  /** The tables that a run prints. */
  String summary() {
    List<Subject> others = new ArrayList<>(settings.subjects);
    others.removeAll(List.of(IRONVOW, OFFICIAL));
    List<Table> tables =
        List.of(
            judged("Ironvow over the official JAR (less is better)", OFFICIAL, Row::target),
            judged("Ironvow over Scala's Future", SCALA, row -> Rows.LOOP_TARGET),
            judged("Ironvow over the baseline", BASELINE, row -> Rows.BASELINE_TARGET),
            table("Others over the official JAR")
                .columns(others, (line, subject) -> line.ratio(subject).map(Figures::ratio)),
            table("Time or bytes").columns(settings.subjects, Manual::measured),
            table("Cost for an item over that with a hundredth of the items")
                .columns(
                    settings.subjects,
                    (line, subject) -> line.growth(subject, results).map(Figures::ratio)),
            table("Time that tracing adds, against " + Figures.time(Rows.TRACE_TARGET))
                .column("A promise", Manual::addedByTracing)
                .column("Verdict", Report::tracingVerdict));
    return warnings() + tables.stream().map(Table::markdown).collect(Collectors.joining());
  }

  private String warnings() {
    StringBuilder text = new StringBuilder();
    if (settings.mode == Mode.SMOKE) {
      text.append("\n**A smoke run: these figures mean nothing.**\n");
    }
    if (!failed.isEmpty()) {
      text.append("\n**Failed, and left out; see the log: " + String.join(", ", failed) + ".**\n");
    }
    for (Results line : results) {
      if (line.unfinished.containsKey(IRONVOW)) {
        text.append(
            "\n**Ironvow misses %s: %s.**\n"
                .formatted(line.row.id(), line.unfinished.get(IRONVOW)));
      }
    }
    return text.toString();
  }

  private Table judged(String heading, Subject reference, Function<Row, Double> target) {
    Function<Results, Optional<Estimate>> ratio = line -> line.ratio(IRONVOW, reference);
    Function<Results, Optional<Estimate>> targeted =
        line -> ratio.apply(line).filter(any -> !target.apply(line.row).isNaN());
    return table(heading)
        .column("Ratio", line -> ratio.apply(line).map(Figures::ratio))
        .column(
            "At most",
            line -> targeted.apply(line).map(any -> Figures.number(target.apply(line.row))))
        .column(
            "Verdict",
            line -> targeted.apply(line).map(each -> each.verdict(target.apply(line.row))))
        .column(
            "Each set",
            line -> ratio.apply(line).map(any -> list(line.ratios(IRONVOW, reference))));
  }

  private static String list(double[] ratios) {
    return Arrays.stream(ratios)
        .sorted()
        .mapToObj(Figures::number)
        .collect(Collectors.joining(" "));
  }

  private static Optional<String> tracingVerdict(Results line) {
    double[] costs = line.tracingCosts();
    if (costs.length == 0) {
      return Optional.empty();
    }
    // Only a cost that is positive in every set has a logarithm; any other is near zero.
    Estimate cost =
        StatUtils.min(costs) > 0
            ? Estimate.of(costs)
            : new Estimate(StatUtils.max(costs), Double.NaN);
    return Optional.of(cost.verdict(Rows.TRACE_TARGET));
  }

  private String details() {
    return detail("CPU time, and as a multiple of wall time", Report::cpu, Kind.TIME, Kind.EVENT)
        + detail(
            "Events a second",
            (line, subject) -> Figures.number(1e9 / Estimate.of(line.figures(subject)).value()),
            Kind.EVENT)
        + detail(
            "Bytes outside the heap, counted above",
            (line, subject) -> Figures.number(Math.rint(line.detail(subject) * 10) / 10),
            Kind.MEMORY)
        + detail(
            "Time from the launch of the JVM",
            (line, subject) -> Figures.time(line.detail(subject)),
            Kind.START);
  }

  private String detail(String heading, BiFunction<Results, Subject, String> cell, Kind... kinds) {
    return table(heading)
        .columns(
            settings.subjects,
            (line, subject) ->
                line.has(subject) && List.of(kinds).contains(line.row.kind())
                    ? Optional.of(cell.apply(line, subject))
                    : Optional.empty())
        .markdown();
  }

  private static String cpu(Results line, Subject subject) {
    double cpu = line.detail(subject);
    double wall = Estimate.of(line.figures(subject)).value();
    return Figures.time(cpu) + " (" + Figures.number(Math.rint(10 * cpu / wall) / 10) + "×)";
  }

  private String describeSettings(double seconds) {
    List<String> items = new ArrayList<>();
    items.add("Mode: %s, which took %d s".formatted(settings.mode.id(), Math.round(seconds)));
    for (Condition each : Condition.values()) {
      if (settings.rows.stream()
          .anyMatch(row -> row.job() instanceof Timed job && job.condition() == each)) {
        String turn = each.turnMillis == 0 ? "one operation" : each.turnMillis + " ms";
        items.add(
            "%s: %d × %s in each JVM, G1 with %d MB"
                .formatted(each.title, each.rounds, turn, each.heapMegabytes));
      }
    }
    for (Subject subject : settings.subjects) {
      if (subject.isPromiseJar() && subject != Subject.TRACED) {
        items.add(
            settings.jars(subject).stream()
                .map(jar -> Path.of(jar).getFileName().toString())
                .collect(Collectors.joining(", ", subject.title + ": ", "")));
      }
    }
    if (!Forks.INHERITED.isEmpty()) {
      items.add("Added JVM flags: `" + String.join(" ", Forks.INHERITED) + "`");
    }
    items.add("± is the 95% interval over sets of JVMs");
    return items.stream().map(item -> "- " + item + ".\n").collect(Collectors.joining());
  }

  private Table table(String heading) {
    return new Table(heading, results, Row::id);
  }
}
