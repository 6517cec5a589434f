//! Whether a stage runs here or goes to an executor.
//!
//! On a caller's executor these rules give one task for each task of the official JAR, in the same
//! order, since clients rely on a one-thread executor for order. Only our own pool saves hops, and
//! a large `all`, whose spared tasks would run no callback.

use super::{Action, Move, Op, Operator, Place, Plan, Report, Room, State, Venue, Verdict};

/// Plans a stage that waited for its source.
#[inline(always)]
pub fn dispatch(op: Op, source: State) -> Plan {
    let plan = Plan::begin(op.behind_if(false), source);
    let venue = source.venue();
    if source.has_caught_up() && op.is_behind() && !waits_its_turn(plan, source) {
        // With more stack it would have found its source settled, and run at once.
        return plan.behind();
    }
    let is_spared = op.is_urgent()
        || op.is(Operator::AllOfMany)
        || venue == Venue::Pool && is_bookkeeping(plan);
    let plan = if is_spared {
        plan
    } else {
        plan.at(place_of(venue))
    };
    if source.has_caught_up() && venue == Venue::Inline {
        // It would have run inside the call that settled its source.
        plan.behind()
    } else {
        plan
    }
}

/// Plans a stage that found its source settled, with no earlier dependent to wait behind.
#[inline(always)]
pub(super) fn arrive_late(op: Op, source: State, fresh: bool) -> Verdict {
    let plan = Plan::begin(op, source).fresh(fresh);
    if source.is_constant() && changes_nothing(plan) {
        Move::Same.into()
    } else if op.is(Operator::Submit)
        || takes_turns(op, source) && !(source.is_constant() && needs_no_turn(plan))
    {
        plan.at(place_of(source.venue())).into()
    } else {
        plan.foreseen().into()
    }
}

/// Begins a `timeout`. A settled source needs no timer, and its outcome is the new promise's. Else
/// this gives the plan for the timer's side, or `Shallow` where arming may not have the room.
pub fn begin_timeout(has_stack: impl Fn(Room) -> bool, source: State) -> Verdict {
    match source.outcome() {
        Some(_) if source.is_constant() => Move::Same.into(),
        Some(outcome) => Move::born_with(outcome).into(),
        None if !has_stack(Room::Enough) && !source.has(State::CHECKED) => Move::Shallow.into(),
        None => {
            let plan = Plan::begin(Operator::Expire.into(), source);
            plan.at(Place::Timer).into()
        }
    }
}

/// Settles the place of a plan that was made for an executor.
///
/// `source` has the venue that `executor()` gives now, which on a mock may be anything. A worker of
/// the default pool that has nothing else to do goes on itself, since waking another costs far more
/// than a stage.
pub fn route(plan: Plan, source: State, is_free_worker: bool) -> Plan {
    plan.at(match source.venue() {
        Venue::Inline => Place::Here,
        Venue::Pool if is_free_worker => Place::Worker,
        Venue::Pool => Place::Pool,
        Venue::Executor => Place::Executor,
    })
}

/// Whether a stage that is behind would have gone through the executor, had it found a constant.
fn waits_its_turn(plan: Plan, source: State) -> bool {
    takes_turns(plan.op(), source) && !needs_no_turn(plan) && !changes_nothing(plan)
}

/// Whether a late stage goes through the executor, behind the source's earlier dependents.
#[inline]
pub(super) fn takes_turns(op: Op, source: State) -> bool {
    use Operator::*;
    source.is_ordered()
        && !matches!(
            op.operator(),
            FallbackTo
                | AdoptFallback
                | Delay
                | Wake
                | Timeout
                | All
                | AllOfMany
                | ResolveWith
                | Adopt
                | Mirror
                | Relay
        )
}

/// Finds another place for an action that never ran because its executor or scheduler threw. Gives
/// none where the stage is to fail with what was thrown, as it does if the action itself threw.
#[inline(always)]
pub(super) fn reroute(plan: Plan) -> Option<Plan> {
    if plan.is_here() {
        return None;
    }
    let here = plan.then(plan.action());
    match plan.place() {
        Place::Inline | Place::Pool | Place::Executor => {
            (!plan.op().is(Operator::Submit)).then_some(here)
        }
        Place::Timer if plan.report() == Report::Rejected => Some(here.at(place_of(plan.venue()))),
        _ => None,
    }
}

#[inline]
pub(super) fn place_of(venue: Venue) -> Place {
    match venue {
        Venue::Inline => Place::Inline,
        Venue::Pool => Place::Pool,
        Venue::Executor => Place::Executor,
    }
}

/// Whether the stage may belong to another factory than its source does.
#[inline]
fn joins_factories(op: Op) -> bool {
    use Operator::*;
    matches!(
        op.operator(),
        Adopt | AdoptFallback | ResolveWith | All | AllOfMany
    )
}

/// Whether the stage calls no callback, and its own dependents would go to the pool in turn. Then
/// no client can tell that it did not wake a worker.
#[inline]
fn is_bookkeeping(plan: Plan) -> bool {
    use Action::*;
    matches!(plan.action(), Pass | Keep | Clear | Disarm) && !joins_factories(plan.op())
}

#[inline]
fn changes_nothing(plan: Plan) -> bool {
    let action = plan.action();
    action == Action::Keep && !joins_factories(plan.op())
        || action == Action::Pass && plan.op().operator().only_listens()
}

/// Whether no callback can be waiting for this stage's action yet.
#[inline]
fn needs_no_turn(plan: Plan) -> bool {
    use Action::*;
    matches!(plan.action(), Clear | Complete | CompleteExceptionally)
}
