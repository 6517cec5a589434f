package org.osgi.util.promise;

/**
 * What a client can still do with a step that the engine has cut out of a loop. It waits in no
 * list, and its source is the loop's result; see {@code collapse.rs}.
 */
final class CollapsedStep {
  private CollapsedStep() {}

  /** Gives a step the loop's outcome if there is one, and tells whether there is. */
  static boolean settle(DeferredPromiseImpl<?> step) {
    PromiseImpl<?> loop = loopResult(step);
    if ((loop.stateWord() & State.OUTCOME) == 0) {
      return false;
    }
    Mocks.disownCopiedList(step);
    step.offerOutcome(loop.endedInFailure(), loop.settledOutcome());
    return true;
  }

  /** Has the loop's result settle a step that is about to get a dependent. Twice does no harm. */
  static void relay(DeferredPromiseImpl<?> step) {
    new Forwarder<>(step.ownFactory, loopResult(step), Op.RELAY, null, step).subscribeStage();
    // A collapsed step has no other use for a plan.
    step.stagePlan |= Op.RELAY;
  }

  /** What was the top of a step's run may have been collapsed in turn. */
  static PromiseImpl<?> loopResult(DeferredPromiseImpl<?> step) {
    PromiseImpl<?> loop = step.sourcePromise;
    while ((loop.stateWord() & (State.COLLAPSED | State.OUTCOME)) == State.COLLAPSED) {
      loop = ((DeferredPromiseImpl<?>) loop).sourcePromise;
    }
    return loop;
  }
}
