package org.osgi.util.promise;

import java.util.Collections;
import java.util.concurrent.TimeUnit;

/**
 * Keeps the {@link Records} in step with the promises. {@link Trace} says when each method is
 * called. Any promise may lack a record: it is older than tracing, or the cap left it out.
 */
final class Recorder {
  /** Keeps a timer's due time from overflowing. */
  private static final long FOREVER = Long.MAX_VALUE / 2;

  final Records records = new Records();
  final Watcher watcher = new Watcher(records);

  void deferred(Object deferred, PromiseImpl<?> promise) {
    Traced record = open(promise, Phase.UNRESOLVED);
    if (record != null) {
      Traced.Handle handle = new Traced.Handle(deferred, record, records.collected);
      synchronized (records) {
        record.handle = handle;
      }
    }
  }

  void staged(DeferredPromiseImpl<?> stage) {
    if (stage.stageOp() == Op.MIRROR) {
      // What looked foreign is one of ours behind a proxy.
      follows(((Mirror) stage.stageCallback).promise, stage.sourcePromise);
      return;
    }
    Traced record = open(stage, Phase.WAITING);
    synchronized (records) {
      link(record, stage.sourcePromise);
      if (stage.stageOp() == Op.RESOLVE_WITH) {
        resolveWith(record, (Forwarder<?>) stage);
      }
    }
  }

  void mirrored(PromiseImpl<?> promise, Object original) {
    Traced record = open(promise, Phase.FOREIGN);
    if (record != null) {
      String type = original.getClass().getName();
      synchronized (records) {
        record.foreignClass = type;
      }
    }
  }

  void joined(PromiseImpl<?> all, Object[] sources) {
    Traced record = open(all, Phase.WAITING);
    for (Object source : sources) {
      synchronized (records) {
        link(record, (PromiseImpl<?>) source);
        excuse(records.find(source));
      }
    }
  }

  void raced(PromiseImpl<?> promise, PromiseImpl<?> source, long milliseconds) {
    Traced record = open(promise, Phase.TIMER);
    synchronized (records) {
      link(record, source);
      if (record != null) {
        setTimer(record, milliseconds);
      } else {
        excuse(records.find(source));
      }
    }
  }

  void timedOut(PromiseImpl<?> promise) {
    synchronized (records) {
      Traced record = records.find(promise);
      if (record != null) {
        for (Traced loser : record.sources) {
          excuse(loser);
        }
        // A timer fires early when the JVM shuts down.
        record.excused |= !record.over && System.nanoTime() - record.since < 0;
      }
    }
  }

  void follows(PromiseImpl<?> stage, PromiseImpl<?> source) {
    synchronized (records) {
      Traced record = records.find(stage);
      if (record != null) {
        record.enter(Phase.WAITING);
        record.follows = true;
        record.flags &= ~Flag.BLIND;
        record.sources = Collections.emptyList();
      }
      Traced below = link(record, source);
      if (below != null && !below.over) {
        below.follower = record;
      }
    }
  }

  void planned(DeferredPromiseImpl<?> stage, int plan) {
    int place = plan & Place.MASK;
    int action = (plan & Plan.ACTION) >> Plan.ACTION_SHIFT;
    if (place == Place.HERE && (TraceRules.SEEING_ACTIONS >> action & 1) != 0) {
      saw(stage.sourcePromise);
    }
    synchronized (records) {
      Traced record = records.find(stage);
      if (record == null || record.over || place == Place.FOLLOW) {
        return;
      }
      if (place == Place.TIMER) {
        setTimer(record, ((Delay) stage.stageCallback).milliseconds);
      } else {
        record.enter(place == Place.HERE ? Phase.RUNNING : Phase.QUEUED);
      }
    }
  }

  void moved(DeferredPromiseImpl<?> stage, int move) {
    if (move == Move.GONE) {
      return;
    }
    if (stage instanceof Forwarder && ((Forwarder<?>) stage).targetPromise != null) {
      settled(((Forwarder<?>) stage).targetPromise);
    }
    if (move == Move.FAILED) {
      failed(stage, stage.outcomeValue);
    } else if (stage.endedInFailure()) {
      failed(stage, stage.settledOutcome());
    } else {
      end(stage);
    }
  }

  /** Notes a promise's outcome, if it has one. Twice does no harm. */
  void settled(PromiseImpl<?> promise) {
    int outcome = promise.stateWord() & State.OUTCOME;
    if (outcome == State.FAILURE) {
      failed(promise, promise.settledOutcome());
    } else if (outcome == State.VALUE) {
      end(promise);
    }
  }

