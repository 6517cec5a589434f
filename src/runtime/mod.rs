//! The policies of the default executor and scheduler, and of waiting.
//!
//! These are plain structures. Their caller owns the lock, the clock and the threads, and carries
//! out the [`Wakeup`] and [`Command`] that each change returns.

// Nothing recovers from a panic, so none may be written.
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unreachable,
    clippy::unwrap_used
)]

mod backoff;
mod message;
mod mode;
mod polling;
mod pool;
mod timers;
mod workers;

pub use backoff::{LONGEST_NAP, Pause, backoff};
pub use message::{Kind, Message};
pub use mode::{Choice, Mode, choose_mode};
pub use polling::{Poller, Polling};
pub use pool::{Admission, Pool};
pub use timers::{TimerKey, Timers};
pub use workers::{Command, Crew, KEEP_ALIVE, MAX_WORKERS, Wakeup};

/// A time or a duration in nanoseconds. Times count from any fixed moment.
pub type Nanos = u64;

/// The length of Java's array of alarms. The first [`MAX_WORKERS`] slots hand a due alarm to each
/// worker, and the rest hold armed ones.
pub const ALARM_SLOTS: usize = 2 * MAX_WORKERS;

/// The threads of the JDK's scheduler that clients see, as on the official JAR.
pub const SCHEDULER_THREADS: usize = 2;

/// How long a worker naps when it cannot get a command, before it asks again.
pub const NAP_AFTER_ERROR: Nanos = 100_000_000;

/// How long the JVM's exit waits for running callbacks.
pub const SHUTDOWN_GRACE_SECONDS: u32 = 20;
