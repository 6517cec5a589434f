//! The fields of a promise, wherever they are kept.

use super::Room;

/// A reference field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// The first dependent.
    First,
    /// The last dependent.
    Last,
    /// The next dependent of the same source.
    Next,
    /// The previous dependent. Only [removable](super::Op::is_removable) stages have this field.
    Previous,
    /// The promise that a stage waits on.
    Source,
    /// Its factory, which is only ever compared with another.
    Factory,
}

/// A number field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Int {
    /// A stage's [`Plan`](super::Plan), of which the operator and the engine's notes count while
    /// the stage waits.
    Plan,
    /// How many inputs an `all` still waits for. Only its promise has this field.
    Open,
}

/// Access to promises. In the product they are Java objects; tests keep them in vectors.
pub trait Heap {
    /// A reference that stays valid for one transition.
    type Ref: Copy;

    /// Takes the lock of one stripe, which guards the state and the dependents of its promises.
    /// Also tells whether no other thread has held it since the caller last did.
    fn lock(&self, stripe: usize) -> (impl Sized, bool);

    /// The stripe that guards a promise.
    fn stripe(&self, promise: Self::Ref) -> usize;

    /// Reads the bits of the state word that were fixed at birth, but for the stripe.
    fn traits(&self, promise: Self::Ref) -> i32;

    /// Reads the changing half of the state word.
    fn state(&self, promise: Self::Ref) -> u16;

    /// Writes the changing half of the state word. Whoever reads it sees all earlier writes.
    fn publish(&self, promise: Self::Ref, state: u16);

    /// Reads a reference field.
    fn link(&self, promise: Self::Ref, field: Link) -> Option<Self::Ref>;

    /// Whether two references are to one object.
    fn is_same(&self, one: Self::Ref, other: Self::Ref) -> bool;

    /// Gives up a reference that [`Self::link`] gave. A transition that reads many must do this.
    fn forget(&self, reference: Self::Ref);

    /// Writes a reference field.
    fn set_link(&self, promise: Self::Ref, field: Link, to: Option<Self::Ref>);

    /// Reads a number field.
    fn int(&self, promise: Self::Ref, field: Int) -> i32;

    /// Writes a number field.
    fn set_int(&self, promise: Self::Ref, field: Int, to: i32);

    /// Whether the caller's stack is known to have this much room.
    fn has_stack(&self, room: Room) -> bool;

    /// A number that shows no pattern. It need not be hard to guess.
    fn random(&self) -> u32;
}