  void bornFailed(PromiseImpl<?> promise, PromiseImpl<?> original) {
    if (original != null) {
      // An all that fails at once has no outcome of its own.
      failed(original, promise.outcomeValue);
    }
    Traced record = open(promise, Phase.WAITING);
    synchronized (records) {
      Traced model = original == null ? null : records.find(original);
      if (record != null && model != null) {
        record.born = model.born;
        record.stack = model.stack;
        record.origin = model.origin;
        record.via = model.via;
        record.trailLength = model.trailLength;
        record.skipped = model.skipped;
      } else if (record != null) {
        record.excused = original != null;
      }
    }
    failed(promise, promise.outcomeValue);
  }

  void blocked(Object key, PromiseImpl<?> promise) {
    Traced record = open(key, Phase.BLOCKED);
    if (record != null) {
      synchronized (records) {
        record.thread = Thread.currentThread();
        addSource(record, promise);
      }
    }
  }

  void end(Object key) {
    synchronized (records) {
      Traced record = records.find(key);
      if (record != null) {
        records.end(record);
      }
    }
  }

  void saw(PromiseImpl<?> promise) {
    if (promise.endedInFailure()) {
      // The thread that failed it may not have got to its hook yet.
      failed(promise, promise.settledOutcome());
      synchronized (records) {
        excuse(records.find(promise));
      }
    }
  }

  /** Gives a new record, or null if there is to be none. */
  private Traced open(Object key, int phase) {
    synchronized (records) {
      if (!Defaults.tracing || !records.admits()) {
        return null;
      }
    }
    // A mirror is made wherever a callback has just returned, which is no line of the user's.
    Throwable stack = phase == Phase.FOREIGN ? null : new Throwable();
    Traced record = new Traced(key, phase, stack, records.collected);
    Traced unread;
    boolean unwatched;
    synchronized (records) {
      unread = records.add(record);
      unwatched = watcher.claim();
    }
    if (unwatched) {
      watcher.start();
    }
    if (unread != null) {
      records.readStack(unread);
    }
    return record;
  }

  private void failed(PromiseImpl<?> promise, Object exception) {
    TracedFailure fresh = null;
    synchronized (records) {
      Traced record = records.find(promise);
      TracedFailure failure = (TracedFailure) records.table.find(exception);
      if (record == null) {
        if (failure != null) {
          failure.seen = true;
        }
      } else if (record.failure == null) {
        if (failure == null) {
          failure = fresh = new TracedFailure(exception);
          records.table.add(failure);
        }
        carry(record, failure);
      }
    }
    if (fresh != null) {
      String message = TracedFailure.messageOf((Throwable) exception);
      synchronized (records) {
        fresh.message = message;
      }
    }
  }

  private static void carry(Traced record, TracedFailure failure) {
    for (Traced source : record.sources) {
      if (source.failure == failure) {
        record.cameVia(source);
      }
      // Where a record is missing, so may be the news that somebody saw the failure.
      record.excused |=
          source.failure == null ? !source.over && !source.isListed() : isLost(source, failure);
    }
    failure.seen |= record.excused || (record.flags & Flag.BLIND) != 0;
    failure.carriers++;
    failure.latest = record;
    record.failure = failure;
    record.over = true;
    record.enter(Phase.FAILED);
    record.detach();
  }

  /** Whether the cap took the source's record of this very exception. */
  private static boolean isLost(Traced source, TracedFailure failure) {
    return source.failure != failure && source.failure.get() == failure.get();
  }

  /** The promise of a {@code resolveWith} is there for those who want it, and few do. */
  private void resolveWith(Traced record, Forwarder<?> stage) {
    if (record != null) {
      record.flags |= Flag.WANTED;
      record.excused = true;
    }
    Traced target = records.find(stage.targetPromise);
    if (target != null && !target.over) {
      target.enter(target.phase == Phase.UNRESOLVED ? Phase.WAITING : Phase.RACING);
      addSource(target, stage.sourcePromise);
    }
  }

  /** Notes that a promise, which may have no record, depends on a source. Gives the latter's. */
  private Traced link(Traced record, PromiseImpl<?> source) {
    Traced below = record == null ? records.find(source) : addSource(record, source);
    if (below != null) {
      below.flags |= Flag.WANTED;
    }
    return below;
  }

  private Traced addSource(Traced record, PromiseImpl<?> source) {
    PromiseImpl<?> standIn = Records.standIn(source);
    // Hashing an object for the first time is dear, and a promise with a value has no record.
    if ((standIn.stateWord() & State.OUTCOME) == State.VALUE) {
      return null;
    }
    Traced below = records.find(standIn);
    if (below != null) {
      record.addSource(below);
    } else if ((standIn.stateWord() & State.OUTCOME) != State.VALUE) {
      record.flags |= Flag.BLIND;
    }
    return below;
  }

  private static void excuse(Traced record) {
    if (record != null) {
      record.excused = true;
      if (record.failure != null) {
        record.failure.seen = true;
      }
    }
  }

  private static void setTimer(Traced record, long milliseconds) {
    record.enter(Phase.TIMER);
    record.since += Math.min(TimeUnit.MILLISECONDS.toNanos(Math.max(milliseconds, 0)), FOREVER);
  }
}
