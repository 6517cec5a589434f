package org.osgi.util.promise;

import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A stage as a task for a scheduler, or for an executor that we know nothing of. That may run the
 * task at once, or twice, or throw after taking it; the stage runs once all the same.
 *
 * <p>It is its own count of claims, which spares each task an object. Unlike the other atomics,
 * that one needs no heap to link its first use.
 */
@SuppressWarnings("serial")
final class Handoff extends AtomicInteger implements Runnable {
  private final int verdict;
  private final int tasks;
  private DeferredPromiseImpl<?> unclaimed;

  // Other threads only find that they are not the sender, so neither field needs to be volatile.
  private Thread sender;
  private int leftToSender = Move.GONE;

  Handoff(DeferredPromiseImpl<?> stage, int verdict, int tasks) {
    this.unclaimed = stage;
    this.verdict = verdict;
    this.tasks = tasks;
  }

  /** Sends a stage to an executor, and gives the verdict to go on with. Throws if refused. */
  static int execute(Executor executor, DeferredPromiseImpl<?> stage, int plan, int tasks) {
    if ((plan & Op.OPERATOR) == Op.ON_RESOLVE && isSeenBy(executor, stage.stageCallback)) {
      executeBare(executor, (Runnable) stage.stageCallback);
      return Move.GONE;
    }
    Handoff task = new Handoff(stage, plan & ~Place.MASK, tasks);
    task.sender = Thread.currentThread();
    try {
      executor.execute(task);
    } catch (Throwable thrown) {
      if (task.claim() != null) {
        throw thrown;
      }
      if (!(thrown instanceof RejectedExecutionException)) {
        Uncaught.report(thrown);
      }
    } finally {
      task.sender = null;
    }
    return task.leftToSender;
  }

  @Override
  public void run() {
    if (sender == Thread.currentThread()) {
      runWithinSender();
    } else {
      Stack.ensureLittle();
      DeferredPromiseImpl<?> stage = claim();
      if (stage != null) {
        Loop.run(stage, verdict, false);
      }
    }
  }

  /** An executor that rejects a task prints it. */
  @Override
  public String toString() {
    return "a callback of a promise";
  }

  private void runWithinSender() {
    int admitted = Nesting.admitTask(verdict, tasks);
    DeferredPromiseImpl<?> stage = claim();
    if (stage == null || (admitted & Move.LATER) != 0 && Nesting.putOff(stage, admitted)) {
      return;
    }
    if (admitted == verdict) {
      Loop.walk(stage, verdict, tasks + 1, false);
    } else {
      leftToSender = Turn.take(stage, verdict, null, tasks, false);
    }
  }

  /** Whether a queue may order, remove or cancel the task, and so needs the client's own. */
  private static boolean isSeenBy(Executor executor, Object task) {
    return executor instanceof ThreadPoolExecutor
        || task instanceof Comparable
        || task instanceof Future;
  }

  /** No claim tells whether such a task has begun, so this throws only where it cannot have. */
  private static void executeBare(Executor executor, Runnable task) {
    try {
      executor.execute(task);
    } catch (RejectedExecutionException refused) {
      throw refused;
    } catch (Throwable thrown) {
      if (executor instanceof ThreadPoolExecutor
          && throwsOnlyItsOwn((ThreadPoolExecutor) executor)) {
        ((ThreadPoolExecutor) executor).remove(task);
        throw thrown;
      }
      Uncaught.report(thrown);
    }
  }

  /** Another class of pool or of handler may run the task on this thread, and pass its throw on. */
  private static boolean throwsOnlyItsOwn(ThreadPoolExecutor pool) {
    Class<?> handler = pool.getRejectedExecutionHandler().getClass();
    return handler == DefaultExecutor.class
        || handler == ThreadPoolExecutor.AbortPolicy.class
            && pool.getClass() == ThreadPoolExecutor.class;
  }

  private DeferredPromiseImpl<?> claim() {
    if (getAndSet(1) != 0) {
      return null;
    }
    DeferredPromiseImpl<?> stage = unclaimed;
    unclaimed = null;
    return stage;
  }
}
