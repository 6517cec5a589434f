package org.osgi.util.promise;

import java.util.concurrent.locks.LockSupport;

/**
 * Turns tracing on and off. The shell bundle calls {@link #turn}, {@link #isOn}, {@link #why},
 * {@link #list} and {@link #dot} by reflection, and may be of another release, so those keep their
 * signatures.
 */
final class TraceControl {
  static volatile long stuckMillis;

  private TraceControl() {}

  /** Acts on the value of {@code ironvow.trace}, as the engine is loaded. Never throws. */
  static void configure(String value) {
    try {
      TraceEntry.bind();
      if (TraceEngine.parseSwitch(Snapshot.shorten(value).toCharArray())) {
        start();
      }
    } catch (IllegalArgumentException bad) {
      TraceLog.logEach(bad.getMessage(), false);
    } catch (Throwable fault) {
      // The program is better run untraced than not at all.
      Uncaught.report(fault);
    }
  }

  static void turn(boolean on) {
    if (!isOn() && on) {
      start();
    } else if (!on) {
      Defaults.tracing = false;
      Records.clear();
    }
  }

  static boolean isOn() {
    Defaults.threads();
    return Defaults.tracing;
  }

  /** Tells what each blocked thread waits for, whether tracing is on or off. */
  static String why() {
    if (isOn()) {
      return new Walk().fromThreads().fromRecords().ask(Request.WHY);
    }
    TraceEntry.bind();
    String answer = new Walk().fromThreads().ask(Request.WHY_UNTRACED);
    Origin.LATEST.clear();
    return answer;
  }

  /** Tracing must be on. */
  static String list() {
    return new Walk().fromRecords().ask(Request.LIST);
  }

  /** Tracing must be on. */
  static String dot() {
    return new Walk().fromRecords().ask(Request.DOT);
  }

  private static void start() {
    // Binding makes the engine forget what it has reported.
    TraceEntry.bind();
    String seconds = Defaults.property("ironvow.trace.stuckSeconds");
    stuckMillis = TraceRules.DEFAULT_STUCK_MILLIS;
    try {
      if (seconds != null) {
        stuckMillis = TraceEngine.parseStuckSeconds(Snapshot.shorten(seconds).toCharArray());
      }
    } catch (IllegalArgumentException bad) {
      TraceLog.logEach(bad.getMessage(), false);
    }
    // A class that is first used on a full stack or heap may fail for good, the JDK's too.
    DefaultThreads.link(Trace.class, Watcher.class, LockSupport.class, Uncaught.class);
    Traced trial = new Traced(TraceControl.class, 1);
    trial.stack = new Throwable();
    trial.fail(new TracedFailure(trial.stack), null);
    new Walk().fromRecords().from(trial).ask(Request.TRAIL);
    TraceLog.prepare();
    // A hook that was under way when tracing went off may have left a record.
    Records.clear();
    Records.UNTRACED.set(0);
    Defaults.tracing = true;
  }
}
