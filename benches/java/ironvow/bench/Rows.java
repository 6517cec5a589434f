package ironvow.bench;

import static ironvow.bench.Row.Pace.LONG;
import static ironvow.bench.Row.Pace.MANY_STAGES;
import static ironvow.bench.Row.Pace.MANY_TIMERS;
import static ironvow.bench.Row.Pace.SHORT;

import ironvow.bench.Row.Job;
import ironvow.bench.Row.Kind;
import ironvow.bench.Row.Pace;
import ironvow.bench.Row.Program;
import ironvow.bench.Row.Timed;
import java.util.ArrayList;
import java.util.List;

/** Everything that is measured, in the order of the report. */
final class Rows {
  /** How the ids of a pair of rows end, whose cost an item should be level. */
  static final String FEW = "-10k";

  static final String MANY = "-1m";

  private static final List<Subject> EVERY = List.of(Subject.values());
  private static final List<Subject> JARS = List.of(Subject.IRONVOW, Subject.OFFICIAL);

  private final List<Row> rows = new ArrayList<>();

  private Rows() {}

  static List<Row> all() {
    Rows table = new Rows();
    table.addTargets();
    table.addOthers();
    return table.rows;
  }

  private void addTargets() {
    pooled("chain", "10 maps on a pending promise, resolve, wait", "chain", 10, 0.2);
    pooled("fan", "100 maps on one promise, resolve, wait for each", "fan", 100, 0.2);
    pooled("submit", "1,000 submits, all, wait", "submits", 1000, 0.2);
    pooled("timeout", "arm a timeout, resolve, read", "timeouts", 1, 0.8);
    inline("resolved", "10 maps on a resolved promise", "resolvedChain", 10, 0.75);
    inline("deferred", "deferred, resolve, read", "deferred", 1, 1.4);
    inline("chain", "10 maps on a pending promise, resolve", "chain", 10, 1.4);
    inline("fan", "100 maps on one promise, resolve", "fan", 100, 1.8);
    // This collector needs no native tables that grow with the heap, and leaves no dead objects.
    List<String> exactHeap =
        List.of(
            "-XX:+UseSerialGC",
            "-XX:MarkSweepDeadRatio=0",
            "-XX:+AlwaysPreTouch",
            "-Xms512m",
            "-Xmx512m",
            "-Xmn256m",
            "-XX:TieredStopAtLevel=1");
    Job footprint = new Program("Footprint", exactHeap, 3);
    String title = "Bytes kept by a pending deferred with one map";
    rows.add(new Row("memory", title, Kind.MEMORY, footprint, EVERY, 0.4));
  }

  private void addOthers() {
    Job events = new Timed("Events.publish", false, 1000, LONG);
    add("pushstream", "PushStream, an event", Kind.EVENT, events, JARS);
    Job apart = new Timed("Stages.chainsApart", true, 10, LONG);
    add("threads-apart", "Two threads, separate promises: 10 maps", Kind.OPERATION, apart, JARS);
    Job shared = new Timed("Stages.fanShared", true, 40_000, LONG);
    add("threads-shared", "Two threads, one promise: a map", Kind.ITEM, shared, JARS);
    Job first = new Program("FirstPromise", List.of(), 8);
    add("first-promise", "First promise in a new JVM", Kind.START, first, EVERY);
    Job inRange = new Timed("Positions.inRange", true, 1, SHORT);
    add("position-in-range", "new Position, angles in range", Kind.OPERATION, inRange, JARS);
    Job wrapped = new Timed("Positions.wrapped", true, 1, SHORT);
    add("position-wrapped", "new Position, angles to wrap", Kind.OPERATION, wrapped, JARS);
    // The official JAR runs an inline chain by recursion, so it cannot finish a long one.
    scale("chain", "A stage in a chain of ", "chain", MANY_STAGES, List.of(Subject.IRONVOW));
    scale("fan", "A stage on one promise, among ", "fan", MANY_STAGES, JARS);
    scale("timer", "A timer among ", "timeouts", MANY_TIMERS, JARS);
  }

  private void pooled(String id, String title, String method, int size, double target) {
    Job job = new Timed("Stages." + method, false, size, LONG);
    rows.add(new Row("default-" + id, "Default: " + title, Kind.OPERATION, job, EVERY, target));
  }

  private void inline(String id, String title, String method, int size, double target) {
    Job job = new Timed("Stages." + method, true, size, SHORT);
    rows.add(new Row("inline-" + id, "Inline: " + title, Kind.OPERATION, job, EVERY, target));
  }

  private void scale(String id, String title, String method, Pace pace, List<Subject> subjects) {
    Job few = new Timed("Stages." + method, true, 10_000, LONG);
    add("scale-" + id + FEW, title + "10,000", Kind.ITEM, few, subjects);
    Job many = new Timed("Stages." + method, true, 1_000_000, pace);
    add("scale-" + id + MANY, title + "1,000,000", Kind.ITEM, many, subjects);
  }

  private void add(String id, String title, Kind kind, Job job, List<Subject> subjects) {
    rows.add(new Row(id, title, kind, job, subjects, Double.NaN));
  }
}
