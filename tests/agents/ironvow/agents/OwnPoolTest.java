package ironvow.agents;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.PromiseFactory;

/** A caller's ThreadPoolExecutor gets the very Runnable that was given to onResolve. */
class OwnPoolTest {
  /** The ways in which a callback comes to be sent to the pool. */
  enum Source {
    RESOLVED_LATER,
    FAILED_LATER,
    SETTLED_WITH_THE_OPTION
  }

  private record Job(int rank, List<String> log) implements Runnable, Comparable<Job> {
    @Override
    public void run() {
      log.add(rank + " on " + Thread.currentThread().getName());
    }

    @Override
    public int compareTo(Job other) {
      return Integer.compare(rank, other.rank);
    }
  }

  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private final FutureTask<Integer> task = new FutureTask<>(() -> 1);
  private ThreadPoolExecutor pool;

  @AfterEach
  void stopPool() throws InterruptedException {
    released.complete(null);
    pool.shutdown();
    assertTrue(pool.awaitTermination(30, SECONDS));
  }

  @ParameterizedTest
  @EnumSource
  void priorityQueueOrdersComparableCallbacks(Source source) throws InterruptedException {
    startBusyPool(new PriorityBlockingQueue<>());
    List<String> log = new CopyOnWriteArrayList<>();
    send(source, new Job(3, log), new Job(1, log), new Job(2, log));
    stopPool();
    assertEquals(List.of("1 on mine", "2 on mine", "3 on mine"), log);
  }

  @ParameterizedTest
  @EnumSource
  void removedCallbackNeverRuns(Source source) throws InterruptedException {
    startBusyPool(new LinkedBlockingQueue<>());
    send(source, task);
    assertTrue(pool.remove(task));
    stopPool();
    assertFalse(task.isDone());
  }

  @ParameterizedTest
  @EnumSource
  void shutdownNowGivesTheCallbackBack(Source source) {
    startBusyPool(new LinkedBlockingQueue<>());
    send(source, task);
    assertEquals(List.of(task), pool.shutdownNow());
  }

  @ParameterizedTest
  @EnumSource
  void rejectionHandlerCanCancelTheCallback(Source source) {
    startBusyPool(new SynchronousQueue<>());
    pool.setRejectedExecutionHandler(
        (rejected, executor) -> {
          if (rejected instanceof Future<?> future) {
            future.cancel(false);
          }
        });
    send(source, task);
    assertTrue(task.isCancelled());
  }

  @ParameterizedTest
  @EnumSource
  void rejectedCallbackRunsOnceOnTheCaller(Source source) throws InterruptedException {
    startBusyPool(new SynchronousQueue<>());
    List<String> log = new CopyOnWriteArrayList<>();
    send(source, new Job(1, log));
    stopPool();
    assertEquals(List.of("1 on " + Thread.currentThread().getName()), log);
  }

  @ParameterizedTest
  @EnumSource
  void callbackThatThrowsRunsOnceOnAPoolThatRunsTasksOnTheCaller(Source source)
      throws InterruptedException {
    pool =
        new ThreadPoolExecutor(1, 1, 0, SECONDS, new SynchronousQueue<>()) {
          @Override
          public void execute(Runnable task) {
            task.run();
          }
        };
    List<Object> events = new CopyOnWriteArrayList<>();
    RuntimeException thrown = new IllegalArgumentException();
    Runnable callback =
        () -> {
          events.add("ran");
          throw thrown;
        };
    Thread caller = new Thread(() -> send(source, callback));
    caller.setUncaughtExceptionHandler((thread, uncaught) -> events.add(uncaught));
    caller.start();
    caller.join();
    assertEquals(List.of("ran", thrown), events);
  }

  private void startBusyPool(BlockingQueue<Runnable> queue) {
    pool = new ThreadPoolExecutor(1, 1, 0, SECONDS, queue, body -> new Thread(body, "mine"));
    pool.execute(released::join);
  }

  private void send(Source source, Runnable... callbacks) {
    PromiseFactory factory =
        source == Source.SETTLED_WITH_THE_OPTION
            ? new PromiseFactory(pool, null, PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD)
            : new PromiseFactory(pool);
    Deferred<Integer> deferred = factory.deferred();
    if (source == Source.SETTLED_WITH_THE_OPTION) {
      deferred.resolve(0);
    }
    for (Runnable callback : callbacks) {
      deferred.getPromise().onResolve(callback);
    }
    if (source == Source.RESOLVED_LATER) {
      deferred.resolve(0);
    } else if (source == Source.FAILED_LATER) {
      deferred.fail(new IllegalStateException());
    }
  }
}
