package ironvow.faults;

import static ironvow.faults.Trial.FAILURE;
import static ironvow.faults.Trial.VALUE;

import ironvow.faults.Trial.Step;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.osgi.util.measurement.Measurement;
import org.osgi.util.measurement.Unit;
import org.osgi.util.position.Position;
import org.osgi.util.promise.Promise;
import org.osgi.util.promise.TimeoutException;

/** The calls of the API that faults are aimed at, each with the outcome that it should give. */
enum Operation {
  THEN(Kind.ON_VALUE, (t, p) -> p.then(done -> t.callback(t.resolved))),
  THEN_FAILURE(Kind.ON_FAILURE, FAILURE, (t, p) -> p.then(null, failed -> t.callback(null))),
  THEN_ACCEPT(Kind.ON_VALUE, (t, p) -> p.thenAccept(t::callback)),
  FILTER(Kind.ON_VALUE, (t, p) -> p.filter(n -> t.callback(true))),
  MAP(Kind.ON_VALUE, (t, p) -> p.map(t::callback)),
  FLAT_MAP(Kind.ON_VALUE, (t, p) -> p.flatMap(n -> t.callback(t.resolved))),
  FLAT_MAP_TO_PENDING(Kind.ON_VALUE, (t, p) -> p.flatMap(n -> t.callback(t.later.getPromise()))),
  RECOVER(Kind.ON_FAILURE, (t, p) -> p.recover(failed -> t.callback(VALUE))),
  TYPED_RECOVER(Kind.ON_FAILURE, (t, p) -> p.recover(f -> t.callback(VALUE), Exception.class)),
  RECOVER_WITH(Kind.ON_FAILURE, (t, p) -> p.recoverWith(failed -> t.callback(t.resolved))),
  FALLBACK_TO(Kind.PASS_FAILURE, (t, p) -> p.fallbackTo(t.later.getPromise())),
  ON_RESOLVE(Kind.ON_VALUE, (t, p) -> p.onResolve(() -> t.callback(null))),
  ON_SUCCESS(Kind.ON_VALUE, (t, p) -> p.onSuccess(t::callback)),
  ON_FAILURE(Kind.ON_FAILURE, FAILURE, (t, p) -> p.onFailure(t::callback)),
  TIMEOUT(Kind.PASS_VALUE, (t, p) -> p.timeout(TimeUnit.HOURS.toMillis(12))),
  DELAY(Kind.PASS_VALUE, (t, p) -> p.delay(1)),
  ALL(Kind.PASS_VALUE, List.of(VALUE, VALUE), (t, p) -> t.factory.all(List.of(p, t.resolved))),
  ALL_OF_PENDING(
      Kind.PASS_VALUE,
      List.of(VALUE, VALUE),
      (t, p) -> t.factory.all(List.of(p, t.later.getPromise()))),
  ALL_OF_STAGES(
      Kind.PASS_VALUE,
      List.of(VALUE, VALUE),
      (t, p) -> t.factory.all(List.of(t.factory.resolvedWith(p), t.later.getPromise()))),
  RESOLVE_WITH(Kind.PASS_VALUE, null, (t, p) -> t.target.resolveWith(p)),
  RESOLVED_WITH(Kind.PASS_VALUE, (t, p) -> t.factory.resolvedWith(p)),
  TO_COMPLETION_STAGE(Kind.PASS_VALUE, (t, p) -> p.toCompletionStage()),
  FROM_COMPLETION_STAGE(Kind.PASS_VALUE, (t, p) -> t.factory.resolvedWith(p.toCompletionStage())),
  FROM_FOREIGN(Kind.PASS_VALUE, (t, p) -> t.factory.resolvedWith(t.foreignSource)),
  WAKE_WAITER(Kind.SETTLE_ONLY, (t, p) -> Waiters.parkOn(p)),
  GET_VALUE(Kind.ALONE, (t, p) -> Waiters.parkHereUntilResolved(t.later)),
  EXPIRE(Kind.ALONE, TimeoutException.class, (t, p) -> t.target.getPromise().timeout(1)),
  CREATE(Kind.ALONE, (t, p) -> t.factory.deferred().getPromise().isDone() ? null : t.resolved),
  RESOLVED(Kind.ALONE, (t, p) -> t.factory.resolved(VALUE)),
  SUBMIT(Kind.TASK, (t, p) -> t.factory.submit(() -> t.callback(VALUE))),
  POSITION(Kind.ALONE, (t, p) -> wrapsLongitude() ? t.resolved : null);

  /** Whether the source fails, how many callbacks run, and the steps that a fault can hit. */
  enum Kind {
    ON_VALUE(false, 1, EnumSet.allOf(Step.class)),
    ON_FAILURE(true, 1, EnumSet.allOf(Step.class)),
    PASS_VALUE(false, 0, EnumSet.allOf(Step.class)),
    PASS_FAILURE(true, 0, EnumSet.allOf(Step.class)),
    SETTLE_ONLY(false, 0, EnumSet.of(Step.SETTLE)),
    ALONE(false, 0, EnumSet.of(Step.CALL_ON_PENDING)),
    TASK(false, 1, EnumSet.of(Step.CALL_ON_PENDING));

    final boolean sourceFails;
    final int callbacks;
    final Set<Step> steps;

    Kind(boolean sourceFails, int callbacks, Set<Step> steps) {
      this.sourceFails = sourceFails;
      this.callbacks = callbacks;
      this.steps = steps;
    }
  }

  /** Makes the call on a source, and returns the promise or future of its outcome. */
  interface Call {
    Object on(Trial trial, Promise<Integer> source) throws Exception;
  }

  final Kind kind;

  /** The value, the failure, or the failure's class. */
  final Object expected;

  final Call call;

  Operation(Kind kind, Call call) {
    this(kind, VALUE, call);
  }

  Operation(Kind kind, Object expected, Call call) {
    this.kind = kind;
    this.expected = expected;
    this.call = call;
  }

  /** Whether its callback has no derived promise to fail. */
  boolean onlyObserves() {
    return this == ON_RESOLVE || this == ON_SUCCESS || this == ON_FAILURE;
  }

  static boolean wrapsLongitude() {
    Measurement angle = new Measurement(10, Unit.rad);
    return new Position(angle, angle, null, null, angle).getLongitude().getValue() < Math.PI;
  }
}
