//! What each operator does with each outcome: two rules, and no side effects.
//!
//! The compiler turns each rule into a table, since a look-up is quicker than a chain of jumps.

use super::Outcome;

codes! {
    /// What a stage is for. Most are the `Promise` method of that name.
    Operator {
        /// `map`.
        Map = 1,
        /// `flatMap`.
        FlatMap = 2,
        /// `filter`.
        Filter = 3,
        /// `thenAccept`.
        ThenAccept = 4,
        /// `then`.
        Then = 5,
        /// `recover`.
        Recover = 6,
        /// `recoverWith`.
        RecoverWith = 7,
        /// `fallbackTo`.
        FallbackTo = 8,
        /// `delay`.
        Delay = 9,
        /// `onResolve`.
        OnResolve = 10,
        /// `onSuccess`.
        OnSuccess = 11,
        /// `onFailure`.
        OnFailure = 12,
        /// `toCompletionStage`.
        ToCompletionStage = 13,
        /// Wakes a thread that waits in `getValue` or `getFailure`.
        Wake = 14,
        /// Races a timer to settle the promise that `timeout` returned.
        Timeout = 15,
        /// One input of `all`.
        All = 16,
        /// Settles a `Deferred`, and then itself with whether it could.
        ResolveWith = 17,
        /// The second half of `ResolveWith`, after the `Deferred`'s own dependents.
        Confirm = 18,
        /// Takes its source's outcome: `resolvedWith`, or a promise that a callback returned.
        Adopt = 19,
        /// The second half of `FallbackTo`, with the fallback as its source.
        AdoptFallback = 20,
        /// `submit`. Its source is a resolved promise of the factory.
        Submit = 21,
        /// `onResolve` with a callback of our own, which has come back through a proxy.
        Mirror = 22,
        /// The timer's side of a `timeout`, where the scheduler would not take it.
        Expire = 23,
        /// Settles a promise that was collapsed out of a loop, with the loop's result.
        Relay = 24,
        /// One input of a large `all`. Only the last to settle goes through an executor.
        AllOfMany = 25,
    }
}

codes! {
    /// One thing that Java does for a stage. "The result" is the stage's own outcome field.
    Action {
        /// Nothing.
        Pass = 0,
        /// The result is the source's outcome.
        Keep = 1,
        /// The result is null.
        Clear = 2,
        /// The result is the function of the source's value.
        Apply = 3,
        /// The result is the function of the source itself.
        ApplyToSource = 4,
        /// Keep, and ask the predicate.
        Test = 5,
        /// Keep, and call the consumer.
        Accept = 6,
        /// Call the `Success`, and unwrap the promise that it returns; see [`Report::Pending`].
        CallSuccess = 7,
        /// Keep, and call the `Failure`.
        CallFailure = 8,
        /// The result is what the `Callable` returns.
        Call = 9,
        /// Call the `Runnable`.
        Run = 10,
        /// Ask whether the failure is of the wanted type.
        Match = 11,
        /// The result is the fallback promise; set the failure aside.
        TurnToFallback = 12,
        /// The result is the failure that was set aside.
        Restore = 13,
        /// Throw `NoSuchElementException`.
        ThrowNoSuchElement = 14,
        /// Throw `IllegalStateException`.
        ThrowAlreadyResolved = 15,
        /// Complete the future with the value.
        Complete = 16,
        /// Complete the future with the failure.
        CompleteExceptionally = 17,
        /// Unpark the thread.
        Unpark = 18,
        /// Keep, and cancel the timer.
        Disarm = 19,
        /// The result is the list of the inputs' values.
        GatherValues = 20,
        /// The result is an exception that lists the failed inputs.
        GatherFailures = 21,
        /// Give the result to the thread's uncaught-exception handler.
        Complain = 22,
        /// As `Apply`, and unwrap the promise that it returns.
        Compose = 23,
        /// As `ApplyToSource`, and unwrap the promise that it returns.
        ComposeWithSource = 24,
        /// Take the source's side of the `timeout` out of the source's list.
        Withdraw = 25,
        /// The result is the `TimeoutException`.
        TimeOut = 26,
    }
}

codes! {
    /// What came of an action.
    Report {
        /// It returned an object, true, or void; or a resolved promise, whose value is the result.
        Returned = 0,
        /// It returned null or false.
        Nothing = 1,
        /// It threw, or the executor did that was to run it. What was thrown is now the result.
        Threw = 2,
        /// As `Threw`, with a `RejectedExecutionException`.
        Rejected = 3,
        /// It returned a failed promise, whose failure is the result.
        Failed = 4,
        /// It returned a promise that is pending or somebody else's, which is the result.
        Pending = 5,
    }
}

impl Report {
    #[inline]
    pub(super) const fn is_throw(self) -> bool {
        matches!(self, Self::Threw | Self::Rejected)
    }
}

