//! Waiting for a store that another thread is about to make, where nobody could wake the waiter.
//!
//! The store is a few instructions away, so a short spin nearly always sees it. If it does not, that
//! thread has lost its processor, and may be without it for long: a debugger may have stopped it.

use super::Nanos;

/// Rounds of spinning. Together they last a few microseconds.
const SPINS: u32 = 64;

const FIRST_NAP: Nanos = 20_000;

/// Naps double up to this.
pub const LONGEST_NAP: Nanos = 10_000_000;

/// The naps after which the store is about a second overdue.
const OVERDUE: u32 = (LONGEST_NAP / FIRST_NAP).ilog2() + (1_000_000_000 / LONGEST_NAP) as u32;

/// What the waiter does before it looks again.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// Nothing more than the processor's hint for spinning.
    Spin,
    /// Park for this long.
    Nap(Nanos),
    /// Stop waiting: the store is overdue, and somebody wants the thread back.
    GiveUp,
}

/// The pause of a round, counted from 0. `parallel` is whether the other thread can be running.
pub fn backoff(round: u32, interrupted: bool, parallel: bool) -> Pause {
    match round.checked_sub(if parallel { SPINS } else { 0 }) {
        None => Pause::Spin,
        Some(naps) if interrupted && naps >= OVERDUE => Pause::GiveUp,
        Some(naps) => Pause::Nap(LONGEST_NAP.min(FIRST_NAP << naps.min(32))),
    }
}
