package ironvow.conformance;

import static java.util.Arrays.asList;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.osgi.util.promise.PromiseFactory.Option.CALLBACKS_EXECUTOR_THREAD;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.FailedPromisesException;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;
import org.osgi.util.promise.Promises;

/** A null argument throws at once, whatever state the promise is in. */
class NullArgumentsTest extends Conformance {
  private static void assertEachThrows(Executable... calls) {
    for (int i = 0; i < calls.length; i++) {
      assertThrows(NullPointerException.class, calls[i], "call " + i);
    }
  }

  @EverySource
  void operatorsRefuseNull(Sources s) {
    for (Promise<Object> p : asList(s.resolved(VALUE), s.failed(failure))) {
      assertEachThrows(
          () -> p.onResolve(null),
          () -> p.onSuccess(null),
          () -> p.onFailure(null),
          () -> p.onFailure(null, Exception.class),
          () -> p.onFailure(seen::add, null),
          () -> p.thenAccept(null),
          () -> p.filter(null),
          () -> p.map(null),
          () -> p.flatMap(null),
          () -> p.recover(null),
          () -> p.recover(null, Exception.class),
          () -> p.recover(seen::add, null),
          () -> p.recoverWith(null),
          () -> p.recoverWith(null, Exception.class),
          () -> p.recoverWith(f -> note(f, null), null),
          () -> p.fallbackTo(null),
          () -> p.fallbackTo(null, Exception.class),
          () -> p.fallbackTo(p, null));
    }
    s.settle();
    assertSeen();
  }

  @EverySource
  void deferredRefusesNullAndStaysAsItWas(Sources s) throws Exception {
    Deferred<Object> deferred = s.factory.deferred();
    s.whenDue(() -> deferred.resolve(VALUE));
    assertEachThrows(
        () -> deferred.fail(null),
        () -> deferred.resolveWith((Promise<Object>) null),
        () -> deferred.resolveWith((CompletionStage<Object>) null));
    assertSame(VALUE, s.valueOf(deferred.getPromise()));
  }

  @EveryMode
  void factoryRefusesNull(Mode mode) {
    PromiseFactory factory = mode.factory();
    List<Promise<Object>> withNull = asList(factory.deferred().getPromise(), null);
    assertEachThrows(
        () -> factory.failed(null),
        () -> factory.submit(null),
        () -> factory.all(null),
        () -> factory.all(withNull),
        () -> withNull.stream().collect(factory.toPromise()),
        () -> factory.resolvedWith((Promise<Object>) null),
        () -> factory.resolvedWith((CompletionStage<Object>) null),
        () -> factory.executor().execute(null));
  }

  @Test
  void constructorsAndStaticMethodsRefuseNull() {
    assertEachThrows(
        () -> new PromiseFactory(null, null, (PromiseFactory.Option[]) null),
        () -> new PromiseFactory(null, null, CALLBACKS_EXECUTOR_THREAD, null),
        () -> new FailedPromisesException(null, failure),
        () -> Promises.failed(null),
        () -> Promises.all((Collection<Promise<Object>>) null),
        () -> Promises.<Object>all((Promise<?>[]) null),
        () -> Promises.all(Promises.resolved(VALUE), null));
  }
}
