//! The native methods of the default pool.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use jni_sys::{jlong, jobject, jobjectArray, jsize};

use super::{Padded, lock, now, store};
use crate::runtime::{Admission, Message, Pool, Wakeup};

static POOL: Mutex<Pool> = Mutex::new(Pool::new());

// Copies that can be polled without the lock.
static HAS_WORK: Padded<AtomicBool> = Padded(AtomicBool::new(false));
static IS_FULL: Padded<AtomicBool> = Padded(AtomicBool::new(false));

pub(super) fn has_work() -> bool {
    HAS_WORK.0.load(Ordering::Relaxed)
}

pub(super) fn has_room() -> bool {
    !IS_FULL.0.load(Ordering::Relaxed)
}

#[inline]
fn with_lock<T>(change: impl FnOnce(&mut Pool) -> T) -> T {
    let mut pool = lock(&POOL);
    #[cfg(feature = "faults")]
    crate::jvm::faults::pass("underPoolLock");
    let result = change(&mut pool);
    for (copy, value) in [(&HAS_WORK, pool.has_work()), (&IS_FULL, !pool.has_room())] {
        if copy.0.load(Ordering::Relaxed) != value {
            copy.0.store(value, Ordering::Relaxed);
        }
    }
    result
}

pub(super) fn reset() {
    with_lock(|pool| *pool = Pool::new());
}

pub(super) fn close() {
    with_lock(Pool::close);
}

#[inline]
pub(super) fn next(worker: usize) -> Message {
    with_lock(|pool| Message::from(pool.next(worker, now)).with_room(pool.take_submitter_wakeup()))
}

/// A submitter may have counted on that thread, and must now run what is queued.
pub(super) fn spawn_failed(worker: usize) -> Message {
    with_lock(|pool| pool.spawn_failed(worker));
    Message::from(Wakeup::None).with_room(true)
}

pub(super) fn load() -> usize {
    lock(&POOL).load()
}

natives! {
    "poolSubmit" "([Ljava/lang/Object;Ljava/lang/Object;)J"
    fn pool_submit(jvm, slots: jobjectArray, task: jobject) -> jlong {
        with_lock(|pool| {
            let admission = pool.submit();
            if let Admission::Queued(slot, _) = admission {
                // SAFETY: Java passes the pool's slots, and the task is an argument.
                unsafe { store(jvm, slots, slot, task) };
            }
            Message::from(admission).0
        })
    }

    "poolReclaim" "([Ljava/lang/Object;)Ljava/lang/Object;"
    fn pool_reclaim(jvm, slots: jobjectArray) -> jobject {
        with_lock(|pool| {
            pool.reclaim().map_or_else(jobject::default, |slot| {
                // SAFETY: Java passes the pool's slots, so neither access can throw.
                unsafe {
                    let task = jni_call!(jvm, GetObjectArrayElement, slots, slot as jsize);
                    store(jvm, slots, slot, jobject::default());
                    task
                }
            })
        })
    }
}
