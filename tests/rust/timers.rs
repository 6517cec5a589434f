//! The timer queue, with a simulated clock and threads that wake exactly when they were told to.

use std::collections::BTreeMap;

use ironvow::runtime::{Command, KEEP_ALIVE, Nanos, TimerKey, Timers, Wakeup};
use proptest::prelude::*;
use proptest::sample::Index;

const HOURS: i64 = 12 * 3_600_000_000_000;

#[derive(Default)]
struct World {
    /// A timer's task is how long its callback blocks.
    timers: Timers<Nanos>,
    /// When each thread next asks for a command.
    threads: BTreeMap<usize, Nanos>,
    now: Nanos,
    fired: Vec<Nanos>,
    wakeups: usize,
}

impl World {
    fn notify(&mut self, wakeup: Wakeup) {
        if let Wakeup::Unpark(id) | Wakeup::Spawn(id) = wakeup {
            let existed = self.threads.insert(id, self.now).is_some();
            assert_eq!(existed, wakeup == Wakeup::Unpark(id));
            self.wakeups += 1;
        }
    }

    fn arm(&mut self, delay: i64, blocks: Nanos) -> TimerKey {
        let (key, wakeup) = self.timers.arm(self.now, delay, blocks).unwrap();
        self.notify(wakeup);
        key
    }

    fn cancel(&mut self, key: TimerKey) -> bool {
        let (task, wakeup) = self.timers.cancel(key);
        self.notify(wakeup);
        task.is_some()
    }

    fn pass(&mut self, time: Nanos) {
        let end = self.now + time;
        while let Some((at, id)) = self.threads.iter().map(|(&id, &at)| (at, id)).min()
            && at <= end
        {
            self.now = at;
            match self.timers.next(id, at) {
                Command::Run(blocks, wakeup) => {
                    self.fired.push(at);
                    self.threads.insert(id, at + blocks);
                    self.notify(wakeup);
                }
                Command::Park(time) => {
                    assert_ne!(time, 0, "a thread that never sleeps");
                    self.threads.insert(id, at + time);
                }
                Command::Spin => panic!("timer threads do not spin"),
                Command::Exit => drop(self.threads.remove(&id)),
            }
        }
        self.now = end;
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn timers_fire_exactly_when_due_although_callbacks_block_and_then_the_threads_end(
        steps in prop::collection::vec(
            (-1000..3 * KEEP_ALIVE as i64, 0..2 * KEEP_ALIVE, any::<Option<Index>>(), 0..KEEP_ALIVE / 2), 1..40),
    ) {
        let mut world = World::default();
        let (mut keys, mut due) = (Vec::new(), BTreeMap::new());
        for (delay, blocks, cancel, pause) in steps {
            keys.push(world.arm(delay, blocks));
            due.insert(keys[keys.len() - 1], world.now + delay.max(0) as Nanos);
            if let Some(which) = cancel {
                let key = *which.get(&keys);
                if world.cancel(key) {
                    prop_assert!(due.remove(&key).is_some_and(|due| due >= world.now));
                }
            }
            world.pass(pause);
        }
        world.pass(7 * KEEP_ALIVE);
        prop_assert_eq!(&world.fired, &due.into_values().collect::<Vec<_>>());
        prop_assert!(world.threads.is_empty() && world.timers.load() == 0);
    }
}

#[test]
fn timers_that_are_soon_cancelled_wake_no_thread_after_the_first() {
    for (delay, most) in [(HOURS, 1), (KEEP_ALIVE as i64 / 2, 2)] {
        let mut world = World::default();
        for _ in 0..1000 {
            let key = world.arm(delay, 0);
            assert!(world.cancel(key));
            world.pass(1000);
        }
        assert!(world.wakeups <= most, "{} for {delay}", world.wakeups);
    }
}

#[test]
fn the_thread_does_not_outlive_a_cancelled_distant_timer() {
    let mut world = World::default();
    let key = world.arm(HOURS, 0);
    world.pass(2 * KEEP_ALIVE);
    assert_eq!(world.threads[&0], HOURS as Nanos, "it sleeps through");
    assert!(world.cancel(key));
    world.pass(0);
    assert!(world.threads.is_empty());
}

#[test]
fn the_longest_delay_does_not_wrap_around() {
    let mut world = World::default();
    world.pass(KEEP_ALIVE);
    world.arm(i64::MAX, 0);
    world.pass(HOURS as Nanos);
    assert_eq!(world.fired, []);
}

#[test]
fn closing_fires_every_timer_and_refuses_new_ones() {
    let mut world = World::default();
    world.arm(HOURS, 0);
    world.arm(i64::MAX, 0);
    world.pass(5);
    let wakeup = world.timers.close();
    world.notify(wakeup);
    world.pass(0);
    assert_eq!(world.fired, [5, 5]);
    assert_eq!(world.timers.arm(5, 1, 7), Err(7));
}

#[test]
fn a_thread_that_could_not_be_started_is_asked_for_again() {
    let mut timers = Timers::new();
    for _ in 0..2 {
        assert_eq!(timers.arm(0, 1, ()).unwrap().1, Wakeup::Spawn(0));
        timers.spawn_failed(0);
    }
}

#[test]
fn a_shutdown_awaits_only_the_timers_that_were_armed_before_it() {
    let mut timers = Timers::new();
    let (before, _) = timers.arm(0, HOURS, ()).unwrap();
    timers.shut_down(false);
    let _ = timers.arm(0, HOURS, ());
    timers.shut_down(false);
    assert_eq!(timers.load(), 1);
    let _ = timers.cancel(before);
    assert_eq!(timers.load(), 0);
}

#[test]
fn shutdown_now_awaits_no_armed_timer_but_the_exit_awaits_all() {
    let mut timers = Timers::new();
    let _ = timers.arm(0, HOURS, ());
    timers.shut_down(true);
    assert_eq!(timers.load(), 0);
    let _ = timers.close();
    assert_eq!(timers.load(), 1);
}
