package ironvow.conformance;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The bridges to and from CompletionStage. */
class CompletionStagesTest extends Conformance {
  private static CompletionStage<Object> stage(Sources s, Object value, Throwable failure) {
    CompletableFuture<Object> stage = new CompletableFuture<>();
    s.whenDue(
        failure == null ? () -> stage.complete(value) : () -> stage.completeExceptionally(failure));
    return stage;
  }

  @EverySource
  void toCompletionStageCarriesEitherOutcomeUnwrapped(Sources s) throws Exception {
    CompletionStage<Object> good = s.resolved(VALUE).toCompletionStage();
    CompletionStage<Throwable> bad = s.failed(failure).toCompletionStage().handle((v, e) -> e);
    s.settle();
    assertSame(VALUE, good.toCompletableFuture().get());
    assertSame(failure, bad.toCompletableFuture().get());
  }

  @EverySource
  void completingTheStageTouchesNeitherThePromiseNorOtherStages(Sources s) throws Exception {
    Promise<Object> source = s.resolved(VALUE);
    CompletionStage<Object> other = source.toCompletionStage();
    source.toCompletionStage().toCompletableFuture().cancel(true);
    source.toCompletionStage().toCompletableFuture().obtrudeValue(OTHER);
    assertSame(VALUE, s.valueOf(source));
    assertSame(VALUE, other.toCompletableFuture().get());
  }

  @EverySource
  void resolvedWithTakesEitherOutcome(Sources s) throws Exception {
    assertSame(VALUE, s.valueOf(s.factory.resolvedWith(stage(s, VALUE, null))));
    assertNull(s.valueOf(s.factory.resolvedWith(stage(s, null, null))));
    assertSame(failure, s.failureOf(s.factory.resolvedWith(stage(s, null, failure))));
  }

  @EverySource
  void resolveWithTakesEitherOutcomeAndReportsSuccess(Sources s) throws Exception {
    Deferred<Object> good = s.factory.deferred();
    Deferred<Object> bad = s.factory.deferred();
    assertNull(s.valueOf(good.resolveWith(stage(s, VALUE, null))));
    assertNull(s.valueOf(bad.resolveWith(stage(s, null, failure))));
    assertSame(VALUE, s.valueOf(good.getPromise()));
    assertSame(failure, s.failureOf(bad.getPromise()));
  }

  @EverySource
  void completionExceptionStaysWrapped(Sources s) throws Exception {
    CompletionStage<Object> dependent = stage(s, null, failure).thenApply(v -> v);
    Throwable wrapper = s.failureOf(s.factory.resolvedWith(dependent));
    assertSame(failure, assertInstanceOf(CompletionException.class, wrapper).getCause());
  }

  @EveryMode
  void cancelledStageFailsThePromise(Mode mode) throws Exception {
    CompletableFuture<Object> stage = new CompletableFuture<>();
    Promise<Object> promise = mode.factory().resolvedWith(stage);
    stage.cancel(false);
    assertInstanceOf(CancellationException.class, promise.getFailure());
  }
}
