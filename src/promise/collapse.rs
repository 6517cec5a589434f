//! Keeps an endless loop in constant memory.
//!
//! Each step of `loop() { return next().flatMap(x -> loop()); }` leaves a *follower*: a stage that
//! only waits to take the next step's outcome. A *run* is a line of followers, each the one
//! dependent of the one below it. A long run is cut down to its top, the loop's result, and its
//! *stops*. A stop is the highest follower of a factory that has an executor. The outcome still goes
//! through each of those executors last, so it ends on the thread that it would have.
//!
//! A follower that is cut out is *collapsed*: it is in no list, and its source is the stop or top
//! above it. So nothing keeps it but a client, for whom Java lists a `Relay` there that settles it.
//!
//! 1. Only the thread that is running the stage at the foot of a run cuts it. So none of the run
//!    can settle meanwhile, and no two threads cut the same run.
//! 2. A cut holds the locks of the foot and of the follower, taken in the order of their stripes.
//!    No other transition holds two.
//! 3. Subscribers can come at any time. A follower with a second dependent ends the run.
//! 4. Above a foot that is [behind](super::nesting), so does a follower that is not: it is owed its
//!    executor, and those below it are not.
//!
//! A run's length cannot be kept as it grows: another thread may run a step before the one above it
//! has begun to follow. So it is counted now and then, at random, that no rhythm of loops on one
//! thread can hide one of them.

use super::{Heap, Int, Link, Op, Operator, Plan, State, Venue};

/// Shorter runs stay as they are, so they take every hop that they take on the official JAR.
pub const LONG_RUN: usize = 256;

/// A run is counted about once for this many followers that join it.
const PERIOD: u32 = 127;

/// A loop may make a new factory for each step, so only the highest few stops are kept.
const MOST_STOPS: usize = 4;

/// Where a follower's plan has its *weight*: the followers below it that joined uncounted, because
/// they had no dependent at the time. A recursion over settled sources leaves many of those.
const WEIGHT_SHIFT: u32 = 25;

/// Notes that `stage` is about to follow the pending `source` with the operator `op`, and tells
/// whether its run was cut.
#[inline(never)]
pub(super) fn before_following<H: Heap>(heap: &H, stage: H::Ref, op: Op, source: H::Ref) -> bool {
    let below = heap.int(source, Int::Plan);
    let weight = if Op::of(below).is(Operator::Adopt) {
        PERIOD.min((below as u32 >> WEIGHT_SHIFT) + 1)
    } else {
        0
    };
    let above = head(heap, stage);
    if !above.is(Operator::Adopt) {
        if weight != 0 {
            let unweighted = heap.int(stage, Int::Plan) & ((1 << WEIGHT_SHIFT) - 1);
            heap.set_int(
                stage,
                Int::Plan,
                unweighted | (weight << WEIGHT_SHIFT) as i32,
            );
        }
        return false;
    }
    // What was left over from catching up belongs to the run from now on.
    let has_grown = above.is_behind() && !op.is_behind();
    (has_grown || heap.random() % PERIOD <= weight) && collapse(heap, stage, op, LONG_RUN)
}

/// A follower that stays in its run.
struct Stop<R> {
    follower: R,
    factory: R,
    /// Its place in the run, counted from the foot.
    height: usize,
}

/// Cuts the run above the running stage `foot`, if it has at least `long` followers.
pub fn collapse<H: Heap>(heap: &H, foot: H::Ref, op: Op, long: usize) -> bool {
    let Some(mut top) = sole_follower(heap, foot, op) else {
        return false;
    };
    let mut stops = Vec::new();
    let mut length = 1;
    while let Some(above) = sole_follower(heap, top, op) {
        pass(heap, &mut stops, std::mem::replace(&mut top, above), length);
        length += 1;
    }
    if length < long {
        return false;
    }
    let kept = stops.iter().map(|stop| (stop.follower, stop.height));
    let (mut low, mut low_height) = (foot, 0);
    for (high, height) in kept.chain([(top, length)]) {
        let mut left = height - low_height - 1;
        while left > 0 {
            match cut_some(heap, low, op, high, left) {
                0 => break,
                cut => left -= cut,
            }
        }
        (low, low_height) = (high, height);
    }
    true
}

