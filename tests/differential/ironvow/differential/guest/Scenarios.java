package ironvow.differential.guest;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import ironvow.conformance.ForeignPromise;
import ironvow.conformance.SteppedExecutor;
import ironvow.conformance.SteppedScheduler;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Cases that we treat differently on purpose. Each returns what it saw, in order. */
public final class Scenarios implements java.util.function.Function<String, String> {
  private final List<String> seen = new ArrayList<>();
  private final PromiseFactory inline = new PromiseFactory(PromiseFactory.inlineExecutor());
  private final PromiseFactory defaults = new PromiseFactory(null);
  private final SteppedExecutor queue = new SteppedExecutor();

  /** Runs the method with this name. */
  @Override
  public String apply(String name) {
    Thread thread = Thread.currentThread();
    Thread.UncaughtExceptionHandler previous = thread.getUncaughtExceptionHandler();
    thread.setUncaughtExceptionHandler((t, e) -> seen.add("uncaught"));
    try {
      Scenarios.class.getDeclaredMethod(name).invoke(this);
    } catch (InvocationTargetException e) {
      seen.add("threw " + e.getCause().getMessage());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(name, e);
    } finally {
      thread.setUncaughtExceptionHandler(previous);
    }
    return String.join(", ", seen);
  }

  void executorThrows() throws InterruptedException {
    Deferred<Object> deferred = new PromiseFactory(task -> fault()).deferred();
    Promise<Object> mapped = deferred.getPromise().map(v -> v);
    deferred.resolve(null);
    look(mapped);
  }

  void executorThrowsAnErrorInSubmit() throws InterruptedException {
    look(new PromiseFactory(task -> fault()).submit(() -> null));
  }

  void schedulerThrows() throws InterruptedException {
    ScheduledExecutorService broken =
        new ScheduledThreadPoolExecutor(0) {
          @Override
          public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
            return fault();
          }
        };
    look(new PromiseFactory(inline.executor(), broken).resolved(null).delay(1));
  }

  void foreignOnResolveThrows() throws InterruptedException {
    Promise<Object> broken =
        ForeignPromise.failingIn("onResolve", new Error("fault"), inline.resolved(null));
    look(inline.resolved(null).flatMap(v -> broken));
  }

  void foreignIsDoneThrows() throws InterruptedException {
    look(
        inline.resolvedWith(
            ForeignPromise.failingIn("isDone", new Error("fault"), inline.resolved(null))));
  }

  void callbackThrowsRejection() {
    Deferred<Object> deferred = inline.deferred();
    deferred
        .getPromise()
        .onResolve(
            () -> {
              seen.add("ran");
              throw new RejectedExecutionException();
            });
    deferred.resolve(null);
  }

  void allFailsOnInterruptedThread() throws InterruptedException {
    Deferred<Object> deferred = inline.deferred();
    Promise<List<Object>> all = inline.all(List.of(deferred.getPromise()));
    Thread.currentThread().interrupt();
    deferred.fail(new IOException());
    seen.add(Thread.interrupted() ? "flag kept" : "flag lost");
    seen.add(all.getFailure().getCause().getClass().getSimpleName());
  }

  void onResolveCallbackThrowsInTask() {
    Deferred<Object> deferred = new PromiseFactory(queue).deferred();
    deferred.getPromise().onResolve(Scenarios::fault);
    deferred.resolve(null);
    queue.drain();
  }

  void sourceSettlesAfterItsTimeout() {
    SteppedScheduler clock = new SteppedScheduler();
    Deferred<Object> deferred = new PromiseFactory(queue, clock).deferred();
    deferred.getPromise().timeout(1);
    clock.advance(1);
    queue.drain();
    deferred.resolve(null);
    seen.add("tasks: " + queue.drain());
  }

  void periodicTaskOnDefaultScheduler() throws InterruptedException {
    for (boolean fixedRate : new boolean[] {false, true}) {
      ScheduledExecutorService scheduler = defaults.scheduledExecutor();
      Semaphore runs = new Semaphore(0);
      Future<?> task =
          fixedRate
              ? scheduler.scheduleAtFixedRate(runs::release, 1, 1, MILLISECONDS)
              : scheduler.scheduleWithFixedDelay(runs::release, 1, 1, MILLISECONDS);
      runs.acquire(2);
      boolean goesOn = runs.tryAcquire(20, 2, SECONDS);
      Promise<Object> timer = defaults.resolved(null).delay(1);
      CountDownLatch fired = new CountDownLatch(1);
      timer.onResolve(fired::countDown);
      seen.add(goesOn ? "repeats" : "stops");
      seen.add(fired.await(goesOn ? 60_000 : 100, MILLISECONDS) ? "timers fire" : "timers stop");
      task.cancel(false);
    }
  }

  void defaultExecutorIsShutDown() throws InterruptedException {
    ExecutorService executor = (ExecutorService) defaults.executor();
    executor.shutdown();
    seen.add("terminated: " + (executor.awaitTermination(1, MINUTES) && executor.isShutdown()));
    Thread caller = Thread.currentThread();
    Promise<Object> task =
        defaults.submit(() -> seen.add(Thread.currentThread() == caller ? "caller" : "worker"));
    task.getFailure();
    look(task);
  }

  private void look(Promise<?> promise) throws InterruptedException {
    if (!promise.isDone()) {
      seen.add("pending");
    } else {
      seen.add(
          promise.getFailure() == null
              ? "resolved"
              : "failed " + promise.getFailure().getMessage());
    }
  }

  private static <T> T fault() {
    throw new Error("fault");
  }
}
