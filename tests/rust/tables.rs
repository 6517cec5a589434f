//! The finite tables, in full: no operator, outcome, venue or report leaves a stage without an end.

use ironvow::promise::Operator::*;
use ironvow::promise::{
    Action, Move, Op, Operator, Outcome, Place, Plan, Report, Sibling, State, Venue, Verdict,
    dispatch, foresee, route,
};

use crate::model::{INLINE, Model};

/// More plans than any stage carries out for one source.
const MOST_PLANS: usize = 8;

fn every_op() -> impl Iterator<Item = Op> {
    let flags = |operator| (0..8).map(move |flags| Op::of(operator | (flags * Op::TYPED)));
    Operator::ALL
        .iter()
        .flat_map(move |&operator| flags(operator as i32))
}

fn every_settled_state() -> Vec<State> {
    let mut states = Vec::new();
    for &venue in Venue::ALL {
        for &outcome in Outcome::ALL {
            for traits in [
                0,
                State::ORDERED,
                State::CONSTANT,
                State::ORDERED | State::CONSTANT,
            ] {
                states.push(State(
                    (venue as i32) << State::VENUE_SHIFT | outcome as i32 | traits,
                ));
            }
        }
    }
    states
}

/// What Java can report of a plan.
fn reports(plan: Plan) -> &'static [Report] {
    use Action::*;
    use Report::*;
    match (plan.place(), plan.action()) {
        (Place::Here, Compose | ComposeWithSource | CallSuccess) => Report::ALL,
        (Place::Here, Complain) => &[Returned],
        (Place::Here, ThrowNoSuchElement | ThrowAlreadyResolved) => &[Threw],
        (Place::Here, Withdraw | Keep | Pass | TimeOut | Restore | Clear) => &[Returned],
        (Place::Here, _) => &[Returned, Nothing, Threw, Rejected],
        _ => &[Threw, Rejected],
    }
}

/// Takes a plan through every report that it can get, and counts the ends that those lead to.
fn ends(op: Op, plan: Plan, is_target_settled: bool, plans: usize) -> usize {
    assert!(
        plans < MOST_PLANS,
        "{:?} never ends: {plan:?}",
        op.operator()
    );
    assert_eq!(
        plan.op().is(op.operator()),
        plan.place() != Place::Follow || op.is(Adopt)
    );
    let mut count = 0;
    if !matches!(plan.place(), Place::Here | Place::Follow) {
        count += ends(
            op,
            Plan(plan.0 & !Plan::PLACE),
            is_target_settled,
            plans + 1,
        );
    }
    for &report in reports(plan) {
        let mut model = Model::new();
        let target = model.all(0);
        let has_target = matches!(
            op.operator(),
            Timeout | Expire | All | AllOfMany | ResolveWith | Relay
        );
        let stage = if has_target {
            model.link_to(op.operator(), target)
        } else {
            model.listener(op.operator())
        };
        if is_target_settled {
            let _ = model.offer(target, Ok(None));
        }
        let verdict = model.step(stage, plan, report, Sibling::NONE);
        count += if verdict == Move::Stay {
            ends(op, Plan(verdict.0), is_target_settled, plans + 1)
        } else {
            let is_settled = |id| model.word(id).is_settled();
            let has_outcome =
                verdict == Move::Resolved || verdict == Move::Failed || is_settled(stage);
            let only_listens = matches!(
                op.operator(),
                OnResolve | OnSuccess | OnFailure | ToCompletionStage | Wake | Mirror
            );
            let is_over = has_outcome || has_target && is_settled(target) || only_listens;
            assert!(
                is_over,
                "{:?} is left pending by {:?} and {report:?}",
                op.operator(),
                plan.action()
            );
            1
        };
    }
    count
}

#[test]
fn every_stage_comes_to_an_end_whatever_is_reported() {
    for op in every_op() {
        // Only these can be given a failure type.
        let takes_type = matches!(
            op.operator(),
            Then | Recover | RecoverWith | FallbackTo | OnFailure
        );
        if op.bits() & Op::TYPED != 0 && !takes_type {
            continue;
        }
        for source in every_settled_state() {
            let late = foresee(&Model::new(), op, source).plan();
            for plan in late.into_iter().chain([dispatch(op, source)]) {
                assert!(ends(op, plan, false, 0) > 0 && ends(op, plan, true, 0) > 0);
            }
        }
    }
}

#[test]
fn every_first_verdict_is_a_plan_for_its_own_operator_or_a_move_that_java_expects() {
    for op in every_op() {
        for source in every_settled_state() {
            let plan = dispatch(op, source);
            for routed in [plan, route(plan, source, false), route(plan, source, true)] {
                assert!(routed.op().is(op.operator()) && routed.action() == plan.action());
            }
            let late = foresee(&Model::new(), op, source);
            let is_planned = late
                .plan()
                .is_some_and(|late| late.action() == plan.action());
            assert!(
                is_planned || late == Move::Same || late == Move::Busy,
                "{op:?}, {source:?}"
            );
        }
    }
}

#[test]
fn no_number_makes_the_engine_panic() {
    let mut model = Model::new();
    let stage = model.promise(INLINE);
    // Every operator, action, place and report, also those that no table has.
    for bits in 0..1 << 19 {
        let verdict: Verdict = model.step(stage, Plan(bits), Report::Returned, Sibling(bits));
        assert!(verdict.0 >> Verdict::MOVE_SHIFT < Move::ALL.len() as i32);
    }
}
