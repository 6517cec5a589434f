//! What each operator does with each outcome: two tables, and no side effects.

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
        /// `submit`. It has no source.
        Submit = 21,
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
        /// The result is what the `Success` returns.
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
    }
}

codes! {
    /// What came of an action.
    Report {
        /// It returned an object, true, or void.
        Returned = 0,
        /// It returned null or false.
        Nothing = 1,
        /// It threw, or the executor did that was to run it. What was thrown is now the result.
        Threw = 2,
        /// As `Threw`, with a `RejectedExecutionException`.
        Rejected = 3,
    }
}

impl Report {
    #[inline]
    pub(super) fn is_throw(self) -> bool {
        matches!(self, Self::Threw | Self::Rejected)
    }
}

/// What follows an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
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

/// An operator with the facts about its arguments that change what it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Op(u8);

impl Op {
    /// It has a failure type, and lets other failures pass.
    pub const TYPED: i32 = 1 << 5;
    /// `then` has a success callback.
    pub const HAS_SUCCESS: i32 = 1 << 6;
    /// `then` has a failure callback.
    pub const HAS_FAILURE: i32 = 1 << 7;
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
        Operator::from_code(self.bits() & (Self::TYPED - 1))
    }

    /// Whether the stage can lose interest in its source, and so leave its list.
    #[inline]
    pub fn is_removable(self) -> bool {
        matches!(self.operator(), Operator::Wake | Operator::Timeout)
    }

    #[inline]
    fn has(self, flag: i32) -> bool {
        self.bits() & flag != 0
    }

    /// Whether the stage only listens, so that no promise can carry what it throws.
    #[inline]
    pub(super) fn only_listens(self) -> bool {
        use Operator::*;
        matches!(
            self.operator(),
            OnResolve | OnSuccess | OnFailure | ToCompletionStage | Wake
        )
    }

    /// The first action, once the source has settled.
    #[inline]
    pub(super) fn first(self, failed: bool) -> Action {
        if failed && self.has(Self::TYPED) {
            Action::Match
        } else {
            self.first_untyped(failed)
        }
    }

    #[inline]
    fn first_untyped(self, failed: bool) -> Action {
        use Action::*;
        use Operator::*;
        let callback = |flag, call, or| if self.has(flag) { call } else { or };
        let (on_value, on_failure) = match self.operator() {
            Map | FlatMap => (Apply, Keep),
            Filter => (Test, Keep),
            ThenAccept => (Accept, Keep),
            Then => (
                callback(Self::HAS_SUCCESS, CallSuccess, Clear),
                callback(Self::HAS_FAILURE, CallFailure, Keep),
            ),
            Recover | RecoverWith => (Keep, ApplyToSource),
            FallbackTo => (Keep, TurnToFallback),
            AdoptFallback => (Keep, Restore),
            Adopt | ResolveWith => (Keep, Keep),
            Delay | All | Confirm => (Pass, Pass),
            OnResolve => (Run, Run),
            OnSuccess => (Accept, Pass),
            OnFailure => (Pass, Accept),
            ToCompletionStage => (Complete, CompleteExceptionally),
            Wake => (Unpark, Unpark),
            Timeout => (Disarm, Disarm),
            Submit => (Call, Call),
        };
        if failed { on_failure } else { on_value }
    }

    /// What follows `action`, given what came of it and whether the source had failed.
    #[inline]
    pub(super) fn after(self, action: Action, failed: bool, report: Report) -> Next {
        use Action::*;
        use Operator::*;
        use Outcome::{Failure, Value};
        let operator = self.operator();
        if report.is_throw() {
            return match operator {
                Timeout | All => Next::Forward(Failure),
                _ if !self.only_listens() => Next::Settle(Failure),
                _ if action == Complain => Next::End,
                _ => Next::Do(Complain),
            };
        }
        let something = report == Report::Returned;
        let kept = if failed { Failure } else { Value };
        match (operator, action) {
            (Map, Apply) | (_, Call | Clear) => Next::Settle(Value),
            (_, Match) if something => Next::Do(self.first_untyped(failed)),
            (OnResolve | OnSuccess | OnFailure | ToCompletionStage | Wake, _) => Next::End,
            (Recover, ApplyToSource) if something => Next::Settle(Value),
            (_, Apply | CallSuccess | ApplyToSource) if something => Next::Follow(Adopt),
            (_, Apply | CallSuccess) => Next::Settle(Value),
            (_, ApplyToSource | Match) => Next::Do(Keep),
            (_, Test) if !something => Next::Do(ThrowNoSuchElement),
            (_, TurnToFallback) => Next::Follow(AdoptFallback),
            (Delay, Pass) => Next::Sleep,
            (All, Pass) => Next::Count,
            (Confirm, _) => Next::Do(Clear),
            (_, GatherValues) => Next::Forward(Value),
            (_, GatherFailures) => Next::Forward(Failure),
            (Timeout | ResolveWith, _) => Next::Forward(kept),
            _ => Next::Settle(kept),
        }
    }
}

impl From<Operator> for Op {
    fn from(operator: Operator) -> Self {
        Self(operator as u8)
    }
}
