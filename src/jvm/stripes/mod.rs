//! The locks that promises share.

mod lock;

use std::hint::spin_loop;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use parking_lot::{Condvar, Mutex};

use crate::promise::STRIPES;
use lock::{Guard, Stripe};

/// A lock is held for tens of nanoseconds, unless its holder has lost its processor.
const SPINS: u32 = 64;

static LOCKS: [Stripe; STRIPES] = [const {
    Stripe {
        word: AtomicUsize::new(0),
        sleepers: AtomicU32::new(0),
        sleep: Mutex::new(()),
        released: Condvar::new(),
    }
}; STRIPES];

/// Takes a stripe; see [`Stripe::lock`].
#[inline(always)]
pub(super) fn lock(stripe: usize, holder: usize) -> (Guard<'static>, bool) {
    LOCKS[stripe % STRIPES].lock(holder)
}

#[cfg(all(test, not(loom)))]
mod tests {
    use std::sync::atomic::Ordering::Relaxed;
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_holder_learns_whether_another_came_between() {
        drop(lock(1, 2));
        assert!(lock(1, 2).1);
        assert!(!lock(1, 4).1);
        assert!(!lock(1, 2).1);
    }

    #[test]
    fn holders_exclude_each_other_even_when_they_must_sleep() {
        const ROUNDS: usize = 2_000;
        let count = AtomicUsize::new(0);
        std::thread::scope(|scope| {
            for holder in [2, 4, 6, 8] {
                let count = &count;
                scope.spawn(move || {
                    for round in 0..ROUNDS {
                        let _guard = lock(0, holder);
                        let seen = count.load(Relaxed);
                        if round % 200 == 0 {
                            std::thread::sleep(Duration::from_micros(200));
                        }
                        count.store(seen + 1, Relaxed);
                    }
                });
            }
        });
        assert_eq!(count.into_inner(), 4 * ROUNDS);
    }
}
