package ironvow.client;

import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Uses the default executor and both kinds of timer. Gives 42. */
public final class PromiseClient implements Callable<Object> {
  @Override
  public Object call() throws Exception {
    PromiseFactory factory = new PromiseFactory(null);
    Deferred<Integer> source = factory.deferred();
    Promise<Integer> sum = source.getPromise().timeout(TimeUnit.HOURS.toMillis(12)).map(n -> n + 2);
    Promise<Integer> expired = factory.<Integer>deferred().getPromise().timeout(1).recover(p -> 20);
    source.resolveWith(factory.submit(() -> 2).delay(1).flatMap(n -> expired.map(m -> n * m)));
    return sum.getValue();
  }
}
