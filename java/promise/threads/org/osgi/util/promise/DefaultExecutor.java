package org.osgi.util.promise;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The default executor as clients see it. It is the JDK's pool, which agents and monitors know how
 * to instrument, so {@code execute} must stay the JDK's own method.
 */
final class DefaultExecutor extends ThreadPoolExecutor
    implements ThreadFactory, RejectedExecutionHandler {
  private final ShutdownHook hook;
  private final Pool pool;

  DefaultExecutor(Pool pool) {
    super(
        0,
        ThreadLimits.MAX_WORKERS,
        ThreadLimits.KEEP_ALIVE_SECONDS,
        TimeUnit.SECONDS,
        new SynchronousQueue<>());
    this.hook = pool.hook;
    this.pool = pool;
    setThreadFactory(this);
    setRejectedExecutionHandler(this);
  }

  /** Gives null once the JVM is shutting down, so that the task is rejected. */
  @Override
  public Thread newThread(Runnable worker) {
    return hook.newJdkThread(worker, "ironvow-executor-");
  }

  /** A task that finds all threads busy, or comes after a shutdown, runs on the caller. */
  @Override
  public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
    Workers.run(task, false);
  }

  @Override
  public boolean isTerminated() {
    return super.isTerminated() && pool.hasFallenQuiet();
  }

  /** Waits for the engine's pool too, as clients use this to let their callbacks finish. */
  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    long since = System.nanoTime();
    return super.awaitTermination(timeout, unit) && pool.awaitQuiet(since, unit.toNanos(timeout));
  }
}
