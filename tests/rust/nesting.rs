//! When work is put off, when a thread catches up, and where what was behind then runs.

use ironvow::promise::Operator::{self, *};
use ironvow::promise::nesting::{Arrears, Nesting, Occasion, admit, admit_task, catch_up};
use ironvow::promise::{
    Gauge, Heap, Link, Move, Outcome, Place, Plan, State, Venue, Verdict, dispatch, foresee, offer,
};

use crate::model::{INLINE, Id, Model};

const EXECUTOR: i32 = (Venue::Executor as i32) << State::VENUE_SHIFT;
const DEEP: Nesting = at(100, 0);
const UNEXPLORED: Gauge = Gauge {
    used: 0,
    left: None,
};

const fn at(depth: i32, floor: i32) -> Nesting {
    Nesting {
        depth,
        floor,
        is_exiting: false,
    }
}

/// A stack of 1,000 KB with this much left.
fn left(kilobytes: usize) -> Gauge {
    Gauge {
        used: (1_000 - kilobytes) * 1024,
        left: Some(kilobytes * 1024),
    }
}

/// The verdict to keep, if a late stage is put off.
fn later(operator: Operator, traits: i32, stack: Gauge, nesting: Nesting) -> Option<Verdict> {
    let (model, source) = (Model::new(), State(traits | Outcome::Value as i32));
    let foreseen = foresee(&model, operator.into(), source);
    let verdict = admit(&model, 0, source, foreseen, stack, nesting);
    assert_eq!(verdict != foreseen, verdict.0 & Verdict::LATER != 0);
    (verdict != foreseen).then_some(Verdict(verdict.0 & !Verdict::LATER))
}

#[test]
fn a_callback_inside_a_step_still_runs_where_the_next_step_is_put_off() {
    let by_room =
        |operator| [20, 40, 60].map(|kb| later(operator, INLINE, left(kb), DEEP).is_some());
    assert_eq!(by_room(FlatMap), [true, true, false]);
    assert_eq!(by_room(Map), [true, false, false]);
    assert_eq!(by_room(OnResolve), [true, false, false]);
}

#[test]
fn nesting_is_bounded_by_a_count_that_a_large_stack_in_use_raises() {
    let is_put_off =
        |used, depth| later(FlatMap, INLINE, Gauge { used, left: None }, at(depth, 0)).is_some();
    assert!(!is_put_off(0, 13_116) && is_put_off(0, 14_000));
    assert!(!is_put_off(8 << 20, 200_000) && is_put_off(1 << 30, 300_000));
}

#[test]
fn while_a_thread_catches_up_its_steps_nest_only_a_little() {
    assert!(later(FlatMap, INLINE, UNEXPLORED, at(115, 100)).is_none());
    assert!(later(FlatMap, INLINE, UNEXPLORED, at(116, 100)).is_some());
    assert!(later(Map, INLINE, UNEXPLORED, at(116, 100)).is_none());
}

#[test]
fn nothing_is_put_off_once_the_jvm_is_shutting_down() {
    let exiting = Nesting {
        is_exiting: true,
        ..DEEP
    };
    assert_eq!(later(FlatMap, INLINE, left(20), exiting), None);
}

#[test]
fn a_put_off_callback_stays_on_its_thread_whatever_its_executor() {
    for traits in [INLINE, EXECUTOR] {
        let plan = later(FlatMap, traits, left(20), DEEP).unwrap().plan();
        assert_eq!(plan.map(Plan::place), Some(Place::Here));
    }
}

#[test]
fn what_runs_no_callback_here_is_not_put_off() {
    for operator in [Wake, All, Adopt, ToCompletionStage, Mirror, Delay, Submit] {
        assert_eq!(
            later(operator, EXECUTOR, left(20), DEEP),
            None,
            "{operator:?}"
        );
    }
}

/// A `map` that was put off, on a factory with an executor, and the verdict that was kept for it.
fn put_off_map(model: &mut Model) -> (Id, Verdict) {
    let source = model.promise(EXECUTOR);
    let _ = model.offer(source, Ok(None));
    let kept = later(Map, EXECUTOR, left(20), DEEP).unwrap();
    let stage = model.stage(EXECUTOR, kept.0, Ok(Some(100)), true);
    model.set_link(stage, Link::Source, Some(source));
    (stage, kept)
}

