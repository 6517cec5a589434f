//! The threads of the pool or of the timers: which exist, and what each is doing.
//!
//! A worker is *searching* for work, *working*, or *idle*. Whoever leaves work unattended calls
//! [`Workers::notify`], so while there is work some worker is searching, unless all are working.

use super::Nanos;

/// The most threads of the pool, and of the timers.
pub const MAX_WORKERS: usize = 64;

/// How long a thread outlives its last work.
pub const KEEP_ALIVE: Nanos = 3_000_000_000;

/// The two sets of workers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crew {
    /// Those that run the pool's tasks.
    Pool,
    /// Those that fire timers.
    Timers,
}

/// A thread that the caller must set going.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wakeup {
    /// No thread.
    None,
    /// Unpark this worker.
    Unpark(usize),
    /// Start a thread as this worker, or report that it could not be started.
    Spawn(usize),
}

/// What a worker does before it asks again.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command<T> {
    /// Carry out the wake-up, then run the task.
    Run(T, Wakeup),
    /// Poll for work, if that has lately paid.
    Spin,
    /// Park for at most this long.
    Park(Nanos),
    /// End the thread.
    Exit,
}

impl<T> Command<T> {
    /// The same command, with its task in another form.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Command<U> {
        match self {
            Self::Run(task, wakeup) => Command::Run(convert(task), wakeup),
            Self::Spin => Command::Spin,
            Self::Park(nanos) => Command::Park(nanos),
            Self::Exit => Command::Exit,
        }
    }
}

/// Sets of workers, a bit each. A live worker that is in neither other set is working.
#[derive(Debug)]
pub(super) struct Workers {
    name: &'static str,
    live: u64,
    searching: u64,
    idle: u64,
    idle_until: [Nanos; MAX_WORKERS],
}

impl Workers {
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            live: 0,
            searching: 0,
            idle: 0,
            idle_until: [0; MAX_WORKERS],
        }
    }

    /// Makes sure that a worker is searching. Low numbers go first, so spare threads time out.
    pub fn notify(&mut self) -> Wakeup {
        if self.searching != 0 {
            return Wakeup::None;
        }
        if self.idle != 0 {
            let worker = self.idle.trailing_zeros() as usize;
            self.search(worker);
            return Wakeup::Unpark(worker);
        }
        let worker = self.live.trailing_ones() as usize;
        if worker == MAX_WORKERS {
            return Wakeup::None;
        }
        log::debug!("starting {} thread {worker}", self.name);
        self.live |= 1 << worker;
        self.search(worker);
        Wakeup::Spawn(worker)
    }

    pub fn search(&mut self, worker: usize) {
        self.idle &= !(1 << worker);
        self.searching |= 1 << worker;
    }

    /// Sends a worker to a task. If it leaves more behind it wakes another first, so that nothing
    /// waits behind a task that blocks.
    pub fn work<T>(&mut self, worker: usize, task: T, more: bool) -> Command<T> {
        self.clear(worker);
        Command::Run(task, if more { self.notify() } else { Wakeup::None })
    }

    /// Parks a worker, or ends it once it has been idle for long enough.
    pub fn park<T>(&mut self, worker: usize, now: Nanos) -> Command<T> {
        let was_idle = self.is_idle(worker);
        self.clear(worker);
        self.idle |= 1 << worker;
        let Some(until) = self.idle_until.get_mut(worker) else {
            return Command::Exit;
        };
        if !was_idle {
            *until = now + KEEP_ALIVE;
        }
        match until.saturating_sub(now) {
            0 => self.exit(worker),
            left => Command::Park(left),
        }
    }

    pub fn exit<T>(&mut self, worker: usize) -> Command<T> {
        log::debug!("{} thread {worker} ends", self.name);
        self.remove(worker);
        Command::Exit
    }

    pub fn spawn_failed(&mut self, worker: usize) {
        log::warn!("{} thread {worker} could not be started", self.name);
        self.remove(worker);
    }

    pub fn is_idle(&self, worker: usize) -> bool {
        self.idle & 1 << worker != 0
    }

    pub fn any_searching(&self) -> bool {
        self.searching != 0
    }

    pub fn another_is_searching(&self, worker: usize) -> bool {
        self.searching & !(1 << worker) != 0
    }

    pub fn working(&self) -> usize {
        (self.live & !self.searching & !self.idle).count_ones() as usize
    }

    fn remove(&mut self, worker: usize) {
        self.clear(worker);
        self.live &= !(1 << worker);
    }

    fn clear(&mut self, worker: usize) {
        self.searching &= !(1 << worker);
        self.idle &= !(1 << worker);
    }
}
