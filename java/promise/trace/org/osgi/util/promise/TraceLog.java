package org.osgi.util.promise;

import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Passes tracing's reports to the {@code ironvow} logger. */
final class TraceLog {
  private static final String NAME = "ironvow";

  /** Whether warnings went anywhere before the JVM's shutdown reset the logging. */
  private static volatile boolean wasHeard;

  private TraceLog() {}

  /** Sets the JDK's logging up, which a full heap would spoil and a shutdown forbids. */
  static void prepare() {
    logEach("", false);
    new SimpleFormatter().format(new LogRecord(Level.WARNING, NAME));
  }

  /**
   * Logs each report of an answer. Never throws for a handler's sake.
   *
   * @param isEnd whether the JVM may be shutting down
   */
  static void logEach(String answer, boolean isEnd) {
    Logger logger = Logger.getLogger(NAME);
    if (!isEnd && hasHandler(logger)) {
      wasHeard = logger.isLoggable(Level.WARNING);
    }
    for (String report : answer.split(String.valueOf((char) TraceRules.SEPARATOR))) {
      if (!report.isEmpty()) {
        log(logger, report, isEnd);
      }
    }
  }

  private static void log(Logger logger, String report, boolean isEnd) {
    boolean isInfo = report.charAt(0) == TraceRules.INFO;
    LogRecord record =
        new LogRecord(isInfo ? Level.INFO : Level.WARNING, report.substring(isInfo ? 1 : 0));
    record.setLoggerName(NAME);
    record.setSourceClassName(NAME);
    try {
      logger.log(record);
    } catch (RuntimeException thrown) {
      Uncaught.report(thrown);
    }
    // The JDK's own shutdown hook removes every handler, and does not wait for ours.
    if (isEnd && wasHeard && !isInfo && !hasHandler(logger)) {
      System.err.print(new SimpleFormatter().format(record));
    }
  }

  private static boolean hasHandler(Logger logger) {
    return logger != null
        && (logger.getHandlers().length > 0
            || logger.getUseParentHandlers() && hasHandler(logger.getParent()));
  }
}
