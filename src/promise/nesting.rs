//! How deep callbacks may nest, and what becomes of those that would nest deeper.
//!
//! A callback on a settled promise runs inside the call that adds it, so a loop over settled
//! promises is a recursion. Near the end of the stack such a callback is *put off*: it goes into
//! its thread's *backlog*, and the call returns a pending promise. The same thread *catches up*,
//! which is to do the work in its backlog, when a call with plenty of room is about to return, or
//! when a client looks at a pending promise.
//!
//! Had there been room, a put-off stage would have settled at once, and so would each stage that
//! was chained to it meanwhile. All of these are [*behind*](Op::BEHIND), and go through no executor.

use super::dependents::locked;
use super::{Action, Gauge, Heap, Move, Op, Operator, Place, Plan, Room, State, Venue, Verdict};

/// Beneath fewer callbacks than this, nothing is put off: a thread with little room is then more
/// likely small than in a loop. Java does not ask.
pub const LOOP_DEPTH: i32 = 8;

/// How deep tasks may nest under an executor that runs them at once.
const MAX_NESTED_TASKS: i32 = 16;

/// Nesting is bounded by a count too, since a virtual thread moves its frames to the heap whenever
/// it blocks. The least bound is above the 13,116 levels of `flatMap` that the official JAR gets
/// into 1 MB when fully compiled, and its frames fit in 32 MB even when interpreted. A stack that
/// is really in use, with this many bytes a level, raises it.
const LEAST_BOUND: usize = 13_312;
const GREATEST_BOUND: usize = 262_144;
const SMALLEST_LEVEL: usize = 32;

/// A call beneath more callbacks than this does not have plenty of room.
const PLENTIFUL_DEPTH: i32 = 8_192;

/// The count of a thread's callbacks, which Java keeps, and what else bears on them.
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    /// How many calls of ours are running callbacks.
    pub depth: i32,
    /// The depth of the innermost call that is catching up before it returns, or zero.
    pub floor: i32,
    /// Whether the JVM is shutting down. Timers then fire at once, so a loop of retries could end
    /// only by overflowing its stack, and nothing is put off.
    pub is_exiting: bool,
}

codes! {
    /// What is in a thread's backlog, and who has lately found no room to catch up.
    ///
    /// A refusal stands until the work is done. Otherwise a loop whose steps each look at the next
    /// would be tried again at every level, as its stack unwinds.
    Arrears {
        /// Nothing. As an answer: do the next piece of work.
        None = 0,
        /// Work.
        Some = 1,
        /// Work, which making a stage does not catch up on.
        NotForDeriving = 2,
        /// Nor does adding a listener.
        NotForListening = 3,
        /// Nor does `isDone`.
        NotForReading = 4,
    }
}

codes! {
    /// Why a thread might catch up, where that is not a new stage's operator.
    Occasion {
        /// A call that ran callbacks is about to return.
        Return = 0,
        /// A client asks whether a promise is done.
        Read = 0x100,
    }
}

/// What a piece of work wants in order to be done now.
#[derive(Clone, Copy)]
struct Leeway {
    /// Free stack.
    kilobytes: usize,
    /// To be fewer levels than this above the floor. So once a loop has filled the stack, its steps
    /// nest only a little, and keep the rest for their own code.
    levels: i32,
}

impl Leeway {
    // A loop's step gives way first, so that whatever else the steps do still happens at once.
    const STEP: Self = Self::new(Room::Ample as usize, 16);
    const DERIVING: Self = Self::new(42, 24);
    const LISTENING: Self = Self::new(36, 32);
    const CALLBACK: Self = Self::new(28, 48);
    const READING: Self = Self::new(22, 64);

    const fn new(kilobytes: usize, levels: i32) -> Self {
        Self { kilobytes, levels }
    }

    fn to_run(op: Op) -> Self {
        match op.operator() {
            Operator::FlatMap | Operator::Then | Operator::RecoverWith => Self::STEP,
            _ => Self::CALLBACK,
        }
    }

    fn is_there(self, stack: Gauge, nesting: Nesting) -> bool {
        let Nesting { depth, floor, .. } = nesting;
        let within_count = if floor > 0 {
            depth - floor < self.levels
        } else {
            let bound = (stack.used / SMALLEST_LEVEL).clamp(LEAST_BOUND, GREATEST_BOUND);
            depth - self.levels < bound as i32
        };
        nesting.is_exiting || within_count && stack.has(self.kilobytes)
    }
}

