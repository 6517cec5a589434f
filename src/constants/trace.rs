//! What tracing shares with the engine.

use super::{Class, in_folder, variants};
use crate::trace::snapshot::{Column, Shape};
use crate::trace::{self, Author, Node, Request, SEEING_ACTIONS, settings};

pub(super) fn classes() -> Vec<Class> {
    let class = in_folder("trace");
    let seeing = SEEING_ACTIONS.iter().map(|&action| 1 << action as i32);
    let rules = [
        named!(trace: CAP, NODES, STACKS, FRAMES, FEW_FRAMES, TRAIL, TEXT),
        named!(trace: LOOK_MILLIS, GRACE_LOOKS, SEPARATOR, INFO),
        named!(settings: DEFAULT_STUCK_MILLIS),
        named!(SEEING_ACTIONS = seeing.sum::<i32>()),
    ];
    let request = [variants(Request::ALL, |request| request as i32)];
    let shape = [variants(Shape::ALL, |shape| shape as i32)];
    let author = [variants(Author::ALL, |author| author as i32)];
    let flag = [named!(Node: WANTED, GONE, DROPPED, UNSEEN, FOLLOWS, SENT)];
    let column = [
        variants(Column::ALL, |column| column as i32),
        named!(COUNT = Column::ALL.len()),
    ];
    vec![
        class("TraceRules", "src/trace/mod.rs", &rules),
        class("Request", "src/trace/mod.rs", &request),
        class("Shape", "src/trace/snapshot.rs", &shape),
        class("Author", "src/trace/stack.rs", &author),
        class("Flag", "src/trace/graph.rs", &flag),
        class("Column", "src/trace/snapshot.rs", &column),
    ]
}
