//! Remembers how deep on each thread's stack there is known to be room for the completion loop.
//!
//! JNI cannot tell where a stack ends, so Java finds out by recursing. This makes that rare.

use std::cell::Cell;

use jni_sys::{jboolean, jlong};

/// A proof also covers calls that begin this many bytes deeper. `Stack.RESERVE` includes it.
const SLACK: usize = 4096;

thread_local! {
    /// Has no destructor, so it does not keep the library mapped.
    static PROVED: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Roughly the stack pointer. Stacks grow downwards on every platform that we build for.
#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

#[inline]
pub(super) fn has_room() -> bool {
    position() >= PROVED.get()
}

natives! {
    "hasStack" "()Z"
    fn has_stack(_jvm) -> jboolean {
        has_room()
    }

    "stackPosition" "()J"
    fn stack_position(_jvm) -> jlong {
        position() as jlong
    }

    "stackProved" "()V"
    fn stack_proved(_jvm) {
        PROVED.set(position().saturating_sub(SLACK));
    }
}
