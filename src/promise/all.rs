//! The count of an `all`'s open inputs, which its promise keeps under its own lock.
//!
//! The count starts at one more than the inputs, so that none of them can finish before the maker.

use super::dependents::{Dependents, locked};
use super::operator::Next;
use super::placement::place_of;
use super::transition::{offer_locked, settle_locked, step_otherwise};
use super::{
    Action, Heap, Int, Move, Operator, Outcome, Plan, Sibling, State, Target, Venue, Verdict,
};

/// The sign bit of [`Int::Open`] says that an input has failed.
const SOME_FAILED: i32 = i32::MIN;

/// A smaller `all` gives an executor one task for each pending input, as the official JAR does.
const MANY_INPUTS: i32 = 256;

/// The operator for the pending inputs of an `all`.
///
/// Of their tasks only the last does more than count. If they would all go to one executor, and that
/// keeps order, it runs the last at the same point whether or not it was given the others.
pub fn input_operator(inputs: i32, share_an_executor: bool) -> Operator {
    if inputs < MANY_INPUTS || !share_an_executor {
        Operator::All
    } else {
        Operator::AllOfMany
    }
}

/// Plans the last input's action, which settles the `all`.
pub(super) fn gather(plan: Plan, action: Action) -> Verdict {
    let plan = plan.then(action);
    if plan.op().is(Operator::AllOfMany) && !plan.op().is_behind() {
        plan.at(place_of(plan.venue())).into()
    } else {
        plan.into()
    }
}

/// Ends the making of an `all`, and counts off at once the inputs that were found settled. `states`
/// is the union of their state words.
///
/// The verdict is `Gone`, or `Resolved` or `Failed` where the maker is to gather the outcome.
pub fn count_settled<H: Heap>(
    heap: &H,
    all: Target<H::Ref>,
    settled: i32,
    states: State,
) -> Verdict {
    let some_failed = states.0 & Outcome::Failure as i32 != 0;
    let outcome = count(heap, all, settled + 1, some_failed);
    outcome.map_or(Move::Gone, Move::born_with).into()
}

/// A promise's first dependent, as Java saw it, where that is an input's stage for an `all`.
#[derive(Clone, Copy)]
pub struct Input<R> {
    /// That stage.
    pub stage: R,
    /// Its `all`.
    pub all: Target<R>,
}

/// As [`offer`](super::offer), and counts the input off in the same call if it can. The verdict is
/// then `DropDependent`.
#[inline]
pub fn offer_input<H: Heap>(
    heap: &H,
    promise: H::Ref,
    seen: State,
    outcome: Outcome,
    has_result: bool,
    input: Input<H::Ref>,
) -> Verdict {
    locked(
        heap,
        promise,
        seen,
        #[inline(always)]
        |mut list| {
            let counted = count_off(&mut list, input, outcome);
            let verdict = offer_locked(list, outcome, has_result);
            if counted {
                Move::DropDependent.into()
            } else {
                verdict
            }
        },
    )
}

/// Likewise for [`step`](super::step).
#[inline]
pub fn step_input<H: Heap>(
    heap: &H,
    stage: H::Ref,
    seen: State,
    plan: Plan,
    sibling: Sibling,
    input: Input<H::Ref>,
) -> Verdict {
    match plan.next() {
        Next::Settle(outcome) if plan.is_here() => locked(
            heap,
            stage,
            seen,
            #[inline(always)]
            |mut list| {
                let counted = count_off(&mut list, input, outcome);
                let verdict = settle_locked(list, plan, outcome, sibling);
                if counted {
                    Move::DropDependent.with(verdict.plan())
                } else {
                    verdict
                }
            },
        ),
        next => step_otherwise(heap, stage, seen, plan, next, sibling),
    }
}

/// Does the work of a promise's only dependent and takes it off the list, if that work is nothing
/// but a count, and may be done here and under the lock that is held.
#[inline(always)]
fn count_off<H: Heap>(
    list: &mut Dependents<'_, H>,
    input: Input<H::Ref>,
    outcome: Outcome,
) -> bool {
    let (heap, state) = (list.heap, list.state);
    // Such a stage never leaves the list, so a head with its operator is that very stage.
    let counts_here = !state.is_settled()
        && !state.is_ordered()
        && (state.head().is(Operator::AllOfMany)
            || state.head().is(Operator::All) && state.venue() != Venue::Executor)
        && state.stripe() == input.all.seen.stripe()
        && heap.int(input.stage, Int::Plan) & Plan::NOT_LAST == 0;
    if !counts_here {
        return false;
    }
    let open = remaining(heap, input.all, 1, outcome == Outcome::Failure);
    let is_last = open & !SOME_FAILED == 0;
    if !is_last {
        heap.set_int(input.all.promise, Int::Open, open);
        list.state = state.without_list();
    }
    !is_last
}

/// Counts inputs off, and gives the outcome if they were the last.
#[inline(always)]
pub(super) fn count<H: Heap>(
    heap: &H,
    all: Target<H::Ref>,
    inputs: i32,
    failed: bool,
) -> Option<Outcome> {
    let _guard = heap.lock(all.seen.stripe());
    match remaining(heap, all, inputs, failed) {
        0 => Some(Outcome::Value),
        SOME_FAILED => Some(Outcome::Failure),
        open => {
            heap.set_int(all.promise, Int::Open, open);
            None
        }
    }
}

#[inline(always)]
fn remaining<H: Heap>(heap: &H, all: Target<H::Ref>, inputs: i32, failed: bool) -> i32 {
    (heap.int(all.promise, Int::Open) - inputs) | if failed { SOME_FAILED } else { 0 }
}
