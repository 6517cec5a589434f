//! The state word of a promise.
//!
//! | Bits | Meaning | Fixed at birth |
//! | --- | --- | --- |
//! | 0-1 | pending, or the [`Outcome`] | for a constant |
//! | 2-3 | the [`Venue`] of its callbacks | yes |
//! | 4 | ordered: late callbacks queue up behind earlier ones | yes |
//! | 5 | constant: a resolved or failed promise that never was pending | yes |
//! | 6 | pending, it was [collapsed](super::collapse); settled, it did so by [catching up](super::nesting) | |
//! | 7 | its outcome is not null, and Java stores it | |
//! | 8-15 | the first dependent's [`Op`], or zero; it saves settling a look at that dependent | |
//! | 16-21 | the stripe whose lock guards it | yes |
//! | 24-26 | only in a snapshot that Java passes: facts about the call | |
//!
//! Invariants:
//!
//! 1. Only the holder of the stripe's lock changes the word.
//! 2. A promise leaves pending once. Its outcome is written before the word says so, or, with bit
//!    7, straight after; a reader that finds null then looks again.
//! 3. Settling gives an unordered promise's list to the settling thread, and the word forgets it.
//!    An ordered promise keeps its list under the lock until the list is empty.

use super::Op;

/// How many locks the promises share.
pub const STRIPES: usize = 64;

codes! {
    /// How a promise ended.
    Outcome {
        /// With a value, which may be null.
        Value = 1,
        /// With a failure.
        Failure = 2,
    }
}

codes! {
    /// Where a promise's factory runs callbacks, as far as could be told when it was made.
    Venue {
        /// On the thread that settles the promise.
        Inline = 1,
        /// On our default pool.
        Pool = 2,
        /// On whatever the factory's `executor()` returns.
        Executor = 3,
    }
}

/// A snapshot of the state word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State(pub i32);

impl State {
    /// The bits of the outcome.
    pub const OUTCOME: i32 = 0b11;
    /// The position of the venue.
    pub const VENUE_SHIFT: i32 = 2;
    /// The bits of the venue.
    pub const VENUE: i32 = 0b11 << Self::VENUE_SHIFT;
    /// Set where the factory forbids running late callbacks at once.
    pub const ORDERED: i32 = 1 << 4;
    /// Set on a promise that was born settled.
    pub const CONSTANT: i32 = 1 << 5;
    /// Set on a pending follower that was cut out of a loop. Its source is then the loop's result.
    pub const COLLAPSED: i32 = 1 << 6;
    /// Set where the outcome is not null, and the thread that settled it is to store it.
    pub const STORED_LATE: i32 = 1 << 7;
    /// The position of the stripe.
    pub const STRIPE_SHIFT: i32 = 16;
    /// A fact about the call: Java has made sure of [`Room::Enough`](super::Room::Enough).
    pub const CHECKED: i32 = 1 << 24;
    /// A fact about the call: its thread has work in its backlog.
    pub const BACKLOG: i32 = 1 << 25;
    /// A fact about the call: the promise and the stage that is to wait on it have one factory.
    pub const SAME_FACTORY: i32 = 1 << 26;

    const HEAD_SHIFT: i32 = 8;
    const LIST: i32 = Op::MASK << Self::HEAD_SHIFT;
    const CAUGHT_UP: i32 = Self::COLLAPSED;
    const CHANGING: i32 = Self::OUTCOME | Self::COLLAPSED | Self::STORED_LATE | Self::LIST;

    /// The outcome, once there is one.
    #[inline]
    pub fn outcome(self) -> Option<Outcome> {
        match self.0 & Self::OUTCOME {
            0 => None,
            code => Some(Outcome::from_code(code)),
        }
    }

    /// Whether it is known to be settled.
    #[inline]
    pub fn is_settled(self) -> bool {
        self.0 & Self::OUTCOME != 0
    }

    /// Whether late callbacks queue up behind earlier ones.
    #[inline]
    pub fn is_ordered(self) -> bool {
        self.0 & Self::ORDERED != 0
    }

    #[inline]
    pub(super) fn is_constant(self) -> bool {
        self.0 & Self::CONSTANT != 0
    }

    #[inline]
    pub(super) fn is_collapsed(self) -> bool {
        self.0 & (Self::OUTCOME | Self::COLLAPSED) == Self::COLLAPSED
    }

    /// Whether it is pending, and neither ordered nor collapsed.
    #[inline]
    pub(super) fn is_plainly_pending(self) -> bool {
        self.0 & (Self::OUTCOME | Self::ORDERED | Self::COLLAPSED) == 0
    }

    #[inline]
    pub(super) fn has_failed(self) -> bool {
        self.0 & Self::OUTCOME == Outcome::Failure as i32
    }

    #[inline]
    pub(super) fn venue(self) -> Venue {
        Venue::from_code((self.0 & Self::VENUE) >> Self::VENUE_SHIFT)
    }

    #[inline]
    pub(super) fn stripe(self) -> usize {
        (self.0 >> Self::STRIPE_SHIFT) as usize % STRIPES
    }

    #[inline]
    pub(super) fn has(self, fact: i32) -> bool {
        self.0 & fact != 0
    }

    /// Whether this settled promise would have settled earlier, had there been room on the stack.
    #[inline]
    pub(super) fn has_caught_up(self) -> bool {
        self.0 & Self::CAUGHT_UP != 0
    }

    /// The word of a settled promise, with that noted.
    #[inline]
    pub(super) fn caught_up(self, was_behind: bool) -> Self {
        Self(self.0 | if was_behind { Self::CAUGHT_UP } else { 0 })
    }

    #[inline]
    pub(super) fn has_dependents(self) -> bool {
        self.0 & Self::LIST != 0
    }

    /// The first dependent's operator. Meaningless for an empty list.
    #[inline]
    pub(super) fn head(self) -> Op {
        Op::of(self.0 >> Self::HEAD_SHIFT)
    }

    #[inline]
    pub(super) fn with_head(self, head: Op) -> Self {
        Self(self.without_list().0 | head.bits() << Self::HEAD_SHIFT)
    }

    #[inline]
    pub(super) fn without_list(self) -> Self {
        Self(self.0 & !Self::LIST)
    }

    /// The word before settling with an outcome that Java stores, unless it is null.
    #[inline]
    pub(super) fn stored_late(self, has_result: bool) -> Self {
        Self(self.0 | if has_result { Self::STORED_LATE } else { 0 })
    }

    /// The word after settling; see invariant 3.
    #[inline]
    pub(super) fn settled(self, outcome: Outcome) -> Self {
        let kept = if self.is_ordered() {
            self
        } else {
            self.without_list()
        };
        Self(kept.0 & !Self::COLLAPSED | outcome as i32)
    }

    /// The half that [`Heap::publish`](super::Heap::publish) stores.
    #[inline]
    pub(super) fn changing(self) -> u16 {
        (self.0 & Self::CHANGING) as u16
    }

    /// This word's fixed bits, with a newer changing half.
    #[inline]
    pub(super) fn refreshed(self, changing: u16) -> Self {
        Self(self.0 & !Self::CHANGING | i32::from(changing))
    }
}
