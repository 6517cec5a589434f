//! The phrases of the reports. Every string that comes from outside goes through [`escape`].

use super::stack::Frame;
use super::suspect::Clue;
use super::{CAP, Graph, Millis, Node, Phase};

pub(super) const FOREIGN: &str = "a foreign promise";

pub(super) const CYCLE: &str = "each waits on the one above, and the first on the last";

/// Makes text safe within one line: nothing gets through that breaks a line, controls a terminal,
/// or turns the direction of what follows.
pub(super) fn escape(text: &str) -> String {
    let mut safe = String::new();
    for letter in text.chars() {
        if letter.is_control()
            || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            safe.extend(letter.escape_default());
        } else {
            safe.push(letter);
        }
    }
    safe
}

/// A thread by its name, which cannot close its own quotes.
pub(super) fn thread(node: &Node<'_>) -> String {
    format!("thread \"{}\"", escape(node.name).replace('"', "\\\""))
}

/// A class's name, less the numbers that the JVM gives to a lambda.
pub(super) fn class(name: &str) -> &str {
    const LAMBDA: &str = "$$Lambda";
    name.find(LAMBDA)
        .map_or(name, |at| &name[..at + LAMBDA.len()])
}

pub(super) fn span(millis: Millis) -> String {
    match millis.max(0) {
        short @ ..10_000 => format!("{}.{} s", short / 1000, short % 1000 / 100),
        medium @ ..600_000 => format!("{} s", medium / 1000),
        long => format!("{} min", long / 60_000),
    }
}

/// A headline's number in brackets, unless it is one.
pub(super) fn count(number: usize, what: &str) -> String {
    match number {
        1 => String::new(),
        _ => format!(" ({number} {what})"),
    }
}

/// A frame in the form that IDEs turn into a link.
pub(super) fn frame(frame: &Frame<'_>) -> String {
    let Frame { class, method, .. } = frame;
    escape(&match (frame.file, frame.line) {
        ("", _) => format!("{class}.{method}(Unknown Source)"),
        (file, ..=0) => format!("{class}.{method}({file})"),
        (file, line) => format!("{class}.{method}({file}:{line})"),
    })
}

/// The operator that made a node, and the line that called it.
pub(super) fn call(node: &Node<'_>) -> String {
    if node.operator == FOREIGN {
        // It was made wherever a callback had just returned, which is no line of the user's.
        return format!("{FOREIGN}, {}", escape(node.name));
    }
    let operator = match node.stack.operator().unwrap_or(node.operator) {
        "<init>" | "deferred" => "Deferred",
        other => other,
    };
    match node.stack.place() {
        Some(place) => format!("{} at {}", escape(operator), frame(&place)),
        None => escape(operator),
    }
}

pub(super) fn in_bundle(text: String, node: &Node<'_>) -> String {
    match node.bundle {
        "" => text,
        bundle => format!("{text} [{}]", escape(bundle)),
    }
}

pub(super) fn line(node: &Node<'_>) -> String {
    let (age, wait) = (span(node.age), node.stack.operator().unwrap_or("a wait"));
    let inside = match node.stack.is_in_callback() {
        true => ", inside a callback",
        false => "",
    };
    match (node.phase, node.is_traced()) {
        (Phase::Busy, _) => thread(node),
        (Phase::Blocked, true) => format!("{}, {age} in {}{inside}", thread(node), escape(wait)),
        (Phase::Blocked, false) => format!("{}, in {}{inside}", thread(node), escape(wait)),
        (_, true) => format!("{}, {age} old", in_bundle(call(node), node)),
        (_, false) => call(node),
    }
}

/// Why the root of a path does not settle.
pub(super) fn cause(graph: &Graph<'_>, root: usize) -> String {
    let node = &graph.nodes()[root];
    let still = span(node.still);
    match node.phase {
        _ if !graph.needs(root).is_empty() => "it waits on a cycle".to_owned(),
        _ if node.is(Node::BLIND) => "it waits on more promises than could be followed".to_owned(),
        Phase::Racing => "a Deferred follows several promises, and one is on its way".to_owned(),
        Phase::Unresolved if node.is(Node::DROPPED) => {
            "it was collected unresolved, so this can never settle".to_owned()
        }
        Phase::Unresolved => "nobody has resolved the Deferred".to_owned(),
        Phase::Foreign => "a foreign promise has not called back".to_owned(),
        Phase::Queued => format!("an executor has not run the task for {still}"),
        Phase::Busy => format!(
            "a callback has been running for {still} on {}",
            thread(node)
        ),
        Phase::Blocked => "its promise has just settled".to_owned(),
        Phase::Timer if !node.is_traced() => "a timer has not fired yet".to_owned(),
        Phase::Timer if node.still < 0 => format!("a timer is due in {}", span(-node.still)),
        Phase::Timer => format!("a scheduler has not run a timer that was due {still} ago"),
        _ if !node.is_traced() => "a callback is running, or has yet to get a thread".to_owned(),
        _ => "an earlier callback or an executor holds a stage up".to_owned(),
    }
}

pub(super) fn likely_cause(node: &Node<'_>, clue: &Clue<'_>) -> String {
    let reason = match clue {
        Clue::InsideMaker(call) => format!(
            "inside {}, of the class that makes these Deferreds",
            escape(&format!("{}.{}", call.class, call.method))
        ),
        Clue::InsideCallback => "inside a callback, and so keeps its executor busy".to_owned(),
    };
    format!("\n  Likely cause: {} waits too, {reason}", thread(node))
}

pub(super) fn failure(node: &Node<'_>) -> String {
    match node.message {
        "" => escape(node.name),
        message => escape(&format!("{}: {message}", node.name)),
    }
}

pub(super) fn again(subject: &str, count: u64) -> String {
    format!("{subject}, {count} times by now")
}

pub(super) fn at_cap() -> String {
    format!(
        "Tracing has reached its cap of {CAP} records. While it is there, new promises get none. \
         It still reports a thread that is stuck on one, but not the line that made it."
    )
}

pub(super) fn lost_track() -> String {
    "Tracing ran out of heap, stack or threads, and has forgotten the promises made so far. \
     They are unharmed."
        .to_owned()
}
