//! Whose threads run the promises of the default executor and scheduler.
//!
//! A tracing agent carries a request's context from thread to thread by instrumenting the JDK's
//! pools, and knows nothing of ours. Nothing tells such an agent from another, so any agent counts.

/// Whose pool and timers promises use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The engine's, which are faster.
    Engine,
    /// The JDK's, with a task for each stage.
    Jdk,
}

/// A mode, with what to tell the user about it.
#[derive(Debug, PartialEq, Eq)]
pub struct Choice {
    /// What was chosen.
    pub mode: Mode,
    /// Why.
    pub reason: &'static str,
    /// A complaint about the setting.
    pub warning: Option<String>,
}

/// Chooses by the value of `ironvow.executor`, if that is set and valid, and else by the agent.
pub fn choose_mode(setting: Option<&str>, has_agent: bool) -> Choice {
    let (mode, reason) = match setting {
        Some("engine") => (Mode::Engine, "ironvow.executor is engine"),
        Some("jdk") => (Mode::Jdk, "ironvow.executor is jdk"),
        _ if has_agent => (Mode::Jdk, "the JVM has a Java agent"),
        _ => (Mode::Engine, "the JVM has no Java agent"),
    };
    let warning = setting
        .filter(|value| !matches!(*value, "engine" | "jdk"))
        .map(|value| format!("ironvow.executor must be jdk or engine, so \"{value}\" is ignored"));
    Choice {
        mode,
        reason,
        warning,
    }
}
