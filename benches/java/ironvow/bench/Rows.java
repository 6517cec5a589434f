package ironvow.bench;

import static ironvow.bench.Subject.COMPLETABLE;
import static ironvow.bench.Subject.GUAVA;
import static ironvow.bench.Subject.IRONVOW;
import static ironvow.bench.Subject.OFFICIAL;
import static ironvow.bench.Subject.SCALA;
import static ironvow.bench.Subject.TRACED;

import ironvow.bench.Row.Job;
import ironvow.bench.Row.Kind;
import ironvow.bench.Row.Program;
import ironvow.bench.Row.Timed;
import ironvow.bench.work.FirstDeferred;
import ironvow.bench.work.FirstPromise;
import ironvow.bench.work.Footprint;
import ironvow.bench.work.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Everything that is measured, in the order of the report. */
final class Rows {
  /** The most that Ironvow may take as a multiple of a baseline build. */
  static final double BASELINE_TARGET = 1.05;

  /** The most that a loop's step may take as a multiple of one on Scala's Future. */
  static final double LOOP_TARGET = 2.5;

  /** The most nanoseconds that tracing may add for each promise. */
  static final double TRACE_TARGET = 3000;

  static final List<Subject> FOUR = List.of(IRONVOW, OFFICIAL, COMPLETABLE, GUAVA);

  private static final List<Subject> THREE = List.of(IRONVOW, OFFICIAL, COMPLETABLE);
  private static final List<Subject> JARS = List.of(IRONVOW, OFFICIAL);
  private static final double NO_TARGET = Double.NaN;

  private static final Work ONE = new Work("one", "One submit, wait", Workload.SUBMIT, 1);
  private static final Work CHAIN =
      new Work("chain", "10 maps on a pending promise", Workload.CHAIN, 10);
  private static final Work FLAT_CHAIN =
      new Work("flatmap", "10 flatMaps to resolved promises", Workload.FLAT_CHAIN, 10);
  private static final Work FAN = new Work("fan", "100 maps on one promise", Workload.FAN, 100);
  private static final Work SUBMITS =
      new Work("submit", "1,000 submits, all", Workload.SUBMITS, 1000);
  private static final Work TIMEOUT =
      new Work("timeout", "Arm a timeout, resolve", Workload.TIMEOUTS, 1);
  private static final Work GATHER =
      new Work("gather", "A task gathers 20 promises with all", Workload.GATHER, 20);
  private static final Work DEFERRED =
      new Work("deferred", "Deferred, resolve, read", Workload.DEFERRED, 1);
  private static final Work RESOLVED =
      new Work("resolved", "10 maps on a resolved promise", Workload.RESOLVED_CHAIN, 10);
  private static final Work ALL_RESOLVED =
      new Work("all-resolved", "all of 100 resolved promises", Workload.ALL_RESOLVED, 100);
  private static final Work ALL_PENDING =
      new Work("all-pending", "all of 100 deferreds, resolve each", Workload.ALL_PENDING, 100);

  private final List<Row> rows = new ArrayList<>();
  private Group group;

  /** A workload that is timed as a whole, under any condition. */
  private record Work(String id, String title, Workload workload, int size) {
    Timed under(Condition condition) {
      return new Timed(workload, size, 1, condition);
    }
  }

  private Rows() {}

  static List<Row> all() {
    Rows table = new Rows();
    table.addIdle();
    table.addBusy();
    table.addOwn();
    table.addInline();
    table.addStart();
    table.addPositions();
    table.addLoops();
    table.addScales();
    table.addTrace();
    return table.rows;
  }

  /** The id of the row that does the same on a hundredth of the items. */
  static Optional<String> smaller(Row row) {
    String id = row.id().replaceFirst("-1m$", "-10k").replaceFirst("-10m$", "-100k");
    return Optional.of(id).filter(other -> !other.equals(row.id()));
  }

  private void addIdle() {
    group = Group.IDLE;
    add("default-", ONE, Condition.IDLE, THREE, NO_TARGET);
    add("default-", CHAIN, Condition.IDLE, FOUR, 0.2);
    add("default-", FAN, Condition.IDLE, FOUR, 0.2);
    add("default-", SUBMITS, Condition.IDLE, FOUR, 0.2);
    add("default-", TIMEOUT, Condition.IDLE, FOUR, 0.8);
    Job one = ONE.under(Condition.PACED);
    add("paced-one", "One submit, 1 ms between calls", Kind.TIME, one, THREE, 1.1);
    add("paced-cpu", "One submit, 1 ms between calls: CPU time", Kind.CPU, one, THREE, 1.1);
    Job chain = CHAIN.under(Condition.PACED);
    add("paced-chain", "10 maps, 1 ms between calls", Kind.TIME, chain, THREE, 0.2);
    Job events = new Timed(Workload.EVENTS, 1000, 1000, Condition.IDLE);
    add("pushstream", "PushStream, an event", Kind.EVENT, events, JARS, NO_TARGET);
  }

  private void addBusy() {
    group = Group.BUSY;
    add("busy-", ONE, Condition.BUSY, THREE, 1.5);
    add("busy-", CHAIN, Condition.BUSY, THREE, 0.4);
    add("busy-", FAN, Condition.BUSY, THREE, 0.8);
    add("busy-", SUBMITS, Condition.BUSY, THREE, 0.4);
  }

