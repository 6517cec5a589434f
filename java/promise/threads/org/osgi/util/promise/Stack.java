package org.osgi.util.promise;

/**
 * Makes sure of the stack that work needs before anything is changed. So a call on a nearly full
 * stack throws {@link StackOverflowError} at its start, and never with dependents half run. The
 * engine remembers how deep each thread has been, so it seldom has to recurse.
 */
final class Stack {
  private Stack() {}

  /** Throws unless there is room for the completion loop, an executor and a thread's start. */
  static void ensure() {
    descend(Room.ENOUGH, 0);
  }

  /** For work that is better begun with the bare minimum than not at all, and has no caller. */
  static void ensureLittle() {
    descend(Room.LITTLE, 0);
  }

  /** Lets the engine find out how much room there is. Throws only if there is next to none. */
  static void explore() {
    try {
      descend(Room.AMPLE, 0);
    } catch (StackOverflowError end) {
      ThreadEngine.noteStackEnd();
    }
  }

  private static void descend(int room, int frames) {
    if (ThreadEngine.mustDescend(room, frames)) {
      descend(room, frames + 1);
    }
  }
}