/// Gives a verdict that would run callbacks back as it is, or else with [`Verdict::LATER`], to be
/// kept in the backlog. `subject` is the promise that it is about.
///
/// Of walks, only those of the inline executor are put off. Any other is owed its tasks at once.
pub fn admit<H: Heap>(
    heap: &H,
    subject: H::Ref,
    seen: State,
    verdict: Verdict,
    stack: Gauge,
    nesting: Nesting,
) -> Verdict {
    let plan = verdict.plan();
    let op = plan.map_or(seen.head(), Plan::op);
    if Leeway::to_run(op).is_there(stack, nesting) {
        return verdict;
    }
    let later = match (verdict.movement(), plan) {
        (Move::Stay, Some(plan)) if stays_on_thread(plan) && runs_callbacks(plan) => {
            plan.put_off().into()
        }
        (Move::Walk, _) if seen.venue() == Venue::Inline => {
            locked(heap, subject, seen, |list| {
                heap.publish(subject, list.state.caught_up(true).changing());
            });
            Move::Walk.with(plan.map(Plan::behind))
        }
        _ => return verdict,
    };
    Verdict(later.0 | Verdict::LATER)
}

/// Admits a task that its executor runs at once, above `tasks` others that it ran so.
///
/// The verdict is the plan, `Alone`, or a plan for [`Verdict::LATER`]. That one goes to the executor
/// again, which may wrap its tasks in a lock or a context, and is not put off a second time.
pub fn admit_task(plan: Plan, tasks: i32, stack: Gauge, nesting: Nesting) -> Verdict {
    let may_run = nesting.depth < LOOP_DEPTH || Leeway::to_run(plan.op()).is_there(stack, nesting);
    if !may_run && runs_callbacks(plan) && !plan.op().is_behind() {
        Verdict(plan.at(Place::Executor).put_off().0 | Verdict::LATER)
    } else if tasks >= MAX_NESTED_TASKS || !stack.has(Room::Ample as usize) {
        Move::Alone.into()
    } else {
        plan.into()
    }
}

/// Gives `None` if the thread is to do the next piece of its backlog, and else its new arrears.
/// `occasion` is an [`Occasion`], or the [`Op`] of a stage that is about to wait on a promise.
pub fn catch_up(occasion: i32, arrears: Arrears, stack: Gauge, nesting: Nesting) -> Arrears {
    let operator = Op::of(occasion).operator();
    let (leeway, refusal) = if occasion == Occasion::Return as i32 {
        let is_due = nesting.depth <= 1 || has_plenty(stack, nesting);
        return if is_due { Arrears::None } else { arrears };
    } else if occasion == Occasion::Read as i32 {
        (Leeway::READING, Arrears::NotForReading)
    } else if operator == Operator::Wake {
        // Better to overflow the stack than to wait for ever.
        return Arrears::None;
    } else if operator.only_listens() {
        (Leeway::LISTENING, Arrears::NotForListening)
    } else {
        (Leeway::DERIVING, Arrears::NotForDeriving)
    };
    if arrears as i32 >= refusal as i32 {
        arrears
    } else if leeway.is_there(stack, nesting) {
        Arrears::None
    } else {
        refusal
    }
}

/// Whether three quarters are left of the stack that the thread had when its callbacks began to nest.
fn has_plenty(stack: Gauge, nesting: Nesting) -> bool {
    let is_mostly_free = stack.left.is_none_or(|left| left / 3 >= stack.used);
    is_mostly_free && stack.has(Room::Ample as usize) && nesting.depth <= PLENTIFUL_DEPTH
}

fn stays_on_thread(plan: Plan) -> bool {
    matches!(plan.place(), Place::Here | Place::Inline)
}

fn runs_callbacks(plan: Plan) -> bool {
    use Action::*;
    match plan.op().operator() {
        Operator::ResolveWith => true,
        Operator::Mirror => false,
        _ => matches!(
            plan.action(),
            Apply
                | ApplyToSource
                | Compose
                | ComposeWithSource
                | Test
                | Accept
                | CallSuccess
                | CallFailure
                | Call
                | Run
                | Match
        ),
    }
}
