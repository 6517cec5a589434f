package org.osgi.util.promise;

/**
 * The Rust engine's policies for threads. None of these methods calls Java code or waits for any,
 * and each throws {@link InternalError} if the engine panics. {@code src/jvm} describes them.
 */
final class ThreadEngine {
  private ThreadEngine() {}

  // Waiting. The result of backoff is a Message.

  static native long backoff(int round, boolean interrupted);

  static native long poll(int poller, long deadline, boolean over);

  // The default pool and timers. A long result is a Message, or for a load a count.

  static native long next(int crew, Object[] slots, int worker);

  static native long spawnFailed(int crew, int worker);

  static native long load(int crew);

  static native long poolSubmit(Object[] slots, Object task);

  static native Object poolReclaim(Object[] slots);

  static native long timerArm(Alarm alarm, int slot, long nanos);

  static native long timerCancel(Alarm alarm, int slot, long serial);

  static native void timerShutdown(boolean dropsWaiting);

  static native long close();

  static native void forgetInheritedLocals(Thread unstarted);

  // The calling thread's stack.

  static native boolean mustDescend(int room, int frames);

  static native void noteStackEnd();

  // The settings and the log.

  static native boolean configure(boolean logging, String executor);

  static native boolean hasAgent();

  static native String nextLogRecord();
}
