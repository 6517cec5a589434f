package org.osgi.util.promise;

/** The native methods of {@code src/jvm/trace.rs}. Each throws {@link InternalError} on a panic. */
final class TraceEngine {
  private TraceEngine() {}

  /** Throws {@link IllegalArgumentException}, with the words for the user, at a bad value. */
  static native boolean parseSwitch(char[] value);

  /** Likewise. Gives milliseconds. */
  static native long parseStuckSeconds(char[] value);

  /** Answers a {@link Request} about a {@link Snapshot}. */
  static native String answer(
      int request,
      long[] rows,
      long[] edges,
      char[] texts,
      long now,
      long stuckMillis,
      long untraced);
}
