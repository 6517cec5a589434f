package ironvow.faults;

import ironvow.faults.Trial.Plan;
import ironvow.support.Forked;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.TimeoutException;

/** A caller's executor or scheduler throws, perhaps after it has taken the task all the same. */
class BadExecutorTest {
  private static final List<Throwable> FAULTS =
      List.of(
          new RejectedExecutionException("fault"),
          new IllegalArgumentException("fault"),
          new LinkageError("fault"));

  private final ExecutorService elsewhere = Executors.newCachedThreadPool();
  private final List<Trial> all = new ArrayList<>();

  /** What becomes of the task before the throw. */
  private enum Handling {
    DROPPED,
    QUEUED,
    RUN
  }

  @Forked
  void executorsThatThrowLoseNoCallbackAndRepeatNone() throws Exception {
    for (Throwable fault : FAULTS) {
      for (Handling handling : Handling.values()) {
        Executor executor = task -> handleAndThrow(task, handling, fault);
        tryAll(new PromiseFactory(executor), "an executor", handling, fault);
        tryAll(
            new PromiseFactory(executor, null, PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD),
            "an executor for every callback",
            handling,
            fault);
      }
      tryAll(overriding(() -> raise(fault), null), "executor()", Handling.DROPPED, fault);
    }
    assertRestored();
  }

  @Forked
  void poolThatCannotMakeAThreadLosesNoCallback() throws Exception {
    for (Throwable fault : FAULTS) {
      ExecutorService pool = Executors.newCachedThreadPool(body -> raise(fault));
      tryAll(new PromiseFactory(pool), "a pool without threads", Handling.DROPPED, fault);
    }
    assertRestored();
  }

  @Forked
  void schedulersThatThrowLeaveNoTimerPending() throws Exception {
    for (Throwable fault : FAULTS) {
      for (Handling handling : Handling.values()) {
        ScheduledExecutorService scheduler =
            new ScheduledThreadPoolExecutor(0) {
              @Override
              public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
                return handleAndThrow(task, handling, fault);
              }

              @Override
              public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
                return handleAndThrow(new FutureTask<>(task), handling, fault);
              }
            };
        tryAll(new PromiseFactory(null, scheduler), "a scheduler", handling, fault);
      }
      tryAll(overriding(null, () -> raise(fault)), "scheduledExecutor()", Handling.DROPPED, fault);
    }
    assertRestored();
  }

  @Forked
  void timersWhoseCancelThrowsStillPassTheOutcomeOn() throws Exception {
    for (Throwable fault : FAULTS) {
      // Cancelling a timer calls remove.
      ScheduledThreadPoolExecutor scheduler =
          new ScheduledThreadPoolExecutor(1) {
            @Override
            public boolean remove(Runnable task) {
              return raise(fault);
            }
          };
      scheduler.setRemoveOnCancelPolicy(true);
      for (Plan plan : Trial.plans("cancel throwing", new PromiseFactory(null, scheduler))) {
        all.add(Trial.run(plan, failure -> false));
      }
      scheduler.shutdownNow();
    }
    assertRestored();
  }

  private static PromiseFactory overriding(
      Supplier<Executor> executor, Supplier<ScheduledExecutorService> scheduler) {
    return new PromiseFactory(null) {
      @Override
      public Executor executor() {
        return executor == null ? super.executor() : executor.get();
      }

      @Override
      public ScheduledExecutorService scheduledExecutor() {
        return scheduler == null ? super.scheduledExecutor() : scheduler.get();
      }
    };
  }

  private void tryAll(PromiseFactory factory, String who, Handling handling, Throwable fault)
      throws Exception {
    for (Plan plan : Trial.plans(who + " (" + handling + ", " + fault + ")", factory)) {
      // A timer that is refused fires at once.
      all.add(Trial.run(plan, thrown -> thrown == fault || thrown instanceof TimeoutException));
    }
  }

  private void assertRestored() throws Exception {
    Health.assertRestoredAfter(all);
    elsewhere.shutdown();
  }

  private <T> T handleAndThrow(Runnable task, Handling handling, Throwable fault) {
    if (handling == Handling.QUEUED) {
      elsewhere.execute(task);
    } else if (handling == Handling.RUN) {
      task.run();
    }
    return raise(fault);
  }

  private static <T> T raise(Throwable fault) {
    if (fault instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) fault;
  }
}
