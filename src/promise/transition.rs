//! The changes that a promise goes through. None runs a callback.
//!
//! Callers pass a snapshot of the state word that they read without the lock. Its fixed bits are
//! right, and so is "settled" if it says so; the rest is read again under the lock, if
//! another thread has held that since.

use super::dependents::{Dependents, locked};
use super::operator::Next;
use super::placement::{arrive_late, dispatch, reroute, takes_turns};
use super::{
    Action, Heap, Int, Move, Op, Operator, Outcome, Place, Plan, Room, Sibling, State, Venue,
    Verdict, collapse,
};

/// Makes `stage` a dependent of `source`, or plans it now if the source has settled.
///
/// `plan` is a new stage's bare operator, or a plan whose place is [`Place::Follow`]. The verdict
/// is a plan; `Gone`, `StoreNext` or `StoreFirst`; `Busy`, `Shallow` or `Collapsed`; `Same`; or
/// `Walk`, where the caller is to help with the dependents of an ordered source.
#[inline]
pub fn subscribe<H: Heap>(
    heap: &H,
    source: H::Ref,
    seen: State,
    seen_last: Option<H::Ref>,
    stage: H::Ref,
    plan: Plan,
) -> Verdict {
    let (op, mut seen) = (plan.op(), seen);
    let is_usual = plan.is_here() && !op.is_removable() && !op.is_urgent();
    if is_usual && seen.is_plainly_pending() && !seen.has(State::BACKLOG) {
        let listed = locked(
            heap,
            source,
            seen,
            #[inline(always)]
            |list| {
                seen = list.state;
                seen.is_plainly_pending()
                    .then(|| list.push_back(stage, op, seen_last))
            },
        );
        if let Some(movement) = listed {
            return movement.into();
        }
    }
    subscribe_otherwise(heap, source, seen, seen_last, stage, plan)
}

/// The rest of [`subscribe`], kept apart so that the usual case has a short path.
#[inline(never)]
fn subscribe_otherwise<H: Heap>(
    heap: &H,
    source: H::Ref,
    seen: State,
    seen_last: Option<H::Ref>,
    stage: H::Ref,
    plan: Plan,
) -> Verdict {
    // A stage that follows is in the middle of a loop, whose stack was checked when it began.
    let following = !plan.is_here();
    let (mut op, mut state) = (plan.op(), seen);
    if !seen.is_settled() {
        let is_put_off = seen.has(State::BACKLOG) && would_run_at_once(heap, op, source, seen);
        if is_put_off && plan.is_fresh() && op.is(Operator::Adopt) && seen.has(State::SAME_FACTORY)
        {
            // So the steps that nested leave one promise between them, and not one each.
            return Move::Same.into();
        }
        // A promise of the inline executor may be waiting in a walk that was put off.
        op = op.behind_if(is_put_off || seen.has(State::BACKLOG) && seen.venue() == Venue::Inline);
        if op != plan.op() {
            let stored = heap.int(stage, Int::Plan);
            heap.set_int(stage, Int::Plan, stored & !Op::MASK | op.bits());
        }
    }
    if following
        && !seen.is_settled()
        && op.is(Operator::Adopt)
        && collapse::before_following(heap, stage, op, source)
    {
        // In a cycle the source is itself a part of that run.
        state = seen.refreshed(heap.state(source));
    }
    if !state.is_settled() || !state.is_constant() && takes_turns(op, state) {
        let listed = locked(
            heap,
            source,
            state,
            #[inline(always)]
            |list| {
                state = list.state;
                if !state.is_settled() {
                    Some(enlist(list, stage, op, seen_last))
                } else if !state.has_dependents() || !takes_turns(op, state) {
                    None
                } else if following || has_room(heap, state) {
                    let _ = list.push_back(stage, op, None);
                    Some(Move::Walk)
                } else {
                    Some(Move::Shallow)
                }
            },
        );
        if let Some(movement) = listed {
            return movement.into();
        }
    }
    if following {
        arrive_late(plan.op(), state, plan.is_fresh())
    } else {
        arrive_new(heap, plan.op(), state)
    }
}

/// Whether a stage waits on this pending source only because work was put off.
fn would_run_at_once<H: Heap>(heap: &H, op: Op, source: H::Ref, seen: State) -> bool {
    let plan = heap.int(source, Int::Plan);
    Op::of(plan).is_behind() && !(plan & Plan::OF_DEFERRED != 0 && takes_turns(op, seen))
}

/// What [`subscribe`] would say of a new stage on a settled source, before Java has made the stage.
/// The verdict is a plan, `Same`, or else `Busy` or `Shallow` where it takes `subscribe` to tell.
#[inline]
pub fn foresee<H: Heap>(heap: &H, op: Op, source: State) -> Verdict {
    let map = Op::from(Operator::Map);
    if op == map && !source.has_failed() && !source.is_ordered() {
        // The same rule as below, which the compiler can work out here for the commonest call.
        return arrive_new(heap, map, source);
    }
    if !source.is_constant() && takes_turns(op, source) {
        return Move::Busy.into();
    }
    arrive_new(heap, op, source)
}

#[inline(always)]
fn arrive_new<H: Heap>(heap: &H, op: Op, source: State) -> Verdict {
    let verdict = arrive_late(op, source, true);
    if verdict == Move::Same || has_room(heap, source) {
        verdict
    } else {
        Move::Shallow.into()
    }
}

/// Whether the call, whose snapshot this is, has the stack to begin running callbacks.
#[inline(always)]
fn has_room<H: Heap>(heap: &H, seen: State) -> bool {
    heap.has_stack(Room::Enough) || seen.has(State::CHECKED)
}

