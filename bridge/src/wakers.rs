//! The awaits whose callbacks have not run yet, by the callback's number.
//!
//! A waker is the executor's code, and may poll or drop a task that comes back here. So none is
//! cloned, woken or dropped under the lock.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::task::Waker;

/// A tree gives its memory back as it empties, which a hash table does not.
type Table = BTreeMap<i64, Option<Waker>>;

fn table() -> MutexGuard<'static, Table> {
    static TABLE: Mutex<Table> = Mutex::new(BTreeMap::new());
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn new_id() -> i64 {
    static NEXT: AtomicI64 = AtomicI64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Starts waiting for `id`, which nobody else waits for.
pub fn expect(id: i64) {
    table().insert(id, None);
}

/// Whether `id` is still waited for. If so, `waker` is now the one to wake.
pub fn is_pending(id: i64, waker: &Waker) -> bool {
    let mut other = Some(waker.clone());
    let pending = (table().get_mut(&id))
        .map(|slot| std::mem::swap(slot, &mut other))
        .is_some();
    drop(other);
    pending
}

pub fn wake(id: i64) {
    let waiting = table().remove(&id);
    if let Some(Some(waker)) = waiting {
        waker.wake();
    }
}

/// Stops waiting for `id`, and tells whether its callback had yet to run.
pub fn cancel(id: i64) -> bool {
    let waiting = table().remove(&id);
    waiting.is_some()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::task::Wake;

    use super::*;

    /// Counts its wakes, and uses the table when woken or dropped, as a task may.
    #[derive(Default)]
    struct Reentrant(AtomicI64);

    impl Wake for Reentrant {
        fn wake(self: Arc<Self>) {
            cancel(new_id());
            self.0.fetch_add(1, Ordering::Relaxed);
        }
    }

    impl Drop for Reentrant {
        fn drop(&mut self) {
            cancel(new_id());
        }
    }

    fn waiting() -> (i64, Arc<Reentrant>) {
        let (id, task) = (new_id(), Arc::<Reentrant>::default());
        expect(id);
        assert!(is_pending(id, &task.clone().into()));
        (id, task)
    }

    #[test]
    fn only_the_latest_waker_is_woken_and_only_once() {
        let (id, first) = waiting();
        let second = Arc::<Reentrant>::default();
        assert!(is_pending(id, &second.clone().into()));
        wake(id);
        wake(id);
        assert_eq!(first.0.load(Ordering::Relaxed), 0);
        assert_eq!(second.0.load(Ordering::Relaxed), 1);
    }

    #[test]
    fn a_wake_before_the_first_poll_is_not_lost() {
        let id = new_id();
        expect(id);
        wake(id);
        assert!(!is_pending(id, Waker::noop()));
        assert!(!cancel(id));
    }

    #[test]
    fn cancelling_releases_the_waker_and_a_late_wake_is_ignored() {
        let (id, task) = waiting();
        assert!(cancel(id));
        assert_eq!(Arc::strong_count(&task), 1);
        wake(id);
        assert_eq!(task.0.load(Ordering::Relaxed), 0);
    }

    #[test]
    fn the_last_reference_to_a_task_is_dropped_outside_the_lock() {
        let ((replaced, _), (cancelled, _)) = (waiting(), waiting());
        assert!(is_pending(replaced, Waker::noop()));
        assert!(cancel(cancelled));
    }
}
