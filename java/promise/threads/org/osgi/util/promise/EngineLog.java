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
        Logger.getLogger("ironvow").log(Level.parse(parts[0]), parts[1]);
      }
    } catch (Throwable thrown) {
      Uncaught.report(thrown);
    }
  }
}
