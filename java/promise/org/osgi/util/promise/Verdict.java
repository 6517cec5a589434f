package org.osgi.util.promise;

/** The parts of what the engine answers about promises; see {@code verdict.rs}. */
final class Verdict {
  static final int ACTION_SHIFT = 8;
  static final int ACTION = 31 << 8;

  static final int PLACE = 7 << 13;
  static final int HERE = 0 << 13;
  static final int POOL = 1 << 13;
  static final int EXECUTOR = 2 << 13;
  static final int TIMER = 3 << 13;
  static final int FOLLOW = 4 << 13;

  static final int RETURNED = 0 << 16;
  static final int NOTHING = 1 << 16;
  static final int THREW = 2 << 16;
  static final int REJECTED = 3 << 16;

  static final int CONCLUSIVE = 1 << 23;

  static final int MOVE = 255 << 24;
  static final int DONE = 1 << 24;
  static final int DOWN = 1 << 25;
  static final int TARGET = 1 << 26;
  static final int SUSPEND = 1 << 27;

  static final int GONE = 1 << 28;
  static final int STORE_LAST = 2 << 28;
  static final int STORE_BOTH = 3 << 28;
  static final int BUSY = 4 << 28;
  static final int SHALLOW = 5 << 28;
  static final int LOST = 6 << 28;
  static final int SAME = 7 << 28;
  static final int RESOLVED = 8 << 28;
  static final int FAILED = 9 << 28;

  static final int SIBLING_STATE_SHIFT = 8;

  private Verdict() {}
}
