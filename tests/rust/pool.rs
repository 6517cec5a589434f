//! The pool's policy, with threads simulated one step at a time.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ironvow::runtime::{Admission, Command, KEEP_ALIVE, MAX_WORKERS, Nanos, Pool, Wakeup};
use proptest::prelude::*;
use proptest::sample::Index;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Thread {
    Awake,
    Running(usize),
    Parked,
    Napping,
}

#[derive(Default)]
struct World {
    pool: Pool,
    threads: BTreeMap<usize, Thread>,
    queued: VecDeque<usize>,
    now: Nanos,
}

impl World {
    fn notify(&mut self, wakeup: Wakeup) {
        match wakeup {
            Wakeup::None => {}
            Wakeup::Unpark(id) => {
                let was = self.threads.insert(id, Thread::Awake);
                assert!(matches!(was, Some(Thread::Parked | Thread::Napping)));
            }
            Wakeup::Spawn(id) => assert_eq!(self.threads.insert(id, Thread::Awake), None),
        }
    }

    fn running(&self) -> BTreeSet<usize> {
        let slot = |thread: &Thread| {
            if let Thread::Running(slot) = thread {
                Some(*slot)
            } else {
                None
            }
        };
        self.threads.values().filter_map(slot).collect()
    }

    /// A thread that will soon ask for a command without being woken.
    fn awake(&self) -> Option<usize> {
        self.threads
            .iter()
            .find(|(_, thread)| matches!(thread, Thread::Awake | Thread::Napping))
            .map(|(&id, _)| id)
    }

    fn submit(&mut self) -> Admission {
        let admission = self.pool.submit();
        match admission {
            Admission::Queued(slot, wakeup) => {
                assert!(!self.queued.contains(&slot) && !self.running().contains(&slot));
                self.queued.push_back(slot);
                self.notify(wakeup);
            }
            Admission::Full(wakeup) => self.notify(wakeup),
            Admission::CallerRuns => assert_eq!(self.running().len(), MAX_WORKERS),
        }
        admission
    }

    fn advance(&mut self, id: usize) {
        match self.pool.next(id, || self.now) {
            Command::Run(slot, wakeup) => {
                assert_eq!(self.queued.pop_front(), Some(slot));
                self.threads.insert(id, Thread::Running(slot));
                self.notify(wakeup);
            }
            Command::Spin => drop(self.threads.insert(id, Thread::Awake)),
            Command::Park(time)
                if time < KEEP_ALIVE / 1000 && self.threads[&id] != Thread::Parked =>
            {
                self.threads.insert(id, Thread::Napping);
            }
            Command::Park(_) => drop(self.threads.insert(id, Thread::Parked)),
            Command::Exit => drop(self.threads.remove(&id)),
        }
    }