/// What follows an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    /// The failure is of the wanted type: begin again, without the type.
    Begin,
    /// Another action.
    Do(Action),
    /// The result is a promise: wait on that, as this operator.
    Follow(Operator),
    /// Keep the source's outcome when the stage's timer fires.
    Sleep,
    /// The result is the stage's outcome.
    Settle(Outcome),
    /// The result is the target's outcome, unless that has one.
    Forward(Outcome),
    /// Count this input off the target.
    Count,
    /// The stage has no outcome of its own, and is over.
    End,
}

/// How a stage begins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    pub action: Action,
    /// If the action reports `Returned` or `Nothing`, the stage is over. Its value is then the
    /// action's result, unless it only listens.
    pub is_conclusive: bool,
}

/// An operator with the facts about its arguments that change what it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Op(u8);

impl Op {
    /// The bits of the [`Operator`].
    pub const OPERATOR: i32 = 0b1_1111;
    /// It has a failure type, and lets other failures pass.
    pub const TYPED: i32 = 1 << 5;
    /// `then`, which takes no type, has a success callback.
    pub const HAS_SUCCESS: i32 = Self::TYPED;
    /// `then` has a failure callback.
    pub const HAS_FAILURE: i32 = 1 << 6;
    /// The stage was [put off](super::nesting), or waits only because other work was.
    pub const BEHIND: i32 = 1 << 7;
    /// The bits of a word that hold an `Op`. No `Op` is zero.
    pub const MASK: i32 = 0xff;

    /// The `Op` in the low bits of a word.
    #[inline]
    pub fn of(word: i32) -> Self {
        Self(word as u8)
    }

    /// Its bits.
    #[inline]
    pub fn bits(self) -> i32 {
        i32::from(self.0)
    }

    /// Its operator.
    #[inline]
    pub fn operator(self) -> Operator {
        Operator::from_code(self.bits() & Self::OPERATOR)
    }

    /// Whether it has this operator.
    #[inline]
    pub fn is(self, operator: Operator) -> bool {
        self.bits() & Self::OPERATOR == operator as i32
    }

    /// Whether it has [`Self::BEHIND`].
    #[inline]
    pub fn is_behind(self) -> bool {
        self.bits() & Self::BEHIND != 0
    }

    /// The same, with or without [`Self::BEHIND`].
    #[inline]
    pub(super) fn behind_if(self, is_behind: bool) -> Self {
        Self::of(self.bits() & !Self::BEHIND | if is_behind { Self::BEHIND } else { 0 })
    }

    /// Whether the stage can lose interest in its source, and so leave its list.
    #[inline]
    pub fn is_removable(self) -> bool {
        self.is(Operator::Wake) || self.is(Operator::Timeout)
    }

    /// Whether the stage goes ahead of its source's other dependents, and through no executor. A
    /// callback may block until a waiter has moved on, or until an earlier step has settled.
    #[inline]
    pub(super) fn is_urgent(self) -> bool {
        self.is(Operator::Wake) || self.is(Operator::Relay)
    }

    /// The same, for failures of any type.
    pub(super) fn untyped(self) -> Self {
        Self::of(self.bits() & !Self::TYPED)
    }

    /// How the stage begins, once the source has settled.
    #[inline]
    pub(super) fn first(self, failed: bool) -> Opening {
        let row = opening_row(self.bits() & !Self::BEHIND, failed);
        FIRST.get(row).copied().unwrap_or(IDLE)
    }

    /// What follows `action`, given what came of it and whether the source had failed.
    #[inline]
    pub(super) fn after(self, action: Action, failed: bool, report: Report) -> Next {
        let row = ending_row(self.operator(), action, report, failed);
        AFTER.get(row).copied().unwrap_or(Next::End)
    }
}

impl Operator {
    /// Whether the stage only listens, so that no promise can carry what it throws.
    #[inline]
    pub(super) const fn only_listens(self) -> bool {
        use Operator::*;
        matches!(
            self,
            OnResolve | OnSuccess | OnFailure | ToCompletionStage | Wake | Mirror
        )
    }

    /// The first action for a value, and for a failure.
    const fn first(self, flags: i32) -> (Action, Action) {
        use Action::*;
        use Operator::*;
        let (on_value, on_failure) = match self {
            Map => (Apply, Keep),
            FlatMap => (Compose, Keep),
            Filter => (Test, Keep),
            ThenAccept => (Accept, Keep),
            Then => (
                if flags & Op::HAS_SUCCESS != 0 {
                    CallSuccess
                } else {
                    Clear
                },
                if flags & Op::HAS_FAILURE != 0 {
                    CallFailure
                } else {
                    Keep
                },
            ),
            Recover => (Keep, ApplyToSource),
            RecoverWith => (Keep, ComposeWithSource),
            FallbackTo => (Keep, TurnToFallback),
            AdoptFallback => (Keep, Restore),
            Adopt | ResolveWith | Relay => (Keep, Keep),
            Delay | All | AllOfMany => (Pass, Pass),
            Confirm => (Clear, Clear),
            OnResolve | Mirror => (Run, Run),
            OnSuccess => (Accept, Pass),
            OnFailure => (Pass, Accept),
            ToCompletionStage => (Complete, CompleteExceptionally),
            Wake => (Unpark, Unpark),
            Timeout => (Disarm, Disarm),
            Expire => (TimeOut, TimeOut),
            Submit => (Call, Call),
        };
        (
            on_value,
            if flags & Op::TYPED != 0 && !matches!(self, Then) {
                Match
            } else {
                on_failure
            },
        )
    }

