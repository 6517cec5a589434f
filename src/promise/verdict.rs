//! What the engine tells Java, packed into one `int`.
//!
//! | Bits | Meaning |
//! | --- | --- |
//! | 0-7 | the stage's [`Op`]; zero where the verdict carries no plan |
//! | 8-12 | the [`Action`] |
//! | 13-15 | its [`Place`] |
//! | 16-18 | the [`Report`], which Java adds when it hands the plan back |
//! | 19-22 | what the engine remembers of the stage between two calls |
//! | 23 | the plan is [conclusive](Plan::CONCLUSIVE) |
//! | 24-31 | the [`Move`]; in the plan of a listed stage, what the engine notes of it there |

use super::operator::Next;
use super::{Action, Op, Operator, Outcome, Report, State, Venue};

codes! {
    /// Where a plan's action happens.
    Place {
        /// On this thread, now.
        Here = 0,
        /// On the default pool, if [`route`](super::route) agrees.
        Pool = 1,
        /// Through the `executor()` of the source's factory.
        Executor = 2,
        /// On the scheduler, after the stage's delay.
        Timer = 3,
        /// No action yet: subscribe the stage to the promise that is its result.
        Follow = 4,
        /// Here if `executor()` still gives the inline executor, and else as `route` says.
        Inline = 5,
        /// On this worker of the default pool, as its next task.
        Worker = 6,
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
    /// Unless the report has a bit of [`Self::UNFORESEEN`], the stage is over and there is no need to
    /// ask: Java goes on as for [`Move::Resolved`].
    pub const CONCLUSIVE: i32 = 1 << 23;
    /// The same bit in a promise that is no stage: it is a `Deferred`'s, so no constant would ever
    /// have stood for it.
    pub const OF_DEFERRED: i32 = 1 << 23;
    /// Every report but `Returned` and `Nothing` has one of these bits.
    pub const UNFORESEEN: i32 = 0b110 << Self::REPORT_SHIFT;
    /// Set in the plan of a listed stage that has a next one, or will as soon as Java stores it.
    pub const NOT_LAST: i32 = 1 << 24;

    const REPORT: i32 = 0b111 << Self::REPORT_SHIFT;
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

    /// The same plan, for a stage that is behind.
    #[inline]
    pub(super) fn behind(self) -> Self {
        Self(self.0 | Op::BEHIND)
    }

    /// The same plan, to be carried out when others may have seen the stage.
    pub(super) fn put_off(self) -> Self {
        Self(self.0 & !Self::CONCLUSIVE).fresh(false).behind()
    }

    /// What is left for a `resolveWith` to do after [`Move::DownTargetAndBack`].
    pub(super) fn confirmation(self) -> Self {
        let op = Op::from(Operator::Confirm).behind_if(self.op().is_behind());
        Self(op.bits()).then(Action::Clear)
    }

    /// A stage's first plan, marked if it is conclusive.
    #[inline]
    pub(super) fn foreseen(self) -> Self {
        let conclusive = self.is_fresh() && self.op().first(self.source_failed()).is_conclusive;
        Self(self.0 | if conclusive { Self::CONCLUSIVE } else { 0 })
    }

    /// The same stage's next action, to be done here.
    #[inline]
    pub(super) fn then(self, action: Action) -> Self {
        let memory = self.0 & !(Self::ACTION | Self::PLACE | Self::REPORT | Self::CONCLUSIVE);
        Self(memory | (action as i32) << Self::ACTION_SHIFT)
    }

    /// The same action in another place. A stage that is handed to someone is neither fresh nor
    /// behind any more.
    #[inline]
    pub(super) fn at(self, place: Place) -> Self {
        let stays = matches!(place, Place::Here | Place::Inline | Place::Follow);
        let lost = if stays { 0 } else { Self::FRESH | Op::BEHIND };
        Self(self.0 & !(Self::PLACE | lost) | (place as i32) << Self::PLACE_SHIFT)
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

codes! {
    /// Where Java goes after a transition.
    Move {
        /// Nowhere: carry out the plan, which is for the same stage.
        Stay = 0,
        /// The stage is over. Go on with its next sibling.
        Done = 1,
        /// The stage is over. Go on with its dependents, before its siblings.
        Down = 2,
        /// The stage is over. Go on with its target's dependents, before its siblings.
        DownTarget = 3,
        /// Go on with the target's dependents, and then come back to this stage and its stored plan.
        DownTargetAndBack = 4,
        /// Go through the dependents of the promise that the call was about.
        Walk = 5,
        /// Nothing is left for the caller to do for this promise.
        Gone = 6,
        /// As `Gone`, once the caller has stored the stage as its source's last dependent, and as
        /// the next of the last that it saw.
        StoreNext = 7,
        /// As `Gone`, once the caller has stored the stage as its source's last and first.
        StoreFirst = 8,
        /// Nothing has changed: another thread has yet to store a dependent. Wait, and ask again.
        Busy = 9,
        /// Nothing has changed: the stack may be short. Look, and ask again.
        Shallow = 10,
        /// The promise had an outcome already.
        Lost = 11,
        /// The stage would change nothing, so its source stands for it.
        Same = 12,
        /// Nobody has seen the new promise yet, so a resolved one of its result stands for it.
        Resolved = 13,
        /// Likewise, with a failed one.
        Failed = 14,
        /// As `Done`, once the caller has dropped the promise's one dependent, which is over too.
        DropDependent = 15,
        /// Nothing has changed: the source was collapsed. Give it its `Relay`, and ask again.
        Collapsed = 16,
        /// Run only this task's own stage, and leave what follows to the loop that sent it.
        Alone = 17,
    }
}

/// A plan for the same stage, or a move away from it, perhaps with a plan for the next stage.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Verdict(pub i32);

impl Verdict {
    /// The position of the move.
    pub const MOVE_SHIFT: i32 = 24;
    /// The bits of the move.
    pub const MOVE: i32 = 0xff << Self::MOVE_SHIFT;

    /// Beside any move: first of all, store the stage's result as its target's outcome.
    pub const STORE_OUTCOME: i32 = 1 << 30;
    /// Beside a plan or a walk: keep the rest of the verdict in the thread's backlog.
    pub const LATER: i32 = 1 << 29;

    /// Its move.
    #[inline]
    pub fn movement(self) -> Move {
        Move::from_code(self.0 >> Self::MOVE_SHIFT)
    }

    /// The plan that it carries, if any.
    pub fn plan(self) -> Option<Plan> {
        (self.0 & Op::MASK != 0).then_some(Plan(self.0 & !Self::MOVE))
    }
}

impl Move {
    /// This move, with the plan for the stage that it leads to, where that is sure.
    #[inline]
    pub(super) fn with(self, next: Option<Plan>) -> Verdict {
        Verdict((self as i32) << Verdict::MOVE_SHIFT | next.map_or(0, |plan| plan.0))
    }

    /// The end of a promise that nobody has seen yet.
    #[inline]
    pub(super) fn born_with(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Value => Self::Resolved,
            Outcome::Failure => Self::Failed,
        }
    }
}

impl From<Move> for Verdict {
    #[inline]
    fn from(movement: Move) -> Self {
        movement.with(None)
    }
}

impl PartialEq<Move> for Verdict {
    #[inline]
    fn eq(&self, movement: &Move) -> bool {
        self.0 >> Self::MOVE_SHIFT == *movement as i32
    }
}

impl From<Plan> for Verdict {
    #[inline]
    fn from(plan: Plan) -> Self {
        Self(plan.0)
    }
}
