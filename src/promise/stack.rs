//! How much stack a thread has.
//!
//! JNI cannot tell where a stack ends, so Java finds out by recursing, and a [`StackMap`] remembers
//! how deep it got. A thread recurses only when it is deeper than ever. Positions are addresses,
//! and stacks grow downwards on every platform that we build for.

/// A descent goes this many bytes further than it must, to cover calls that begin a little deeper.
const SLACK: usize = 4096;

/// If this many frames have not moved the position, Java's stack is not the native one.
const TRIAL_FRAMES: i32 = 64;

codes! {
    /// An amount of free stack, in KB.
    Room {
        /// Enough for the completion loop's own frames.
        Little = 4,
        /// Enough for the loop, an executor's `execute`, and the start of a thread.
        Enough = 16,
        /// With less, a loop's next step is put off, so that its own code has room to run.
        Ample = 48,
    }
}

impl Room {
    #[inline]
    fn bytes(self) -> usize {
        self as usize * 1024
    }
}

/// A reading of a stack, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Gauge {
    /// What has been used since the thread's callbacks began to nest.
    pub used: usize,
    /// What is left, once the end has been found. Until then the thread has had all it asked for.
    pub left: Option<usize>,
}

impl Gauge {
    #[inline]
    pub(super) fn has(self, kilobytes: usize) -> bool {
        self.left.is_none_or(|left| left >= kilobytes * 1024)
    }
}

/// What is known of one thread's stack.
#[derive(Clone, Copy, Debug)]
pub struct StackMap {
    /// The deepest position from which a native method was called.
    reached: usize,
    /// Where the latest descent began.
    start: usize,
    /// Whether the stack is known to end just below `reached`.
    has_ended: bool,
    /// Where the thread's callbacks last began to nest.
    top: usize,
}

impl StackMap {
    /// That of a new thread.
    pub const UNKNOWN: Self = Self {
        reached: usize::MAX,
        start: 0,
        has_ended: false,
        top: 0,
    };

    /// Whether there is known to be this much room below `position`.
    #[inline]
    pub fn has(&self, position: usize, room: Room) -> bool {
        position.wrapping_sub(room.bytes()) >= self.reached
    }

    /// Notes that a descent for `room` has got to `position`, and tells whether it must go deeper.
    pub fn descend(&mut self, position: usize, room: Room, frames: i32) -> bool {
        if frames == 0 {
            self.start = position;
            self.reached = self.reached.min(position);
            // Less than `Enough` must throw, for which Java has to meet the end again.
            return !(self.has(position, room) || self.has_ended && room == Room::Ample);
        }
        let is_native = frames != TRIAL_FRAMES || position + TRIAL_FRAMES as usize <= self.start;
        self.reached = if is_native {
            self.reached.min(position)
        } else {
            0
        };
        !self.has(self.start.saturating_sub(SLACK), room)
    }

    /// Notes that a descent overflowed the stack.
    pub fn note_end(&mut self) {
        self.has_ended = true;
    }

    /// Notes that the thread's callbacks begin to nest at `position`.
    pub fn note_top(&mut self, position: usize) {
        self.top = position;
    }

    /// Whether a [`Gauge`] at `position` would tell any shortage. If not, Java must explore first.
    #[inline]
    pub fn is_explored(&self, position: usize) -> bool {
        self.has_ended || self.has(position, Room::Ample)
    }

    /// Reads the stack at `position`.
    #[inline]
    pub fn gauge(&self, position: usize) -> Gauge {
        Gauge {
            used: self.top.saturating_sub(position),
            left: self
                .has_ended
                .then(|| position.saturating_sub(self.reached)),
        }
    }
}
