package org.osgi.util.promise;

/** Blocks a thread on a pending promise. It holds no monitor, so a virtual thread is not pinned. */
final class Waiter implements Wait.Condition {
  private final DeferredPromiseImpl<?> promise;

  private Waiter(DeferredPromiseImpl<?> promise) {
    this.promise = promise;
  }

  static void await(DeferredPromiseImpl<?> promise) throws InterruptedException {
    Waiter waiter = new Waiter(promise);
    if ((promise.stateWord() & State.VENUE) == State.POOL) {
      // A worker often has the answer sooner than this thread could be parked and woken.
      Wait.poll(Poller.WAITER, waiter);
      if (promise.hasSettled()) {
        return;
      }
    }
    Forwarder<?> wake =
        new Forwarder<>(promise.ownFactory, promise, Op.WAKE, Thread.currentThread(), null);
    try {
      wake.subscribeStage();
      if (!Wait.park(waiter, promise)) {
        wake.withdrawFrom(promise);
        throw new InterruptedException();
      }
    } finally {
      if (Defaults.tracing) {
        Trace.over(Thread.currentThread());
      }
    }
  }

  @Override
  public boolean holds() {
    return promise.hasSettled();
  }
}
