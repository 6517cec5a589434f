package ironvow.agents;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groovy.lang.GroovyShell;
import groovy.lang.Script;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** Groovy ignores access rules, so a member of a promise's class can hide a program's own. */
class GroovyTest {
  private static final PromiseFactory FACTORY = new PromiseFactory(PromiseFactory.inlineExecutor());

  private static final Script CATEGORY =
      new GroovyShell()
          .parse(
              """
              import org.osgi.util.promise.Promise

              class Waiting {
                static Object await(Promise promise) { 'awaited ' + promise.value }
              }
              use(Waiting) { promise.await() }
              """);

  private static final Script WITH =
      new GroovyShell()
          .parse(
              """
              class Job {
                def result = 0
                def finish(promise) {
                  promise.with { result = 2 }
                  [result, promise.value]
                }
              }
              new Job().finish(promise)
              """);

  /** Every kind of promise that has the value 1. */
  static Stream<Named<Promise<Integer>>> promises() {
    Deferred<Integer> deferred = FACTORY.deferred();
    Promise<Integer> mapped = deferred.getPromise().map(n -> n);
    deferred.resolve(1);
    return Stream.of(
        Named.of("resolved", FACTORY.resolved(1)),
        Named.of("a deferred's", deferred.getPromise()),
        Named.of("mapped", mapped));
  }

  @ParameterizedTest
  @MethodSource("promises")
  void categorysAwaitIsCalled(Promise<Integer> promise) {
    assertEquals("awaited 1", run(CATEGORY, promise));
  }

  @ParameterizedTest
  @MethodSource("promises")
  void withBlockSetsItsOwnersResultAndLeavesTheValue(Promise<Integer> promise) {
    assertEquals(List.of(2, 1), run(WITH, promise));
  }

  private static Object run(Script script, Promise<Integer> promise) {
    script.setProperty("promise", promise);
    return script.run();
  }
}
