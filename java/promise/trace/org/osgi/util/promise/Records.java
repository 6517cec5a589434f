package org.osgi.util.promise;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * All the records, within their cap. A look reads them while the program goes on. Any promise may
 * lack one: it is older than tracing, or the cap left it out.
 */
final class Records {
  static final Map<WeakKey, Traced> ALL = new ConcurrentHashMap<>();
  static final Map<WeakKey, TracedFailure> FAILURES = new ConcurrentHashMap<>();

  /** How many promises the cap has left out. */
  static final AtomicLong UNTRACED = new AtomicLong();

  /** The latest records. Most are over before anybody needs their origin. */
  private static final Traced[] RECENT = new Traced[TraceRules.STACKS];

  private static final AtomicLong MADE = new AtomicLong();

  private Records() {}

  /** The record of a promise or a thread, or null. */
  static Traced find(Object subject) {
    return subject == null ? null : ALL.get(new WeakKey(subject));
  }

  /** Gives a new record, or null at the cap. A thread always gets one. */
  static Traced open(Object subject) {
    if (ALL.size() >= TraceRules.CAP && !(subject instanceof Thread)) {
      UNTRACED.incrementAndGet();
      return null;
    }
    Traced record = new Traced(subject, MADE.incrementAndGet());
    record.stack = new Throwable();
    ALL.put(record, record);
    int slot = (int) (record.id % RECENT.length);
    Traced earlier = RECENT[slot];
    RECENT[slot] = record;
    if (earlier != null && (!earlier.isOver || earlier.failure != null)) {
      removeIfSpent(earlier);
      originOf(earlier);
    }
    return record;
  }

  /** Trades a record's stack for its origin. While there are many records, each keeps less. */
  static Origin originOf(Traced record) {
    Throwable stack = record.stack;
    if (stack != null) {
      boolean isBrief = ALL.size() > 2 * TraceRules.STACKS && !(record.get() instanceof Thread);
      int most = isBrief ? TraceRules.FEW_FRAMES : TraceRules.FRAMES;
      record.origin = Origin.of(stack.getStackTrace(), most);
      record.stack = null;
    }
    return record.origin;
  }

  /** Drops a record, which may be null. A failed one stays in the trails that pass it. */
  static void remove(Traced record) {
    if (record != null) {
      ALL.remove(record);
      record.isOver = true;
      record.dependent = null;
      record.runner = null;
      record.stack = null;
    }
  }

  /** Needs no heap. */
  static void clear() {
    ALL.clear();
    FAILURES.clear();
    Origin.LATEST.clear();
    Arrays.fill(RECENT, null);
  }

  /**
   * Notes what has been collected. That counts only from the next look on, as the JVM may collect a
   * {@code Deferred} in the middle of its {@code resolve}.
   */
  static void sweep() {
    Origin.LATEST.clear();
    for (Traced record : ALL.values()) {
      record.isDropped = record.deferred != null && record.deferred.get() == null;
      if (record.get() != null) {
        removeIfSpent(record);
      } else if (++record.looksGone > (record.isOver ? 0 : TraceRules.GRACE_LOOKS)) {
        remove(record);
      }
    }
  }

  /**
   * Takes the failures that no promise has any more, and starts a walk from those that nobody saw.
   *
   * @param isLast whether the program has ended, but for callbacks that are on their way
   */
  static void takeLostFailures(Walk walk, boolean isLast) {
    for (TracedFailure failure : FAILURES.values()) {
      failure.looksLost++;
    }
    for (Traced record : ALL.values()) {
      if (record.failure != null && (isLast ? record.waiting() : record.get()) != null) {
        record.failure.looksLost = 0;
      }
    }
    for (TracedFailure failure : FAILURES.values()) {
      if (failure.looksLost >= (isLast ? 1 : TraceRules.GRACE_LOOKS)) {
        FAILURES.remove(failure);
        if (!failure.isSeen && failure.latest != null) {
          failure.latest.flags |= Flag.UNSEEN;
          walk.from(failure.latest);
        }
      }
    }
  }

  /** Drops a record that will tell nothing more, such as a step that was cut out of a loop. */
  private static void removeIfSpent(Traced record) {
    Object subject = record.get();
    Traced above = record.dependent;
    boolean isInLoop = above != null && (above.flags & record.flags & Flag.FOLLOWS) != 0;
    if (record.failure == null && (subject == null ? isInLoop : Inspection.isSpent(subject))) {
      remove(record);
    } else if (record.failure != null && record.failure.isSeen && ALL.size() > TraceRules.CAP / 2) {
      FAILURES.remove(record.failure);
      remove(record);
    }
  }
}
