package ironvow.faults;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The panics that have reached a caller, a promise or an uncaught-exception handler. */
final class Panics {
  private static final Queue<Throwable> SEEN = new ConcurrentLinkedQueue<>();

  static {
    Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> note(fault));
  }

  private Panics() {}

  static void note(Throwable fault) {
    if (fault instanceof InternalError) {
      SEEN.add(fault);
    }
  }

  static Queue<Throwable> seen() {
    return SEEN;
  }

  static void forget() {
    SEEN.clear();
  }
}
