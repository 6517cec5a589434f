//! The native methods of `ThreadEngine`: the locks, the clock and the tasks of `crate::runtime`.

mod agent;
mod logging;
mod pool;
mod settings;
mod thread;
mod timers;
mod wait;
mod workers;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Instant;

use jni_sys::{jobject, jobjectArray, jsize};
use once_cell::sync::Lazy;

use super::bind::Native;
use super::gate::Jvm;
use crate::runtime::Nanos;

/// On cache lines of its own, so that its users slow no neighbour's.
#[repr(align(128))]
struct Padded<T>(T);

static IS_EXITING: AtomicBool = AtomicBool::new(false);

/// Whether the default threads have been told that the JVM is shutting down.
#[inline]
pub(super) fn is_exiting() -> bool {
    IS_EXITING.load(Ordering::Relaxed)
}

fn now() -> Nanos {
    static EPOCH: Lazy<Instant> = Lazy::new(Instant::now);
    EPOCH.elapsed().as_nanos() as Nanos
}

/// These locks are the standard library's, which park when contended. `parking_lot`'s first yield,
/// and on a busy host that gives away a whole time slice. The gate has dealt with any panic.
#[inline]
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    try_lock(mutex).unwrap_or_else(|| lock_contended(mutex))
}

#[inline]
fn try_lock<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    match mutex.try_lock() {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

/// Two threads that take turns at a lock pass its cache lines to and fro. Backing off lets the
/// holder get through several turns first.
#[cold]
fn lock_contended<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    for spins in [16, 32, 64, 128] {
        (0..spins).for_each(|_| std::hint::spin_loop());
        if let Some(guard) = try_lock(mutex) {
            return guard;
        }
    }
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// # Safety
///
/// `slots` is an `Object[]` that has this slot, so that the store cannot throw, and `task` is a live
/// reference or null.
unsafe fn store(jvm: Jvm, slots: jobjectArray, slot: usize, task: jobject) {
    // SAFETY: the caller vouches for the arguments.
    unsafe { jni_call!(jvm, SetObjectArrayElement, slots, slot as jsize, task) }
}

/// Forgets an earlier class loader's state. It left no thread or timer: those would have kept it.
pub(super) fn reset() {
    IS_EXITING.store(false, Ordering::Relaxed);
    pool::reset();
    timers::reset();
}

pub(super) fn natives() -> Vec<Native> {
    [
        logging::natives,
        pool::natives,
        settings::natives,
        thread::natives,
        timers::natives,
        wait::natives,
        workers::natives,
    ]
    .iter()
    .flat_map(|natives| natives())
    .collect()
}