#[inline(always)]
fn enlist<H: Heap>(
    list: Dependents<'_, H>,
    stage: H::Ref,
    op: Op,
    seen_last: Option<H::Ref>,
) -> Move {
    if list.state.is_collapsed() && collapse::needs_relay(list.heap, list.owner) {
        return Move::Collapsed;
    }
    if op.is_urgent() {
        return list.push_front(stage, op);
    }
    // A timer can fire, and withdraw its stage, before that has been listed.
    if op.is_removable() && list.heap.int(stage, Int::Plan) & Plan::NOT_LAST != 0 {
        return Move::Gone;
    }
    list.push_back(stage, op, seen_last)
}

/// Takes a removable stage out of a pending source's list, or keeps it from ever joining. Once the
/// source has settled the list is about to be run and dropped anyway.
///
/// The verdict is `Gone` or `Busy`.
pub fn withdraw<H: Heap>(heap: &H, source: H::Ref, seen: State, stage: H::Ref) -> Verdict {
    locked(heap, source, seen, |list| {
        if list.state.is_settled() {
            Move::Gone
        } else {
            list.remove(stage)
        }
    })
    .into()
}

/// Takes the next dependent of a settled, ordered promise.
pub fn take<H: Heap>(heap: &H, source: H::Ref, seen: State) -> Option<H::Ref> {
    locked(heap, source, seen, |list| list.pop_front())
}

/// Settles a promise that several callers may try to settle. The winner stores the result, straight
/// away, if it has one that is not null.
///
/// The verdict is `Walk`, `Gone` where the promise has no dependents, `Lost` or `Shallow`.
#[inline]
pub fn offer<H: Heap>(
    heap: &H,
    promise: H::Ref,
    seen: State,
    outcome: Outcome,
    has_result: bool,
) -> Verdict {
    locked(heap, promise, seen, |list| {
        offer_locked(list, outcome, has_result)
    })
}

#[inline(always)]
pub(super) fn offer_locked<H: Heap>(
    list: Dependents<'_, H>,
    outcome: Outcome,
    has_result: bool,
) -> Verdict {
    let Dependents { heap, owner, state } = list;
    if state.is_settled() {
        return Move::Lost.into();
    }
    if state.has_dependents() && !has_room(heap, state) {
        return Move::Shallow.into();
    }
    let now = state.stored_late(has_result).settled(outcome);
    conclude(heap, owner, state, now, Move::Walk).unwrap_or(Move::Gone.into())
}

/// Takes a promise from the pending state `was` to the settled state `now`. If it has dependents, this gives the move `down` to them.
#[inline(always)]
pub(super) fn conclude<H: Heap>(
    heap: &H,
    promise: H::Ref,
    was: State,
    now: State,
    down: Move,
) -> Option<Verdict> {
    heap.publish(promise, now.changing());
    if !was.has_dependents() {
        return None;
    }
    // Another thread may take the first dependent of an ordered promise.
    Some(down.with((!now.is_ordered()).then(|| dispatch(was.head(), now))))
}

/// Takes a plan back with its report, and moves the stage on: to its next action, or to its end
/// and the plan for whichever stage runs next.
#[inline]
pub fn step<H: Heap>(
    heap: &H,
    stage: H::Ref,
    seen: State,
    plan: Plan,
    sibling: Sibling,
) -> Verdict {
    let next = plan.next();
    match next {
        Next::Settle(outcome) if !plan.is_fresh() && plan.is_here() => {
            settle(heap, stage, seen, plan, outcome, sibling)
        }
        _ => step_otherwise(heap, stage, seen, plan, next, sibling),
    }
}

/// The rest of [`step`], kept apart so that the usual case has a short path.
#[inline(never)]
pub(super) fn step_otherwise<H: Heap>(
    heap: &H,
    stage: H::Ref,
    seen: State,
    plan: Plan,
    next: Next,
    sibling: Sibling,
) -> Verdict {
    if let Some(plan) = reroute(plan) {
        return plan.into();
    }
    match next {
        Next::Settle(outcome) if plan.is_fresh() => Move::born_with(outcome).into(),
        Next::Settle(outcome) => settle(heap, stage, seen, plan, outcome, sibling),
        Next::Begin => plan.then(plan.op().untyped().first(true).action).into(),
        Next::Do(action) => plan.then(action).into(),
        Next::Sleep => plan.then(Action::Keep).at(Place::Timer).into(),
        Next::Follow(operator) => {
            let op = Op::from(operator).behind_if(plan.op().is_behind());
            Plan(op.bits())
                .fresh(plan.is_fresh())
                .at(Place::Follow)
                .into()
        }
        // Only a stage with a target forwards or counts, and `step_forwarder` has seen to that.
        Next::End | Next::Forward(_) | Next::Count => end(sibling),
    }
}

#[inline(always)]
pub(super) fn end(sibling: Sibling) -> Verdict {
    Move::Done.with(sibling.get().map(|(op, source)| dispatch(op, source)))
}

/// Settles a stage. Nobody else may do that, so Java has stored the result already.
#[inline(always)]
fn settle<H: Heap>(
    heap: &H,
    stage: H::Ref,
    seen: State,
    plan: Plan,
    outcome: Outcome,
    sibling: Sibling,
) -> Verdict {
    locked(
        heap,
        stage,
        seen,
        #[inline(always)]
        |list| settle_locked(list, plan, outcome, sibling),
    )
}

#[inline(always)]
pub(super) fn settle_locked<H: Heap>(
    list: Dependents<'_, H>,
    plan: Plan,
    outcome: Outcome,
    sibling: Sibling,
) -> Verdict {
    let now = list.state.settled(outcome).caught_up(plan.op().is_behind());
    conclude(list.heap, list.owner, list.state, now, Move::Down).unwrap_or_else(|| end(sibling))
}
