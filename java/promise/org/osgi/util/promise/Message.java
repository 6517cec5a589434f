package org.osgi.util.promise;

/** The parts of what the engine answers about threads; see {@code message.rs}. */
final class Message {
  static final int KIND = 7;
  static final int ACCEPTED = 0;
  static final int REFUSED = 2;
  static final int RUN = 3;
  static final int SPIN = 4;
  static final int PARK = 5;

  static final int CREW_SIZE = 64;
  static final int MEMBER_SHIFT = 3;
  static final int WAKE = 1 << 9;
  static final int START = 1 << 10;
  static final int NUMBER_SHIFT = 11;

  private Message() {}
}
