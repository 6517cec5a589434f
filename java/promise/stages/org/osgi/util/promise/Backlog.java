package org.osgi.util.promise;

/**
 * One piece of the work that a thread has put off, and through its static methods the queue of
 * them. Only that thread ever sees its queue, which keeps the order that the work would have had:
 * what a piece puts off in turn comes before the pieces after it.
 */
final class Backlog {
  // The ends of a queue. It is an Object[], so that an empty one keeps no class of ours.
  private static final int FIRST = 0;
  private static final int LAST = 1;

  private static ThreadLocal<Object[]> queues;

  private final DeferredPromiseImpl<?> subject;
  private final int verdict;
  private Backlog next;

  private Backlog(DeferredPromiseImpl<?> subject, int verdict) {
    this.subject = subject;
    this.verdict = verdict;
  }

  /** Adds work to this thread's queue, or throws with nothing changed. */
  static void add(DeferredPromiseImpl<?> subject, int verdict) {
    Backlog work = new Backlog(subject, verdict);
    append(queue(), work, work);
    if ((verdict & Move.MASK) == Move.STAY) {
      // So that the engine can tell a subscriber's source to be behind.
      subject.stagePlan = verdict;
    }
  }

  /**
   * Does this thread's work, for as long as the engine agrees.
   *
   * @param record the thread's; see {@link Nesting}
   * @param wanted the promise whose settling ends that early, or null
   */
  static void catchUp(int[] record, int occasion, PromiseImpl<?> wanted) {
    int depth = record[Nesting.DEPTH];
    int floor = record[Nesting.FLOOR];
    while (record[Nesting.ARREARS] != Arrears.NONE && (wanted == null || !wanted.hasSettled())) {
      int arrears = Engine.catchUp(occasion, record[Nesting.ARREARS], depth, floor);
      if (arrears != Arrears.NONE) {
        record[Nesting.ARREARS] = arrears;
        return;
      }
      if (wanted != null) {
        // A call that is returning has made sure of that already.
        Stack.ensure();
      }
      runFirst(record, wanted == null ? depth : floor);
    }
  }

  /** Runs the first piece. The rest are set aside meanwhile, as they were put off after it. */
  private static void runFirst(int[] record, int floor) {
    Object[] queue = queue();
    Backlog work = (Backlog) queue[FIRST];
    Backlog last = (Backlog) queue[LAST];
    int outerFloor = record[Nesting.FLOOR];
    queue[FIRST] = null;
    queue[LAST] = null;
    record[Nesting.ARREARS] = Arrears.NONE;
    record[Nesting.FLOOR] = floor;
    record[Nesting.DEPTH]++;
    try {
      Loop.walk(work.subject, work.verdict, 0, false);
    } finally {
      record[Nesting.DEPTH]--;
      record[Nesting.FLOOR] = outerFloor;
      if (work != last) {
        append(queue, work.next, last);
        record[Nesting.ARREARS] = Math.max(record[Nesting.ARREARS], Arrears.SOME);
      }
    }
  }

  private static void append(Object[] queue, Backlog first, Backlog last) {
    if (queue[LAST] == null) {
      queue[FIRST] = first;
    } else {
      ((Backlog) queue[LAST]).next = first;
    }
    queue[LAST] = last;
  }

  private static Object[] queue() {
    ThreadLocal<Object[]> known = queues;
    ThreadLocal<Object[]> local = known != null ? known : makeQueues();
    Object[] queue = local.get();
    if (queue == null) {
      queue = new Object[2];
      local.set(queue);
    }
    return queue;
  }

  private static synchronized ThreadLocal<Object[]> makeQueues() {
    if (queues == null) {
      queues = new ThreadLocal<>();
    }
    return queues;
  }
}
