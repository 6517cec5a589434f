package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.EngineThreads;
import ironvow.support.Eventually;
import ironvow.support.Forked;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** What the docs say of the engine's workings, where a client can see them. */
class MechanismTest {
  private static final Logger LOG = Logger.getLogger("ironvow");

  private final List<String> logged = new CopyOnWriteArrayList<>();
  private int depth;
  private int deepest;
  private int tasks;
  private int running;

  @Test
  void chainOnTheDefaultExecutorStaysOnOneWorker() throws Exception {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Deferred<Boolean> head = DEFAULT.deferred();
    Promise<Boolean> tail = head.getPromise();
    for (int i = 0; i < 1_000; i++) {
      tail = tail.map(ignored -> threads.add(Thread.currentThread()));
    }
    head.resolve(true);
    tail.getValue();
    assertEquals(1, threads.size());
    assertTrue(threads.iterator().next().getName().startsWith("ironvow-worker-"));
  }

  @Test
  void timeoutOnTheDefaultExecutorIsMetByTheResolvingThread() {
    Deferred<Integer> source = DEFAULT.deferred();
    Promise<Integer> timed = source.getPromise().timeout(Limits.TWELVE_HOURS);
    source.resolve(1);
    assertTrue(timed.isDone());
  }

  @Test
  void executorThatRunsTasksAtOnceNestsSixteenMoreAndStillWrapsEachCallback() throws Exception {
    Deferred<Integer> head = new PromiseFactory(this::runNested).deferred();
    Promise<Integer> tail = head.getPromise();
    for (int i = 0; i < 100; i++) {
      tail = tail.map(count -> running == count + 1 ? count + 1 : -1);
    }
    head.resolve(0);
    assertEquals(100, tail.getValue(), "each callback runs within a task of its own");
    assertEquals(1 + 16, deepest);
  }

  @Forked("-Dironvow.log=true")
  void logGoesToJavaUtilLoggingOnRequest() throws Exception {
    listenAndUseAThread();
    Eventually.holds(
        "the thread's end is logged", () -> logged.contains("FINE pool thread 0 ends"));
    assertTrue(logged.get(0).startsWith("INFO engine "), logged.toString());
    assertTrue(logged.contains("FINE starting pool thread 0"), logged.toString());
  }

  @Forked
  void logIsSilentByDefault() throws Exception {
    listenAndUseAThread();
    EngineThreads.awaitEnd();
    assertEquals(List.of(), logged);
  }

  private void listenAndUseAThread() throws Exception {
    LOG.setLevel(Level.ALL);
    LOG.setFilter(record -> !logged.add(record.getLevel() + " " + record.getMessage()));
    assertEquals(1, DEFAULT.submit(() -> 1).getValue());
  }

  private void runNested(Runnable task) {
    running = ++tasks;
    deepest = Math.max(deepest, ++depth);
    task.run();
    depth--;
    running = 0;
  }
}
