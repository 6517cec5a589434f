//! What the engine tells Java, packed into one `int`.
//!
//! | Bits | Meaning |
//! | --- | --- |
//! | 0-7 | the stage's [`Op`]; zero where the verdict carries no plan |
//! | 8-12 | the [`Action`] |
//! | 13-15 | its [`Place`] |
//! | 16-17 | the [`Report`], which Java adds when it hands the plan back |
//! | 19-22 | what the engine remembers of the stage between two calls |
//! | 23 | the plan is [conclusive](Plan::CONCLUSIVE) |
//! | 24-31 | the [`Verdict`]'s move; zero while the same stage goes on |

use super::operator::Next;
use super::{Action, Op, Report, State, Venue};

codes! {
    /// Where a plan's action happens.
    Place {
        /// On this thread, now.
        Here = 0,
        /// On the default pool. A worker of it that has nothing else to do goes on itself.
        Pool = 1,
        /// Through the `executor()` of the source's factory.
        Executor = 2,
        /// On the scheduler, after the stage's delay.
        Timer = 3,
        /// No action yet: subscribe the stage to the promise that is its result.
        Follow = 4,
    }
}

/// The next thing to do for one stage, with all that the engine needs to go on from there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan(pub i32);

impl Plan {
    /// The position of the action.
    pub const ACTION_SHIFT: i32 = 8;
    /// The bits of the action.
    pub const ACTION: i32 = 0b1_1111 << Self::ACTION_SHIFT;
    /// The position of the place.
    pub const PLACE_SHIFT: i32 = 13;
    /// The bits of the place.
    pub const PLACE: i32 = 0b111 << Self::PLACE_SHIFT;
    /// The position of the report.
    pub const REPORT_SHIFT: i32 = 16;
    /// If the action does not throw, the verdict is [`Verdict::RESOLVED`]: no need to ask.
    pub const CONCLUSIVE: i32 = 1 << 23;

    const REPORT: i32 = 0b11 << Self::REPORT_SHIFT;
    const SOURCE_FAILED: i32 = 1 << 19;
    const VENUE_SHIFT: i32 = 20;
    const FRESH: i32 = 1 << 22;

    /// The first action of a stage whose source is in this state, to be done here.
    #[inline]
    pub(super) fn begin(op: Op, source: State) -> Self {
        let failed = source.has_failed();
        let memory = if failed { Self::SOURCE_FAILED } else { 0 };
        Self(op.bits() | memory | (source.venue() as i32) << Self::VENUE_SHIFT)
            .then(op.first(failed).action)
    }

    /// The stage's operator.
    #[inline]
    pub fn op(self) -> Op {
        Op::of(self.0)
    }

    /// What to do.
    #[inline]
    pub fn action(self) -> Action {
        Action::from_code((self.0 & Self::ACTION) >> Self::ACTION_SHIFT)
    }

    /// Where to do it.
    #[inline]
    pub fn place(self) -> Place {
        Place::from_code((self.0 & Self::PLACE) >> Self::PLACE_SHIFT)
    }

    #[inline]
    pub(super) fn is_here(self) -> bool {
        self.0 & Self::PLACE == 0
    }

    /// What follows this plan, now that it has its report.
    #[inline]
    pub(super) fn next(self) -> Next {
        self.op()
            .after(self.action(), self.source_failed(), self.report())
    }

    #[inline]
    pub(super) fn report(self) -> Report {
        Report::from_code((self.0 & Self::REPORT) >> Self::REPORT_SHIFT)
    }

    #[inline]
    pub(super) fn source_failed(self) -> bool {
        self.0 & Self::SOURCE_FAILED != 0
    }

    #[inline]
    pub(super) fn venue(self) -> Venue {
        Venue::from_code(self.0 >> Self::VENUE_SHIFT & 0b11)
    }

    /// Whether the stage is still known to its maker alone. Then it needs no lock to settle.
    #[inline]
    pub(super) fn is_fresh(self) -> bool {
        self.0 & Self::FRESH != 0
    }

    #[inline]
    pub(super) fn fresh(self, fresh: bool) -> Self {
        Self(self.0 & !Self::FRESH | if fresh { Self::FRESH } else { 0 })
    }

