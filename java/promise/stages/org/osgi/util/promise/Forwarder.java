package org.osgi.util.promise;

/** A stage that settles another promise, or that may leave its source's list early, or both. */
final class Forwarder<T> extends DeferredPromiseImpl<T> {
  /** The promise that it settles, if any. */
  DeferredPromiseImpl<?> targetPromise;

  // The engine's, for taking it out of the list in constant time.
  private DeferredPromiseImpl<?> previousSibling;

  Forwarder(
      PromiseFactory factory,
      PromiseImpl<?> source,
      int op,
      Object callback,
      DeferredPromiseImpl<?> target) {
    super(factory, source, op, callback);
    targetPromise = target;
  }

  @Override
  Promise<T> subscribeStage() {
    DeferredPromiseImpl<?> target = targetPromise;
    Promise<T> promise = super.subscribeStage();
    if (target != null && (stagePlan & Op.BEHIND) != 0) {
      // A later subscriber of the target finds no other way back to this stage.
      target.stagePlan |= Op.BEHIND;
    }
    return promise;
  }

  /** Takes this out of the list of its pending source, or keeps it from ever joining. */
  void withdrawFrom(DeferredPromiseImpl<?> list) {
    for (int round = 0; Engine.withdraw(list, list.stateWord(), this) == Move.BUSY; ) {
      round = Wait.pause(round);
    }
  }

  @Override
  int stepStage(int report, int sibling) {
    DeferredPromiseImpl<?> to = targetPromise;
    if (to == null) {
      return super.stepStage(report, sibling);
    }
    int verdict =
        Engine.stepForwarder(
            this, stateWord(), report, sibling, to, to.stateWord(), outcomeValue != null);
    if ((verdict & Move.STORE_OUTCOME) != 0) {
      to.outcomeValue = outcomeValue;
    }
    // The target's way back to its source would keep that alive.
    to.stageCallback = null;
    return verdict & ~Move.STORE_OUTCOME;
  }

  @Override
  void releaseStage() {
    super.releaseStage();
    targetPromise = null;
    previousSibling = null;
  }
}
