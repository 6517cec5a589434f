//! The policies' answers, packed into one Java `long`.
//!
//! | Bits | Meaning |
//! | --- | --- |
//! | 0-2 | the [`Kind`] |
//! | 3-8 | the worker to wake |
//! | 9, 10 | unpark it; spawn it |
//! | 11 | unpark the first of the submitters that wait for room |
//! | 12-63 | a slot, the nanoseconds to park, or a timer's serial number |

use super::{Admission, Command, Nanos, Pause, Wakeup};

/// A submitter that waits for room is woken. Should that fail, it tries again after this long.
const RESUBMIT_AFTER: Nanos = 1_000_000_000;

/// What a message says, beside its wake-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The task or the timer was taken, or there is only a wake-up.
    Accepted = 0,
    /// [`Admission::Full`].
    Full = 1,
    /// [`Admission::CallerRuns`], or the timers are closed, or a cancelled timer had no slot.
    Refused = 2,
    /// [`Command::Run`].
    Run = 3,
    /// [`Command::Spin`] or [`Pause::Spin`].
    Spin = 4,
    /// [`Command::Park`] or [`Pause::Nap`].
    Park = 5,
    /// [`Command::Exit`] or [`Pause::GiveUp`].
    Exit = 6,
}

/// One answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message(pub i64);

impl Message {
    /// The bits of the kind.
    pub const KIND: i64 = 0b111;
    /// The position of the worker to wake.
    pub const WORKER_SHIFT: i64 = 3;
    /// Unpark the worker.
    pub const UNPARK: i64 = 1 << 9;
    /// Start a thread as the worker.
    pub const SPAWN: i64 = 1 << 10;
    /// Unpark a submitter.
    pub const ROOM: i64 = 1 << 11;
    /// The position of the number.
    pub const NUMBER_SHIFT: i64 = 12;

    /// Packs an answer. A longer park than fits (26 days) is cut short, and the worker asks again.
    pub fn new(kind: Kind, wakeup: Wakeup, number: u64) -> Self {
        let wakeup = match wakeup {
            Wakeup::None => 0,
            Wakeup::Unpark(worker) => Self::UNPARK | (worker as i64) << Self::WORKER_SHIFT,
            Wakeup::Spawn(worker) => Self::SPAWN | (worker as i64) << Self::WORKER_SHIFT,
        };
        let number = number.min(i64::MAX as u64 >> Self::NUMBER_SHIFT) as i64;
        Self(kind as i64 | wakeup | number << Self::NUMBER_SHIFT)
    }

    /// The same answer, which also wakes a submitter if `wake` says so.
    pub fn with_room(self, wake: bool) -> Self {
        Self(self.0 | if wake { Self::ROOM } else { 0 })
    }
}

impl From<Wakeup> for Message {
    fn from(wakeup: Wakeup) -> Self {
        Self::new(Kind::Accepted, wakeup, 0)
    }
}

impl From<Admission> for Message {
    fn from(admission: Admission) -> Self {
        match admission {
            Admission::Queued(_, wakeup) => wakeup.into(),
            Admission::Full(wakeup) => Self::new(Kind::Full, wakeup, RESUBMIT_AFTER),
            Admission::CallerRuns => Self::new(Kind::Refused, Wakeup::None, 0),
        }
    }
}

impl From<Command<usize>> for Message {
    fn from(command: Command<usize>) -> Self {
        match command {
            Command::Run(slot, wakeup) => Self::new(Kind::Run, wakeup, slot as u64),
            Command::Spin => Self::new(Kind::Spin, Wakeup::None, 0),
            Command::Park(nanos) => Self::new(Kind::Park, Wakeup::None, nanos),
            Command::Exit => Self::new(Kind::Exit, Wakeup::None, 0),
        }
    }
}

impl From<Pause> for Message {
    fn from(pause: Pause) -> Self {
        Self::from(match pause {
            Pause::Spin => Command::<usize>::Spin,
            Pause::Nap(nanos) => Command::Park(nanos),
            Pause::GiveUp => Command::Exit,
        })
    }
}