    /// A stage's first plan, marked if it is conclusive.
    #[inline]
    pub(super) fn foreseen(self) -> Self {
        let conclusive = self.is_fresh() && self.op().first(self.source_failed()).gives_value;
        Self(self.0 | if conclusive { Self::CONCLUSIVE } else { 0 })
    }

    /// The same stage's next action, to be done here.
    #[inline]
    pub(super) fn then(self, action: Action) -> Self {
        let memory = self.0 & !(Self::ACTION | Self::PLACE | Self::REPORT | Self::CONCLUSIVE);
        Self(memory | (action as i32) << Self::ACTION_SHIFT)
    }

    /// The same action in another place. A stage that is handed to someone is no longer fresh.
    #[inline]
    pub(super) fn at(self, place: Place) -> Self {
        let stays = place == Place::Here || place == Place::Follow;
        Self(self.0 & !Self::PLACE | (place as i32) << Self::PLACE_SHIFT)
            .fresh(stays && self.is_fresh())
    }
}

/// The dependent that is next in line after the current stage: its `Op`, and above that the state
/// of their source. With it, the call that ends one stage also plans the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sibling(pub i32);

impl Sibling {
    /// There is none.
    pub const NONE: Self = Self(0);
    /// The position of the source's state.
    pub const STATE_SHIFT: i32 = 8;

    /// Its operator and its source's state, if it is sure to be next. Another thread may take the
    /// next dependent of an ordered source.
    #[inline]
    pub(super) fn get(self) -> Option<(Op, State)> {
        let source = State(self.0 >> Self::STATE_SHIFT);
        (self != Self::NONE && !source.is_ordered()).then_some((Op::of(self.0), source))
    }
}

/// A plan for the same stage, or a move away from it, perhaps with a plan for the next stage.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Verdict(pub i32);

impl Verdict {
    /// The bits that are all zero while the same stage goes on.
    pub const MOVE: i32 = 0xff << 24;
    /// Flag: the stage is over, so let go of what it holds.
    pub const DONE: i32 = 1 << 24;
    /// Flag: go on with the dependents of this promise, before its siblings.
    pub const DOWN: i32 = 1 << 25;
    /// Flag, with `DOWN`: those of its target, that is.
    pub const TARGET: i32 = 1 << 26;
    /// Flag, with `DOWN`: afterwards, come back to this stage as `Confirm`.
    pub const SUSPEND: i32 = 1 << 27;

    /// Nothing is left for the caller to do for this promise.
    pub const GONE: Self = Self(1 << 28);
    /// As `GONE`, once the caller has stored the stage as its source's last dependent.
    pub const STORE_LAST: Self = Self(2 << 28);
    /// As `GONE`, once the caller has stored the stage as its source's last and first dependent.
    pub const STORE_BOTH: Self = Self(3 << 28);
    /// Nothing has changed: another thread has yet to store a dependent. Yield, and ask again.
    pub const BUSY: Self = Self(4 << 28);
    /// Nothing has changed: prove that the stack has room, and ask again.
    pub const SHALLOW: Self = Self(5 << 28);
    /// The promise had an outcome already.
    pub const LOST: Self = Self(6 << 28);
    /// The operator would change nothing, so the source stands for the new promise.
    pub const SAME: Self = Self(7 << 28);
    /// A fresh stage is over: a resolved promise of its result stands for it.
    pub const RESOLVED: Self = Self(8 << 28);
    /// A fresh stage is over: a failed promise of its result stands for it.
    pub const FAILED: Self = Self(9 << 28);

    /// The plan that it carries, if any.
    pub fn plan(self) -> Option<Plan> {
        (self.0 & Op::MASK != 0).then_some(Plan(self.0 & !Self::MOVE))
    }

    #[inline]
    pub(super) fn moving(flags: i32, next: Option<Plan>) -> Self {
        Self(flags | next.map_or(0, |plan| plan.0))
    }
}

impl From<Plan> for Verdict {
    #[inline]
    fn from(plan: Plan) -> Self {
        Self(plan.0)
    }
}
