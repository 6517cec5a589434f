package org.osgi.util.promise;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.Arrays;

/**
 * All the records, within their cap. Its monitor guards them, and every method here but {@link
 * #readStack} needs it. No holder waits for anything, or runs a client's code.
 */
final class Records {
  final WeakTable table = new WeakTable();
  final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  /** The latest records. Most are over before anybody needs their origin. */
  final Traced[] recent = new Traced[TraceRules.STACKS];

  /** How many promises the cap has left out. */
  long untraced;

  long looks;
  private long made;

  /** The record of a promise or a wait, or null. */
  Traced find(Object key) {
    return (Traced) table.find(key);
  }

  /** Whether a new promise is to have a record. At the cap, a few take the place of others. */
  boolean admits() {
    if (table.size() < TraceRules.CAP) {
      return true;
    }
    if (++untraced % TraceRules.SAMPLE != 0) {
      return false;
    }
    while (table.size() >= TraceRules.CAP) {
      WeakTable.Entry victim = table.any();
      if (victim instanceof Traced) {
        forget((Traced) victim);
      } else {
        // Its promises go on pointing to it, which keeps any that follow from being blamed.
        ((TracedFailure) victim).seen = true;
        ((TracedFailure) victim).latest = null;
        table.remove(victim);
      }
    }
    return true;
  }

  /** Adds a record, and gives an earlier one whose stack the caller must read, or null. */
  Traced add(Traced record) {
    record.id = ++made;
    table.add(record);
    int slot = (int) (made % recent.length);
    Traced earlier = recent[slot];
    recent[slot] = record;
    if (earlier == null || earlier.stack == null) {
      return null;
    }
    if (isCutOut(earlier)) {
      forget(earlier);
    } else if (earlier.failure != null && earlier.failure.seen && isCrowded()) {
      forget(earlier);
    }
    return earlier;
  }

  /** Trades a record's stack for its origin, which is too slow to do under the lock. */
  void readStack(Traced record) {
    Throwable stack;
    synchronized (this) {
      stack = record.stack;
    }
    if (stack != null) {
      Origin origin = Origin.of(stack);
      synchronized (this) {
        record.origin = origin;
        record.stack = null;
      }
    }
  }

  /** Drops the record of something that ended well. */
  void end(Traced record) {
    record.over = true;
    record.since = System.nanoTime();
    remove(record);
  }

  /** Drops a record without knowing its end, so nothing that hangs on it can be judged. */
  void forget(Traced record) {
    if (record.failure != null) {
      record.failure.seen = true;
    }
    remove(record);
  }

  /** Notes what has been collected, and drops what need not be looked at again. */
  void sweep() {
    looks++;
    for (Reference<?> reference; (reference = collected.poll()) != null; ) {
      if (reference instanceof Traced.Handle) {
        ((Traced.Handle) reference).promise.droppedAt = looks;
      } else if (((Traced) reference).failure != null) {
        remove((Traced) reference);
      } else {
        ((Traced) reference).goneAt = looks;
      }
    }
    for (WeakTable.Entry entry : table.entries()) {
      if (entry instanceof Traced) {
        Traced record = (Traced) entry;
        if (record.goneAt != 0 && looks - record.goneAt > TraceRules.GRACE_LOOKS
            || isCutOut(record)) {
          remove(record);
        }
      }
    }
  }

  /** Needs no heap. */
  void clear() {
    table.clear();
    Arrays.fill(recent, null);
    while (collected.poll() != null) {
      // Each would keep the records that it leads to.
    }
  }

  /** The promise itself or, if a loop has cut it out, the loop's result. */
  static PromiseImpl<?> standIn(PromiseImpl<?> promise) {
    return isCollapsed(promise)
        ? CollapsedStep.loopResult((DeferredPromiseImpl<?>) promise)
        : promise;
  }

  private void remove(Traced record) {
    if (!record.isListed()) {
      return;
    }
    table.remove(record);
    record.clear();
    record.detach();
    TracedFailure failure = record.failure;
    if (failure == null) {
      record.stack = null;
    } else if (--failure.carriers == 0) {
      failure.goneAt = looks;
      if (failure.seen) {
        table.remove(failure);
      }
    }
  }

  private boolean isCrowded() {
    return table.size() > TraceRules.CAP / 2;
  }

  private static boolean isCutOut(Traced record) {
    // Reading a weak reference may keep its promise through a collection, so few are read.
    if (!record.follows || record.over) {
      return false;
    }
    Object promise = record.get();
    if (promise != null) {
      return isCollapsed((PromiseImpl<?>) promise);
    }
    // A stage keeps its source, so only a cut lets that be collected before its follower.
    Traced above = record.follower;
    return above != null && (!above.isListed() || above.get() != null);
  }

  private static boolean isCollapsed(PromiseImpl<?> promise) {
    return (promise.stateWord() & (State.COLLAPSED | State.OUTCOME)) == State.COLLAPSED;
  }
}
