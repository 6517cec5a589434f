package ironvow.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Starts every kind of default thread, and leaves only cancelled timers behind. */
public final class UsesDefaultThreads implements Callable<Void> {
  @Override
  public Void call() throws Exception {
    PromiseFactory factory = new PromiseFactory(null);
    Deferred<Integer> source = factory.deferred();
    Promise<Integer> guarded = source.getPromise().timeout(TimeUnit.HOURS.toMillis(12));
    source.resolveWith(factory.submit(() -> 1).delay(20).map(n -> n + 1));
    assertEquals(2, guarded.getValue());
    factory.scheduledExecutor().schedule(() -> 0, 12, TimeUnit.HOURS).cancel(false);
    assertEquals(3, factory.scheduledExecutor().schedule(() -> 3, 1, TimeUnit.MILLISECONDS).get());
    assertEquals(4, ((ExecutorService) factory.executor()).submit(() -> 4).get());
    return null;
  }
}
