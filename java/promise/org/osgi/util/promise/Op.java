package org.osgi.util.promise;

/** The names of the operators. What they do is in {@code operator.rs}. */
final class Op {
  static final int MAP = 1;
  static final int FLAT_MAP = 2;
  static final int FILTER = 3;
  static final int THEN_ACCEPT = 4;
  static final int THEN = 5;
  static final int RECOVER = 6;
  static final int RECOVER_WITH = 7;
  static final int FALLBACK_TO = 8;
  static final int DELAY = 9;
  static final int ON_RESOLVE = 10;
  static final int ON_SUCCESS = 11;
  static final int ON_FAILURE = 12;
  static final int TO_COMPLETION_STAGE = 13;
  static final int WAKE = 14;
  static final int TIMEOUT = 15;
  static final int ALL = 16;
  static final int RESOLVE_WITH = 17;
  static final int CONFIRM = 18;
  static final int ADOPT = 19;
  static final int SUBMIT = 21;
  static final int MIRROR = 22;

  static final int TYPED = 1 << 5;
  static final int HAS_SUCCESS = 1 << 6;
  static final int HAS_FAILURE = 1 << 7;
  static final int MASK = 255;

  private Op() {}
}
