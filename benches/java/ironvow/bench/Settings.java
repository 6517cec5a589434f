package ironvow.bench;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The command line: {@code name=value} arguments, of which the last of a name counts. */
final class Settings {
  private static final List<String> NAMES =
      List.of("rows", "subjects", "mode", "ironvow", "official", "out");

  final Mode mode;
  final List<Subject> subjects;
  final List<Row> rows;
  final Path out;
  private final Map<String, String> given = new HashMap<>();

  Settings(String... args) {
    for (String arg : args) {
      String[] pair = arg.split("=", 2);
      if (pair.length < 2 || !NAMES.contains(pair[0])) {
        throw new IllegalArgumentException("'" + arg + "' is not name=value for one of " + NAMES);
      }
      given.put(pair[0], pair[1]);
    }
    mode = choose(given.getOrDefault("mode", "full"), Mode.values(), Mode::id);
    subjects = chooseSubjects();
    rows = chooseRows();
    out = Path.of(given.getOrDefault("out", "build/bench"));
  }

  /** Whether this run measures everything, at full length. */
  boolean isComplete() {
    return mode == Mode.FULL
        && subjects.size() == Subject.values().length
        && rows.size() == Rows.all().size();
  }

  /** The JARs that a subject's forks get on top of the benchmark's own class path. */
  List<String> jars(Subject subject) {
    if (!subject.isPromiseJar()) {
      return List.of();
    }
    List<String> jars = List.of(given.getOrDefault(subject.id(), "").split(File.pathSeparator));
    if (!jars.stream().allMatch(jar -> Files.isRegularFile(Path.of(jar)))) {
      throw new IllegalArgumentException(subject.id() + "= must name JARs that exist: " + jars);
    }
    return jars;
  }

  private List<Subject> chooseSubjects() {
    if (!given.containsKey("subjects")) {
      return List.of(Subject.values());
    }
    return Arrays.stream(given.get("subjects").split(",", -1))
        .map(id -> choose(id, Subject.values(), Subject::id))
        .distinct()
        .sorted()
        .toList();
  }

  private List<Row> chooseRows() {
    Pattern filter = Pattern.compile(given.getOrDefault("rows", ""));
    List<Row> chosen = new ArrayList<>(Rows.all());
    chosen.removeIf(row -> row.subjects().stream().noneMatch(subjects::contains));
    List<String> ids = chosen.stream().map(Row::id).toList();
    chosen.removeIf(row -> !filter.matcher(row.id()).find());
    if (chosen.isEmpty()) {
      throw new IllegalArgumentException("'" + filter + "' matches none of the rows " + ids);
    }
    return chosen;
  }

  private static <T> T choose(String wanted, T[] choices, Function<T, String> id) {
    List<String> ids = Arrays.stream(choices).map(id).toList();
    if (!ids.contains(wanted)) {
      throw new IllegalArgumentException("'" + wanted + "' is none of " + ids);
    }
    return choices[ids.indexOf(wanted)];
  }
}
