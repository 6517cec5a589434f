package ironvow.differential;

/**
 * What a step of a program does. Each form shows how the step is printed, and names what it uses.
 *
 * <ul>
 *   <li>{@code $F} is a factory, {@code $N} a number and {@code $T} a failure type;
 *   <li>{@code $S} is a promise of the implementation, and {@code $D} one that is settled by hand;
 *   <li>{@code $A} and {@code $B} are promises of any kind;
 *   <li>{@code $C} is a callback that gives a value, and {@code $P} one that gives a promise.
 * </ul>
 */
public enum Op {
  DEFERRED(8, "= $F.deferred()"),
  FOREIGN(2, "= a pending foreign promise"),
  FROM_FUTURE(1, "= $F.resolvedWith(new CompletableFuture())"),
  RESOLVED(2, "= $F.resolved(value)"),
  FAILED(2, "= $F.failed($T)"),
  PROXY(2, "= a proxy of $S"),
  SUBMIT(1, "= $F.submit($C)"),
  RESOLVED_WITH(1, "= $F.resolvedWith($A)"),
  ALL(2, "= $F.all(the first $N of $A, $B, $S)"),
  TO_PROMISE(1, "= Stream.of($A, $B).collect($F.toPromise())"),
  THEN(2, "= $S.then($P)"),
  THEN_BOTH(2, "= $S.then($P, the same as a Failure)"),
  THEN_FAILURE(1, "= $S.then(null, $C)"),
  THEN_NULL(1, "= $S.then(null)"),
  THEN_ACCEPT(2, "= $S.thenAccept($C)"),
  FILTER(2, "= $S.filter($C != null)"),
  MAP(4, "= $S.map($C)"),
  LONG_CHAIN(2, "= $S.map(v -> v), 20 times over"),
  FLAT_MAP(4, "= $S.flatMap($P)"),
  RECOVER(2, "= $S.recover($C)"),
  RECOVER_TYPE(1, "= $S.recover($C, $T)"),
  RECOVER_WITH(2, "= $S.recoverWith($P)"),
  RECOVER_WITH_TYPE(1, "= $S.recoverWith($P, $T)"),
  FALLBACK_TO(2, "= $S.fallbackTo($A)"),
  FALLBACK_TO_TYPE(1, "= $S.fallbackTo($A, $T)"),
  TIMEOUT(3, "= $S.timeout($N)"),
  DELAY(2, "= $S.delay($N)"),
  RESOLVE_WITH(3, "= $D.resolveWith($A)"),
  RESOLVE_WITH_STAGE(1, "= $D.resolveWith($S.toCompletionStage())"),
  ON_RESOLVE(3, "$S.onResolve($C)"),
  ON_SUCCESS(2, "$S.onSuccess($C)"),
  ON_FAILURE(2, "$S.onFailure($C)"),
  ON_FAILURE_TYPE(1, "$S.onFailure($C, $T)"),
  WHEN_COMPLETE(1, "$S.toCompletionStage().whenComplete($C)"),
  RESOLVE(7, "$D.resolve(value)"),
  FAIL(4, "$D.fail($T)"),
  INTERRUPT(1, "interrupt this thread"),
  READ(1, "$S.getFailure(), if it is done"),
  STEP(5, "step the queue until something shows"),
  ADVANCE(3, "advance the clock by $N");

  final int weight;
  final String form;

  Op(int weight, String form) {
    this.weight = weight;
    this.form = form;
  }

  boolean givesPromise() {
    return form.startsWith("=");
  }

  boolean hasCallback() {
    return form.contains("$C") || form.contains("$P");
  }
}
