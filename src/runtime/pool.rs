//! The default executor's policy.
//!
//! Tasks are known by their slot in an array of [`MAX_WORKERS`] that the caller keeps. A task holds
//! its slot until it has run. So every queued task could have a thread of its own, and none is ever
//! stuck behind tasks that block.
//!
//! While the workers keep up a fast pace, another thread would only fight them for the queue, and
//! would have to wake a third to search in its place. So the worker that is woken then stays on
//! *standby*: it goes on searching, in short naps, and steps in when the pace drops.

use std::collections::VecDeque;

use super::Nanos;
use super::workers::{Command, MAX_WORKERS, Wakeup, Workers};

/// How long the standby naps. A task waits at most two naps behind one that blocks.
const NAP: Nanos = 100_000;

/// The pace is fast if each worker takes a task at least this often.
const FAST: Nanos = 1_000;

/// Fewer tasks than this say nothing about the pace.
const SAMPLE: u64 = 16;

/// A submitter that found the pool full is woken for this many slots, so that it seldom parks.
const BATCH: usize = MAX_WORKERS / 2;

/// What becomes of a submitted task.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    /// It is queued. Store it in this slot before releasing the lock.
    Queued(usize, Wakeup),
    /// No slot is free, but a thread will soon take a queued task. Wait until
    /// [`Pool::has_room`], and submit again.
    Full(Wakeup),
    /// Every thread is running a task, or the pool is closed. The caller runs it.
    CallerRuns,
}

/// The queue and its threads.
#[derive(Debug)]
pub struct Pool {
    workers: Workers,
    queue: VecDeque<u8>,
    taken_slots: u64,
    /// The slot of each working worker's task, as a bit.
    holds: [u64; MAX_WORKERS],
    spinner: Option<usize>,
    standby: Option<usize>,
    /// How many tasks were taken since the pace was last judged, and when that was.
    taken: u64,
    judged_at: Nanos,
    submitter_waits: bool,
    closed: bool,
}

impl Default for Pool {
    fn default() -> Self {
        Self::new()
    }
}

impl Pool {
    /// A pool with no tasks and no threads.
    pub const fn new() -> Self {
        Self {
            workers: Workers::new("pool"),
            queue: VecDeque::new(),
            taken_slots: 0,
            holds: [0; MAX_WORKERS],
            spinner: None,
            standby: None,
            taken: 0,
            judged_at: 0,
            submitter_waits: false,
            closed: false,
        }
    }

    /// Offers a task.
    pub fn submit(&mut self) -> Admission {
        if self.closed || self.workers.working() == MAX_WORKERS {
            return Admission::CallerRuns;
        }
        let slot = self.taken_slots.trailing_ones() as usize;
        if slot == MAX_WORKERS {
            self.submitter_waits = true;
            return Admission::Full(self.notify());
        }
        self.taken_slots |= 1 << slot;
        self.queue.push_back(slot as u8);
        Admission::Queued(slot, self.notify())
    }

    /// Gives a worker its next command. Asking means that its last task has ended.
    pub fn next(&mut self, worker: usize, now: impl Fn() -> Nanos) -> Command<usize> {
        let has_worked = self.release(worker);
        let has_spun = self.spinner.take_if(|spinner| *spinner == worker).is_some();
        let was_woken = !has_worked && !has_spun && !self.workers.is_idle(worker);
        if was_woken && self.standby.is_none() && self.is_fast(now()) {
            self.standby = Some(worker);
            return Command::Park(NAP);
        }
        if let Some(slot) = self.queue.pop_front() {
            self.taken += 1;
            if let Some(held) = self.holds.get_mut(worker) {
                *held = 1 << slot;
            }
            return self
                .workers
                .work(worker, usize::from(slot), self.has_work());
        }
        if has_spun || self.spinner.is_some() || self.workers.is_idle(worker) {
            return self.workers.park(worker, now());
        }
        self.spinner = Some(worker);
        self.workers.search(worker);
        Command::Spin
    }

    /// Notes that a worker's thread could not be started.
    pub fn spawn_failed(&mut self, worker: usize) {
        self.workers.spawn_failed(worker);
    }

    /// Gives up a queued task that no thread is coming for, and frees its slot. Empty the slot
    /// before releasing the lock.
    pub fn reclaim(&mut self) -> Option<usize> {
        if self.workers.any_searching() {
            return None;
        }
        let slot = self.queue.pop_front()?;
        self.taken_slots &= !(1 << slot);
        Some(usize::from(slot))
    }

    /// Leaves all later tasks to their callers.
    pub fn close(&mut self) {
        self.closed = true;
    }

    /// Whether a task is queued.
    pub fn has_work(&self) -> bool {
        !self.queue.is_empty()
    }

    /// Whether a submitter that found the pool full should try again. Running tasks may block, so
    /// it does not wait for them.
    pub fn has_room(&self) -> bool {
        self.load() <= MAX_WORKERS - BATCH || !self.has_work()
    }

    /// Whether to wake a submitter now. That one wakes the next as it leaves.
    pub fn take_submitter_wakeup(&mut self) -> bool {
        let wake = self.submitter_waits && self.has_room();
        self.submitter_waits &= !wake;
        wake
    }

    /// How many tasks are queued or running.
    pub fn load(&self) -> usize {
        self.taken_slots.count_ones() as usize
    }

    /// Ends a worker's task or its time on standby, and says whether it had a task.
    fn release(&mut self, worker: usize) -> bool {
        self.standby.take_if(|standby| *standby == worker);
        let finished = self.holds.get_mut(worker).map_or(0, std::mem::take);
        self.taken_slots &= !finished;
        finished != 0
    }

    /// How many workers are running tasks or spinning for one.
    fn active(&self) -> usize {
        self.workers.working() + usize::from(self.spinner.is_some())
    }

    fn notify(&mut self) -> Wakeup {
        if self.active() == 0
            && let Some(standby) = self.standby.take()
        {
            return Wakeup::Unpark(standby);
        }
        self.workers.notify()
    }

    /// Judges the pace since it was last judged.
    fn is_fast(&mut self, now: Nanos) -> bool {
        let taken = std::mem::take(&mut self.taken);
        let time = now.saturating_sub(std::mem::replace(&mut self.judged_at, now));
        let active = self.active() as u64;
        active != 0 && taken >= SAMPLE && time / taken * active <= FAST
    }
}
