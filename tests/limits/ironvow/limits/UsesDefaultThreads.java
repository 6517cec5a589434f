package ironvow.limits;

import static ironvow.limits.Limits.DEFAULT;
import static ironvow.limits.Limits.TWELVE_HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** Starts every kind of default thread, and leaves only cancelled timers behind. */
public final class UsesDefaultThreads implements Callable<Void> {
  @Override
  public Void call() throws Exception {
    Deferred<Integer> source = DEFAULT.deferred();
    Promise<Integer> guarded = source.getPromise().timeout(TWELVE_HOURS);
    source.resolveWith(DEFAULT.submit(() -> 1).delay(20).map(n -> n + 1));
    assertEquals(2, guarded.getValue());
    DEFAULT.scheduledExecutor().schedule(() -> 0, 12, TimeUnit.HOURS).cancel(false);
    assertEquals(3, DEFAULT.scheduledExecutor().schedule(() -> 3, 1, TimeUnit.MILLISECONDS).get());
    return null;
  }
}
