//! Keeps the engine's log records until Java fetches them for `java.util.logging`, whose handlers
//! are user code and so must not run under a native frame.

use std::collections::VecDeque;
use std::fmt::Display;

use jni::strings::JNIString;
use jni_sys::jstring;
use log::{Level, LevelFilter, Log, Metadata, Record};
use parking_lot::Mutex;

/// Beyond this many unfetched records, the oldest are dropped.
const CAPACITY: usize = 256;

struct Buffer(Mutex<VecDeque<String>>);

static BUFFER: Buffer = Buffer(Mutex::new(VecDeque::new()));

impl Log for Buffer {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("ironvow")
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            keep(record.level(), record.args());
        }
    }

    fn flush(&self) {}
}

/// Keeps a record whether or not the log is on.
pub(super) fn keep(level: Level, text: impl Display) {
    let level = match level {
        Level::Error => "SEVERE",
        Level::Warn => "WARNING",
        Level::Info => "INFO",
        Level::Debug | Level::Trace => "FINE",
    };
    let line = format!("{level} {text}");
    let mut lines = BUFFER.0.lock();
    if lines.len() == CAPACITY {
        lines.pop_front();
    }
    lines.push_back(line);
}

pub(super) fn switch(on: bool) {
    // This fails only where an earlier class loader has set the same logger.
    let _ = log::set_logger(&BUFFER);
    log::set_max_level(if on {
        LevelFilter::Debug
    } else {
        LevelFilter::Off
    });
}

natives! {
    /// The oldest record, as Java's name for its level, a space and its text; or null.
    "nextLogRecord" "()Ljava/lang/String;"
    fn next_log_record(jvm) -> jstring {
        let line = BUFFER.0.lock().pop_front().map(JNIString::from);
        line.map_or_else(jstring::default, |line| {
            // SAFETY: the text is modified UTF-8 that ends in NUL, and outlives the call.
            unsafe { jni_call!(jvm, NewStringUTF, line.as_ptr()) }
        })
    }
}
