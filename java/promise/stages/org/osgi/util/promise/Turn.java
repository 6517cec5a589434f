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
   * @param depth as for {@link Loop#run}
   * @param hasBookmark whether the loop has more to do after that list
   */
  static int take(
      DeferredPromiseImpl<?> stage,
      int verdict,
      DeferredPromiseImpl<?> list,
      int depth,
      boolean hasBookmark) {
    while ((verdict & Move.MASK) == Move.STAY) {
      try {
        if ((verdict & Place.MASK) == Place.INLINE) {
          verdict = confirmInline(stage, verdict, depth);
          if ((verdict & (Move.MASK | Place.MASK)) != 0) {
            continue;
          }
        }
        if (Defaults.tracing) {
          Trace.planned(stage, verdict);
        }
        if ((verdict & Place.MASK) == Place.HERE) {
          verdict = report(stage, verdict | Actions.perform(stage, verdict), list);
        } else {
          verdict = send(stage, verdict, list, depth, hasBookmark);
        }
      } catch (Throwable thrown) {
        verdict = reportThrow(thrown, stage, verdict, list);
      }
    }
    return verdict;
  }

  /** Tells the engine that a plan's action or place threw, and gives the verdict. */
  static int reportThrow(
      Throwable thrown, DeferredPromiseImpl<?> stage, int plan, DeferredPromiseImpl<?> list) {
    boolean rejected = thrown instanceof RejectedExecutionException;
    stage.result = thrown;
    int verdict = Questions.step(stage, plan | (rejected ? Report.REJECTED : Report.THREW), list);
    boolean rerouted =
        (plan & Place.MASK) != Place.HERE
            && (verdict & Move.MASK) == Move.STAY
            && (verdict & Plan.ACTION) == (plan & Plan.ACTION);
    if (rerouted && !rejected) {
      // The stage goes on without its broken executor, so no promise will tell of that.
      Uncaught.report(thrown);
    }
    return verdict;
  }

  private static int report(DeferredPromiseImpl<?> stage, int report, DeferredPromiseImpl<?> list) {
    return (report & (Plan.CONCLUSIVE | Plan.UNFORESEEN)) == Plan.CONCLUSIVE
        ? Move.RESOLVED
        : Questions.step(stage, report, list);
  }

  /** A mock of the factory may give another executor than the one that it was made with. */
  private static int confirmInline(DeferredPromiseImpl<?> stage, int plan, int depth) {
    Executor executor = stage.source().factory.executor();
    return executor == InlineExecutor.INSTANCE
        ? plan & ~Place.MASK
        : route(stage, plan, executor, depth, false);
  }

  private static int send(
      DeferredPromiseImpl<?> stage,
      int plan,
      DeferredPromiseImpl<?> list,
      int depth,
      boolean hasBookmark) {
    switch (plan & Place.MASK) {
      case Place.FOLLOW:
        return stage.follow(depth == Loop.CATCHING_UP ? plan & ~Plan.HAS_WAITED : plan);
      case Place.POOL:
        boolean isLast = !hasBookmark && (list == null || list.peekDependent() == null);
        boolean asks = Defaults.threads().mayBeMocked();
        return route(stage, plan, asks ? stage.source().factory.executor() : null, depth, isLast);
      case Place.EXECUTOR:
        Executor executor = stage.source().factory.executor();
        return depth == Loop.CATCHING_UP
            ? route(stage, plan, executor, depth, false)
            : Handoff.execute(executor, stage, plan, depth);
      default:
        return Handoff.execute((Delay) stage.callback, stage, plan, depth);
    }
  }

  private static int route(
      DeferredPromiseImpl<?> stage, int plan, Executor executor, int depth, boolean isLast) {
    int verdict =
        Questions.route(
            stage,
            plan,
            executor == null ? State.POOL : venueOf(executor),
            situation(depth, isLast));
    int here = verdict & ~Place.MASK;
    switch (verdict & Place.MASK) {
      case Place.WORKER:
        // One callback's interrupt is not meant for the next.
        Thread.interrupted();
        return here;
      case Place.POOL:
        return stage.queueOnPool(here) ? Move.GONE : here;
      case Place.EXECUTOR:
        return Handoff.execute(executor, stage, verdict, depth);
      default:
        return verdict;
    }
  }

  private static int situation(int depth, boolean isLast) {
    if (depth == Loop.CATCHING_UP) {
      return Situation.CATCHING_UP;
    }
    return depth == Loop.ON_WORKER && isLast ? Situation.FREE_WORKER : Situation.OTHER;
  }

  static int venueOf(Executor executor) {
    if (executor == InlineExecutor.INSTANCE) {
      return State.INLINE;
    }
    return Defaults.threads().isExecutor(executor) ? State.POOL : State.EXECUTOR;
  }
}
