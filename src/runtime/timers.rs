//! The timer queue and the policy of its threads.
//!
//! One worker, the *leader*, parks until the next deadline. A worker that takes a due timer
//! wakes a new leader first, so a callback that blocks holds up no other timer.

use std::collections::BTreeMap;

use super::Nanos;
use super::workers::{Command, KEEP_ALIVE, Wakeup, Workers};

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
    workers: Workers,
    /// A tree frees a cancelled timer's memory at once, which a heap or a wheel's arena would not.
    queue: BTreeMap<TimerKey, T>,
    /// The timer that was armed last, until a worker looks. Most are cancelled before that.
    newest: Option<(TimerKey, T)>,
    serial: u64,
    leader: Option<usize>,
    /// When the leader looks again. It keeps to this time even if that timer is cancelled, so a
    /// run of timers that are armed and soon cancelled wakes it once.
    wakes_at: Nanos,
    /// When the leader may end, if there is no timer then.
    idle_at: Nanos,
    /// A shutdown waits for the armed timers up to this serial number.
    awaited: u64,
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
            workers: Workers::new("timer"),
            queue: BTreeMap::new(),
            newest: None,
            serial: 0,
            leader: None,
            wakes_at: 0,
            idle_at: 0,
            awaited: u64::MAX,
            closed: false,
        }
    }

    /// Arms a timer, or gives the task back if the queue is closed. A delay below zero means now.
    pub fn arm(&mut self, now: Nanos, delay: i64, task: T) -> Result<(TimerKey, Wakeup), T> {
        if self.closed {
            return Err(task);
        }
        self.serial += 1;
        let deadline = now.saturating_add(delay.max(0).unsigned_abs());
        let key = TimerKey {
            deadline,
            serial: self.serial,
        };
        self.queue_newest();
        self.newest = Some((key, task));
        self.idle_at = now + KEEP_ALIVE;
        Ok((key, self.look_by(deadline)))
    }

    /// Disarms a timer, and gives its task back unless it has fired.
    pub fn cancel(&mut self, key: TimerKey) -> (Option<T>, Wakeup) {
        let newest = self.newest.take_if(|(newest, _)| *newest == key);
        let task = newest.map_or_else(|| self.queue.remove(&key), |(_, task)| Some(task));
        // A leader that sleeps towards a distant timer must not outlive it by that long.
        let is_spare = self.leader.is_some() && self.armed() == 0;
        let wakeup = if is_spare {
            self.look_by(self.idle_at)
        } else {
            Wakeup::None
        };
        (task, wakeup)
    }

    /// Gives a worker its next command. Asking means that its last task has ended.
    pub fn next(&mut self, worker: usize, now: Nanos) -> Command<T> {
        self.queue_newest();
        self.leader.take_if(|leader| *leader == worker);
        if let Some(first) = self.queue.first_entry()
            && (self.closed || first.key().deadline <= now)
        {
            let task = first.remove();
            self.idle_at = now + KEEP_ALIVE;
            return self.workers.work(worker, task, !self.queue.is_empty());
        }
        if self.workers.another_is_searching(worker) {
            return self.workers.park(worker, now);
        }
        let deadline = self.queue.first_key_value().map(|(key, _)| key.deadline);
        if deadline.is_none() && self.idle_at <= now {
            return self.workers.exit(worker);
        }
        let times = [self.wakes_at, self.idle_at, deadline.unwrap_or(0)];
        self.wakes_at = times
            .into_iter()
            .filter(|&time| time > now)
            .min()
            .unwrap_or(now);
        self.leader = Some(worker);
        self.workers.search(worker);
        Command::Park(self.wakes_at - now)
    }

    /// Notes that a worker's thread could not be started.
    pub fn spawn_failed(&mut self, worker: usize) {
        self.workers.spawn_failed(worker);
    }

    /// Makes every timer due, and refuses new ones.
    pub fn close(&mut self) -> Wakeup {
        self.closed = true;
        if self.armed() == 0 {
            Wakeup::None
        } else {
            self.look_by(0)
        }
    }

    /// Notes that a client has shut the scheduler down. Timers go on as before, but its wait for
    /// termination covers only those that are armed by now, or none if it drops waiting tasks.
    pub fn shut_down(&mut self, drops_waiting: bool) {
        self.awaited = self
            .awaited
            .min(if drops_waiting { 0 } else { self.serial });
    }

    /// How many timers are running their tasks, or are armed and awaited. The JVM's exit awaits all.
    pub fn load(&self) -> usize {
        let armed = if self.closed || self.awaited >= self.serial {
            self.armed()
        } else {
            let keys = self
                .queue
                .keys()
                .chain(self.newest.iter().map(|(key, _)| key));
            keys.filter(|key| key.serial <= self.awaited).count()
        };
        armed + self.workers.working()
    }

    fn armed(&self) -> usize {
        self.queue.len() + usize::from(self.newest.is_some())
    }

    fn queue_newest(&mut self) {
        if let Some((key, task)) = self.newest.take() {
            self.queue.insert(key, task);
        }
    }

    /// Makes sure that a worker looks at the queue no later than `time`.
    fn look_by(&mut self, time: Nanos) -> Wakeup {
        match self.leader {
            Some(leader) if time < self.wakes_at => {
                self.wakes_at = time;
                Wakeup::Unpark(leader)
            }
            _ => self.workers.notify(),
        }
    }
}