#[test]
fn what_its_own_thread_chained_to_a_put_off_stage_goes_through_no_executor() {
    let mut model = Model::new();
    let (stage, kept) = put_off_map(&mut model);
    let [own, above, of_another_thread] =
        [(); 3].map(|()| model.stage(EXECUTOR, ThenAccept as i32, Ok(None), true));
    let _ = model.subscribe(stage, of_another_thread);
    model.facts.set(State::BACKLOG);
    let _ = model.subscribe(stage, own);
    let _ = model.subscribe(own, above);
    model.run(stage, kept, None);
    assert_eq!(model.calls.take(), [stage, own, above]);
    model.drain();
    assert_eq!(model.calls.take(), [of_another_thread]);
}

#[test]
fn what_turns_out_to_wait_for_a_pending_promise_goes_through_its_executor_after_all() {
    let mut model = Model::new();
    let (stage, kept) = put_off_map(&mut model);
    let pending = model.promise(INLINE);
    let waiting = model.stage(EXECUTOR, FlatMap as i32, Ok(Some(pending)), true);
    let above = model.listener(OnResolve);
    model.facts.set(State::BACKLOG);
    let _ = model.subscribe(stage, waiting);
    let _ = model.subscribe(waiting, above);
    model.facts.set(0);
    model.run(stage, kept, None);
    let _ = model.offer(pending, Ok(None));
    assert_eq!(model.calls.take(), [stage, waiting]);
    model.drain();
    assert_eq!(model.calls.take(), [above]);
}

#[test]
fn only_the_inline_executors_dependents_are_put_off() {
    for traits in [INLINE, EXECUTOR] {
        let mut model = Model::new();
        let (promise, listener) = (model.promise(traits), model.listener(OnResolve));
        let _ = model.subscribe(promise, listener);
        let walk = offer(&model, promise, model.word(promise), Outcome::Value, false);
        let verdict = admit(&model, promise, model.word(promise), walk, left(20), DEEP);
        assert_eq!(verdict != walk, traits == INLINE);
    }
}

#[test]
fn a_nested_task_leaves_its_dependents_when_deep_and_is_put_off_once_in_a_loop() {
    let planned = dispatch(FlatMap.into(), State(EXECUTOR | Outcome::Value as i32));
    let plan = Plan(planned.0 & !Plan::PLACE);
    assert_eq!(
        admit_task(plan, 15, left(60), at(1, 0)),
        Verdict::from(plan)
    );
    assert_eq!(admit_task(plan, 16, left(60), at(1, 0)), Move::Alone);
    assert_eq!(admit_task(plan, 0, left(20), at(1, 0)), Move::Alone);
    let later = admit_task(plan, 0, left(40), DEEP);
    assert_ne!(later.0 & Verdict::LATER, 0);
    let kept = later.plan().unwrap();
    assert_eq!(kept.place(), Place::Executor);
    assert_eq!(
        admit_task(Plan(kept.0 & !Plan::PLACE), 0, left(40), DEEP),
        Move::Alone
    );
}

#[test]
fn a_call_catches_up_before_it_returns_if_it_is_the_outermost_or_has_plenty_of_room() {
    let does = |stack, depth| {
        catch_up(
            Occasion::Return as i32,
            Arrears::NotForReading,
            stack,
            at(depth, 0),
        ) == Arrears::None
    };
    assert!(does(left(20), 1) && does(left(750), 200) && does(UNEXPLORED, 8_000));
    assert!(!does(left(740), 200) && !does(UNEXPLORED, 9_000));
}

#[test]
fn a_refusal_stands_for_its_own_occasion_and_those_that_need_more_room() {
    let occasions = [
        Map as i32,
        OnResolve as i32,
        Occasion::Read as i32,
        Wake as i32,
    ];
    let go_on = |arrears, kb| {
        occasions.map(|occasion| catch_up(occasion, arrears, left(kb), DEEP) == Arrears::None)
    };
    assert_eq!(go_on(Arrears::Some, 45), [true; 4]);
    assert_eq!(go_on(Arrears::Some, 30), [false, false, true, true]);
    assert_eq!(go_on(Arrears::Some, 17), [false, false, false, true]);
    let refusal = catch_up(OnResolve as i32, Arrears::Some, left(30), DEEP);
    assert_eq!(go_on(refusal, 500), [false, false, true, true]);
}
