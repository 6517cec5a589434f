package org.osgi.util.promise;

/** The bits of a promise's state word that Java reads or sets at birth; see {@code state.rs}. */
final class State {
  static final int OUTCOME = 3;
  static final int VALUE = 1;
  static final int FAILURE = 2;

  static final int VENUE = 3 << 2;
  static final int INLINE = 0 << 2;
  static final int POOL = 1 << 2;
  static final int EXECUTOR = 2 << 2;

  static final int ORDERED = 1 << 4;
  static final int CONSTANT = 1 << 5;
  static final int STORED_LATE = 1 << 7;
  static final int STRIPE_SHIFT = 16;
  static final int STRIPES = 64;

  private State() {}
}
