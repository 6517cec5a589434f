//! Which stages run here, and which go to an executor.

use ironvow::promise::Operator::{self, *};
use ironvow::promise::{
    Action, Move, Outcome, Place, Plan, Report, Sibling, State, Venue, Verdict, begin_timeout,
    dispatch, input_operator, route,
};

use crate::model::{INLINE, Model, TIMED_OUT};

fn traits(venue: Venue) -> i32 {
    (venue as i32) << State::VENUE_SHIFT
}

fn place(operator: Operator, venue: Venue, outcome: Outcome) -> Place {
    dispatch(operator.into(), State(traits(venue) | outcome as i32)).place()
}

/// The verdict for a stage that finds a source with these fixed bits settled.
fn late(operator: Operator, traits: i32) -> Verdict {
    let mut model = Model::new();
    let constant = traits & State::CONSTANT != 0;
    let source = model.promise(traits | if constant { Outcome::Value as i32 } else { 0 });
    let _ = model.offer(source, Ok(None));
    let stage = model.listener(operator);
    model.subscribe(source, stage)
}

/// The verdict after `place` has thrown instead of taking a stage.
fn refused(operator: Operator, place: Place, report: Report) -> Verdict {
    let mut model = Model::new();
    let stage = model.listener(operator);
    let plan = dispatch(operator.into(), State(traits(Venue::Executor))).0 & !Plan::PLACE;
    let plan = plan | (place as i32) << Plan::PLACE_SHIFT;
    model.step(stage, Plan(plan), report, Sibling::NONE)
}

#[test]
fn a_callers_executor_gets_every_waiting_stage_but_a_blocked_thread_a_relay_or_a_mere_count() {
    for &operator in Operator::ALL {
        for &outcome in Outcome::ALL {
            let expected = |place| {
                if matches!(operator, Wake | Relay | AllOfMany) {
                    Place::Here
                } else {
                    place
                }
            };
            assert_eq!(
                place(operator, Venue::Executor, outcome),
                expected(Place::Executor),
                "{operator:?}"
            );
            assert_eq!(
                place(operator, Venue::Inline, outcome),
                expected(Place::Inline),
                "{operator:?}"
            );
        }
    }
}

#[test]
fn the_pool_is_spared_only_stages_that_can_reach_no_callback() {
    assert_eq!(place(Map, Venue::Pool, Outcome::Value), Place::Pool);
    assert_eq!(place(Map, Venue::Pool, Outcome::Failure), Place::Here);
    assert_eq!(place(Timeout, Venue::Pool, Outcome::Value), Place::Here);
    // These may settle a promise of an inline factory, or complete a future.
    for operator in [Adopt, AdoptFallback, ResolveWith, All, ToCompletionStage] {
        assert_eq!(
            place(operator, Venue::Pool, Outcome::Value),
            Place::Pool,
            "{operator:?}"
        );
    }
}

#[test]
fn a_late_callback_runs_at_once_unless_the_factory_forbids_it() {
    let executor = traits(Venue::Executor);
    let place = |operator, traits| late(operator, traits).plan().map(Plan::place);
    assert_eq!(place(Map, executor), Some(Place::Here));
    assert_eq!(place(Map, executor | State::ORDERED), Some(Place::Executor));
    assert_eq!(place(Adopt, executor | State::ORDERED), Some(Place::Here));
}

#[test]
fn a_constant_stands_for_a_stage_that_would_change_nothing() {
    assert_eq!(late(Recover, INLINE | State::CONSTANT), Move::Same);
    assert_ne!(late(Recover, INLINE), Move::Same);
    assert_ne!(late(Adopt, INLINE | State::CONSTANT), Move::Same);
}

#[test]
fn a_refused_callback_runs_here_but_a_refused_task_fails() {
    for report in [Report::Rejected, Report::Threw] {
        let plan = refused(Map, Place::Executor, report).plan().unwrap();
        assert_eq!((plan.action(), plan.place()), (Action::Apply, Place::Here));
        assert_eq!(refused(Submit, Place::Executor, report), Move::Done);
    }
}

#[test]
fn what_a_stage_throws_after_its_target_has_settled_goes_to_the_handler() {
    for operator in [Timeout, All] {
        let mut model = Model::new();
        let target = model.promise(INLINE);
        let link = model.link_to(operator, target);
        let _ = model.offer(target, Ok(None));
        let report = |plan, report| model.step(link, Plan(plan), report, Sibling::NONE);
        let verdict = report(operator as i32, Report::Threw);
        assert_eq!(verdict.plan().map(Plan::action), Some(Action::Complain));
        assert_eq!(report(verdict.0, Report::Returned), Move::Done);
    }
}

#[test]
fn a_rejected_delay_goes_to_the_executor_and_a_broken_one_fails() {
    let rejected = refused(Delay, Place::Timer, Report::Rejected);
    assert_eq!(rejected.plan().map(Plan::place), Some(Place::Executor));
    assert_eq!(refused(Delay, Place::Timer, Report::Threw), Move::Done);
}

fn routed(operator: Operator, source: i32, is_free_worker: bool) -> Place {
    let plan = dispatch(operator.into(), State(traits(Venue::Pool)));
    route(plan, State(source), is_free_worker).place()
}

#[test]
fn only_a_worker_with_nothing_more_to_do_goes_on_itself() {
    let pool = traits(Venue::Pool);
    assert_eq!(routed(Map, pool, true), Place::Worker);
    assert_eq!(routed(Map, pool, false), Place::Pool);
}

#[test]
fn a_stage_goes_to_the_executor_that_its_factory_gives_now() {
    let place = |found| routed(Map, traits(found), true);
    assert_eq!(place(Venue::Executor), Place::Executor);
    assert_eq!(place(Venue::Inline), Place::Here);
}

#[test]
fn only_a_large_all_whose_inputs_share_an_executor_is_spared_its_tasks() {
    assert_eq!(input_operator(256, true), AllOfMany);
    assert_eq!(input_operator(255, true), All);
    assert_eq!(input_operator(256, false), All);
}

#[test]
fn a_timeout_on_a_settled_source_needs_no_timer() {
    let (value, failure) = (Outcome::Value as i32, Outcome::Failure as i32);
    assert_eq!(
        begin_timeout(|_| true, State(INLINE | value)),
        Move::Resolved
    );
    assert_eq!(
        begin_timeout(|_| true, State(INLINE | failure)),
        Move::Failed
    );
    assert_eq!(
        begin_timeout(|_| true, State(INLINE | State::CONSTANT | value)),
        Move::Same
    );
}

#[test]
fn a_rejected_timeout_expires_through_the_executor_and_a_broken_one_fails_at_once() {
    const THROWN: usize = 1000;
    for (report, failure) in [(Report::Rejected, TIMED_OUT), (Report::Threw, THROWN)] {
        let mut model = Model::new();
        let timed = model.promise(INLINE);
        let stage = model.link_to(Expire, timed);
        let plan = begin_timeout(|_| true, State(traits(Venue::Executor)))
            .plan()
            .unwrap();
        assert_eq!(plan.place(), Place::Timer);
        model.set_result(stage, Some(THROWN));
        model.run(stage, model.step(stage, plan, report, Sibling::NONE), None);
        assert_eq!(model.outcome(timed).is_none(), report == Report::Rejected);
        model.drain();
        assert_eq!(model.outcome(timed), Some(Err(failure)));
    }
}
