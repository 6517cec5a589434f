package ironvow.support;

import java.util.List;
import java.util.stream.Collectors;

/** The threads of the default executor and scheduler, known by their names. */
public final class EngineThreads {
  private EngineThreads() {}

  /** Tells whether the thread is named as one of the engine's. */
  public static boolean includes(Thread thread) {
    return thread.getName().startsWith("ironvow-");
  }

  /** The engine's threads that are alive now. */
  public static List<Thread> alive() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(EngineThreads::includes)
        .collect(Collectors.toList());
  }

  /** Fails unless they all end. */
  public static void awaitEnd() {
    Eventually.holds("the engine's threads end", () -> alive().isEmpty());
  }
}
