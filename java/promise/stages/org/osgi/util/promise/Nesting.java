package org.osgi.util.promise;

/**
 * Counts the calls of ours that are running callbacks on a thread, for the engine to judge by;
 * {@code nesting.rs} has its rules.
 *
 * <p>A thread's record is an {@code int[]}, since a class of ours in a thread-local would keep our
 * class loader for as long as the thread lives.
 */
final class Nesting {
  // The fields of a record.
  static final int DEPTH = 0;
  static final int FLOOR = 1;
  static final int ARREARS = 2;
  private static final int FIELDS = 3;

  // Made by prepare(), as a static initialiser that met a full heap would fail for good.
  private static int[] nobodys;
  private static ThreadLocal<int[]> records;

  /** Spares most programs a look at the record. A thread always sees its own store. */
  private static boolean hasEverPutOff;

  private Nesting() {}

  static boolean isPrepared() {
    return records != null;
  }

  static synchronized void prepare() {
    if (records == null) {
      nobodys = new int[FIELDS];
      records = new ThreadLocal<>();
    }
  }

  /** The calling thread's record. Never throws for want of heap. */
  static int[] record() {
    try {
      int[] record = records.get();
      return record != null ? record : newRecord();
    } catch (OutOfMemoryError full) {
      return standIn();
    }
  }

  /** Counts a call, until {@link #leave}. */
  static void enter(int[] record) {
    record[DEPTH]++;
  }

  /** Ends a call, which first catches up if the engine says so. */
  static void leave(int[] record) {
    try {
      if (record[ARREARS] != Arrears.NONE) {
        Backlog.catchUp(record, Occasion.RETURN, null);
      }
    } finally {
      record[DEPTH]--;
    }
  }

  /** Gives a verdict that may run callbacks back as it is, or else another with {@code LATER}. */
  static int admit(int[] record, PromiseImpl<?> subject, int verdict) {
    if (record[DEPTH] < Arrears.LOOP_DEPTH || record == nobodys) {
      return verdict;
    }
    int seen = subject.stateWord();
    int admitted = Engine.admit(subject, seen, verdict, record[DEPTH], record[FLOOR]);
    if (admitted != Move.SHALLOW) {
      return admitted;
    }
    Stack.explore();
    return Engine.admit(subject, seen | State.CHECKED, verdict, record[DEPTH], record[FLOOR]);
  }

  /** Asks how a task may run that an executor runs at once, above this many others. */
  static int admitTask(int plan, int tasks) {
    Stack.explore();
    int[] record = record();
    return Engine.admitTask(plan, tasks, record == nobodys ? 0 : record[DEPTH], record[FLOOR]);
  }

  /** Keeps a verdict that has {@code LATER}. Returns false if the heap has no room for that. */
  static boolean putOff(DeferredPromiseImpl<?> subject, int verdict) {
    try {
      Backlog.add(subject, verdict & ~Move.LATER);
    } catch (OutOfMemoryError full) {
      return false;
    }
    hasEverPutOff = true;
    int[] record = record();
    record[ARREARS] = Math.max(record[ARREARS], Arrears.SOME);
    return true;
  }

  static boolean hasBacklog() {
    return hasEverPutOff && record()[ARREARS] != Arrears.NONE;
  }

  /**
   * Does what the engine allows of this thread's backlog, and tells whether that settled a promise.
   *
   * @param occasion an {@link Occasion}, or the {@link Op} of a stage that is to wait on it
   */
  static boolean catchUpFor(PromiseImpl<?> promise, int occasion) {
    if (!hasBacklog()) {
      return false;
    }
    Backlog.catchUp(record(), occasion, promise);
    return promise.hasSettled();
  }

  private static int[] newRecord() {
    int[] record = new int[FIELDS];
    records.set(record);
    return record;
  }

  /** Nothing is put off above a call that goes uncounted. */
  private static synchronized int[] standIn() {
    return nobodys;
  }
}
