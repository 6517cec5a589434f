package org.osgi.util.promise;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * The life cycle of the two default executors. Every bundle in the JVM relies on them, so no one of
 * those can shut them down; they stop with the JVM.
 */
abstract class SharedExecutor<C extends Crew> extends AbstractExecutorService {
  final C crew;

  SharedExecutor(C crew) {
    this.crew = crew;
  }

  @Override
  public final void shutdown() {}

  @Override
  public final List<Runnable> shutdownNow() {
    return new ArrayList<>();
  }

  @Override
  public final boolean isShutdown() {
    return crew.defaults.hook.isShuttingDown();
  }

  @Override
  public final boolean isTerminated() {
    return isShutdown() && !crew.isBusy();
  }

  /** Waits until no task is waiting or running, which is what its callers are after. */
  @Override
  public final boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return crew.awaitQuiet(unit.toNanos(timeout));
  }

  /** Overrides the method that Java 19 added, which would wait for ever. */
  public final void close() {}
}
