//! The calling thread's stack.

use std::cell::Cell;

use jni_sys::{jboolean, jint};

use crate::promise::{Gauge, Room, StackMap};

thread_local! {
    /// Has no destructor, so it does not keep the library mapped.
    static MAP: Cell<StackMap> = const { Cell::new(StackMap::UNKNOWN) };
}

/// Roughly the stack pointer.
#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

#[inline]
pub(super) fn has(room: Room) -> bool {
    MAP.get().has(position(), room)
}

/// Reads the stack, as far as it is known.
#[inline]
pub(super) fn gauge() -> Gauge {
    MAP.get().gauge(position())
}

/// Whether [`gauge`] would tell of any shortage.
#[inline]
pub(super) fn is_explored() -> bool {
    MAP.get().is_explored(position())
}

/// Notes that the thread's callbacks begin to nest here.
pub(super) fn note_top() {
    let mut map = MAP.get();
    map.note_top(position());
    MAP.set(map);
}

natives! {
    "mustDescend" "(II)Z"
    fn must_descend(_jvm, room: jint, frames: jint) -> jboolean {
        let mut map = MAP.get();
        let deeper = map.descend(position(), Room::from_code(room), frames);
        MAP.set(map);
        deeper
    }

    "noteStackEnd" "()V"
    fn note_stack_end(_jvm) {
        let mut map = MAP.get();
        map.note_end();
        MAP.set(map);
    }
}
