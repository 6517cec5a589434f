//! One of the locks that promises share.
//!
//! Atomic instructions are most of what a transition costs. So a stripe is released by a plain
//! store, where a general mutex needs a second atomic one, and it remembers its last holder, who
//! then need not read again what it read before.
//!
//! The primitives come from the parent module, so that a loom model can compile this with its own.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::time::Duration;

use super::{AtomicU32, AtomicUsize, Condvar, Mutex, SPINS, spin_loop};

const LOCKED: usize = 1;

/// A release may miss a thread that is just falling asleep, which so looks again this soon. Every
/// later release sees it.
const FIRST_SLEEP: Duration = Duration::from_micros(50);
const LATER_SLEEP: Duration = Duration::from_millis(20);

/// Padded, so that threads on their own stripes share no cache line, nor a prefetched pair.
#[repr(align(128))]
pub struct Stripe {
    /// The latest holder, and [`LOCKED`].
    pub(super) word: AtomicUsize,
    pub(super) sleepers: AtomicU32,
    pub(super) sleep: Mutex<()>,
    pub(super) released: Condvar,
}

/// Holds a stripe until it is dropped.
pub struct Guard<'s> {
    stripe: &'s Stripe,
    holder: usize,
}

impl Stripe {
    /// Takes this, and tells whether its last holder was the caller too. `holder` is an even number
    /// that no other live thread has.
    #[inline(always)]
    pub fn lock(&self, holder: usize) -> (Guard<'_>, bool) {
        let undisturbed = self.word.load(Relaxed) == holder && self.take(holder, holder);
        if !undisturbed {
            self.take_over(holder);
        }
        let stripe = self;
        (Guard { stripe, holder }, undisturbed)
    }

    #[inline(always)]
    fn take(&self, from: usize, holder: usize) -> bool {
        (self.word)
            .compare_exchange(from, holder | LOCKED, Acquire, Relaxed)
            .is_ok()
    }

    fn try_take(&self, holder: usize) -> bool {
        let word = self.word.load(Relaxed);
        word & LOCKED == 0 && self.take(word, holder)
    }

    #[inline(never)]
    fn take_over(&self, holder: usize) {
        for _ in 0..SPINS {
            if self.try_take(holder) {
                return;
            }
            spin_loop();
        }
        self.sleepers.fetch_add(1, Acquire);
        let mut sleep = self.sleep.lock();
        let mut longest = FIRST_SLEEP;
        while !self.try_take(holder) {
            self.released.wait_for(&mut sleep, longest);
            longest = LATER_SLEEP.min(longest * 4);
        }
        self.sleepers.fetch_sub(1, Relaxed);
    }

    #[cold]
    #[inline(never)]
    fn wake(&self) {
        drop(self.sleep.lock());
        self.released.notify_one();
    }
}

impl Drop for Guard<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.stripe.word.store(self.holder, Release);
        if self.stripe.sleepers.load(Relaxed) != 0 {
            self.stripe.wake();
        }
    }
}
