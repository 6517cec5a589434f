//! The native methods that the pool and the timers share. A [`Crew`] says which is meant.

use std::sync::atomic::Ordering;

use jni_sys::{jint, jlong, jobjectArray};

use super::{IS_EXITING, pool, timers};
use crate::runtime::Crew;

const POOL: jint = Crew::Pool as jint;

natives! {
    "next" "(I[Ljava/lang/Object;I)J"
    fn next(jvm, crew: jint, slots: jobjectArray, worker: jint) -> jlong {
        match crew {
            POOL => pool::next(worker as usize).0,
            // SAFETY: Java passes the crew's own slots.
            _ => unsafe { timers::next(jvm, slots, worker as usize).0 },
        }
    }

    "spawnFailed" "(II)J"
    fn spawn_failed(_jvm, crew: jint, worker: jint) -> jlong {
        match crew {
            POOL => pool::spawn_failed(worker as usize).0,
            _ => timers::spawn_failed(worker as usize).0,
        }
    }

    "load" "(I)J"
    fn load(_jvm, crew: jint) -> jlong {
        match crew {
            POOL => pool::load() as jlong,
            _ => timers::load() as jlong,
        }
    }

    /// Closes the pool and the timers, and gives a wake-up for the timers' workers.
    "close" "()J"
    fn close(_jvm) -> jlong {
        IS_EXITING.store(true, Ordering::Relaxed);
        log::info!("the JVM is shutting down: timers fire now, and callers run their own tasks");
        pool::close();
        timers::close().0
    }
}
