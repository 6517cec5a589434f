//! A loom model of the promises' own lock, compiled from its source with loom's primitives.

#[path = "../../src/jvm/stripes/lock.rs"]
mod lock;

use std::rc::Rc;
use std::time::Duration;

use lock::Stripe;
use loom::cell::Cell;
use loom::hint::spin_loop;
use loom::sync::atomic::{AtomicU32, AtomicUsize};

/// So that a thread reaches its sleep in few steps.
const SPINS: u32 = 1;

struct Mutex<T>(loom::sync::Mutex<T>);

/// The guard of a [`Mutex`], which a sleeper lets go of for a while.
struct Held<'m, T>(&'m Mutex<T>, Option<loom::sync::MutexGuard<'m, T>>);

impl<T> Mutex<T> {
    fn lock(&self) -> Held<'_, T> {
        Held(self, self.0.lock().ok())
    }
}

/// Every sleep times out, since the lock does not count on being woken.
struct Condvar;

impl Condvar {
    fn wait_for(&self, held: &mut Held<'_, ()>, _longest: Duration) {
        held.1 = None;
        loom::thread::yield_now();
        held.1 = held.0.0.lock().ok();
    }

    fn notify_one(&self) {}
}

/// Takes the lock, and checks what it says against the last holder, which only the lock guards.
fn hold((stripe, last_holder): &(Stripe, Cell<usize>), holder: usize) {
    let (_guard, undisturbed) = stripe.lock(holder);
    let before = last_holder.replace(holder);
    assert!(!undisturbed || before == holder);
}

#[test]
fn holders_exclude_each_other_and_are_never_wrongly_told_that_nobody_came_between() {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(3);
    model.check(|| {
        let stripe = Stripe {
            word: AtomicUsize::new(0),
            sleepers: AtomicU32::new(0),
            sleep: Mutex(loom::sync::Mutex::new(())),
            released: Condvar,
        };
        let shared = Rc::new((stripe, Cell::new(0)));
        let theirs = Rc::clone(&shared);
        let other = loom::thread::spawn(move || hold(&theirs, 4));
        hold(&shared, 2);
        hold(&shared, 2);
        other.join().unwrap();
        hold(&shared, 2);
        assert!(shared.0.lock(2).1, "a holder that comes back is told so");
    });
}
