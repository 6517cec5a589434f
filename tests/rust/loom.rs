//! Loom models: each is one race, tried in every interleaving. `./gradlew loomTest` runs them.
#![cfg(loom)]

mod loom_runtime;
mod loom_stripes;
mod model;

use std::rc::Rc;

use ironvow::promise::Operator::*;
use ironvow::promise::collapse::collapse;
use ironvow::promise::{Heap, Link, Move, State};
use model::{ALREADY_RESOLVED, FAILURES, INLINE, Id, Model};

/// Runs two closures at once on one model, and gives the model back with their results.
fn race<A: 'static, B>(
    model: Model,
    one: impl FnOnce(&Model) -> A + 'static,
    other: impl FnOnce(&Model) -> B,
) -> (Rc<Model>, A, B) {
    let model = Rc::new(model);
    let shared = Rc::clone(&model);
    let thread = loom::thread::spawn(move || one(&shared));
    let second = other(&model);
    (model, thread.join().unwrap(), second)
}

/// Checks a model on a plain promise and on an ordered one.
fn with_either_order(check: fn(i32)) {
    loom::model(move || check(INLINE));
    loom::model(move || check(INLINE | State::ORDERED));
}

#[test]
fn resolve_against_fail() {
    with_either_order(|traits| {
        let mut model = Model::new();
        let (promise, listener) = (model.promise(traits), model.listener(OnResolve));
        let _ = model.subscribe(promise, listener);
        let (model, resolved, failed) = race(
            model,
            move |m| m.offer(promise, Ok(Some(100))) != Move::Lost,
            |m| m.offer(promise, Err(101)) != Move::Lost,
        );
        assert_ne!(resolved, failed);
        assert_eq!(
            model.outcome(promise),
            Some(if resolved { Ok(Some(100)) } else { Err(101) })
        );
        assert_eq!(model.calls.take(), [listener]);
    });
}

#[test]
fn resolve_against_read() {
    loom::model(|| {
        let mut model = Model::new();
        let promise = model.promise(INLINE);
        let (_, _, seen) = race(
            model,
            move |m| m.offer(promise, Ok(Some(100))),
            |m| m.outcome(promise),
        );
        assert!(matches!(seen, None | Some(Ok(Some(100)))));
    });
}

#[test]
fn resolve_against_subscribe() {
    with_either_order(|traits| {
        let mut model = Model::new();
        let promise = model.promise(traits);
        let [early, late] = [(); 2].map(|()| model.listener(ThenAccept));
        let _ = model.subscribe(promise, early);
        let (model, ..) = race(
            model,
            move |m| m.offer(promise, Ok(Some(100))),
            |m| m.subscribe(promise, late),
        );
        assert_eq!(
            [early, late].map(|stage| model.outcome(stage)),
            [Some(Ok(Some(100))); 2]
        );
        assert_eq!(model.calls.take().len(), 2);
    });
}

#[test]
fn a_stage_settling_against_subscribe() {
    with_either_order(|traits| {
        let mut model = Model::new();
        let promise = model.promise(traits);
        let mapped = model.stage(traits, Map as i32, Ok(Some(100)), true);
        let late = model.listener(ThenAccept);
        let _ = model.subscribe(promise, mapped);
        let (model, ..) = race(
            model,
            move |m| m.offer(promise, Ok(None)),
            |m| m.subscribe(mapped, late),
        );
        assert_eq!(model.outcome(late), Some(Ok(Some(100))));
    });
}

#[test]
fn subscribe_against_subscribe() {
    with_either_order(|traits| {
        let mut model = Model::new();
        let promise = model.promise(traits);
        let (listener, waiter) = (model.listener(OnResolve), model.listener(Wake));
        let (model, ..) = race(
            model,
            move |m| m.subscribe(promise, listener),
            |m| m.subscribe(promise, waiter),
        );
        let _ = model.offer(promise, Ok(None));
        assert_eq!(model.calls.take(), [waiter, listener]);
    });
}

