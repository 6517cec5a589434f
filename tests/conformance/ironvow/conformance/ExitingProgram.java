package ironvow.conformance;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** The child JVM of {@link ShutdownTest}: it ends with work still on the default executors. */
final class ExitingProgram {
  private static final PromiseFactory FACTORY = new PromiseFactory(null);

  private ExitingProgram() {}

  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "timers-then-return":
        armTimers();
        break;
      case "timers-then-exit":
        armTimers();
        System.exit(0);
        break;
      case "busy":
        outliveMain();
        break;
      case "hook":
        FACTORY.submit(() -> 0).getValue();
        onShutdown(
            () -> report("hook: " + FACTORY.submit(() -> 1).delay(1).map(n -> n + 1).getValue()));
        break;
      case "stuck":
        start(
            () -> {
              report("stuck");
              return new CompletableFuture<>().join();
            });
        break;
      default:
        throw new IllegalArgumentException(arguments[0]);
    }
  }

  private static void armTimers() {
    long day = DAYS.toMillis(1);
    FACTORY.resolved("value").delay(day).onSuccess(v -> report("delay: " + v));
    FACTORY
        .deferred()
        .getPromise()
        .timeout(day)
        .onFailure(e -> report("timeout: " + e.getClass().getSimpleName()));
    FACTORY.scheduledExecutor().schedule(() -> report("scheduled task"), day, MILLISECONDS);
  }

  private static void outliveMain() throws InterruptedException {
    CompletableFuture<Object> shuttingDown = new CompletableFuture<>();
    onShutdown(() -> shuttingDown.complete(null));
    start(
            () -> {
              shuttingDown.get();
              // Long enough for a JVM that did not wait to be gone.
              Thread.sleep(300);
              return report("callback finished");
            })
        .onSuccess(v -> report("dependent ran"));
  }

  /** Returns once {@code work} is running as a callback. */
  private static Promise<Object> start(Callable<Object> work) throws InterruptedException {
    CountDownLatch running = new CountDownLatch(1);
    Deferred<Object> deferred = FACTORY.deferred();
    Promise<Object> result =
        deferred
            .getPromise()
            .map(
                v -> {
                  running.countDown();
                  return work.call();
                });
    deferred.resolve(null);
    running.await();
    return result;
  }

  private static void onShutdown(Callable<Object> hook) {
    Runtime.getRuntime().addShutdownHook(new Thread(new FutureTask<>(hook)));
  }

  private static Object report(String line) {
    System.out.println("> " + line);
    return null;
  }
}
