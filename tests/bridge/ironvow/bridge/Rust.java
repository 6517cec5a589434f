package ironvow.bridge;

import org.osgi.util.promise.Promise;
import org.osgi.util.promise.PromiseFactory;

/** A user of the bridge, written in tests/bridge/fixture. */
final class Rust {
  static {
    System.load(System.getProperty("ironvow.test.fixture"));
  }

  /** The executors that the fixture can run. */
  enum Executor {
    TOKIO,
    ASYNC_EXECUTOR;

    void start(int threads) {
      Rust.start(name(), threads);
    }
  }

  private Rust() {}

  private static native void start(String executor, int threads);

  /** Stops the executor, if one runs: its tasks are dropped and its threads joined. */
  static native void stop();

  /** Spawns the future of that name in scripts.rs, which awaits {@code input}. */
  static native Promise<Object> run(String script, Object factory, Object input);

  /** As {@link #run}, on an input that already has its value. */
  static Promise<Object> runOn(String script, PromiseFactory factory, Object value) {
    return run(script, factory, factory.resolved(value));
  }

  /** Awaits on this thread, and gives the value or the text of the failure. */
  static native Object blockOnPromise(Promise<?> promise);

  /** Polls an await once, with a waker that panics, keeps it, and tells whether it is pending. */
  static native boolean hold(Object owner, Promise<?> promise);

  /** Drops the awaits that {@link #hold} kept. */
  static native void dropHeld();

  /** How many clones of the waker of {@link #hold} exist. */
  static native int heldWakers();

  /** How many futures of {@link #run} have not been dropped. */
  static native int liveFutures();

  /** The bytes that Rust has allocated and not freed. */
  static native long bytesInUse();
}