#[test]
fn append_against_append() {
    with_either_order(|traits| {
        let mut model = Model::new();
        let promise = model.promise(traits);
        let [a, b, c] = [(); 3].map(|()| model.listener(OnResolve));
        let both = move |m: &Model| [a, b].map(|stage| m.subscribe(promise, stage));
        let (model, ..) = race(model, both, |m| m.subscribe(promise, c));
        let _ = model.offer(promise, Ok(None));
        assert!(
            [[a, b, c], [a, c, b], [c, a, b]]
                .map(Vec::from)
                .contains(&model.calls.take())
        );
    });
}

#[test]
fn append_against_the_last_dependent_leaving() {
    for has_earlier in [false, true] {
        loom::model(move || {
            let mut model = Model::new();
            let promise = model.promise(INLINE);
            let [earlier, later] = [(); 2].map(|()| model.listener(OnResolve));
            let leaver = model.listener(Timeout);
            let mut expected = Vec::from_iter(has_earlier.then_some(earlier));
            for &stage in expected.iter().chain([&leaver]) {
                let _ = model.subscribe(promise, stage);
            }
            let (model, ..) = race(
                model,
                move |m| m.withdraw(promise, leaver),
                |m| m.subscribe(promise, later),
            );
            let _ = model.offer(promise, Ok(None));
            expected.push(later);
            assert_eq!(model.calls.take(), expected);
        });
    }
}

#[test]
fn timeout_against_resolve() {
    with_either_order(|traits| {
        let mut model = Model::new();
        let (source, timed) = (model.promise(traits), model.promise(traits));
        let (link, after) = (model.link_to(Timeout, timed), model.listener(OnResolve));
        let _ = [
            model.subscribe(source, link),
            model.subscribe(source, after),
        ];
        let expire = move |m: &Model| {
            m.withdraw(source, link);
            m.offer(timed, Err(101)) != Move::Lost
        };
        let (model, expired, _) = race(model, expire, |m| m.offer(source, Ok(Some(100))));
        assert_eq!(
            model.outcome(timed),
            Some(if expired { Err(101) } else { Ok(Some(100)) })
        );
        assert_eq!(model.calls.take(), [after]);
    });
}

#[test]
fn timeout_against_its_own_subscribe() {
    loom::model(|| {
        let mut model = Model::new();
        let (source, timed) = (model.promise(INLINE), model.promise(INLINE));
        let link = model.link_to(Timeout, timed);
        let (model, ..) = race(
            model,
            move |m| m.withdraw(source, link),
            |m| m.subscribe(source, link),
        );
        assert_eq!(model.link(source, Link::First), None);
    });
}

#[test]
fn resolve_with_against_resolve() {
    loom::model(|| {
        let mut model = Model::new();
        let (source, target) = (model.promise(INLINE), model.promise(INLINE));
        let link = model.link_to(ResolveWith, target);
        let _ = model.subscribe(source, link);
        let (model, _, direct) = race(
            model,
            move |m| m.offer(source, Ok(Some(100))),
            |m| m.offer(target, Ok(Some(101))),
        );
        let expected = match direct.movement() {
            Move::Lost => [Ok(Some(100)), Ok(None)],
            _ => [Ok(Some(101)), Err(ALREADY_RESOLVED)],
        };
        assert_eq!(
            [target, link].map(|id| model.outcome(id).unwrap()),
            expected
        );
    });
}

#[test]
fn one_input_of_all_against_the_other() {
    loom::model(|| {
        let mut model = Model::new();
        let all = model.all(2);
        let [one, other] = [(); 2].map(|()| {
            let (input, link) = (model.promise(INLINE), model.link_to(All, all));
            let _ = model.subscribe(input, link);
            input
        });
        model.count_settled(all, &[]);
        let (model, ..) = race(
            model,
            move |m| m.offer(one, Err(101)),
            |m| m.offer(other, Ok(None)),
        );
        assert_eq!(model.outcome(all), Some(Err(FAILURES)));
    });
}

#[test]
fn the_pending_input_of_all_against_the_batch_of_settled_ones() {
    loom::model(|| {
        let mut model = Model::new();
        let all = model.all(3);
        let [pending, resolved, failed] = [(); 3].map(|()| model.promise(INLINE));
        let link = model.link_to(All, all);
        let _ = [
            model.subscribe(pending, link),
            model.offer(resolved, Ok(None)),
            model.offer(failed, Err(101)),
        ];
        let (model, ..) = race(
            model,
            move |m| m.offer(pending, Ok(None)),
            |m| m.count_settled(all, &[resolved, failed]),
        );
        assert_eq!(model.outcome(all), Some(Err(FAILURES)));
    });
}

