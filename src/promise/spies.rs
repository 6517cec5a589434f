//! A test's spy of a promise is a copy of its fields, and so begins with the original's list.

use super::dependents::locked;
use super::{Heap, Link, State};

/// Empties a promise's list if that is another promise's, so that a spy neither adds to the
/// original's dependents nor runs them.
///
/// A true dependent gets another source only under this lock, or once its list has been given to
/// the thread that settled the promise.
pub fn disown_copied_list<H: Heap>(heap: &H, promise: H::Ref, seen: State) {
    locked(heap, promise, seen, |list| {
        let is_given_away = list.state.is_settled() && !list.state.is_ordered();
        if !is_given_away
            && let Some(last) = heap.link(promise, Link::Last)
            && !(heap.link(last, Link::Source)).is_some_and(|owner| heap.is_same(owner, promise))
        {
            heap.set_link(promise, Link::First, None);
            heap.set_link(promise, Link::Last, None);
            heap.publish(promise, list.state.without_list().changing());
        }
    });
}
