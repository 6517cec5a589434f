package org.osgi.util.promise;

/**
 * A promise that is born pending. One that waits on a source is called a stage, and is its own node
 * in that source's list of dependents: 48 bytes, and nothing outside the Java heap.
 */
class DeferredPromiseImpl<T> extends PromiseImpl<T> implements Task {
  // The dependents. They are the engine's, until it gives them to the thread that settled this.
  DeferredPromiseImpl<?> firstDependent;
  DeferredPromiseImpl<?> lastDependent;

  // What a stage needs until it is over. The first three then serve as a bookmark; see Loop.
  DeferredPromiseImpl<?> nextSibling;
  PromiseImpl<?> sourcePromise;

  /** The latest plan that it waited or was queued with. At first that is its bare operator. */
  int stagePlan;

  /**
   * What its actions need: the client's callback, as a rule. A pending promise that is no stage
   * keeps here what it waits on, for {@link Inspection} alone.
   */
  Object stageCallback;

  /** Makes a promise that is settled by {@link #offerOutcome}, or by a {@link Forwarder}. */
  DeferredPromiseImpl(PromiseFactory factory) {
    this(factory, null, 0, null);
  }

  /** Makes a stage. Promises that one thread makes share a lock, which others seldom want. */
  DeferredPromiseImpl(PromiseFactory factory, PromiseImpl<?> source, int op, Object callback) {
    super(factory, 0, (int) Thread.currentThread().getId() & State.STRIPES - 1, null);
    sourcePromise = source;
    stagePlan = op;
    stageCallback = callback;
    if (Defaults.tracing) {
      Trace.made(this);
    }
  }

  final int stageOp() {
    return stagePlan & Op.MASK;
  }

  /** Sets this new stage waiting on its source, and gives the promise that stands for it. */
  Promise<T> subscribeStage() {
    Defaults.prepareForCallbacks();
    // Once this is listed, another thread may run it and give it another source.
    PromiseImpl<?> source = sourcePromise;
    Nesting.catchUpFor(source, stageOp());
    int verdict = enlistStage(0);
    if (verdict == Move.SHALLOW) {
      Stack.ensure();
      verdict = enlistStage(State.CHECKED);
    }
    if (verdict == Move.GONE) {
      return this;
    }
    if (verdict == Move.WALK) {
      return standIn(Loop.start((DeferredPromiseImpl<?>) source, verdict));
    }
    return standIn(verdict == Move.SAME ? verdict : Loop.start(this, verdict));
  }

  /** The promise that a client gets for this new stage, given the verdict that ended its start. */
  @SuppressWarnings("unchecked") // The source stands for a stage only if that would change nothing.
  final Promise<T> standIn(int verdict) {
    if (verdict == Move.GONE) {
      return asConstant();
    }
    if (verdict == Move.SAME) {
      return (Promise<T>) sourcePromise.asConstant();
    }
    return constantOrThis(verdict == Move.FAILED, outcomeValue);
  }

  /** Sets this running stage waiting on the promise that is its result, and gives the verdict. */
  final int followResult(int plan) {
    sourcePromise = Mirror.of((Promise<?>) outcomeValue);
    outcomeValue = null;
    stagePlan = plan;
    return enlistStage(sourcePromise.ownFactory == ownFactory ? State.SAME_FACTORY : 0);
  }

  /** Has the engine list this stage with its source, and gives the verdict. */
  private int enlistStage(int facts) {
    if (Defaults.tracing) {
      Trace.waits(this);
    }
    PromiseImpl<?> source = sourcePromise;
    DeferredPromiseImpl<?> list =
        source instanceof DeferredPromiseImpl ? (DeferredPromiseImpl<?>) source : null;
    int allFacts = facts | (Nesting.hasBacklog() ? State.BACKLOG : 0);
    for (int round = 0; ; round = Wait.pause(round)) {
      DeferredPromiseImpl<?> seenLast = list == null ? null : list.lastDependent;
      if (seenLast != null && seenLast.sourcePromise != list) {
        seenLast = Mocks.disownCopiedList(list);
      }
      int verdict =
          Engine.subscribe(source, source.stateWord() | allFacts, seenLast, this, stagePlan);
      // Other threads wait for these stores, so nothing that could throw comes before them.
      if (verdict == Move.STORE_FIRST) {
        list.lastDependent = this;
        list.firstDependent = this;
        return Move.GONE;
      }
      if (verdict == Move.STORE_NEXT) {
        seenLast.nextSibling = this;
        list.lastDependent = this;
        return Move.GONE;
      }
      if (verdict == Move.COLLAPSED) {
        CollapsedStep.relay(list);
      } else if (verdict != Move.BUSY) {
        return verdict;
      }
    }
  }

