package ironvow.bench.work;

import java.util.List;
import java.util.concurrent.ForkJoinPool;

/**
 * What a workload needs of a promise library. A JVM loads one implementation, so the compiler
 * inlines these calls.
 *
 * @param <D> the side that resolves
 * @param <P> the side that is chained and read
 */
interface Library<D, P> {
  D deferred();

  P promise(D deferred);

  void resolve(D deferred, Integer value);

  P resolved(Integer value);

  /** One map stage that adds one. */
  P increment(P source);

  /** Runs a task that returns the value. */
  P submit(Integer value);

  P timeout(P source, long millis);

  int await(P promise) throws Exception;

  List<Integer> awaitAll(List<P> promises) throws Exception;

  /** The library under test in this JVM, on the inline executor or on its default one. */
  @SuppressWarnings("unchecked") // Workloads hand back only what the same library gave them.
  static Library<Object, Object> open(boolean inline) {
    Library<?, ?> library =
        switch (System.getProperty("bench.subject")) {
          case "completable" -> new CompletableLibrary(inline ? null : pool());
          case "guava" -> new GuavaLibrary(inline ? null : pool());
          default -> new PromiseLibrary(inline);
        };
    return (Library<Object, Object>) library;
  }

  /** On two cores CompletableFuture may shun the common pool and start a thread for each task. */
  private static ForkJoinPool pool() {
    return new ForkJoinPool(Math.max(2, Runtime.getRuntime().availableProcessors()));
  }
}
