//! Every change to a promise. Each holds one lock at a time and runs no callback.
//!
//! Callers pass a snapshot of the state word that they read without the lock. Its fixed bits are
//! right, and so is "settled" if it says so; the rest is read again under the lock.

use super::dependents::Dependents;
use super::operator::Next;
use super::placement::{arrive_late, dispatch, reroute, takes_turns};
use super::{Action, Heap, Int, Link, Op, Operator, Outcome, Place, Plan, Sibling, State, Verdict};

/// Values of [`Int::Membership`]; it starts at zero.
const LISTED: i32 = 1;
const WITHDRAWN: i32 = 2;

/// The sign bit of an `all`'s count says that an input has failed.
const SOME_FAILED: i32 = i32::MIN;

/// Runs `change` on a promise's list and current state, under its lock.
#[inline(always)]
fn locked<H: Heap, T>(
    heap: &H,
    owner: H::Ref,
    seen: State,
    change: impl FnOnce(Dependents<'_, H>) -> T,
) -> T {
    let _guard = heap.lock(seen.stripe());
    let state = seen.refreshed(heap.state(owner));
    change(Dependents { heap, owner, state })
}

/// Makes `stage` a dependent of `source`, or plans it now if the source has settled.
///
/// `plan` is a new stage's bare operator, or a plan whose place is [`Place::Follow`]. The verdict
/// is a plan; `GONE`, `STORE_LAST` or `STORE_BOTH`; `BUSY` or `SHALLOW`; `SAME`; or `DOWN`, where
/// the caller is to help with the dependents of an ordered source.
#[inline]
pub fn subscribe<H: Heap>(
    heap: &H,
    source: H::Ref,
    seen: State,
    seen_last: Option<H::Ref>,
    stage: H::Ref,
    plan: Plan,
) -> Verdict {
    let op = plan.op();
    // A stage that follows is in the middle of a loop, whose stack was checked when it began.
    let following = !plan.is_here();
    let has_stack = || following || heap.has_stack();
    let mut state = seen;
    if !seen.is_settled() || !seen.is_constant() && takes_turns(op, seen) {
        let listed = locked(heap, source, seen, |list| {
            state = list.state;
            if !state.is_settled() {
                Some(enlist(list, stage, op, seen_last))
            } else if !state.has_dependents() || !takes_turns(op, state) {
                None
            } else if has_stack() {
                let _ = list.push_back(stage, op, None);
                Some(Verdict(Verdict::DOWN))
            } else {
                Some(Verdict::SHALLOW)
            }
        });
        if let Some(verdict) = listed {
            return verdict;
        }
    }
    if !has_stack() {
        return Verdict::SHALLOW;
    }
    arrive_late(op, state, !following || plan.is_fresh())
}

#[inline(always)]
fn enlist<H: Heap>(
    list: Dependents<'_, H>,
    stage: H::Ref,
    op: Op,
    seen_last: Option<H::Ref>,
) -> Verdict {
    if op.is_removable() {
        enlist_removable(list, stage, op, seen_last)
    } else {
        list.push_back(stage, op, seen_last)
    }
}

#[inline(never)]
fn enlist_removable<H: Heap>(
    list: Dependents<'_, H>,
    stage: H::Ref,
    op: Op,
    seen_last: Option<H::Ref>,
) -> Verdict {
    let heap = list.heap;
    // A timer can fire before its stage has been listed.
    if heap.int(stage, Int::Membership) == WITHDRAWN {
        return Verdict::GONE;
    }
    // Waiters go first, since a callback may block until one of them has moved on.
    let verdict = match op.operator() {
        Operator::Wake => list.push_front(stage, op),
        _ => list.push_back(stage, op, seen_last),
    };
    if verdict == Verdict::GONE {
        heap.set_int(stage, Int::Membership, LISTED);
    }
    verdict
}

/// Takes a removable stage out of a pending source's list, or keeps it from ever joining. Once the
/// source has settled the list is about to be run and dropped anyway.
pub fn withdraw<H: Heap>(heap: &H, source: H::Ref, seen: State, stage: H::Ref) {
    locked(heap, source, seen, |list| {
        if list.state.is_settled() {
            return;
        }
        if heap.int(stage, Int::Membership) == LISTED {
            list.remove(stage);
        }
        heap.set_int(stage, Int::Membership, WITHDRAWN);
    });
}

/// Takes the next dependent of a settled, ordered promise.
pub fn take<H: Heap>(heap: &H, source: H::Ref, seen: State) -> Option<H::Ref> {
    locked(heap, source, seen, |list| list.pop_front())
}

/// Settles a promise that several callers may try to settle. The winner stores the result, straight
/// away, if it has one that is not null.
///
/// The verdict is `DOWN`, `GONE` where the promise has no dependents, `LOST` or `SHALLOW`.
#[inline]
pub fn offer<H: Heap>(
    heap: &H,
    promise: H::Ref,
    seen: State,
    outcome: Outcome,
    has_result: bool,
) -> Verdict {
    locked(heap, promise, seen, |Dependents { state, .. }| {
        if state.is_settled() {
            return Verdict::LOST;
        }
        if state.has_dependents() && !heap.has_stack() {
            return Verdict::SHALLOW;
        }
        let late = if has_result { State::STORED_LATE } else { 0 };
        conclude(heap, promise, State(state.0 | late), outcome).unwrap_or(Verdict::GONE)
    })
}

/// Marks a pending promise as settled, and gives the move down to its dependents if it has any.
#[inline(always)]
fn conclude<H: Heap>(heap: &H, promise: H::Ref, was: State, outcome: Outcome) -> Option<Verdict> {
    let now = was.settled(outcome);
    heap.publish(promise, now.changing());
    if !was.has_dependents() {
        return None;
    }
    if now.is_ordered() {
        return Some(Verdict(Verdict::DOWN));
    }
    Some(Verdict::moving(
        Verdict::DOWN,
        Some(dispatch(was.head(), now)),
    ))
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
            settle(heap, stage, seen, outcome, sibling)
        }
        _ => step_otherwise(heap, stage, seen, plan, next, sibling),
    }
}