#[test]
fn adoption_against_resolve() {
    loom::model(|| {
        let mut model = Model::new();
        let (outer, inner) = (model.promise(INLINE), model.promise(INLINE));
        let stage = model.stage(INLINE, FlatMap as i32, Ok(Some(inner)), true);
        let _ = model.subscribe(outer, stage);
        let (model, ..) = race(
            model,
            move |m| m.offer(outer, Ok(None)),
            |m| m.offer(inner, Err(101)),
        );
        model.drain();
        assert_eq!(model.outcome(stage), Some(Err(101)));
    });
}

/// A running stage, with a run of three followers above it. The last is the top.
fn run_of_followers(traits: i32) -> (Model, [Id; 4]) {
    let mut model = Model::new();
    let run = [(); 4].map(|()| model.stage(traits, Adopt as i32, Ok(None), true));
    for pair in run.windows(2) {
        let _ = model.subscribe(pair[0], pair[1]);
        model.allow_relay(pair[1]);
    }
    (model, run)
}

#[test]
fn collapse_against_a_subscriber_anywhere_in_the_run() {
    for (traits, operator) in [
        (INLINE, ThenAccept),
        (INLINE, Wake),
        (INLINE | State::ORDERED, ThenAccept),
    ] {
        for position in 0..4 {
            loom::model(move || {
                let (mut model, run) = run_of_followers(traits);
                let stage = model.listener(operator);
                let (model, ..) = race(
                    model,
                    move |m| collapse(m, run[0], Adopt.into(), 2),
                    |m| m.subscribe(run[position], stage),
                );
                let _ = model.offer(run[0], Ok(Some(100)));
                assert_eq!(model.calls.take(), [stage]);
                assert_eq!(run.map(|id| model.outcome(id)), [Some(Ok(Some(100))); 4]);
            });
        }
    }
}

#[test]
fn collapse_against_the_top_getting_its_own_follower() {
    loom::model(|| {
        let (mut model, run) = run_of_followers(INLINE);
        let above = model.listener(Adopt);
        let (model, cut, _) = race(
            model,
            move |m| collapse(m, run[0], Adopt.into(), 2),
            |m| m.subscribe(run[3], above),
        );
        assert!(cut && model.is_collapsed(run[2]));
        let _ = model.offer(run[0], Err(101));
        assert_eq!(model.outcome(above), Some(Err(101)));
        assert_eq!(run.map(|id| model.outcome(id)), [Some(Err(101)); 4]);
    });
}

#[test]
fn the_end_of_a_loop_against_a_kept_step_being_chained_or_read() {
    for chains in [true, false] {
        loom::model(move || {
            let (mut model, run) = run_of_followers(INLINE);
            let [early, late] = [(); 2].map(|()| model.listener(ThenAccept));
            assert!(collapse(&model, run[0], Adopt.into(), 2));
            if !chains {
                let _ = model.subscribe(run[1], early);
            }
            let use_kept = |m: &Model| {
                if chains {
                    let _ = m.subscribe(run[1], late);
                } else if m.outcome(run[3]).is_some() {
                    assert_eq!(m.outcome(run[1]), Some(Ok(Some(100))));
                }
            };
            let (model, ..) = race(model, move |m| m.offer(run[0], Ok(Some(100))), use_kept);
            assert_eq!(model.calls.take(), [if chains { late } else { early }]);
        });
    }
}

#[test]
fn two_inputs_counted_as_they_settle_against_each_other() {
    loom::model(|| {
        let mut model = Model::new();
        let all = model.all(2);
        // Each input has the stripe of the `all`.
        let [one, other] = [(); 2].map(|()| {
            let (link, input) = (model.link_to(All, all), model.promise(INLINE));
            let _ = model.subscribe(input, link);
            input
        });
        model.count_settled(all, &[]);
        let (model, first, second) = race(
            model,
            move |m| m.offer(one, Err(101)),
            |m| m.offer(other, Ok(None)),
        );
        assert!((first == Move::DropDependent) != (second == Move::DropDependent));
        assert_eq!(model.outcome(all), Some(Err(FAILURES)));
    });
}