/// Makes a follower the highest stop so far, or else forgets it.
fn pass<H: Heap>(heap: &H, stops: &mut Vec<Stop<H::Ref>>, follower: H::Ref, height: usize) {
    let has_executor = State(heap.traits(follower)).venue() != Venue::Inline;
    let Some(factory) = has_executor
        .then(|| heap.link(follower, Link::Factory))
        .flatten()
    else {
        return heap.forget(follower);
    };
    let same = stops
        .iter()
        .rposition(|stop| heap.is_same(stop.factory, factory));
    if let Some(index) = same.or((stops.len() == MOST_STOPS).then_some(0)) {
        let passed = stops.remove(index);
        heap.forget(passed.follower);
        heap.forget(passed.factory);
    }
    stops.push(Stop {
        follower,
        factory,
        height,
    });
}

/// Cuts up to `most` followers from the foot of a run, as far as one pair of locks reaches, and
/// tells how many.
fn cut_some<H: Heap>(heap: &H, foot: H::Ref, op: Op, top: H::Ref, most: usize) -> usize {
    let Some(mut follower) = sole_follower(heap, foot, op) else {
        return 0;
    };
    let (one, other) = (heap.stripe(foot), heap.stripe(follower));
    let _lower = heap.lock(one.min(other));
    let _higher = (one != other).then(|| heap.lock(one.max(other)));
    let mut cut = 0;
    // A follower never leaves its list, so if the foot still has only one, it is the same.
    if let Some(same) = stored_sole_follower(heap, foot, op) {
        heap.forget(same);
        while cut < most
            && [one, other].contains(&heap.stripe(follower))
            && let Some(above) = stored_sole_follower(heap, follower, op)
        {
            cut_out(heap, follower, top);
            heap.forget(std::mem::replace(&mut follower, above));
            cut += 1;
        }
    }
    if cut > 0 {
        heap.set_link(follower, Link::Source, Some(foot));
        heap.set_link(foot, Link::First, Some(follower));
        heap.set_link(foot, Link::Last, Some(follower));
        let head = Op::of(heap.int(follower, Int::Plan));
        heap.publish(
            foot,
            State(heap.state(foot).into()).with_head(head).changing(),
        );
    }
    heap.forget(follower);
    cut
}

fn cut_out<H: Heap>(heap: &H, follower: H::Ref, top: H::Ref) {
    heap.set_link(follower, Link::First, None);
    heap.set_link(follower, Link::Last, None);
    heap.set_link(follower, Link::Source, Some(top));
    // A subscriber that saw it as the last of its list must not append to it.
    heap.set_int(follower, Int::Plan, Plan::NOT_LAST);
    heap.publish(follower, State(State::COLLAPSED).changing());
}

/// A promise's dependent, if that is a follower and the only one. Without the lock, this is a guess
/// as to "only", but what it gives does follow the promise.
fn sole_follower<H: Heap>(heap: &H, promise: H::Ref, op: Op) -> Option<H::Ref> {
    let first = heap.link(promise, Link::First)?;
    let plan = heap.int(first, Int::Plan);
    if belongs(Op::of(plan), op) && plan & Plan::NOT_LAST == 0 {
        return Some(first);
    }
    heap.forget(first);
    None
}

/// Likewise, under the lock, and only if Java has stored both ends of the list.
fn stored_sole_follower<H: Heap>(heap: &H, promise: H::Ref, op: Op) -> Option<H::Ref> {
    heap.forget(heap.link(promise, Link::Last)?);
    sole_follower(heap, promise, op)
}

/// Whether a collapsed promise has yet to get its relay. Java notes that in the plan.
pub(super) fn needs_relay<H: Heap>(heap: &H, promise: H::Ref) -> bool {
    !Op::of(heap.int(promise, Int::Plan)).is(Operator::Relay)
}

/// Whether a stage may be part of the run above a foot with the operator `foot`.
fn belongs(stage: Op, foot: Op) -> bool {
    stage.is(Operator::Adopt) && (stage.is_behind() || !foot.is_behind())
}

fn head<H: Heap>(heap: &H, promise: H::Ref) -> Op {
    State(heap.state(promise).into()).head()
}
