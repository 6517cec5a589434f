package org.osgi.util.promise;

/** The names of the actions, which {@code operator.rs} chooses and {@link Actions} performs. */
final class Action {
  static final int PASS = 0;
  static final int KEEP = 1;
  static final int CLEAR = 2;
  static final int APPLY = 3;
  static final int APPLY_TO_SOURCE = 4;
  static final int TEST = 5;
  static final int ACCEPT = 6;
  static final int CALL_SUCCESS = 7;
  static final int CALL_FAILURE = 8;
  static final int CALL = 9;
  static final int RUN = 10;
  static final int MATCH = 11;
  static final int TURN_TO_FALLBACK = 12;
  static final int RESTORE = 13;
  static final int THROW_NO_SUCH_ELEMENT = 14;
  static final int THROW_ALREADY_RESOLVED = 15;
  static final int COMPLETE = 16;
  static final int COMPLETE_EXCEPTIONALLY = 17;
  static final int UNPARK = 18;
  static final int DISARM = 19;
  static final int GATHER_VALUES = 20;
  static final int GATHER_FAILURES = 21;
  static final int COMPLAIN = 22;

  private Action() {}
}
