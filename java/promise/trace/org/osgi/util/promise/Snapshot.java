package org.osgi.util.promise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Records at one moment, in the arrays that {@code src/trace/snapshot.rs} reads. */
final class Snapshot {
  private final Records records;
  private final long now = System.nanoTime();
  private final long untraced;

  /** How many looks ago a collection must have been found, to count. */
  private final int grace;

  private final List<Traced> nodes = new ArrayList<>();
  private long[] rows = new long[Column.COUNT];
  private long[] edges = new long[2];
  private int edgeEnd;

  /** Each text follows its length. The first is the empty one. */
  private final StringBuilder texts = new StringBuilder().append((char) 0);

  private final Map<String, Integer> textIndex = new HashMap<>();

  private Snapshot(Records records, int grace) {
    this.records = records;
    this.grace = grace;
    untraced = records.untraced;
  }

  /** All that is pending. */
  static Snapshot ofPending(Records records) {
    synchronized (records) {
      Snapshot snapshot = new Snapshot(records, 0);
      snapshot.addPending(records.table.entries());
      return snapshot.fit();
    }
  }

  /**
   * All that is pending, and the failures that are lost, whose records this takes.
   *
   * @param isLast whether nobody will read a failure from now on
   */
  static Snapshot ofLook(Records records, boolean isLast) {
    synchronized (records) {
      records.sweep();
      Snapshot snapshot = new Snapshot(records, isLast ? 0 : TraceRules.GRACE_LOOKS - 1);
      List<WeakTable.Entry> entries = records.table.entries();
      Set<TracedFailure> underWay = snapshot.addPending(entries);
      for (WeakTable.Entry entry : entries) {
        if (entry instanceof TracedFailure && !underWay.contains(entry)) {
          snapshot.takeIfLost((TracedFailure) entry, isLast);
        }
      }
      return snapshot.fit();
    }
  }

  /** The trail of a promise's failure, or null if it has no record. */
  static Snapshot ofTrail(Records records, PromiseImpl<?> promise) {
    synchronized (records) {
      Traced record = records.find(promise);
      if (record == null) {
        return null;
      }
      Snapshot snapshot = new Snapshot(records, 0);
      snapshot.addTrail(record, 0);
      return snapshot.fit();
    }
  }

  static String shorten(String text) {
    boolean isLong = text != null && text.length() > TraceRules.TEXT;
    return isLong ? text.substring(0, TraceRules.TEXT - 3).concat("...") : text;
  }

  /** Gives the engine's answer. The caller must not hold the lock, as this asks the framework. */
  String ask(int request) {
    Bundles bundles = new Bundles();
    for (int i = 0; i < nodes.size(); i++) {
      records.readStack(nodes.get(i));
      Origin origin = nodes.get(i).origin;
      bundles.name(origin);
      int row = i * Column.COUNT;
      rows[row + Column.OPERATOR] = text(origin.operator);
      rows[row + Column.CLASS] = text(origin.type);
      rows[row + Column.METHOD] = text(origin.method);
      rows[row + Column.FILE] = text(origin.file);
      rows[row + Column.BUNDLE] = text(origin.bundle);
      rows[row + Column.LINE] = origin.line;
    }
    char[] letters = texts.toString().toCharArray();
    return TraceEngine.answer(request, rows, edges, letters, TraceControl.stuckMillis, untraced);
  }

  /** Gives the failures that a pending stage or a thread is about to receive. */
  private Set<TracedFailure> addPending(List<WeakTable.Entry> entries) {
    Set<TracedFailure> underWay = new HashSet<>();
    for (WeakTable.Entry entry : entries) {
      if (entry instanceof Traced && !((Traced) entry).over) {
        Traced record = (Traced) entry;
        mendLoop(record);
        long since = record.since;
        for (Traced source : record.sources) {
          if (!source.over) {
            addEdge(record, source);
            continue;
          }
          underWay.add(source.failure);
          if (record.phase != Phase.TIMER && source.since - since > 0) {
            since = source.since;
          }
        }
        // While a source is pending, the others' progress does not shorten the wait for it.
        boolean hasEdge = edgeEnd > 0 && edges[edgeEnd - 2] == record.id;
        int gone = record.goneAt != 0 ? Flag.GONE : 0;
        int dropped = isPast(record.droppedAt) || isPast(record.goneAt) ? Flag.DROPPED : 0;
        addRow(record, hasEdge ? record.since : since, gone | dropped);
      }
    }
    return underWay;
  }

  /** Where a loop has cut out the steps beneath a follower, the promise knows what is left. */
  private void mendLoop(Traced record) {
    if (record.follows && record.phase == Phase.WAITING && record.sources.size() == 1) {
      Traced known = record.sources.get(0);
      Object stage = known.over || known.isListed() ? null : record.get();
      PromiseImpl<?> source = stage == null ? null : ((DeferredPromiseImpl<?>) stage).sourcePromise;
      Traced actual = source == null ? null : records.find(source);
      if (actual != null) {
        record.sources = Collections.singletonList(actual);
      }
    }
  }

  private void takeIfLost(TracedFailure failure, boolean isLast) {
    if (isLast || failure.carriers == 0 && isPast(failure.goneAt)) {
      if (!failure.seen) {
        addTrail(failure.latest, Flag.UNSEEN);
      }
      failure.seen = true;
      records.table.remove(failure);
    }
  }

  private boolean isPast(long look) {
    return look != 0 && records.looks - look >= grace;
  }

  private void addTrail(Traced last, int flags) {
    for (Traced record = last; record != null; record = record.via) {
      addRow(record, record.since, record == last ? flags : 0);
      if (record.via != null) {
        addEdge(record, record.via);
      }
    }
  }

  private void addRow(Traced record, long since, int flags) {
    int row = nodes.size() * Column.COUNT;
    if (row == rows.length) {
      rows = Arrays.copyOf(rows, 2 * row);
    }
    nodes.add(record);
    rows[row + Column.ID] = record.id;
    rows[row + Column.PHASE] = record.phase;
    rows[row + Column.FLAGS] = record.flags | flags;
    rows[row + Column.AGE] = TimeUnit.NANOSECONDS.toMillis(now - record.born);
    rows[row + Column.STILL] = TimeUnit.NANOSECONDS.toMillis(now - since);
    rows[row + Column.SKIPPED] = record.skipped;
    rows[row + Column.NAME] = text(record.foreignClass);
    if (record.thread != null) {
      rows[row + Column.THREAD] = record.thread.getId();
      rows[row + Column.NAME] = text(record.thread.getName());
    } else if ((flags & Flag.UNSEEN) != 0) {
      rows[row + Column.NAME] = text(record.failure.type);
      rows[row + Column.MESSAGE] = text(record.failure.message);
    }
  }

  private void addEdge(Traced from, Traced to) {
    if (edgeEnd == edges.length) {
      edges = Arrays.copyOf(edges, 2 * edgeEnd);
    }
    edges[edgeEnd++] = from.id;
    edges[edgeEnd++] = to.id;
  }

  private Snapshot fit() {
    rows = Arrays.copyOf(rows, nodes.size() * Column.COUNT);
    edges = Arrays.copyOf(edges, edgeEnd);
    return this;
  }

  private int text(String text) {
    if (text == null) {
      return 0;
    }
    Integer index = textIndex.get(text);
    if (index == null) {
      String kept = shorten(text);
      texts.append((char) kept.length()).append(kept);
      index = textIndex.size() + 1;
      textIndex.put(text, index);
    }
    return index;
  }
}
