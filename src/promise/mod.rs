//! Promises: their states, their dependents, and what each operator does with each outcome.
//!
//! A *stage* is a promise that waits on a *source*, and is its own node in the source's list of
//! dependents. Nothing here runs a callback. Each transition changes fields through a [`Heap`] and
//! returns a [`Verdict`], which tells Java what to do next.

// Nothing recovers from a panic, so none may be written.
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unreachable,
    clippy::unwrap_used
)]

/// Declares an enum whose numbers Java knows too.
macro_rules! codes {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $variant:ident = $code:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$about])* $variant = $code,)+ }

        impl $name {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// Java only hands back numbers that it was given. Any other reads as the first variant.
            #[inline]
            #[allow(dead_code, reason = "some codes only go to Java")]
            pub(crate) fn from_code(code: i32) -> Self {
                let [first, ..] = [$(Self::$variant,)+];
                match code {
                    $($code => Self::$variant,)+
                    _ => first,
                }
            }
        }
    };
}

mod all;
pub mod collapse;
mod dependents;
mod forward;
mod heap;
pub mod nesting;
mod operator;
mod placement;
mod spies;
mod stack;
mod state;
mod transition;
mod verdict;

pub use all::{Input, count_settled, input_operator, offer_input, step_input};
pub use forward::{Target, step_forwarder};
pub use heap::{Heap, Int, Link};
pub use operator::{Action, Op, Operator, Report};
pub use placement::{begin_timeout, dispatch, route};
pub use spies::disown_copied_list;
pub use stack::{Gauge, Room, StackMap};
pub use state::{Outcome, STRIPES, State, Venue};
pub use transition::{foresee, offer, step, subscribe, take, withdraw};
pub use verdict::{Move, Place, Plan, Sibling, Verdict};