/// The rest of [`step`], kept apart so that the usual case has a short path.
#[inline(never)]
fn step_otherwise<H: Heap>(
    heap: &H,
    stage: H::Ref,
    seen: State,
    plan: Plan,
    next: Next,
    sibling: Sibling,
) -> Verdict {
    if !plan.is_here()
        && let Some(plan) = reroute(plan, plan.report())
    {
        return plan.into();
    }
    match next {
        Next::Settle(Outcome::Value) if plan.is_fresh() => Verdict::RESOLVED,
        Next::Settle(Outcome::Failure) if plan.is_fresh() => Verdict::FAILED,
        Next::Settle(outcome) => settle(heap, stage, seen, outcome, sibling),
        Next::Begin => plan.then(plan.op().untyped().first(true).action).into(),
        Next::Do(action) => plan.then(action).into(),
        Next::Sleep => plan.then(Action::Keep).at(Place::Timer).into(),
        Next::Follow(operator) => {
            let follower = Plan(Op::from(operator).bits()).fresh(plan.is_fresh());
            follower.at(Place::Follow).into()
        }
        Next::Forward(outcome) => forward(heap, stage, plan, outcome, sibling),
        Next::Count => count(heap, stage, plan, sibling),
        Next::End => end(sibling),
    }
}

#[inline(always)]
fn end(sibling: Sibling) -> Verdict {
    let next = sibling.get().map(|(op, source)| dispatch(op, source));
    Verdict::moving(Verdict::DONE, next)
}

/// Settles a stage. Nobody else may do that, so Java has stored the result already.
#[inline(always)]
fn settle<H: Heap>(
    heap: &H,
    stage: H::Ref,
    seen: State,
    outcome: Outcome,
    sibling: Sibling,
) -> Verdict {
    let down = locked(heap, stage, seen, |list| {
        assert!(!list.state.is_settled(), "a stage was settled twice");
        conclude(heap, stage, list.state, outcome)
    });
    down.map_or_else(|| end(sibling), |down| Verdict(down.0 | Verdict::DONE))
}

/// The promise that a stage settles, with the fixed bits of its state.
fn target_of<H: Heap>(heap: &H, stage: H::Ref) -> (H::Ref, State) {
    let target = heap.link(stage, Link::Target);
    let target = target.expect("a stage that forwards its outcome has no target");
    (target, heap.birth_state(target))
}

#[inline(never)]
fn forward<H: Heap>(
    heap: &H,
    stage: H::Ref,
    plan: Plan,
    outcome: Outcome,
    sibling: Sibling,
) -> Verdict {
    let result = heap.link(stage, Link::Outcome);
    let (target, seen) = target_of(heap, stage);
    let verdict = locked(heap, target, seen, |Dependents { state, .. }| {
        if state.is_settled() {
            return Verdict::LOST;
        }
        heap.set_link(target, Link::Outcome, result);
        conclude(heap, target, state, outcome).unwrap_or(Verdict::GONE)
    });
    let confirms = plan.op().operator() == Operator::ResolveWith;
    match (verdict, confirms) {
        (Verdict::LOST, true) => plan.then(Action::ThrowAlreadyResolved).into(),
        (Verdict::GONE, true) => plan.then(Action::Clear).into(),
        // No promise is left to carry what the stage threw.
        (Verdict::LOST, false) if plan.report().is_throw() => plan.then(Action::Complain).into(),
        (Verdict::LOST | Verdict::GONE, false) => end(sibling),
        (down, true) => Verdict(down.0 | Verdict::TARGET | Verdict::SUSPEND),
        (down, false) => Verdict(down.0 | Verdict::TARGET | Verdict::DONE),
    }
}

#[inline(never)]
fn count<H: Heap>(heap: &H, stage: H::Ref, plan: Plan, sibling: Sibling) -> Verdict {
    let (all, seen) = target_of(heap, stage);
    let failed = if plan.source_failed() { SOME_FAILED } else { 0 };
    let open = {
        let _guard = heap.lock(seen.stripe());
        let open = (heap.int(all, Int::Plan) - 1) | failed;
        heap.set_int(all, Int::Plan, open);
        open
    };
    match open {
        0 => plan.then(Action::GatherValues).into(),
        SOME_FAILED => plan.then(Action::GatherFailures).into(),
        _ => end(sibling),
    }
}