    const fn opening(self, action: Action, kept: Outcome) -> Opening {
        let endings = (
            self.after(action, Report::Returned, kept),
            self.after(action, Report::Nothing, kept),
        );
        let is_conclusive = matches!(
            endings,
            (Next::Settle(Outcome::Value), Next::Settle(Outcome::Value)) | (Next::End, Next::End)
        );
        Opening {
            action,
            is_conclusive,
        }
    }

    /// What follows an action, where `kept` is the source's outcome.
    const fn after(self, action: Action, report: Report, kept: Outcome) -> Next {
        use Action::*;
        use Operator::*;
        use Outcome::{Failure, Value};
        if report.is_throw() {
            return match (self, action) {
                (_, Complain) => Next::End,
                (Expire, TimeOut) => Next::Do(Withdraw),
                (Timeout | Expire | All | AllOfMany | Relay, _) => Next::Forward(Failure),
                _ if self.only_listens() => Next::Do(Complain),
                _ => Next::Settle(Failure),
            };
        }
        let something = matches!(report, Report::Returned);
        match (self, action) {
            (_, Complain) => Next::End,
            (_, Match) if something => Next::Begin,
            _ if self.only_listens() => Next::End,
            _ if matches!(report, Report::Pending) => Next::Follow(Adopt),
            _ if matches!(report, Report::Failed) => Next::Settle(Failure),
            (_, Apply | Compose | CallSuccess | Call | Clear) => Next::Settle(Value),
            (_, ApplyToSource | ComposeWithSource) if something => Next::Settle(Value),
            (_, ApplyToSource | ComposeWithSource | Match) => Next::Do(Keep),
            (_, Test) if !something => Next::Do(ThrowNoSuchElement),
            (_, TurnToFallback) => Next::Follow(AdoptFallback),
            (Delay, Pass) => Next::Sleep,
            (All | AllOfMany, Pass) => Next::Count,
            (_, GatherValues) => Next::Forward(Value),
            (_, TimeOut) => Next::Do(Withdraw),
            (_, GatherFailures | Withdraw) => Next::Forward(Failure),
            (Timeout | ResolveWith | Relay, _) => Next::Forward(kept),
            _ => Next::Settle(kept),
        }
    }
}

/// A `for` loop that may run at compile time.
macro_rules! each {
    ($item:ident in $items:expr => $body:expr) => {{
        let mut rest: &[_] = $items;
        while let &[$item, ref others @ ..] = rest {
            $body;
            rest = others;
        }
    }};
}

/// What the rows of [`FIRST`] hold that no operator has.
const IDLE: Opening = Opening {
    action: Action::Pass,
    is_conclusive: false,
};

const fn opening_row(op: i32, failed: bool) -> usize {
    op as usize * 2 + failed as usize
}

#[expect(clippy::indexing_slicing, reason = "a wrong index stops the compiler")]
static FIRST: [Opening; opening_row(Op::BEHIND, false)] = {
    let mut table = [IDLE; opening_row(Op::BEHIND, false)];
    each!(operator in Operator::ALL => each!(flags in &[0, 1, 2, 3] => {
        let flags = flags * Op::TYPED;
        let (on_value, on_failure) = operator.first(flags);
        let op = operator as i32 | flags;
        table[opening_row(op, false)] = operator.opening(on_value, Outcome::Value);
        table[opening_row(op, true)] = operator.opening(on_failure, Outcome::Failure);
    }));
    table
};

const fn ending_row(operator: Operator, action: Action, report: Report, failed: bool) -> usize {
    let row = operator as usize * Action::ALL.len() + action as usize;
    (row * Report::ALL.len() + report as usize) * 2 + failed as usize
}

const ENDINGS: usize = (Operator::ALL.len() + 1) * Action::ALL.len() * Report::ALL.len() * 2;

#[expect(clippy::indexing_slicing, reason = "a wrong index stops the compiler")]
static AFTER: [Next; ENDINGS] = {
    let mut table = [Next::End; ENDINGS];
    each!(operator in Operator::ALL => each!(action in Action::ALL => each!(report in Report::ALL => {
        table[ending_row(operator, action, report, false)] =
            operator.after(action, report, Outcome::Value);
        table[ending_row(operator, action, report, true)] =
            operator.after(action, report, Outcome::Failure);
    })));
    table
};

impl From<Operator> for Op {
    fn from(operator: Operator) -> Self {
        Self(operator as u8)
    }
}
