//! Long runs of followers collapse, short ones do not, and no step can tell.

use ironvow::promise::Operator::{Adopt, FlatMap, ThenAccept};
use ironvow::promise::collapse::{LONG_RUN, collapse};
use ironvow::promise::{Heap, Link, State, Venue};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::model::{Id, Model};

/// Steps that each wait on a source of their own, and then follow the next step.
struct Steps {
    model: Model,
    sources: Vec<Id>,
    stages: Vec<Id>,
    end: Id,
}

impl Steps {
    fn new(count: usize, traits: i32, seed: u32) -> Self {
        let mut model = Model::new();
        model.dice.set(seed);
        let end = model.promise(traits);
        let (mut sources, mut stages) = (Vec::new(), vec![end]);
        for step in 0..count {
            // Steps change their stripe now and then.
            if step % 5 == 0 {
                model.promise(traits);
            }
            let source = model.promise(traits);
            let stage = model.stage(traits, FlatMap as i32, Ok(stages.last().copied()), true);
            let _ = model.subscribe(source, stage);
            sources.push(source);
            stages.push(stage);
        }
        sources.reverse();
        stages.reverse();
        Self {
            model,
            sources,
            stages,
            end,
        }
    }

    /// Runs the steps in bursts, each innermost first, as steps over settled sources return.
    fn run(&self, burst: usize, mut after_step: impl FnMut(usize)) {
        let order: Vec<usize> = (0..self.sources.len()).collect();
        for &step in order.chunks(burst).flat_map(|chunk| chunk.iter().rev()) {
            let _ = self.model.offer(self.sources[step], Ok(None));
            self.model.drain();
            after_step(step);
        }
    }

    /// How many promises the loop's result keeps alive.
    fn kept_alive(&self) -> usize {
        let below = |&id: &Id| self.model.link(id, Link::Source);
        std::iter::successors(Some(self.stages[0]), below).count()
    }
}

fn traits() -> impl Strategy<Value = i32> {
    (1..4, select(&[0, State::ORDERED][..]))
        .prop_map(|(venue, ordered)| venue << State::VENUE_SHIFT | ordered)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, ..crate::seeded() })]

    #[test]
    fn a_loop_keeps_few_steps_however_its_steps_return(
        traits in traits(),
        burst in select(&[1, 2, 7, 100, 400][..]),
        seed in any::<u32>(),
    ) {
        let steps = Steps::new(8_000, traits, seed);
        steps.run(burst, |_| ());
        prop_assert!(steps.kept_alive() < 1_500, "{} are kept", steps.kept_alive());
    }

    #[test]
    fn every_step_ends_with_the_loop_and_runs_its_callbacks_whenever_they_were_added(
        traits in traits(),
        burst in 1..20usize,
        seed in any::<u32>(),
        listeners in prop::collection::vec(any::<[Index; 2]>(), 0..4),
        outcome in select(&[Ok(None), Ok(Some(100_000)), Err(100_001)][..]),
    ) {
        let mut steps = Steps::new(1_000, traits, seed);
        let listeners: Vec<(usize, Id, Id)> = (listeners.iter())
            .map(|[when, which]| {
                let kept = *which.get(&steps.stages);
                steps.model.allow_relay(kept);
                (when.index(1_000), kept, steps.model.listener(ThenAccept))
            })
            .collect();
        steps.run(burst, |step| {
            for &(_, kept, listener) in listeners.iter().filter(|one| one.0 == step) {
                let _ = steps.model.subscribe(kept, listener);
            }
        });
        prop_assert!(steps.stages.iter().all(|&id| steps.model.outcome(id).is_none()));
        let _ = steps.model.offer(steps.end, outcome);
        steps.model.drain();
        for id in listeners.iter().map(|one| one.2).chain(steps.stages) {
            prop_assert_eq!(steps.model.outcome(id), Some(outcome));
        }
    }

    #[test]
    fn a_short_loop_is_left_alone(traits in traits(), burst in 1..20usize, seed in any::<u32>()) {
        let steps = Steps::new(LONG_RUN, traits, seed);
        steps.run(burst, |_| ());
        prop_assert!(steps.stages.iter().all(|&id| !steps.model.is_collapsed(id)));
    }
}

/// Collapses a run whose followers have these factories, where 0 is inline, and lists who is left.
fn survivors(factories: &[Id]) -> Vec<usize> {
    let mut model = Model::new();
    let mut run = vec![model.listener(Adopt)];
    for &factory in factories {
        let venue = if factory == 0 {
            Venue::Inline
        } else {
            Venue::Executor
        };
        let follower = model.stage(
            (venue as i32) << State::VENUE_SHIFT,
            Adopt as i32,
            Ok(None),
            true,
        );
        model.set_link(follower, Link::Factory, Some(factory));
        let _ = model.subscribe(run[run.len() - 1], follower);
        run.push(follower);
    }
    assert!(collapse(&model, run[0], Adopt.into(), 2));
    let left = (0..factories.len())
        .filter(|&index| !model.is_collapsed(run[index + 1]))
        .collect();
    let _ = model.offer(run[0], Ok(Some(100)));
    model.drain();
    assert!(
        run.iter()
            .all(|&id| model.outcome(id) == Some(Ok(Some(100))))
    );
    left
}

#[test]
fn a_collapse_keeps_the_top_and_the_highest_follower_of_each_of_a_few_executors() {
    assert_eq!(survivors(&[0, 0, 0, 0]), [3]);
    assert_eq!(survivors(&[1, 1, 2, 1, 0, 2, 0, 0]), [3, 5, 7]);
    assert_eq!(survivors(&[1, 2, 3, 4, 5, 6, 0]), [2, 3, 4, 5, 6]);
}
