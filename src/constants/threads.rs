//! What the default threads share with the engine.

use super::{Class, in_folder, variants};
use crate::runtime::{
    ALARM_SLOTS, Crew, KEEP_ALIVE, Kind, MAX_WORKERS, Message, NAP_AFTER_ERROR, Poller,
    SCHEDULER_THREADS, SHUTDOWN_GRACE_SECONDS,
};

pub(super) fn classes() -> Vec<Class> {
    let class = in_folder("threads");
    use Kind::*;
    let kinds = [Accepted, Full, Refused, Run, Spin, Park, Exit];
    let message = [
        variants(&kinds, |kind| kind as i32),
        named!(Message: KIND, WORKER_SHIFT, UNPARK, SPAWN, ROOM, NUMBER_SHIFT),
    ];
    let limits = named!(
        MAX_WORKERS = MAX_WORKERS,
        ALARM_SLOTS = ALARM_SLOTS,
        SCHEDULER_THREADS = SCHEDULER_THREADS,
        KEEP_ALIVE_SECONDS = KEEP_ALIVE / 1_000_000_000,
        NAP_AFTER_ERROR = NAP_AFTER_ERROR,
        SHUTDOWN_GRACE_SECONDS = SHUTDOWN_GRACE_SECONDS,
    );
    let pollers = variants(&Poller::ALL, |poller| poller as i32);
    let crews = variants(&[Crew::Pool, Crew::Timers], |crew| crew as i32);
    vec![
        class("Crew", "src/runtime/workers.rs", &[crews]),
        class("Message", "src/runtime/message.rs", &message),
        class("Poller", "src/runtime/polling.rs", &[pollers]),
        class("ThreadLimits", "src/runtime", &[limits]),
    ]
}
