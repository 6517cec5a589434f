//! The native methods of the default timers.

use std::sync::Mutex;

use jni_sys::{jboolean, jint, jlong, jobject, jobjectArray};

use super::{lock, now, store};
use crate::jvm::fields::Field;
use crate::jvm::gate::Jvm;
use crate::runtime::{ALARM_SLOTS, Kind, Message, Nanos, TimerKey, Timers, Wakeup};

/// What keeps an armed `Alarm` alive.
enum Armed {
    /// A slot of Java's array, which costs no JNI call. Java fills and empties it.
    Slot(usize),
    /// A global reference, as there is no limit to those. Whoever takes it from the queue deletes it.
    Global(jobject),
}

// SAFETY: a global reference is valid on every thread.
unsafe impl Send for Armed {}

impl Armed {
    /// Deletes the reference, or gives the slot that is to be emptied.
    fn release(self, jvm: Jvm) -> Option<usize> {
        match self {
            Self::Slot(slot) => return Some(slot),
            // SAFETY: this is the only copy of the reference.
            Self::Global(alarm) => unsafe { jni_call!(jvm, DeleteGlobalRef, alarm) },
        }
        None
    }

    /// Gives the alarm's slot. One that has none is put in the worker's own.
    ///
    /// # Safety
    ///
    /// `slots` is an `Object[]` of `ALARM_SLOTS`.
    unsafe fn into_slot(self, jvm: Jvm, slots: jobjectArray, worker: usize) -> usize {
        if let Self::Global(alarm) = self {
            // SAFETY: the caller vouches for the array, and the reference has not been deleted.
            unsafe { store(jvm, slots, worker, alarm) };
        }
        self.release(jvm).unwrap_or(worker)
    }
}

struct State {
    timers: Timers<Armed>,
    /// Of the alarm that each slot held last. An alarm without a slot has its own in a field.
    deadlines: [Nanos; ALARM_SLOTS],
}

static STATE: Mutex<State> = Mutex::new(State {
    timers: Timers::new(),
    deadlines: [0; ALARM_SLOTS],
});

pub(super) fn reset() {
    lock(&STATE).timers = Timers::new();
}

/// # Safety
///
/// `slots` is an `Object[]` of `ALARM_SLOTS`.
pub(super) unsafe fn next(jvm: Jvm, slots: jobjectArray, worker: usize) -> Message {
    let command = lock(&STATE).timers.next(worker, now());
    // SAFETY: the caller vouches for the array.
    Message::from(command.map(|task| unsafe { task.into_slot(jvm, slots, worker) }))
}

pub(super) fn spawn_failed(worker: usize) -> Message {
    lock(&STATE).timers.spawn_failed(worker);
    Message::from(Wakeup::None)
}

pub(super) fn load() -> usize {
    lock(&STATE).timers.load()
}

pub(super) fn close() -> Message {
    Message::from(lock(&STATE).timers.close())
}

natives! {
    /// Gives the timer's serial number. A slot below zero means that Java had none free.
    "timerArm" "(Lorg/osgi/util/promise/Alarm;IJ)J"
    fn timer_arm(jvm, alarm: jobject, slot: jint, nanos: jlong) -> jlong {
        let slot = usize::try_from(slot).ok();
        // SAFETY: the alarm is an argument.
        let global = || Armed::Global(unsafe { jni_call!(jvm, NewGlobalRef, alarm) });
        let task = slot.map_or_else(global, Armed::Slot);
        if matches!(task, Armed::Global(alarm) if alarm.is_null()) {
            jvm.throw(c"java/lang/OutOfMemoryError", "no room for another timer");
            return 0;
        }
        let now = now();
        let mut state = lock(&STATE);
        match state.timers.arm(now, nanos, task) {
            Ok((key, wakeup)) => {
                match slot {
                    Some(slot) => state.deadlines[slot] = key.deadline,
                    // SAFETY: the descriptor gives the alarm's class, which has this long field.
                    None => unsafe {
                        jni_call!(jvm, SetLongField, alarm, Field::Deadline.id(), key.deadline as jlong)
                    },
                }
                Message::new(Kind::Accepted, wakeup, key.serial).0
            }
            Err(task) => {
                task.release(jvm);
                Message::new(Kind::Refused, Wakeup::None, 0).0
            }
        }
    }

    /// Gives the slot that Java is to empty, if any. The serial number keeps a late call from
    /// cancelling the slot's next alarm.
    "timerCancel" "(Lorg/osgi/util/promise/Alarm;IJ)J"
    fn timer_cancel(jvm, alarm: jobject, slot: jint, serial: jlong) -> jlong {
        let (task, wakeup) = {
            let mut state = lock(&STATE);
            let deadline = match usize::try_from(slot) {
                Ok(slot) => state.deadlines[slot],
                // SAFETY: the descriptor gives the alarm's class, which has this long field.
                Err(_) => unsafe { jni_call!(jvm, GetLongField, alarm, Field::Deadline.id()) as Nanos },
            };
            state.timers.cancel(TimerKey { deadline, serial: serial as u64 })
        };
        match task.and_then(|task| task.release(jvm)) {
            Some(slot) => Message::new(Kind::Accepted, wakeup, slot as u64).0,
            None => Message::new(Kind::Refused, wakeup, 0).0,
        }
    }

    "timerShutdown" "(Z)V"
    fn timer_shutdown(_jvm, drops_waiting: jboolean) {
        lock(&STATE).timers.shut_down(drops_waiting);
    }
}
