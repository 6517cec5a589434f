//! The list of a promise's dependents. The caller holds the promise's lock.
//!
//! The list is linked forwards through the stages themselves. Only a removable stage also points
//! back, so it leaves in constant time and the others pay nothing for that.

use super::state::Length;
use super::{Heap, Int, Link, Op, State};

/// A promise's list, with its current state word.
pub(super) struct Dependents<'h, H: Heap> {
    pub heap: &'h H,
    pub owner: H::Ref,
    pub state: State,
}

impl<H: Heap> Dependents<'_, H> {
    #[inline]
    pub fn push_back(self, stage: H::Ref, op: Op) {
        let tail = match self.state.length() {
            Length::Empty => return self.set_first(stage, op, Length::One),
            Length::One => {
                self.publish(self.state.with_list(Length::Several, self.state.head()));
                self.end(Link::First)
            }
            Length::Several => self.end(Link::Last),
        };
        self.heap.set_link(tail, Link::Next, Some(stage));
        self.heap.set_link(self.owner, Link::Last, Some(stage));
        self.point_back(stage, op, Some(tail));
    }

    pub fn push_front(self, stage: H::Ref, op: Op) {
        if self.state.length() == Length::Empty {
            return self.push_back(stage, op);
        }
        let head = self.end(Link::First);
        self.heap.set_link(stage, Link::Next, Some(head));
        self.point_back(head, self.state.head(), Some(stage));
        if self.state.length() == Length::One {
            self.heap.set_link(self.owner, Link::Last, Some(head));
        }
        self.set_first(stage, op, Length::Several);
    }

    pub fn pop_front(self) -> Option<H::Ref> {
        if self.state.length() == Length::Empty {
            return None;
        }
        let head = self.end(Link::First);
        self.cut(head, None);
        Some(head)
    }

    /// Removes a removable stage that is in the list.
    pub fn remove(self, stage: H::Ref) {
        let previous = self.heap.link(stage, Link::Previous);
        self.heap.set_link(stage, Link::Previous, None);
        self.cut(stage, previous);
    }

    fn cut(self, stage: H::Ref, previous: Option<H::Ref>) {
        let heap = self.heap;
        let next = heap.link(stage, Link::Next);
        if let Some(previous) = previous {
            heap.set_link(previous, Link::Next, next);
        }
        if let Some(next) = next {
            let op = Op::of(heap.int(next, Int::Plan));
            heap.set_link(stage, Link::Next, None);
            self.point_back(next, op, previous);
            if previous.is_none() {
                self.set_first(next, op, Length::Several);
            }
        } else {
            heap.set_link(self.owner, Link::Last, previous);
            if previous.is_none() {
                heap.set_link(self.owner, Link::First, None);
                self.publish(self.state.without_list());
            }
        }
    }

    #[inline]
    fn end(&self, field: Link) -> H::Ref {
        let end = self.heap.link(self.owner, field);
        end.expect("a promise's state says it has dependents, but its list is empty")
    }

    #[inline]
    fn set_first(&self, stage: H::Ref, op: Op, length: Length) {
        self.heap.set_link(self.owner, Link::First, Some(stage));
        self.publish(self.state.with_list(length, op));
    }

    #[inline]
    fn point_back(&self, stage: H::Ref, op: Op, previous: Option<H::Ref>) {
        if op.is_removable() {
            self.heap.set_link(stage, Link::Previous, previous);
        }
    }

    #[inline]
    fn publish(&self, state: State) {
        self.heap.publish(self.owner, state.changing());
    }
}
