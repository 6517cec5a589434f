package ironvow.bench;

import java.util.List;

/**
 * One line of the report.
 *
 * @param id the name that the row filter matches
 * @param target the most that Ironvow may take as a multiple of the official JAR, or NaN
 */
record Row(String id, String title, Kind kind, Job job, List<Subject> subjects, double target) {
  boolean hasTarget() {
    return !Double.isNaN(target);
  }

  /** What a row's two figures mean. */
  enum Kind {
    /** Wall and CPU nanoseconds an operation. */
    OPERATION,
    /** Wall and CPU nanoseconds for each stage or timer in an operation. */
    ITEM,
    /** Wall and CPU nanoseconds an event. */
    EVENT,
    /** Nanoseconds in main, and since the launch. */
    START,
    /** Bytes in all, and outside the heap. */
    MEMORY
  }

  /** What one fork of a row runs. */
  sealed interface Job permits Timed, Program {}

  /** A JMH benchmark, named by class and method. */
  record Timed(String benchmark, boolean inline, int items, Pace pace) implements Job {}

  /** A main class that prints its two figures. */
  record Program(String mainClass, List<String> flags, int forks) implements Job {}

  /** How long a JMH fork runs, and in how large a heap. Each fork takes time to touch it all. */
  enum Pace {
    SHORT("Inline and Position rows", 500, 400, 128),
    LONG("Rows on several threads, or of 10,000 items", 900, 500, 256),
    MANY_STAGES("Rows of 1,000,000 stages", 500, 600, 1024),
    MANY_TIMERS("Rows of 1,000,000 timers", 700, 500, 3072);

    final String title;
    final int warmMillis;
    final int measureMillis;
    final int heapMegabytes;

    Pace(String title, int warmMillis, int measureMillis, int heapMegabytes) {
      this.title = title;
      this.warmMillis = warmMillis;
      this.measureMillis = measureMillis;
      this.heapMegabytes = heapMegabytes;
    }
  }
}