  private void addOwn() {
    group = Group.OWN;
    add("own-", ONE, Condition.OWN, THREE, 1.15);
    add("own-", CHAIN, Condition.OWN, THREE, 1.05);
    add("own-", FLAT_CHAIN, Condition.OWN, THREE, 1.15);
    add("own-", GATHER, Condition.OWN, THREE, 1);
    add("own-", SUBMITS, Condition.OWN, THREE, 1.2);
  }

  private void addInline() {
    group = Group.INLINE;
    add("inline-", DEFERRED, Condition.INLINE, FOUR, 1.4);
    add("inline-", RESOLVED, Condition.INLINE, FOUR, 0.3);
    add("inline-", CHAIN, Condition.INLINE, FOUR, 1.2);
    add("inline-", FAN, Condition.INLINE, FOUR, 1.2);
    add("inline-", FLAT_CHAIN, Condition.INLINE, FOUR, 0.8);
    add("inline-", ALL_RESOLVED, Condition.INLINE, THREE, 0.8);
    add("inline-", ALL_PENDING, Condition.INLINE, THREE, 1.2);
    add("inline-", TIMEOUT, Condition.INLINE, THREE, 1.1);
    Job apart = new Timed(Workload.CHAINS_APART, 10, Workload.CHAINS, Condition.INLINE);
    add("threads-apart", "Two threads, separate promises: 10 maps", apart, JARS);
    Job shared = each(Workload.FAN_SHARED, 40_000, Condition.INLINE);
    add("threads-shared", "Two threads, one promise: a map", shared, JARS);
  }

  private void addStart() {
    group = Group.START;
    Job deferred = new Program(FirstDeferred.class, List.of(), 3);
    add(
        "first-deferred",
        "A new JVM's first Deferred, resolve, read",
        Kind.START,
        deferred,
        THREE,
        2.5);
    Job map = new Program(FirstPromise.class, List.of(), 2);
    add("first-promise", "A new JVM's first map", Kind.START, map, FOUR, NO_TARGET);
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
    Job footprint = new Program(Footprint.class, exactHeap, 1);
    add("memory", "Bytes of a pending deferred with one map", Kind.MEMORY, footprint, FOUR, 0.4);
  }

  private void addPositions() {
    group = Group.POSITION;
    Job inRange = each(Workload.POSITION_IN_RANGE, 1, Condition.INLINE);
    add("position-in-range", "new Position, angles in range", inRange, JARS);
    Job wrapped = each(Workload.POSITION_WRAPPED, 1, Condition.INLINE);
    add("position-wrapped", "new Position, angles to wrap", wrapped, JARS);
  }

  private void addLoops() {
    group = Group.LOOPS;
    loop("pending", Workload.LOOP_PENDING);
    loop("settled", Workload.LOOP_SETTLED);
  }

  private void addScales() {
    group = Group.SCALE;
    // The official JAR runs an inline chain by recursion, so it cannot finish a long one.
    scale(
        "chain", "A stage in a chain of ", Workload.CHAIN, Condition.MANY_STAGES, List.of(IRONVOW));
    scale("fan", "A stage on one promise, among ", Workload.FAN, Condition.MANY_STAGES, JARS);
    scale("timer", "A timer among ", Workload.TIMEOUTS, Condition.MANY_TIMERS, JARS);
  }

  private void addTrace() {
    group = Group.TRACE;
    // The deferred's promise and those of its maps.
    Job job = new Timed(Workload.CHAIN, CHAIN.size, 1 + CHAIN.size, Condition.INLINE);
    add("trace", "A promise in an inline chain of 10 maps", job, List.of(IRONVOW, TRACED));
  }

  private void loop(String sources, Workload workload) {
    List<Subject> subjects = List.of(IRONVOW, OFFICIAL, COMPLETABLE, SCALA);
    String id = "loop-" + sources;
    String over = ", " + sources + " sources";
    Job few = each(workload, 100_000, Condition.LOOP);
    add(id + "-100k", "A step of 100,000" + over, few, subjects);
    Job many = each(workload, 10_000_000, Condition.LONG_LOOP);
    add(id + "-10m", "A step of 10,000,000" + over, many, subjects);
  }

  private void scale(
      String id, String title, Workload workload, Condition large, List<Subject> subjects) {
    add(
        "scale-" + id + "-10k",
        title + "10,000",
        each(workload, 10_000, Condition.INLINE),
        subjects);
    add("scale-" + id + "-1m", title + "1,000,000", each(workload, 1_000_000, large), subjects);
  }

  private static Job each(Workload workload, int items, Condition condition) {
    return new Timed(workload, items, items, condition);
  }

  private void add(
      String prefix, Work work, Condition condition, List<Subject> subjects, double target) {
    add(prefix + work.id, work.title, Kind.TIME, work.under(condition), subjects, target);
  }

  private void add(String id, String title, Job job, List<Subject> subjects) {
    add(id, title, Kind.TIME, job, subjects, NO_TARGET);
  }

  private void add(
      String id, String title, Kind kind, Job job, List<Subject> subjects, double target) {
    rows.add(new Row(id, group, title, kind, job, subjects, target));
  }
}
