package org.osgi.util.promise;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Follows threads and promises to what they wait on, and has the engine judge what it finds. It
 * takes no lock, and meets each object once. A promise that has failed or been collected has only
 * its record to stand for it.
 */
final class Walk {
  private final Snapshot snapshot = new Snapshot();
  private final long now = System.nanoTime();

  /** The threads, promises and records that have been reached, in the order of their rows. */
  private final List<Object> nodes = new ArrayList<>();

  private final Map<Object, Integer> rows = new IdentityHashMap<>();

  /** Starts from a thread, or from the record of a failed promise. */
  Walk from(Object node) {
    reach(node);
    return this;
  }

  /** Starts from every platform thread. */
  Walk fromThreads() {
    ThreadGroup top = Thread.currentThread().getThreadGroup();
    while (top.getParent() != null) {
      top = top.getParent();
    }
    // Thread.getAllStackTraces would call the hashCode of a client's subclass.
    Thread[] threads = new Thread[2 * top.activeCount()];
    for (int at = 0, count = top.enumerate(threads); at < count; at++) {
      reach(threads[at]);
    }
    return this;
  }

  /** Starts from all that has a record and still waits. */
  Walk fromRecords() {
    Bundles bundles = new Bundles();
    for (Traced record : Records.ALL.values()) {
      // By the time that a failure is reported, its bundle may have been uninstalled.
      bundles.name(Records.originOf(record));
      if (!record.isOver && !Inspection.isSpent(record.get())) {
        reach(subjectOf(record));
      }
    }
    return this;
  }

  /** Walks, and gives the engine's answer to a {@link Request}. */
  String ask(int request) {
    for (int at = 0; at < nodes.size(); at++) {
      Object node = nodes.get(at);
      Traced record = node instanceof Traced ? (Traced) node : Records.find(node);
      long[] row = new long[Column.COUNT];
      row[Column.ID] = -1L - System.identityHashCode(node);
      if (record != null) {
        readRecord(at, record, row);
      }
      if (node instanceof Thread) {
        readThread(at, (Thread) node, row);
      } else if (node == record) {
        readRemains(at, record, row);
      } else {
        readPromise(at, (DeferredPromiseImpl<?>) node, row);
      }
      snapshot.addRow(row);
    }
    return snapshot.ask(request, TimeUnit.NANOSECONDS.toMillis(now));
  }

  private void readThread(int at, Thread thread, long[] row) {
    row[Column.SHAPE] = link(at, LockSupport.getBlocker(thread)) ? Shape.BLOCKED : Shape.BUSY;
    row[Column.NAME] = snapshot.name(thread.getName());
    if (row[Column.STACK] == 0 && Inspection.authorOf(thread, "getStackTrace") == Thread.class) {
      row[Column.STACK] = snapshot.text(Origin.of(thread.getStackTrace(), TraceRules.FRAMES).text);
    }
  }

  private void readPromise(int at, DeferredPromiseImpl<?> promise, long[] row) {
    row[Column.SHAPE] = Inspection.shapeOf(promise);
    row[Column.OP] = Inspection.operatorOf(promise);
    row[Column.NAME] = snapshot.name(Inspection.nameOf(promise));
    row[Column.TIMER] = Inspection.timerOf(promise);
    for (Object source : Inspection.sourcesOf(promise)) {
      link(at, source);
    }
  }

  private void readRemains(int at, Traced record, long[] row) {
    row[Column.SHAPE] = record.deferred == null ? Shape.STAGE : Shape.DEFERRED;
    row[Column.OP] = record.op;
    row[Column.FLAGS] |= Flag.GONE;
    if (record.failure != null) {
      row[Column.SHAPE] = Shape.FAILED;
      row[Column.NAME] = snapshot.name(record.failure.type);
      row[Column.MESSAGE] = snapshot.name(record.failure.message);
      row[Column.DEPTH] = record.depth;
      if (record.via != null) {
        snapshot.addEdge(at, reach(record.via));
      }
    }
  }

  private void readRecord(int at, Traced record, long[] row) {
    Origin origin = Records.originOf(record);
    row[Column.ID] = record.id;
    row[Column.FLAGS] = record.flags | (record.isDropped ? Flag.DROPPED : 0);
    row[Column.AGE] = TimeUnit.NANOSECONDS.toMillis(now - record.born);
    row[Column.STILL] = TimeUnit.NANOSECONDS.toMillis(now - record.since);
    row[Column.STACK] = snapshot.text(origin.text);
    row[Column.BUNDLE] = snapshot.name(origin.bundle);
    Thread runner = record.runner;
    if (runner != null) {
      snapshot.addEdge(at, reach(runner));
    }
    // Also for a live one: a Deferred knows only its latest resolveWith, and a mirror no source.
    Traced above = record.waiting();
    if (above != null && !record.isOver) {
      snapshot.addEdge(reach(subjectOf(above)), at);
    }
  }

  /** Goes on to a source if it is a pending promise, and tells whether it is. */
  private boolean link(int from, Object source) {
    boolean isPending = Inspection.isPending(source);
    if (isPending) {
      snapshot.addEdge(from, reach(source));
    }
    return isPending;
  }

  /** Gives a node's row, or -1 if the walk is too long to take another promise. */
  private int reach(Object node) {
    if (!rows.containsKey(node) && (nodes.size() < TraceRules.NODES || node instanceof Thread)) {
      rows.put(node, nodes.size());
      nodes.add(node);
    }
    return rows.getOrDefault(node, -1);
  }

  private static Object subjectOf(Traced record) {
    Object subject = record.get();
    return subject == null ? record : subject;
  }
}
