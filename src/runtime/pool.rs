//! The default executor's policy.
//!
//! Tasks are known by their slot in an array of [`CREW_SIZE`] that the caller keeps. A task holds
//! its slot until it has run. So every queued task could have a thread of its own, and none is ever
//! stuck behind tasks that block.

use std::collections::VecDeque;

use super::crew::{CREW_SIZE, Crew, Nanos, Order, Summons};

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
            return Admission::Full(self.crew.summon());
        }
        self.taken_slots |= 1 << slot;
        self.queue.push_back(slot as u8);
        Admission::Queued(slot, self.crew.summon())
    }

    /// Gives a member its next order. Asking means that its last task has ended.
    pub fn next(&mut self, member: usize, now: impl FnOnce() -> Nanos) -> Order<usize> {
        self.taken_slots &= !std::mem::take(&mut self.holds[member]);
        let has_spun = self.spinner.take_if(|spinner| *spinner == member).is_some();
        if let Some(slot) = self.queue.pop_front() {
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
}
