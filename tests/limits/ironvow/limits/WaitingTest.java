package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.INLINE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ironvow.support.Eventually;
import ironvow.support.Forked;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** A thread that waits parks, keeps or obeys its interrupt, and lets its ForkJoinPool go on. */
class WaitingTest {
  private final AtomicInteger runs = new AtomicInteger();

  @Test
  void forkJoinPoolOfOneThreadRunsTheTaskThatItsWorkerWaitsFor() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(1);
    PromiseFactory factory = new PromiseFactory(pool);
    Promise<Integer> outer = factory.submit(() -> factory.submit(() -> 7).getValue());
    Eventually.holds("the pool compensates", outer::isDone);
    assertEquals(7, outer.getValue());
    pool.shutdown();
  }

  @Test
  void forkJoinWorkerWaitsEvenIfItsPoolRefusesToCompensate() throws Exception {
    ForkJoinPool pool =
        new ForkJoinPool(
            1,
            ForkJoinPool.defaultForkJoinWorkerThreadFactory,
            null,
            false,
            1,
            1,
            1,
            null,
            1,
            TimeUnit.MINUTES);
    Deferred<Integer> source = INLINE.deferred();
    FutureTask<Integer> value = new FutureTask<>(source.getPromise()::getValue);
    parkOn(pool, value);
    source.resolve(7);
    assertEquals(7, value.get());
    pool.shutdown();
  }

  @Test
  void forkJoinWorkerThatWaitsCanBeInterrupted() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(1);
    FutureTask<Object> value = new FutureTask<>(INLINE.deferred().getPromise()::getValue);
    parkOn(pool, value).interrupt();
    Throwable cause = assertThrows(ExecutionException.class, value::get).getCause();
    assertInstanceOf(InterruptedException.class, cause);
    pool.shutdown();
  }

  private static Thread parkOn(ForkJoinPool pool, FutureTask<?> wait) throws Exception {
    CompletableFuture<Thread> started = new CompletableFuture<>();
    pool.execute(
        () -> {
          started.complete(Thread.currentThread());
          wait.run();
        });
    Thread worker = started.get();
    Eventually.holds("it parks", () -> worker.getState() == Thread.State.WAITING);
    return worker;
  }

  @Forked
  void classesAreLoadedOnlyForThreadsThatNeedThem() throws Exception {
    Deferred<Integer> first = new Deferred<>();
    first.resolve(1);
    assertEquals(1, first.getPromise().getValue());
    for (String name : List.of("Workers", "DefaultExecutor", "ShutdownHook", "EngineLog")) {
      assertNull(loaded(name));
    }
    assertEquals(1, DEFAULT.resolved(1).delay(50).getValue());
    assertNotNull(loaded("Workers"));
    assertNull(loaded("ManagedWait"));
    assertEquals(2, DEFAULT.submit(() -> 1).map(n -> n + 1).getValue());
    assertNull(loaded("DefaultExecutor"));
  }

  private static Object loaded(String name) throws ReflectiveOperationException {
    Method find = ClassLoader.class.getDeclaredMethod("findLoadedClass", String.class);
    find.setAccessible(true);
    return find.invoke(Promise.class.getClassLoader(), "org.osgi.util.promise." + name);
  }

  @Forked(HeldPool.FLAGS)
  @SuppressWarnings("deprecation") // Thread.getId's successor needs Java 19.
  void interruptedSubmitterParksAtAFullPoolAndKeepsItsFlagAndItsTask() throws Exception {
    final HeldPool held = fullPool();
    FutureTask<Boolean> flag =
        new FutureTask<>(
            () -> {
              Thread.currentThread().interrupt();
              DEFAULT.submit(runs::incrementAndGet);
              return Thread.interrupted();
            });
    Thread submitter = new Thread(flag);
    submitter.start();
    Eventually.holds("it parks", () -> submitter.getState() == Thread.State.TIMED_WAITING);
    submitter.interrupt();
    Eventually.sleep(200);
    long parks =
        ManagementFactory.getThreadMXBean().getThreadInfo(submitter.getId()).getWaitedCount();
    assertTrue(parks < 50, "it parked " + parks + " times");
    held.release();
    assertTrue(flag.get());
    Eventually.holds("every task runs", () -> runs.get() == HeldPool.SLOTS + 1);
  }

  @Forked(value = HeldPool.FLAGS + " -Djdk.virtualThreadScheduler.maxPoolSize=1", jdk25 = true)
  void thousandVirtualSubmittersWaitAtAFullPoolOnOneCarrier() throws Exception {
    HeldPool held = fullPool();
    Method startVirtual = Thread.class.getMethod("startVirtualThread", Runnable.class);
    List<Thread> threads = new ArrayList<>();
    List<Future<Integer>> results = new ArrayList<>();
    for (int i = 0; i < 1_000; i++) {
      FutureTask<Integer> result =
          new FutureTask<>(() -> DEFAULT.submit(runs::incrementAndGet).getValue());
      results.add(result);
      threads.add((Thread) startVirtual.invoke(null, result));
    }
    for (Thread thread : threads) {
      Eventually.holds("each parks", () -> thread.getState() == Thread.State.TIMED_WAITING);
    }
    held.release();
    for (Future<Integer> result : results) {
      result.get();
    }
    Eventually.holds("every task runs", () -> runs.get() == HeldPool.SLOTS + results.size());
  }

  private HeldPool fullPool() {
    HeldPool held = new HeldPool();
    for (int i = 0; i < HeldPool.SLOTS; i++) {
      DEFAULT.submit(runs::incrementAndGet);
    }
    return held;
  }

  /** Only a stopped thread keeps a store from coming, so this calls the pause itself. */
  @Forked
  void interruptEndsTheWaitForAStoreThatNeverComes() throws Exception {
    DEFAULT.deferred();
    Thread.currentThread().interrupt();
    long start = System.nanoTime();
    Throwable gaveUp = pauseUntilThrown("pause");
    assertTrue(System.nanoTime() - start > TimeUnit.MILLISECONDS.toNanos(900), "it did not nap");
    assertInstanceOf(IllegalStateException.class, gaveUp);
    assertTrue(Thread.currentThread().isInterrupted());
    assertInstanceOf(InterruptedException.class, pauseUntilThrown("pauseInterruptibly"));
  }

  private static Throwable pauseUntilThrown(String name) throws ReflectiveOperationException {
    Method pause = Class.forName("org.osgi.util.promise.Wait").getDeclaredMethod(name, int.class);
    pause.setAccessible(true);
    try {
      for (Object round = 0; ; ) {
        round = pause.invoke(null, round);
      }
    } catch (InvocationTargetException thrown) {
      return thrown.getCause();
    }
  }
}
