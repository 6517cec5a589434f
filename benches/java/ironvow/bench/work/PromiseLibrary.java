package ironvow.bench.work;

import java.util.List;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Whichever Promise JAR is on the class path. */
final class PromiseLibrary implements Library<Deferred<Integer>, Promise<Integer>> {
  private final PromiseFactory factory;

  PromiseLibrary(boolean inline) {
    factory = new PromiseFactory(inline ? PromiseFactory.inlineExecutor() : null);
  }

  @Override
  public Deferred<Integer> deferred() {
    return factory.deferred();
  }

  @Override
  public Promise<Integer> promise(Deferred<Integer> deferred) {
    return deferred.getPromise();
  }

  @Override
  public void resolve(Deferred<Integer> deferred, Integer value) {
    deferred.resolve(value);
  }

  @Override
  public Promise<Integer> resolved(Integer value) {
    return factory.resolved(value);
  }

  @Override
  public Promise<Integer> increment(Promise<Integer> source) {
    return source.map(value -> value + 1);
  }

  @Override
  public Promise<Integer> submit(Integer value) {
    return factory.submit(() -> value);
  }

  @Override
  public Promise<Integer> timeout(Promise<Integer> source, long millis) {
    return source.timeout(millis);
  }

  @Override
  public int await(Promise<Integer> promise) throws Exception {
    return promise.getValue();
  }

  @Override
  public List<Integer> awaitAll(List<Promise<Integer>> promises) throws Exception {
    return factory.<Integer, Integer>all(promises).getValue();
  }
}
