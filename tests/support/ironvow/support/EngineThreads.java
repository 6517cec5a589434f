package ironvow.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.junit.jupiter.api.function.Executable;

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

  /** How many shutdown hooks this JVM has. It must be that of a {@link Forked} test. */
  public static int shutdownHooks() {
    try {
      Field hooks = Class.forName("java.lang.ApplicationShutdownHooks").getDeclaredField("hooks");
      hooks.setAccessible(true);
      return ((Map<?, ?>) hooks.get(null)).size();
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  /** Gives the present workers and timer threads work that lasts while the body runs. */
  public static void keepAliveDuring(Executor pool, Executor timers, Executable body)
      throws Throwable {
    List<Thread> kept = alive();
    Semaphore over = new Semaphore(0);
    for (int i = 0; i < kept.size(); i++) {
      pool.execute(over::acquireUninterruptibly);
      timers.execute(over::acquireUninterruptibly);
    }
    body.execute();
    assertTrue(kept.size() >= 2 && kept.stream().allMatch(Thread::isAlive), "not kept: " + kept);
    over.release(2 * kept.size());
  }

  /** Fails unless they all end. */
  public static void awaitEnd() {
    Eventually.holds("the engine's threads end", () -> alive().isEmpty());
  }
}
