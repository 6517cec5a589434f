//! Tracing: what waits on what, which of that is a mistake, and how to say so.
//!
//! Java walks over the live promises and threads, and hands over a [`snapshot`] of what it read:
//! once when somebody asks why a JVM hangs, and every few seconds while tracing is on. Nothing
//! here has a clock or sees a promise. `docs/tracing.md` is the manual.

mod findings;
mod graph;
mod listing;
mod report;
mod routes;
pub mod settings;
pub mod snapshot;
mod stack;
mod suspect;
mod why;
mod wording;

use std::hash::{BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::ops::DerefMut;

pub use findings::Ledger;
pub use graph::{Graph, Node, Phase};
pub use routes::Routes;
pub use stack::{Author, Stack};

use crate::promise::Action;

/// The one kind of map here, as each kind adds its own code to the library. A random seed would
/// make the library import the system's source of them.
type Map = std::collections::HashMap<i64, usize, BuildHasherDefault<DefaultHasher>>;

/// A time span in milliseconds.
pub type Millis = i64;

/// The most records of promises that Java keeps.
pub const CAP: usize = 50_000;
/// The most nodes that a walk goes on from. It takes its memory from the program's heap.
pub const NODES: usize = 2 * CAP;
/// The most stack traces that wait to be turned into a [`Stack`].
pub const STACKS: usize = 2048;
/// The most frames of a stack that are read.
pub const FRAMES: usize = 96;
/// The most frames of an origin while there are many records, whose stacks may all differ.
pub const FEW_FRAMES: usize = 20;
/// The most stages that a failure's trail remembers.
pub const TRAIL: usize = 12;
/// The most characters of a name or message that are kept.
pub const TEXT: usize = 200;
/// The longest time between two looks. A promise that is read while the collector marks the heap
/// survives that collection, so looks must be rare.
pub const LOOK_MILLIS: Millis = 2000;
/// How many looks must have seen a collection before the record goes. The JVM may collect a failed
/// promise whose failure is on its way to the next.
pub const GRACE_LOOKS: usize = 2;
/// Parts the reports in an answer. No report contains it.
pub const SEPARATOR: char = '\0';
/// Begins a report that is information, and no warning.
pub const INFO: char = '\u{1}';

/// The actions that deal with the failure of their stage's source. `Run` is not among them: an
/// `onResolve` callback learns of a failure only by reading it.
pub const SEEING_ACTIONS: &[Action] = &[
    Action::Accept,
    Action::ApplyToSource,
    Action::CallFailure,
    Action::CompleteExceptionally,
    Action::ComposeWithSource,
    Action::TurnToFallback,
];

codes! {
    /// What Java asks about a snapshot.
    Request {
        /// The reports that are new.
        Look = 0,
        /// Likewise, and the counts that have grown since they were told.
        LastLook = 1,
        /// The warning that Java had to drop its records.
        LostTrack = 2,
        /// The stages that the failure of the first node came through.
        Trail = 3,
        /// The pending promises, by bundle and origin.
        List = 4,
        /// What waits on what, in Graphviz's language.
        Dot = 5,
        /// What each blocked thread waits for, with tracing on.
        Why = 6,
        /// Likewise, with tracing off.
        WhyUntraced = 7,
    }
}

/// What Java tells beside a snapshot.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    /// The time of the walk, from any fixed start.
    pub now: Millis,
    /// How long a wait lasts before it counts as stuck.
    pub stuck_after: Millis,
    /// How many promises the cap has left out so far.
    pub untraced: u64,
}

/// Answers a request. Only the watcher's requests take the ledger, so that no other thread waits
/// for a look.
pub fn answer<L: DerefMut<Target = Ledger>>(
    ledger: impl FnOnce() -> L,
    request: Request,
    graph: Graph<'_>,
    moment: Moment,
) -> Vec<String> {
    match request {
        Request::Look => ledger().look(graph, moment),
        Request::LastLook => {
            let mut ledger = ledger();
            [ledger.look(graph, moment), ledger.tally()].concat()
        }
        Request::LostTrack => ledger().lose_track(),
        Request::Trail => vec![report::trail(&graph, 0)],
        Request::List => vec![listing::list(&graph, moment.untraced)],
        Request::Dot => vec![listing::dot(&graph)],
        Request::Why => vec![why::why(&graph, true)],
        Request::WhyUntraced => vec![why::why(&graph, false)],
    }
}

/// A key for a [`Map`].
fn key(value: impl Hash) -> i64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish() as i64
}

/// Gathers the numbers that have the same key, in the order in which they come.
fn group_by(items: &[usize], key: impl Fn(usize) -> i64) -> Vec<Vec<usize>> {
    let mut places = Map::default();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for &item in items {
        let place = *places.entry(key(item)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(item);
    }
    groups
}
