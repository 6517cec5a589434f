package org.osgi.util.promise;

/**
 * Carries out the engine's moves: a stage, then its dependents, then its siblings.
 *
 * <p>The walk uses no recursion and allocates nothing, so neither a long chain nor a full heap can
 * break it off. Its way back is a stack of bookmarks, which are stages that have had their turn.
 * Each call has a walk of its own, so a {@code resolve} inside a callback finishes its dependents
 * before it returns.
 *
 * <p>The methods that give a verdict give {@code RESOLVED}, {@code FAILED} or {@code SAME} if that
 * is how a new stage ended, and else {@code GONE}.
 */
final class Loop {
  private Loop() {}

  /** Carries out the verdict of a client's call, now or from the thread's backlog. */
  static int start(DeferredPromiseImpl<?> subject, int verdict) {
    int[] nesting = Nesting.record();
    int admitted = Nesting.admit(nesting, subject, verdict);
    if (admitted != verdict && Nesting.putOff(subject, admitted)) {
      return Move.GONE;
    }
    return run(nesting, subject, verdict, false);
  }

  /** As {@link #walk}, in a call that {@link Nesting} has yet to count. */
  static int run(DeferredPromiseImpl<?> subject, int verdict, boolean onWorker) {
    return run(Nesting.record(), subject, verdict, onWorker);
  }

  private static int run(
      int[] nesting, DeferredPromiseImpl<?> subject, int verdict, boolean onWorker) {
    Nesting.enter(nesting);
    try {
      return walk(subject, verdict, 0, onWorker);
    } finally {
      Nesting.leave(nesting);
    }
  }

  /** Ends a new stage whose first action has been done, given the plan with its report. */
  static int finish(DeferredPromiseImpl<?> stage, int report) {
    int verdict = Turn.report(stage, report, null);
    return verdict == Move.RESOLVED && !Defaults.tracing ? verdict : walk(stage, verdict, 0, false);
  }

  /**
   * Carries out a verdict about one promise, and all that follows from it on this thread.
   *
   * @param tasks how many executors that ran their task at once lie beneath
   * @param onWorker whether this is a pool worker's whole task, with no caller waiting for it
   */
  static int walk(DeferredPromiseImpl<?> stage, int verdict, int tasks, boolean onWorker) {
    DeferredPromiseImpl<?> list = null;
    DeferredPromiseImpl<?> bookmark = null;
    while (true) {
      boolean isFree = onWorker && bookmark == null && !hasMore(list);
      verdict = Turn.take(stage, verdict, list, tasks, isFree);
      if (Defaults.tracing && (verdict & Move.MASK) != Move.GONE) {
        Trace.over(stage);
      }

      switch (verdict & Move.MASK) {
        case Move.DONE:
          stage.releaseStage();
          break;
        case Move.DROP_DEPENDENT:
          stage.dropDependent();
          stage.releaseStage();
          break;
        case Move.DOWN:
          bookmark = leave(stage, list, bookmark);
          list = stage;
          break;
        case Move.DOWN_TARGET:
          DeferredPromiseImpl<?> target = ((Forwarder<?>) stage).targetPromise;
          bookmark = leave(stage, list, bookmark);
          list = target;
          break;
        case Move.DOWN_TARGET_AND_BACK:
          bookmark = mark(stage, list, bookmark);
          list = ((Forwarder<?>) stage).targetPromise;
          break;
        case Move.WALK:
          list = stage;
          break;
        case Move.GONE:
          break;
        default:
          return verdict;
      }

      int plan = verdict & ~Move.MASK;
      stage = nextDependent(list, plan);
      while (stage == null) {
        if (bookmark == null) {
          return Move.GONE;
        }
        list = (DeferredPromiseImpl<?>) bookmark.sourcePromise;
        plan = bookmark.stagePlan;
        stage = plan == 0 ? nextDependent(list, 0) : bookmark;
        bookmark = unmark(bookmark);
      }
      verdict = plan == 0 ? Engine.dispatch(stage.stageOp(), list.stateWord()) : plan;
    }
  }

  private static boolean hasMore(DeferredPromiseImpl<?> list) {
    return list != null && list.firstDependent != null;
  }

  /** Leaves a stage that is over for its dependents, and gives the latest bookmark. */
  private static DeferredPromiseImpl<?> leave(
      DeferredPromiseImpl<?> stage, DeferredPromiseImpl<?> list, DeferredPromiseImpl<?> bookmark) {
    stage.releaseStage();
    if (!hasMore(list)) {
      return bookmark;
    }
    stage.stagePlan = 0;
    return mark(stage, list, bookmark);
  }

  /**
   * Makes a stage the latest bookmark. The walk will come back to carry out its plan, unless that
   * is 0, and then to go on with the dependents of {@code list}.
   */
  private static DeferredPromiseImpl<?> mark(
      DeferredPromiseImpl<?> stage, DeferredPromiseImpl<?> list, DeferredPromiseImpl<?> earlier) {
    stage.sourcePromise = list;
    stage.nextSibling = earlier;
    return stage;
  }

  /** Ends a stage's time as a bookmark, and gives the earlier one. */
  private static DeferredPromiseImpl<?> unmark(DeferredPromiseImpl<?> bookmark) {
    DeferredPromiseImpl<?> earlier = bookmark.nextSibling;
    bookmark.nextSibling = null;
    bookmark.sourcePromise = null;
    return earlier;
  }

  /**
   * Removes and gives the next dependent of a settled promise, or null.
   *
   * @param plan the plan that the engine has made for it, or 0 if it may not exist
   */
  private static DeferredPromiseImpl<?> nextDependent(DeferredPromiseImpl<?> list, int plan) {
    if (list == null) {
      return null;
    }
    if ((list.stateWord() & State.ORDERED) != 0) {
      return Engine.take(list, list.stateWord());
    }
    return list.isDependentLate(plan != 0) ? lateDependent(list, plan) : list.popDependent();
  }

  private static DeferredPromiseImpl<?> lateDependent(DeferredPromiseImpl<?> list, int plan) {
    for (int round = 0; list.isDependentLate(true); ) {
      try {
        round = Wait.pause(round);
      } catch (IllegalStateException interrupted) {
        // This thread is wanted elsewhere, and the dependents must not be lost.
        if (Defaults.threads().pool().submit(new Handoff(list, Move.WALK | plan, 0))) {
          return null;
        }
        round = 0;
      }
    }
    return list.popDependent();
  }
}
