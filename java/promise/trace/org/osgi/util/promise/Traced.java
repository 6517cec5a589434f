package org.osgi.util.promise;

/**
 * The record of a promise, a callback or a blocked thread: what its own fields cannot tell, and
 * enough to name it once it has been collected. Hooks write it without a lock, so a walk may read
 * it half changed. A finding has to last, and such a state does not.
 */
final class Traced extends WeakKey {
  final long id;
  final long born = System.nanoTime();

  /** When it was last sent somewhere, or its callback began. */
  long since = born;

  int op;
  int flags;

  /** It has settled, or has no more to do. */
  boolean isOver;

  /** Nobody is to blame if its failure goes unseen. */
  volatile boolean isExcused;

  /** Keeps the classes on it alive, so the next look trades it for the origin. */
  volatile Throwable stack;

  Origin origin = Origin.NONE;

  /** The {@code Deferred} whose promise it is. */
  WeakKey deferred;

  // What earlier looks have found: its Deferred collected, and itself this many times.
  boolean isDropped;
  int looksGone;

  /** The thread that runs its callback. */
  Thread runner;

  /** One that waits on it. A collected promise can no longer tell of that. */
  Traced dependent;

  // Once it has failed: its failure, the record that this came from, and how many came before.
  volatile TracedFailure failure;
  Traced via;
  int depth;

  Traced(Object subject, long id) {
    super(subject);
    this.id = id;
  }

  /** Its dependent, if that still waits. */
  Traced waiting() {
    Traced above = dependent;
    return above == null || above.isOver ? null : above;
  }

  /** Begins a trail, or continues that of an earlier record. A full one keeps its two ends. */
  void fail(TracedFailure cause, Traced earlier) {
    if (earlier != null && earlier != this && earlier.failure != null) {
      via = earlier.depth < TraceRules.TRAIL - 1 ? earlier : earlier.via;
      depth = earlier.depth + 1;
    }
    isOver = true;
    runner = null;
    failure = cause;
    cause.latest = this;
  }
}
