//! The default executor's policy.
//!
//! Tasks are known by their slot in an array of [`CREW_SIZE`] that the caller keeps. A task holds
//! its slot until it has run. So every queued task could have a thread of its own, and none is ever
//! stuck behind tasks that block.
//!
//! While the workers get through tasks briskly, another thread would only fight them for the queue,
//! and would have to wake a third to look out in its place. So the member that is summoned then
//! stays in *reserve*: it goes on looking, in short naps, and steps in when the pace drops.

use std::collections::VecDeque;

use super::crew::{CREW_SIZE, Crew, Nanos, Order, Summons};

/// How long the reserve naps. A task waits at most two naps behind one that blocks.
const NAP: Nanos = 100_000;

/// The pace is brisk if each worker takes a task at least this often.
const BRISK: Nanos = 1_000;

/// Fewer tasks than this say nothing about the pace.
const SAMPLE: u64 = 16;

/// What becomes of a submitted task.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    /// It is queued. Store it in this slot before releasing the lock.
    Queued(usize, Summons),
    /// No slot is free, but a thread will soon take a queued task. Yield, and submit again.
    Full(Summons),
    /// Every thread is running a task, or the pool is closed. The caller runs it.
    CallerRuns,
}

/// The queue and its threads.
#[derive(Debug)]
pub struct Pool {
    crew: Crew,
    queue: VecDeque<u8>,
    taken_slots: u64,
    /// The slot of each working member's task, as a bit.
    holds: [u64; CREW_SIZE],
    spinner: Option<usize>,
    reserve: Option<usize>,
    /// How many tasks were taken since the pace was last judged, and when that was.
    taken: u64,
    judged_at: Nanos,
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
            crew: Crew::new("pool"),
            queue: VecDeque::new(),
            taken_slots: 0,
            holds: [0; CREW_SIZE],
            spinner: None,
            reserve: None,
            taken: 0,
            judged_at: 0,
            closed: false,
        }
    }

    /// Offers a task.
    pub fn submit(&mut self) -> Admission {
        if self.closed || self.crew.working() == CREW_SIZE {
            return Admission::CallerRuns;
        }
        let slot = self.taken_slots.trailing_ones() as usize;
        if slot == CREW_SIZE {
            return Admission::Full(self.summon());
        }
        self.taken_slots |= 1 << slot;
        self.queue.push_back(slot as u8);
        Admission::Queued(slot, self.summon())
    }

    /// Gives a member its next order. Asking means that its last task has ended.
    pub fn next(&mut self, member: usize, now: impl Fn() -> Nanos) -> Order<usize> {
        let finished = std::mem::take(&mut self.holds[member]);
        self.taken_slots &= !finished;
        let has_spun = self.spinner.take_if(|spinner| *spinner == member).is_some();
        self.reserve.take_if(|reserve| *reserve == member);
        let was_summoned = finished == 0 && !has_spun && !self.crew.is_resting(member);
        if was_summoned && self.reserve.is_none() && self.is_brisk(now()) {
            self.reserve = Some(member);
            return Order::Park(NAP);
        }
        if let Some(slot) = self.queue.pop_front() {
            self.taken += 1;
            self.holds[member] = 1 << slot;
            return self.crew.work(member, usize::from(slot), self.has_work());
        }
        if has_spun || self.spinner.is_some() || self.crew.is_resting(member) {
            return self.crew.rest(member, now());
        }
        self.spinner = Some(member);
        self.crew.look(member);
        Order::Spin
    }

    /// Notes that a member's thread could not be started.
    pub fn lose(&mut self, member: usize) {
        self.crew.lose(member);
    }

    /// Gives up a queued task that no thread is coming for, and frees its slot. Empty the slot
    /// before releasing the lock.
    pub fn reclaim(&mut self) -> Option<usize> {
        if self.crew.someone_looks() {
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

    /// Whether a task is queued or running.
    pub fn is_busy(&self) -> bool {
        self.taken_slots != 0
    }

    /// How many members are running tasks or spinning for one.
    fn active(&self) -> usize {
        self.crew.working() + usize::from(self.spinner.is_some())
    }

    fn summon(&mut self) -> Summons {
        if self.active() == 0
            && let Some(reserve) = self.reserve.take()
        {
            return Summons::Wake(reserve);
        }
        self.crew.summon()
    }

    /// Judges the pace since it was last judged.
    fn is_brisk(&mut self, now: Nanos) -> bool {
        let taken = std::mem::take(&mut self.taken);
        let time = now.saturating_sub(std::mem::replace(&mut self.judged_at, now));
        let active = self.active() as u64;
        active != 0 && taken >= SAMPLE && time / taken * active <= BRISK
    }
}
