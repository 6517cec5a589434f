package org.osgi.util.promise;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Passes the engine's log to {@code java.util.logging}, as threads start and end. */
final class EngineLog {
  private EngineLog() {}

  /** Never throws. */
  static void flush() {
    try {
      for (String record; (record = ThreadEngine.nextLogRecord()) != null; ) {
        String[] parts = record.split(" ", 2);
        Logger.getLogger("ironvow").log(level(parts[0]), parts[1]);
      }
    } catch (Throwable thrown) {
      Uncaught.report(thrown);
    }
  }

  private static Level level(String name) {
    switch (name) {
      case "ERROR":
        return Level.SEVERE;
      case "WARN":
        return Level.WARNING;
      case "INFO":
        return Level.INFO;
      default:
        return Level.FINE;
    }
  }
}
