package org.osgi.util.promise;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Turns tracing on and off. The shell bundle calls {@link #turn}, {@link #isOn}, {@link #list} and
 * {@link #dot} by reflection, and may be of another release, so those keep their signatures.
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
      TraceLog.warnOfEach(bad.getMessage(), false);
    } catch (Throwable fault) {
      // The program is better run untraced than not at all.
      Uncaught.report(fault);
    }
  }

  static void turn(boolean on) {
    Defaults.threads();
    if (on) {
      start();
    } else {
      stop();
    }
  }

  static boolean isOn() {
    Defaults.threads();
    return Defaults.tracing;
  }

  /** Tracing must be on. */
  static String list() {
    return Snapshot.ofPending(Trace.recorder.records).ask(Request.LIST);
  }

  /** Tracing must be on. */
  static String dot() {
    return Snapshot.ofPending(Trace.recorder.records).ask(Request.DOT);
  }

  static synchronized void stop() {
    if (Defaults.tracing) {
      Records records = Trace.recorder.records;
      synchronized (records) {
        Defaults.tracing = false;
        records.clear();
      }
    }
  }

  private static void start() {
    String complaint = startAndComplain();
    if (complaint != null) {
      TraceLog.warnOfEach(complaint, false);
    }
  }

  /** Gives what is wrong with the other property, or null. */
  private static synchronized String startAndComplain() {
    if (Defaults.tracing) {
      return null;
    }
    TraceEntry.bind();
    String complaint = null;
    String seconds = Defaults.property("ironvow.trace.stuckSeconds");
    stuckMillis = TimeUnit.SECONDS.toMillis(TraceRules.DEFAULT_STUCK_SECONDS);
    try {
      if (seconds != null) {
        stuckMillis = TraceEngine.parseStuckSeconds(Snapshot.shorten(seconds).toCharArray());
      }
    } catch (IllegalArgumentException bad) {
      complaint = bad.getMessage();
    }
    if (Trace.recorder == null) {
      prepare();
      Trace.recorder = new Recorder();
    }
    Records records = Trace.recorder.records;
    synchronized (records) {
      // A hook that was under way when tracing went off may have left a record.
      records.clear();
      records.untraced = 0;
      Defaults.tracing = true;
    }
    return complaint;
  }

  /** A class that is first used on a full stack or heap may fail for good, the JDK's too. */
  private static void prepare() {
    DefaultThreads.link(
        Traced.class,
        Traced.Handle.class,
        TracedFailure.class,
        Watcher.Watch.class,
        Snapshot.class,
        Bundles.class,
        TraceLog.class,
        LockSupport.class,
        Uncaught.class);
    Throwable sample = new Throwable();
    Origin.of(sample);
    TracedFailure.messageOf(sample);
    TraceLog.prepare();
  }
}
