//! The native methods that set the default threads and the log up.

use std::ffi::CStr;

use jni_sys::{jboolean, jstring};

use super::{agent, logging};
use crate::jvm::gate::Jvm;
use crate::runtime::{Mode, choose_mode};

/// Copies a string. Gives none for null, or with an `OutOfMemoryError` pending.
///
/// # Safety
///
/// `text` is a live reference to a string, or null.
unsafe fn read(jvm: Jvm, text: jstring) -> Option<String> {
    if text.is_null() {
        return None;
    }
    // SAFETY: the caller vouches for the string. Its characters end in NUL, and are copied before
    // they are released.
    unsafe {
        let characters = jni_call!(jvm, GetStringUTFChars, text, std::ptr::null_mut());
        if characters.is_null() {
            return None;
        }
        let copy = CStr::from_ptr(characters).to_string_lossy().into_owned();
        jni_call!(jvm, ReleaseStringUTFChars, text, characters);
        Some(copy)
    }
}

natives! {
    /// Switches the log, and says whether promises use the engine's threads.
    "configure" "(ZLjava/lang/String;)Z"
    fn configure(jvm, log_is_on: jboolean, executor: jstring) -> jboolean {
        logging::switch(log_is_on);
        log::info!("engine {} is ready", env!("CARGO_PKG_VERSION"));
        // SAFETY: the descriptor makes it a string or null.
        let setting = unsafe { read(jvm, executor) };
        let choice = choose_mode(setting.as_deref(), agent::is_loaded());
        if let Some(warning) = choice.warning {
            logging::keep(log::Level::Warn, warning);
        }
        let whose = match choice.mode {
            Mode::Engine => "the engine's",
            Mode::Jdk => "the JDK's",
        };
        log::info!("promises use {whose} pool and timers, as {}", choice.reason);
        choice.mode == Mode::Engine
    }

    "hasAgent" "()Z"
    fn has_agent(_jvm) -> jboolean {
        agent::is_loaded()
    }
}
