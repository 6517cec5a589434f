//! Stages that settle another promise: `resolveWith`, both sides of `timeout`, and inputs of `all`.

use super::all;
use super::dependents::{Dependents, locked};
use super::operator::Next;
use super::placement::reroute;
use super::transition::{conclude, end, step_otherwise};
use super::{Action, Heap, Int, Move, Operator, Outcome, Plan, Sibling, State, Verdict};

/// The promise that a stage settles. Java passes it in, since reading a reference is dear.
#[derive(Clone, Copy)]
pub struct Target<R> {
    /// The promise.
    pub promise: R,
    /// A snapshot of its state word.
    pub seen: State,
}

/// As [`step`](super::step), for a stage that has a target. If the stage settles that with a result
/// that is not null, the verdict has [`Verdict::STORE_OUTCOME`].
#[inline]
pub fn step_forwarder<H: Heap>(
    heap: &H,
    stage: H::Ref,
    seen: State,
    plan: Plan,
    sibling: Sibling,
    target: Target<H::Ref>,
    has_result: bool,
) -> Verdict {
    if let Some(plan) = reroute(plan) {
        return plan.into();
    }
    match plan.next() {
        Next::Count => match all::count(heap, target, 1, plan.source_failed()) {
            None => end(sibling),
            Some(Outcome::Value) => all::gather(plan, Action::GatherValues),
            Some(Outcome::Failure) => all::gather(plan, Action::GatherFailures),
        },
        Next::Forward(outcome) => forward(heap, stage, plan, sibling, target, outcome, has_result),
        next => step_otherwise(heap, stage, seen, plan, next, sibling),
    }
}

#[inline(always)]
fn forward<H: Heap>(
    heap: &H,
    stage: H::Ref,
    plan: Plan,
    sibling: Sibling,
    Target { promise, seen }: Target<H::Ref>,
    outcome: Outcome,
    has_result: bool,
) -> Verdict {
    let confirms = plan.op().is(Operator::ResolveWith);
    let down = if confirms {
        Move::DownTargetAndBack
    } else {
        Move::DownTarget
    };
    let verdict = locked(heap, promise, seen, |Dependents { state, .. }| {
        if state.is_settled() {
            return Move::Lost.into();
        }
        let now = state.stored_late(has_result).settled(outcome);
        conclude(
            heap,
            promise,
            state,
            now.caught_up(plan.op().is_behind()),
            down,
        )
        .unwrap_or(Move::Gone.into())
    });
    let store = if has_result && verdict != Move::Lost {
        Verdict::STORE_OUTCOME
    } else {
        0
    };
    let next = match (verdict.movement(), confirms) {
        (Move::Lost, true) => plan.then(Action::ThrowAlreadyResolved).into(),
        (Move::Gone, true) => plan.then(Action::Clear).into(),
        // No promise is left to carry what the stage threw.
        (Move::Lost, false) if plan.report().is_throw() => plan.then(Action::Complain).into(),
        (Move::Lost | Move::Gone, false) => end(sibling),
        (_, true) => {
            heap.set_int(stage, Int::Plan, plan.confirmation().0);
            verdict
        }
        (_, false) => verdict,
    };
    Verdict(next.0 | store)
}
