package ironvow.bench;

import ironvow.bench.Row.Program;
import java.util.Locale;

/** How much time a run spends on each figure. */
enum Mode {
  /** For figures that are published. */
  FULL(5, 3, 1),
  /** For tuning. */
  QUICK(3, 2, 0.8),
  /** Shows that each workload runs and gives the right answer. Its figures mean nothing. */
  SMOKE(1, 1, 0.05);

  final int targetForks;
  final int otherForks;
  private final double share;

  Mode(int targetForks, int otherForks, double share) {
    this.targetForks = targetForks;
    this.otherForks = otherForks;
    this.share = share;
  }

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  int forks(Row row, Subject subject) {
    if (this != SMOKE && row.job() instanceof Program program) {
      return program.forks();
    }
    return row.hasTarget() && subject.isPromiseJar() ? targetForks : otherForks;
  }

  long millis(int inFull) {
    return Math.round(inFull * share);
  }
}
