package ironvow.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.osgi.util.promise.PromiseFactory;

/** Fills the default executor with tasks that block until this is closed. */
final class BlockedWorkers implements AutoCloseable {
  static final int LIMIT = 64;

  final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private final Thread owner = Thread.currentThread();
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private final Semaphore started = new Semaphore(0);
  private final Semaphore finished = new Semaphore(0);

  /** Hands over the tasks, and returns without waiting for them to start. */
  BlockedWorkers(PromiseFactory factory) throws InterruptedException {
    this(task -> factory.submit(Executors.callable(task)));
  }

  BlockedWorkers(Executor executor) throws InterruptedException {
    awaitIdle();
    for (int i = 0; i < LIMIT; i++) {
      executor.execute(this::block);
    }
  }

  /** A worker that is on its way back from an earlier task still counts as busy. */
  static void awaitIdle() throws InterruptedException {
    Conformance.await(BlockedWorkers::daemonsAreIdle);
  }

  void awaitStart() throws InterruptedException {
    started.acquire(LIMIT);
    assertEquals(LIMIT, threads.size(), "tasks that got a worker");
  }

  @Override
  public void close() {
    released.complete(null);
    finished.acquireUninterruptibly(LIMIT);
  }

  private void block() {
    boolean onWorker = Thread.currentThread() != owner && threads.add(Thread.currentThread());
    started.release();
    if (onWorker) {
      released.join();
    }
    finished.release();
  }

  private static boolean daemonsAreIdle() {
    Thread[] all = new Thread[Thread.activeCount() + LIMIT];
    return Arrays.stream(all, 0, Thread.enumerate(all))
        .noneMatch(
            t ->
                t != Thread.currentThread()
                    && t.isDaemon()
                    && t.getState() == Thread.State.RUNNABLE);
  }
}
