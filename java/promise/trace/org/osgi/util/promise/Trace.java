package org.osgi.util.promise;

import java.util.concurrent.TimeUnit;

/**
 * The hooks that the stages call while {@code Defaults.tracing} is set. None throws, and none runs
 * a client's code. After a fault the records may be wrong, so they are all dropped.
 */
final class Trace {
  /** A hook has failed, and the watcher has yet to drop the records. */
  static volatile boolean lostTrack;

  private Trace() {}

  /** A pending promise or a callback has been made, or the stage that is to wake this thread. */
  static void made(DeferredPromiseImpl<?> promise) {
    try {
      int op = Inspection.operatorOf(promise);
      if (op == Op.WAKE) {
        open(Thread.currentThread(), op);
      } else if (op == Op.RESOLVE_WITH || !(promise instanceof Forwarder)) {
        // Any other forwarder is a part of its target.
        open(promise, op);
      }
    } catch (Throwable fault) {
      lostTrack = true;
    }
  }

  /** A {@code Deferred} has made its promise. */
  static void deferred(Object deferred, PromiseImpl<?> promise) {
    try {
      Traced record = Records.find(promise);
      if (record != null) {
        record.deferred = new WeakKey(deferred);
      }
    } catch (Throwable fault) {
      lostTrack = true;
    }
  }

  /** A stage is about to wait on its source. */
  static void waits(DeferredPromiseImpl<?> stage) {
    try {
      Traced below = recordOf(stage.sourcePromise);
      Traced own = Records.find(stage);
      link(own, below, Inspection.operatorOf(stage) == Op.ADOPT);
      DeferredPromiseImpl<?> target = Inspection.targetOf(stage);
      if (target != null) {
        link(
            Records.find(target),
            own == null ? below : own,
            Inspection.operatorOf(stage) == Op.RESOLVE_WITH);
      }
    } catch (Throwable fault) {
      lostTrack = true;
    }
  }

  /** A stage's plan is about to be carried out, here or in the plan's place. */
  static void runs(DeferredPromiseImpl<?> stage, int plan) {
    try {
      boolean isHere = (plan & Place.MASK) == Place.HERE;
      int action = (plan & Plan.ACTION) >> Plan.ACTION_SHIFT;
      if (isHere && (TraceRules.SEEING_ACTIONS >> action & 1) != 0) {
        excuse(stage.sourcePromise);
      }
      Traced record = Records.find(stage);
      if (record != null) {
        record.since = System.nanoTime();
        record.runner = isHere ? Thread.currentThread() : null;
        record.flags |= Flag.SENT;
      }
    } catch (Throwable fault) {
      lostTrack = true;
    }
  }

  /** A promise has settled, a stage has had its turn, or a thread's wait has ended. */
  static void over(Object subject) {
    try {
      PromiseImpl<?> source = Inspection.sourceOf(subject);
      DeferredPromiseImpl<?> target = Inspection.targetOf(subject);
      if (target != null && !Inspection.isPending(target)) {
        end(target, source);
      }
      end(subject, source);
    } catch (Throwable fault) {
      lostTrack = true;
    }
  }

  /** A promise was born failed. {@code from} is the promise that it stands for, or null. */
  static void bornFailed(PromiseImpl<?> promise, PromiseImpl<?> from) {
    try {
      open(promise, Inspection.operatorOf(from));
      fail(promise, from == null || from.endedInFailure() ? from : Inspection.sourceOf(from));
    } catch (Throwable fault) {
      lostTrack = true;
    }
  }

  /** Somebody takes care of a promise's failure. Gives its trail if that is wanted, or null. */
  static String sees(Promise<?> promise, boolean wantsTrail) {
    try {
      Traced record = Mocks.isOurs(promise) ? excuse((PromiseImpl<?>) promise) : null;
      boolean hasTrail = wantsTrail && record != null && record.failure != null;
      return hasTrail ? new Walk().from(record).ask(Request.TRAIL) : null;
    } catch (Throwable fault) {
      lostTrack = true;
      return null;
    }
  }

  private static void open(Object subject, int op) {
    Traced record = Records.open(subject);
    if (record != null) {
      record.op = op;
      // Few want resolveWith's promise. The original of a mirror may have handled its failure.
      record.isExcused = op == Op.RESOLVE_WITH || Inspection.isMirror(subject);
    }
    Watcher.ensureRunning();
  }

  private static void link(Traced above, Traced below, boolean follows) {
    if (above != null) {
      above.runner = null;
      above.flags = above.flags & ~Flag.SENT | (follows ? Flag.FOLLOWS : 0);
    }
    if (below != null) {
      below.flags |= Flag.WANTED;
      below.dependent = below.waiting() == null ? above : below.dependent;
    }
  }

  private static Traced excuse(PromiseImpl<?> promise) {
    Traced record = recordOf(promise);
    if (record != null) {
      record.isExcused = true;
    }
    if (promise.endedInFailure()) {
      // The thread that failed it may not have got to its hook yet.
      fail(promise, Inspection.sourceOf(promise));
    }
    return record;
  }

  /** Hashing an object for the first time is dear, and a promise with a value has no record. */
  private static Traced recordOf(PromiseImpl<?> promise) {
    return (promise.stateWord() & State.OUTCOME) == State.VALUE ? null : Records.find(promise);
  }

  private static void end(Object subject, PromiseImpl<?> source) {
    if (subject instanceof PromiseImpl && ((PromiseImpl<?>) subject).endedInFailure()) {
      fail((PromiseImpl<?>) subject, source);
    } else {
      Records.remove(Records.find(subject));
    }
  }

  /** Notes a promise's failure, which may have come from this source. Twice does no harm. */
  private static void fail(PromiseImpl<?> promise, PromiseImpl<?> source) {
    Throwable exception = (Throwable) promise.settledOutcome();
    Traced record = Records.find(promise);
    TracedFailure failure = Records.FAILURES.get(new WeakKey(exception));
    if (failure == null && record != null) {
      TracedFailure fresh = new TracedFailure(exception);
      Records.FAILURES.putIfAbsent(fresh, fresh);
      failure = Records.FAILURES.getOrDefault(fresh, fresh);
    }
    if (record != null && record.failure == null) {
      boolean isPassedOn =
          source != null && source.endedInFailure() && source.settledOutcome() == exception;
      // A stage's callback may also have thrown it, or returned a promise with it.
      Traced via = isPassedOn ? Records.find(source) : record.op == 0 ? null : failure.latest;
      // Where a record is missing, so may be the news that somebody saw the failure.
      if (isPassedOn ? via == null : timesOut(promise, record)) {
        record.isExcused = true;
      }
      record.fail(failure, via);
    }
    if (failure != null && (record == null || record.isExcused)) {
      failure.isSeen = true;
    }
  }

  /** Excuses what has lost to a timer, and tells whether that fired early, as at shutdown. */
  private static boolean timesOut(PromiseImpl<?> promise, Traced record) {
    Timeout race = Inspection.timeoutOf(promise);
    if (race != null) {
      excuse(race.source);
    }
    long age = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - record.born);
    return race != null && age < race.milliseconds;
  }
}
