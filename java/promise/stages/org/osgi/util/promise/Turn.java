package org.osgi.util.promise;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Carries out the plans for one stage, each in its place, until a verdict moves away from it. */
final class Turn {
  private Turn() {}

  /**
   * Gives the first verdict that is a move.
   *
   * @param list the promise whose dependents the loop is going through, or null
   * @param tasks as for {@link Loop#walk}
   * @param isFree whether this is a pool worker, with nothing to do after this stage
   */
  static int take(
      DeferredPromiseImpl<?> stage,
      int verdict,
      DeferredPromiseImpl<?> list,
      int tasks,
      boolean isFree) {
    while ((verdict & Move.MASK) == Move.STAY) {
      if ((verdict & Place.MASK) != Place.HERE) {
        if (Defaults.tracing) {
          Trace.runs(stage, verdict);
        }
        try {
          verdict =
              (verdict & Place.MASK) == Place.INLINE
                  ? confirmInline(stage, verdict, tasks)
                  : send(stage, verdict, tasks, isFree);
        } catch (Throwable thrown) {
          verdict = reportRefusal(thrown, stage, verdict, list);
        }
      }
      if ((verdict & (Move.MASK | Place.MASK)) == 0) {
        if (Defaults.tracing) {
          Trace.runs(stage, verdict);
        }
        try {
          verdict |= Actions.perform(stage, verdict);
        } catch (Throwable thrown) {
          verdict |= Actions.threw(stage, thrown);
        }
        verdict = report(stage, verdict, list);
      }
    }
    return verdict;
  }

  /** Hands a plan back with its report, and gives the verdict. */
  static int report(DeferredPromiseImpl<?> stage, int report, DeferredPromiseImpl<?> list) {
    if ((report & (Plan.CONCLUSIVE | Plan.UNFORESEEN)) == Plan.CONCLUSIVE) {
      return Move.RESOLVED;
    }
    DeferredPromiseImpl<?> next = list == null ? null : list.firstDependent;
    int sibling = next == null ? 0 : next.stageOp() | list.stateWord() << Plan.SIBLING_STATE_SHIFT;
    return stage.stepStage(report, sibling);
  }

  /** Tells the engine that a plan's place threw instead of taking it, and gives the verdict. */
  static int reportRefusal(
      Throwable thrown, DeferredPromiseImpl<?> stage, int plan, DeferredPromiseImpl<?> list) {
    int verdict = report(stage, plan | Actions.threw(stage, thrown), list);
    boolean rerouted = (verdict & (Move.MASK | Plan.ACTION)) == (plan & Plan.ACTION);
    if (rerouted && !(thrown instanceof RejectedExecutionException)) {
      // The stage goes on without its broken executor, so no promise will tell of that.
      Uncaught.report(thrown);
    }
    return verdict;
  }

  /** The venue of an executor, where null stands for the engine's pool. */
  static int venueOf(Executor executor) {
    if (executor == InlineExecutor.INSTANCE) {
      return State.INLINE;
    }
    return executor == null || Defaults.threads().isExecutor(executor)
        ? State.POOL
        : State.EXECUTOR;
  }

  /** A factory is asked for its executor each time, as on the official JAR. */
  private static int confirmInline(DeferredPromiseImpl<?> stage, int plan, int tasks) {
    Executor executor = stage.sourcePromise.ownFactory.executor();
    return executor == InlineExecutor.INSTANCE
        ? plan & ~Place.MASK
        : route(stage, plan, executor, tasks, false);
  }

  private static int send(DeferredPromiseImpl<?> stage, int plan, int tasks, boolean isFree) {
    switch (plan & Place.MASK) {
      case Place.FOLLOW:
        return stage.followResult(plan);
      case Place.POOL:
        return route(
            stage, plan, Mocks.stubbedExecutor(stage.sourcePromise.ownFactory), tasks, isFree);
      case Place.EXECUTOR:
        return Handoff.execute(stage.sourcePromise.ownFactory.executor(), stage, plan, tasks);
      default:
        return Handoff.execute((Delay) stage.stageCallback, stage, plan, tasks);
    }
  }

  private static int route(
      DeferredPromiseImpl<?> stage, int plan, Executor executor, int tasks, boolean isFree) {
    int verdict = Engine.route(plan, venueOf(executor), isFree);
    int here = verdict & ~Place.MASK;
    switch (verdict & Place.MASK) {
      case Place.WORKER:
        // One callback's interrupt is not meant for the next.
        Thread.interrupted();
        return here;
      case Place.POOL:
        stage.stagePlan = here;
        return Defaults.threads().pool().submit(stage) ? Move.GONE : here;
      case Place.EXECUTOR:
        return Handoff.execute(executor, stage, verdict, tasks);
      default:
        return verdict;
    }
  }
}
