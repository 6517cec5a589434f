//! The answers to the shell command.

use super::wording::{call, escape, line, span};
use super::{Graph, Millis, Node, Phase};

fn is_live(node: &Node<'_>) -> bool {
    node.phase != Phase::Failed && !node.is(Node::GONE)
}

/// The pending promises and callbacks, counted by bundle and origin.
pub(super) fn list(graph: &Graph<'_>, untraced: u64) -> String {
    let mut places: Vec<(_, usize, Millis)> = Vec::new();
    let mut total = 0;
    for node in graph.nodes() {
        if is_live(node) && node.is_traced() && !node.is_thread() {
            let place = node.stack.place().map(|frame| (frame.class, frame.line));
            let key = (node.bundle, place, call(node));
            let at = places.partition_point(|place| place.0 < key);
            if places.get(at).is_none_or(|place| place.0 != key) {
                places.insert(at, (key, 0, 0));
            }
            let (_, count, oldest) = &mut places[at];
            *count += 1;
            *oldest = node.age.max(*oldest);
            total += 1;
        }
    }
    let mut text = format!("{total} pending");
    if untraced > 0 {
        text += &format!(", and the cap has left {untraced} out");
    }
    let mut heading = None;
    for ((bundle, _, call), count, oldest) in places {
        if heading.replace(bundle) != Some(bundle) {
            let name = if bundle.is_empty() {
                "No bundle"
            } else {
                bundle
            };
            text += &format!("\n{}", escape(name));
        }
        text += &format!("\n{count:>7}  {call}, up to {} old", span(oldest));
    }
    text
}

/// An arrow leads from each node to what it waits on, and is dashed where that cannot hold it up.
pub(super) fn dot(graph: &Graph<'_>) -> String {
    let nodes = graph.nodes();
    let name = |index: usize| match nodes[index].id {
        ..=0 => format!("untraced{index}"),
        id => format!("n{id}"),
    };
    let mut text = "digraph promises {\n  node [shape=box];\n".to_owned();
    for (index, node) in nodes.iter().enumerate().filter(|(_, node)| is_live(node)) {
        let label = line(node).replace('\\', "\\\\").replace('"', "\\\"");
        let (id, phase, label) = (name(index), node.phase, label.replace('&', "&amp;"));
        let colour = if graph.is_root(index) { "red" } else { "black" };
        text += &format!("  {id} [label=\"{label}\\n{phase:?}\", color={colour}];\n");
        let style = if graph.needs(index).is_empty() {
            " [style=dashed]"
        } else {
            ""
        };
        for &source in node.sources.iter().filter(|&&at| is_live(&nodes[at])) {
            text += &format!("  {id} -> {}{style};\n", name(source));
        }
    }
    text + "}"
}
