package ironvow.faults;

import ironvow.support.Eventually;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.osgi.util.promise.Deferred;
import org.osgi.util.promise.Promise;

/** The other thread, for trials of blocking and waking. */
final class Waiters {
  private static volatile Thread caller;
  private static volatile Deferred<Integer> awaited;

  static {
    start(Waiters::resolveWhileCallerIsParked);
  }

  private Waiters() {}

  private static Thread start(Runnable body) {
    Thread thread = new Thread(null, body, "waiters", 1 << 18);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Leaves a new thread parked on the promise, and gives what it will read. */
  static Future<Integer> parkOn(Promise<Integer> promise) {
    FutureTask<Integer> value = new FutureTask<>(promise::getValue);
    Thread waiter = start(value);
    Eventually.holds("the waiter parks", () -> waiter.getState() == Thread.State.WAITING);
    return value;
  }

  /** Blocks on the deferred's promise, which another thread then resolves. */
  static Promise<Integer> parkHereUntilResolved(Deferred<Integer> deferred) throws Exception {
    caller = Thread.currentThread();
    awaited = deferred;
    try {
      deferred.getPromise().getValue();
    } finally {
      awaited = null;
    }
    return deferred.getPromise();
  }

  private static void resolveWhileCallerIsParked() {
    while (true) {
      LockSupport.parkNanos(500_000);
      Deferred<Integer> deferred = awaited;
      try {
        if (deferred != null
            && caller.getState() == Thread.State.WAITING
            && !deferred.getPromise().isDone()) {
          deferred.resolve(Trial.VALUE);
        }
      } catch (VirtualMachineError fault) {
        // The fault met this thread instead of the caller; the next turn tries again.
        Panics.note(fault);
      }
    }
  }
}