    /// Lets every thread go on that is neither in a task nor parked.
    fn settle(&mut self) {
        while let Some(id) = self.awake() {
            self.advance(id);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn no_task_waits_behind_one_that_blocks_and_idle_threads_end(
        steps in prop::collection::vec((0..3, any::<Index>(), 0..KEEP_ALIVE / 8), 0..300),
        haste in prop::sample::select(&[1, KEEP_ALIVE][..]),
    ) {
        let mut world = World::default();
        for (step, which, pause) in steps {
            world.now += pause / haste;
            let ids: Vec<usize> = world.threads.keys().copied().collect();
            if step == 0 && !ids.is_empty() {
                world.advance(*which.get(&ids));
            } else {
                let _ = world.submit();
            }
            prop_assert!(world.queued.is_empty() || world.awake().is_some());
        }
        world.settle();
        prop_assert!(world.queued.is_empty());

        for _ in 0..2 {
            for id in world.threads.keys().copied().collect::<Vec<_>>() {
                world.advance(id);
            }
            world.settle();
            world.now += KEEP_ALIVE;
        }
        prop_assert!(world.threads.is_empty() && world.pool.load() == 0);
    }
}

#[test]
fn the_caller_waits_while_tasks_are_queued_and_runs_its_task_once_all_are_running() {
    let mut world = World::default();
    for _ in 0..MAX_WORKERS {
        assert!(matches!(world.submit(), Admission::Queued(..)));
    }
    assert_eq!(world.threads.len(), 1, "one thread on its way is enough");
    assert_eq!(world.submit(), Admission::Full(Wakeup::None));
    world.settle();
    assert_eq!(world.submit(), Admission::CallerRuns);
}

#[test]
fn a_spinning_worker_needs_no_waking() {
    let mut world = World::default();
    let _ = world.submit();
    world.advance(0);
    assert_eq!(world.pool.next(0, || 0), Command::Spin);
    assert_eq!(world.pool.submit(), Admission::Queued(0, Wakeup::None));
}

/// A pool whose one worker has taken 32 tasks in `time`, while a second was on its way.
fn after_tasks_in(time: Nanos) -> World {
    let mut world = World::default();
    for _ in 0..40 {
        let _ = world.submit();
    }
    (0..32).for_each(|_| world.advance(0));
    world.now = time;
    world.advance(1);
    world
}

#[test]
fn a_second_worker_joins_in_on_slow_tasks() {
    assert_eq!(after_tasks_in(1_000_000).running().len(), 2);
}

#[test]
fn a_second_worker_stays_out_of_short_tasks_until_one_blocks() {
    let mut world = after_tasks_in(3_000);
    assert_eq!(world.threads[&1], Thread::Napping);
    assert!(matches!(world.submit(), Admission::Queued(_, Wakeup::None)));
    world.advance(1);
    assert_eq!(world.running().len(), 2);
}

#[test]
fn the_standby_is_woken_for_a_task_if_no_other_thread_is_up() {
    let mut world = after_tasks_in(3_000);
    while world.threads[&0] != Thread::Parked {
        world.advance(0);
    }
    assert!(matches!(
        world.submit(),
        Admission::Queued(_, Wakeup::Unpark(1))
    ));
}

#[test]
fn tasks_are_given_back_only_when_no_thread_is_coming() {
    let mut pool = Pool::new();
    assert_eq!(pool.submit(), Admission::Queued(0, Wakeup::Spawn(0)));
    assert_eq!(pool.submit(), Admission::Queued(1, Wakeup::None));
    assert_eq!(pool.reclaim(), None);
    pool.spawn_failed(0);
    assert_eq!([(); 3].map(|()| pool.reclaim()), [Some(0), Some(1), None]);
    assert_eq!(pool.submit(), Admission::Queued(0, Wakeup::Spawn(0)));
}

#[test]
fn a_closed_pool_finishes_what_it_has_and_takes_no_more() {
    let mut pool = Pool::new();
    let _ = pool.submit();
    pool.close();
    assert_eq!(pool.submit(), Admission::CallerRuns);
    assert_eq!(pool.next(0, || 0), Command::Run(0, Wakeup::None));
}

fn with_waiting_submitter() -> World {
    let mut world = World::default();
    while matches!(world.submit(), Admission::Queued(..)) {}
    world
}

#[test]
fn a_waiting_submitter_is_woken_once_for_a_batch_of_slots() {
    let mut world = with_waiting_submitter();
    let mut free_when_woken = Vec::new();
    while world.pool.load() != 0 {
        world.advance(0);
        if world.pool.take_submitter_wakeup() {
            free_when_woken.push(MAX_WORKERS - world.pool.load());
        }
    }
    assert_eq!(free_when_woken, [MAX_WORKERS / 2]);
}

#[test]
fn a_waiting_submitter_is_woken_when_every_task_blocks() {
    let mut world = with_waiting_submitter();
    assert!(!world.pool.take_submitter_wakeup());
    world.settle();
    assert!(world.pool.take_submitter_wakeup());
    assert_eq!(world.submit(), Admission::CallerRuns);
}
