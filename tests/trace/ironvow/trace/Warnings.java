package ironvow.trace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.logging.Logger;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** What the {@code ironvow} logger gets in a forked test's JVM, each record after its level. */
final class Warnings {
  static final String TRACING = "-Dironvow.trace=true -Dironvow.trace.stuckSeconds=1";

  private final Logger logger = Logger.getLogger("ironvow");
  private final BlockingQueue<String> unread = new LinkedBlockingQueue<>();

  Warnings() {
    logger.setFilter(record -> unread.add(record.getLevel() + ": " + record.getMessage()));
  }

  /** Runs a task on a daemon thread of this name. */
  static Thread onThread(String name, Callable<?> task) {
    Thread thread = new Thread(new FutureTask<>(task), name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** As {@link #onThread}, and returns once the task is blocked on a promise. */
  static Thread block(String name, Callable<?> task) {
    Thread thread = onThread(name, task);
    awaitBlocked(thread);
    return thread;
  }

  static void awaitBlocked(Thread thread) {
    Eventually.holds(
        thread + " blocks", () -> LockSupport.getBlocker(thread) instanceof Promise<?>);
  }

  /** Takes the warning that has the first part, and checks that the others follow in order. */
  String take(String... parts) {
    BooleanSupplier hasCome =
        () -> {
          System.gc();
          return unread.stream().anyMatch(warning -> warning.contains(parts[0]));
        };
    assertTrue(
        Eventually.within(Eventually.PATIENCE, hasCome), () -> "No " + parts[0] + " in " + unread);
    String warning = unread.stream().filter(text -> text.contains(parts[0])).findFirst().get();
    unread.remove(warning);
    assertInOrder(warning, parts);
    return warning;
  }

  static void assertInOrder(String text, String... parts) {
    int from = 0;
    for (String part : parts) {
      from = text.indexOf(part, from);
      assertTrue(from >= 0, () -> "No " + part + " in its place in:\n" + text);
      from += part.length();
    }
  }

  /**
   * Makes mistakes of its own, whose warnings show that any earlier one would have come. Once only.
   */
  void assertNoMore() {
    System.gc();
    Deferred<String> control = new Deferred<>();
    control.getPromise().onResolve(() -> {});
    take("Warnings.assertNoMore", "onResolve at");
    control.fail(new Exception("the control"));
    control = null;
    take("the control");
    assertNoneSoFar();
  }

  void assertNoneSoFar() {
    assertEquals(List.of(), List.copyOf(unread));
  }

  /** The place in a report of the line that is this far below the caller's. */
  static String line(int below) {
    StackTraceElement caller = new Throwable().getStackTrace()[1];
    return "(" + caller.getFileName() + ":" + (caller.getLineNumber() + below) + ")";
  }

  /** Somebody else's promise, which passes each call on, or with null does nothing. */
  @SuppressWarnings("unchecked")
  static <T> Promise<T> foreign(Promise<T> behind) {
    return (Promise<T>)
        Proxy.newProxyInstance(
            Warnings.class.getClassLoader(),
            new Class<?>[] {Promise.class},
            (proxy, method, arguments) -> behind == null ? null : method.invoke(behind, arguments));
  }
}
