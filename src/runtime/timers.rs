//! The timer queue and the policy of its threads.
//!
//! One member, the *watcher*, parks until the next deadline. A member that takes a due timer
//! summons a new watcher first, so a callback that blocks holds up no other timer.

use std::collections::BTreeMap;

use super::crew::{Crew, IDLE, Nanos, Order, Summons};

/// Names a timer for good. Timers fire in the order of their keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimerKey {
    /// When it is due.
    pub deadline: Nanos,
    /// Counts from one, so that a key of zeros names no timer.
    pub serial: u64,
}

/// Armed timers, each with a task of type `T`.
#[derive(Debug)]
pub struct Timers<T> {
    crew: Crew,
    /// A tree frees a cancelled timer's memory at once, which a heap or a wheel's arena would not.
    queue: BTreeMap<TimerKey, T>,
    serial: u64,
    watcher: Option<usize>,
    /// When the watcher looks again. It keeps to this time even if that timer is cancelled, so a
    /// run of timers that are armed and soon cancelled wakes it once.
    alarm: Nanos,
    /// When the watcher may end, if there is no timer then.
    idle_at: Nanos,
    closed: bool,
}

impl<T> Default for Timers<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Timers<T> {
    /// A queue with no timers and no threads.
    pub const fn new() -> Self {
        Self {
            crew: Crew::new("timer"),
            queue: BTreeMap::new(),
            serial: 0,
            watcher: None,
            alarm: 0,
            idle_at: 0,
            closed: false,
        }
    }

    /// Arms a timer, or gives the task back if the queue is closed. A delay below zero means now.
    pub fn arm(&mut self, now: Nanos, delay: i64, task: T) -> Result<(TimerKey, Summons), T> {
        if self.closed {
            return Err(task);
        }
        self.serial += 1;
        let deadline = now.saturating_add(delay.max(0).unsigned_abs());
        let key = TimerKey {
            deadline,
            serial: self.serial,
        };
        self.queue.insert(key, task);
        self.idle_at = now + IDLE;
        Ok((key, self.look_by(deadline)))
    }

    /// Disarms a timer, and gives its task back unless it has fired.
    pub fn cancel(&mut self, key: TimerKey) -> (Option<T>, Summons) {
        let task = self.queue.remove(&key);
        // A watcher that sleeps towards a distant timer must not outlive it by that long.
        let is_spare = self.watcher.is_some() && self.queue.is_empty();
        let summons = if is_spare {
            self.look_by(self.idle_at)
        } else {
            Summons::Nobody
        };
        (task, summons)
    }

    /// Gives a member its next order. Asking means that its last task has ended.
    pub fn next(&mut self, member: usize, now: Nanos) -> Order<T> {
        self.watcher.take_if(|watcher| *watcher == member);
        if let Some(first) = self.queue.first_entry()
            && (self.closed || first.key().deadline <= now)
        {
            let task = first.remove();
            self.idle_at = now + IDLE;
            return self.crew.work(member, task, !self.queue.is_empty());
        }
        if self.crew.another_looks(member) {
            return self.crew.rest(member, now);
        }
        let deadline = self.queue.first_key_value().map(|(key, _)| key.deadline);
        if deadline.is_none() && self.idle_at <= now {
            return self.crew.dismiss(member);
        }
        let times = [self.alarm, self.idle_at, deadline.unwrap_or(0)];
        self.alarm = times
            .into_iter()
            .filter(|&time| time > now)
            .min()
            .unwrap_or(now);
        self.watcher = Some(member);
        self.crew.look(member);
        Order::Park(self.alarm - now)
    }

    /// Notes that a member's thread could not be started.
    pub fn lose(&mut self, member: usize) {
        self.crew.lose(member);
    }

    /// Makes every timer due, and refuses new ones.
    pub fn close(&mut self) -> Summons {
        self.closed = true;
        if self.queue.is_empty() {
            Summons::Nobody
        } else {
            self.look_by(0)
        }
    }

    /// Whether a timer is armed or its task is running.
    pub fn is_busy(&self) -> bool {
        !self.queue.is_empty() || self.crew.working() != 0
    }

    /// Makes sure that a member looks at the queue no later than `time`.
    fn look_by(&mut self, time: Nanos) -> Summons {
        match self.watcher {
            Some(watcher) if time < self.alarm => {
                self.alarm = time;
                Summons::Wake(watcher)
            }
            _ => self.crew.summon(),
        }
    }
}