  /** Settles this and sets its dependents going, or returns false if it had settled already. */
  final boolean offerOutcome(boolean failed, Object outcome) {
    int verdict = askToSettle(0, failed, outcome != null);
    if (verdict == Move.SHALLOW) {
      Stack.ensure();
      verdict = askToSettle(State.CHECKED, failed, outcome != null);
    }
    if (verdict == Move.LOST) {
      return false;
    }
    outcomeValue = outcome;
    if (Defaults.tracing) {
      Trace.over(this);
    }
    stageCallback = null;
    if (verdict == Move.DROP_DEPENDENT) {
      dropDependent();
    } else if (verdict != Move.GONE) {
      Loop.start(this, verdict);
    }
    return true;
  }

  private int askToSettle(int facts, boolean failed, boolean hasResult) {
    int seen = stateWord() | facts;
    DeferredPromiseImpl<?> head = firstDependent;
    AllPromiseImpl<?> all = AllPromiseImpl.countedBy(head);
    return all == null
        ? Engine.offer(this, seen, failed, hasResult)
        : Engine.offerInput(
            this, seen, failed, hasResult, (Forwarder<?>) head, all, all.stateWord());
  }

  /** Hands a plan back to the engine with its report, and gives the verdict. */
  int stepStage(int report, int sibling) {
    DeferredPromiseImpl<?> head = firstDependent;
    AllPromiseImpl<?> all = AllPromiseImpl.countedBy(head);
    return all == null
        ? Engine.step(this, stateWord(), report, sibling)
        : Engine.stepInput(
            this, stateWord(), report, sibling, (Forwarder<?>) head, all, all.stateWord());
  }

  @Override
  public final void runAsTask(boolean onWorker) {
    Loop.run(this, stagePlan, onWorker);
  }

  /** Lets go of what this stage needed while it ran. */
  void releaseStage() {
    sourcePromise = null;
    stageCallback = null;
  }

  // The dependents of a settled promise that is not ordered. They are the settling thread's alone.

  /**
   * Whether a subscriber has yet to store a reference that {@link #popDependent} needs.
   *
   * @param expected whether the engine has said that there is a dependent
   */
  final boolean isDependentLate(boolean expected) {
    DeferredPromiseImpl<?> stage = firstDependent;
    return stage == null
        ? expected
        : stage.nextSibling == null && (stage.stagePlan & Plan.NOT_LAST) != 0;
  }

  /** Forgets the only one, whose work the engine has done. */
  final void dropDependent() {
    firstDependent = null;
    lastDependent = null;
  }

  /** Removes and gives the next of them, or null. */
  final DeferredPromiseImpl<?> popDependent() {
    DeferredPromiseImpl<?> stage = firstDependent;
    if (stage != null) {
      firstDependent = stage.nextSibling;
      lastDependent = null;
      stage.nextSibling = null;
    }
    return stage;
  }

  @Override
  final void awaitOutcome() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    if (!hasSettled() && !Nesting.catchUpFor(this, Op.WAKE)) {
      Waiter.await(this);
    }
    for (int round = 0; isOutcomeLate(); ) {
      round = Wait.pauseInterruptibly(round);
    }
  }

  @Override
  final Promise<T> asConstant() {
    return hasSettled() ? constantOrThis(endedInFailure(), settledOutcome()) : this;
  }

  private Promise<T> constantOrThis(boolean failed, Object outcome) {
    try {
      return bornSettled(failed, outcome);
    } catch (OutOfMemoryError full) {
      // A callback has run, and its outcome must not be lost. A fresh stage is not settled yet.
      if (offerOutcome(failed, outcome)) {
        releaseStage();
      }
      return this;
    }
  }
}
