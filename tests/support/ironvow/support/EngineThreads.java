package ironvow.support;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.platform.commons.support.HierarchyTraversalMode.BOTTOM_UP;
import static org.junit.platform.commons.support.ReflectionSupport.findMethods;
import static org.junit.platform.commons.support.ReflectionSupport.invokeMethod;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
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

  /**
   * Gives the present threads of each kind work that lasts while the body runs.
   *
   * @param type the class {@code PromiseFactory}, which may be a bundle's
   */
  public static void keepAliveDuring(Class<?> type, Executable body) throws Throwable {
    Constructor<?> maker = type.getConstructor(Executor.class);
    Object defaults = maker.newInstance((Executor) null);
    Object inline = maker.newInstance(type.getMethod("inlineExecutor").invoke(null));
    List<Thread> kept = alive();
    CompletableFuture<Void> over = new CompletableFuture<>();
    Runnable block = over::join;
    for (int i = 0; i < kept.size(); i++) {
      ((Executor) call(defaults, "executor")).execute(block);
      ((Executor) call(defaults, "scheduledExecutor")).execute(block);
      call(defaults, "submit", Executors.callable(block));
      Object source = call(inline, "deferred");
      call(call(call(source, "getPromise"), "delay", 1L), "onResolve", block);
      call(source, "resolve", i);
    }
    body.execute();
    assertTrue(kept.size() >= 2 && kept.stream().allMatch(Thread::isAlive), "not kept: " + kept);
    over.complete(null);
  }

  private static Object call(Object target, String name, Object... arguments) {
    Method method =
        findMethods(
                target.getClass(),
                m -> m.getName().equals(name) && m.getParameterCount() == arguments.length,
                BOTTOM_UP)
            .get(0);
    return invokeMethod(method, target, arguments);
  }

  /** Fails unless they all end. */
  public static void awaitEnd() {
    Eventually.holds("the engine's threads end", () -> alive().isEmpty());
  }
}
