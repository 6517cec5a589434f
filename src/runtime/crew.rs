//! The threads of the pool or of the timers: which exist, and what each is doing.
//!
//! A member is *looking* for work, *working*, or *resting*. Whoever leaves work unattended calls
//! [`Crew::summon`], so while there is work some member is looking, unless all are working.

/// A time or a duration in nanoseconds. Times count from any fixed moment.
pub type Nanos = u64;

/// The most threads in one crew.
pub const CREW_SIZE: usize = 64;

/// How long a thread outlives its last work.
pub const IDLE: Nanos = 3_000_000_000;

/// A thread that the caller must set going.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summons {
    /// None.
    Nobody,
    /// Unpark this member.
    Wake(usize),
    /// Start a thread as this member, or report that it could not be started.
    Start(usize),
}

/// What a member does before it asks again.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order<T> {
    /// Carry out the summons, then run the task.
    Run(T, Summons),
    /// Poll for a moment: work often follows work, and parking costs more.
    Spin,
    /// Park for at most this long.
    Park(Nanos),
    /// End the thread.
    Exit,
}

impl<T> Order<T> {
    /// The same order, with its task in another form.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Order<U> {
        match self {
            Self::Run(task, summons) => Order::Run(convert(task), summons),
            Self::Spin => Order::Spin,
            Self::Park(nanos) => Order::Park(nanos),
            Self::Exit => Order::Exit,
        }
    }
}

/// Sets of members, a bit each. A present member that is in neither other set is working.
#[derive(Debug)]
pub(super) struct Crew {
    name: &'static str,
    present: u64,
    looking: u64,
    resting: u64,
    rests_until: [Nanos; CREW_SIZE],
}

impl Crew {
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            present: 0,
            looking: 0,
            resting: 0,
            rests_until: [0; CREW_SIZE],
        }
    }

    /// Makes sure that a member is looking. Low numbers go first, so spare threads time out.
    pub fn summon(&mut self) -> Summons {
        if self.looking != 0 {
            return Summons::Nobody;
        }
        if self.resting != 0 {
            let member = self.resting.trailing_zeros() as usize;
            self.look(member);
            return Summons::Wake(member);
        }
        let member = self.present.trailing_ones() as usize;
        if member == CREW_SIZE {
            return Summons::Nobody;
        }
        log::debug!("starting {} thread {member}", self.name);
        self.present |= 1 << member;
        self.look(member);
        Summons::Start(member)
    }

    pub fn look(&mut self, member: usize) {
        self.resting &= !(1 << member);
        self.looking |= 1 << member;
    }

    /// Sends a member to a task. If it leaves more behind it summons another first, so that nothing
    /// waits behind a task that blocks.
    pub fn work<T>(&mut self, member: usize, task: T, more: bool) -> Order<T> {
        self.stand_down(member);
        Order::Run(task, if more { self.summon() } else { Summons::Nobody })
    }

    /// Lets a member rest, or end once it has rested long enough.
    pub fn rest<T>(&mut self, member: usize, now: Nanos) -> Order<T> {
        if !self.is_resting(member) {
            self.stand_down(member);
            self.resting |= 1 << member;
            self.rests_until[member] = now + IDLE;
        }
        match self.rests_until[member].saturating_sub(now) {
            0 => self.dismiss(member),
            left => Order::Park(left),
        }
    }

    pub fn dismiss<T>(&mut self, member: usize) -> Order<T> {
        log::debug!("{} thread {member} ends", self.name);
        self.remove(member);
        Order::Exit
    }

    pub fn lose(&mut self, member: usize) {
        log::warn!("{} thread {member} could not be started", self.name);
        self.remove(member);
    }

    fn remove(&mut self, member: usize) {
        self.stand_down(member);
        self.present &= !(1 << member);
    }

    pub fn is_resting(&self, member: usize) -> bool {
        self.resting & 1 << member != 0
    }

    pub fn someone_looks(&self) -> bool {
        self.looking != 0
    }

    pub fn another_looks(&self, member: usize) -> bool {
        self.looking & !(1 << member) != 0
    }

    pub fn working(&self) -> usize {
        (self.present & !self.looking & !self.resting).count_ones() as usize
    }

    fn stand_down(&mut self, member: usize) {
        self.looking &= !(1 << member);
        self.resting &= !(1 << member);
    }
}
