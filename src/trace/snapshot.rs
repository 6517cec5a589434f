//! The arrays in which Java hands over what it has read, and the [`Phase`] that each row means.

use super::wording::FOREIGN;
use super::{Graph, Map, Node, Phase, Stack};
use crate::promise::Operator;

codes! {
    /// What kind of object a row is about.
    Shape {
        /// A promise or callback that waits on one source.
        Stage = 0,
        /// The promise of a `Deferred`.
        Deferred = 1,
        /// The promise that stands for somebody else's.
        Foreign = 2,
        /// The promise of a `timeout`.
        Timeout = 3,
        /// The promise of an `all`.
        All = 4,
        /// A thread that is parked on one of our promises.
        Blocked = 5,
        /// Any other thread.
        Busy = 6,
        /// A promise that has failed.
        Failed = 7,
    }
}

codes! {
    /// The numbers in a node's row. A text is given by its index. [`Node`] explains most.
    Column {
        /// Its identity.
        Id = 0,
        /// Its [`Shape`].
        Shape = 1,
        /// A stage's [`Operator`].
        Op = 2,
        /// Its flags.
        Flags = 3,
        /// Its age.
        Age = 4,
        /// The time since it was made, was last sent somewhere, or began to run.
        Still = 5,
        /// The milliseconds of a `delay` or `timeout`.
        Timer = 6,
        /// The stages that its failure came through before it.
        Depth = 7,
        /// A text: its thread's or class's name.
        Name = 8,
        /// A text: its failure's message.
        Message = 9,
        /// A text: its [`Stack`].
        Stack = 10,
        /// A text: its bundle.
        Bundle = 11,
    }
}

/// Splits UTF-16 texts, each of which follows its length.
pub fn texts(mut units: &[u16]) -> Vec<String> {
    let mut texts = Vec::new();
    while let Some((&length, rest)) = units.split_first() {
        let (text, rest) = rest.split_at(length.into());
        texts.push(String::from_utf16_lossy(text));
        units = rest;
    }
    texts
}

/// Reads a snapshot. `edges` has pairs of rows: a node's, and that of one which it waits on.
/// Either is negative where the walk stopped.
pub fn graph<'a>(rows: &[i64], edges: &[i64], texts: &'a [String]) -> Graph<'a> {
    let rows: Vec<_> = rows.chunks_exact(Column::ALL.len()).collect();
    let mut nodes: Vec<_> = rows.iter().map(|row| node(row, texts)).collect();
    // Java may give an edge twice, from a promise and from a record.
    let mut known = Map::default();
    for edge in edges.chunks_exact(2).filter(|edge| edge[0] >= 0) {
        let node = &mut nodes[edge[0] as usize];
        match usize::try_from(edge[1]) {
            Ok(_) if known.insert(edge[0] << 32 | edge[1], 0).is_some() => {}
            Ok(source) => node.sources.push(source),
            Err(_) => node.flags |= Node::BLIND,
        }
    }
    let shape = |at: usize| Shape::from_code(rows[at][Column::Shape as usize] as i32);
    for (at, node) in nodes.iter_mut().enumerate() {
        let is_thread = |&source: &usize| matches!(shape(source), Shape::Blocked | Shape::Busy);
        let timer = rows[at][Column::Timer as usize].max(0);
        node.phase = match shape(at) {
            Shape::Stage if node.sources.iter().any(is_thread) => Phase::Running,
            Shape::Timeout => {
                node.still = node.age.max(0) - timer;
                timeout_phase(node)
            }
            Shape::Stage if node.operator == "delay" && !waits(node) => {
                node.still = node.still.max(0) - timer;
                Phase::Timer
            }
            other => phase(other, node),
        };
    }
    Graph::new(nodes)
}

fn waits(node: &Node<'_>) -> bool {
    !node.sources.is_empty() || node.is(Node::BLIND)
}

fn timeout_phase(node: &mut Node<'_>) -> Phase {
    if waits(node) && (node.still < 0 || !node.is_traced()) {
        node.still = node.age;
        Phase::Guarded
    } else {
        Phase::Timer
    }
}

fn phase(shape: Shape, node: &Node<'_>) -> Phase {
    match shape {
        Shape::Blocked => Phase::Blocked,
        Shape::Busy => Phase::Busy,
        Shape::Failed => Phase::Failed,
        Shape::Deferred if node.sources.len() > 1 => Phase::Racing,
        _ if waits(node) => Phase::Waiting,
        Shape::Deferred if !node.is(Node::FOLLOWS) => Phase::Unresolved,
        Shape::Foreign => Phase::Foreign,
        _ if node.is(Node::SENT) => Phase::Queued,
        _ => Phase::Ready,
    }
}

/// The method that makes such a node, and whether it takes a client's callback.
fn operator(shape: Shape, code: i32) -> (&'static str, bool) {
    let operator = Operator::ALL.iter().find(|&&it| it as i32 == code);
    match (shape, operator) {
        (Shape::Deferred, _) => ("Deferred", false),
        (Shape::Foreign, _) => (FOREIGN, false),
        (Shape::Timeout, _) => ("timeout", false),
        (Shape::All, _) => ("all", false),
        (Shape::Stage, Some(operator)) => match operator {
            Operator::Map => ("map", true),
            Operator::FlatMap => ("flatMap", true),
            Operator::Filter => ("filter", true),
            Operator::ThenAccept => ("thenAccept", true),
            Operator::Then => ("then", true),
            Operator::Recover => ("recover", true),
            Operator::RecoverWith => ("recoverWith", true),
            Operator::OnResolve => ("onResolve", true),
            Operator::OnSuccess => ("onSuccess", true),
            Operator::OnFailure => ("onFailure", true),
            Operator::ToCompletionStage => ("toCompletionStage", true),
            Operator::Submit => ("submit", true),
            Operator::FallbackTo | Operator::AdoptFallback => ("fallbackTo", false),
            Operator::Delay => ("delay", false),
            Operator::ResolveWith | Operator::Confirm => ("resolveWith", false),
            Operator::Adopt => ("flatMap, then, recoverWith or resolvedWith", false),
            _ => ("a promise", false),
        },
        _ => ("a promise", false),
    }
}

fn node<'a>(row: &[i64], texts: &'a [String]) -> Node<'a> {
    let number = |column: Column| row[column as usize];
    let text = |column| texts[number(column) as usize].as_str();
    let shape = Shape::from_code(number(Column::Shape) as i32);
    let (operator, has_callback) = operator(shape, number(Column::Op) as i32);
    Node {
        id: number(Column::Id),
        phase: Phase::Waiting,
        operator,
        has_callback,
        stack: Stack(text(Column::Stack)),
        bundle: text(Column::Bundle),
        age: number(Column::Age),
        still: number(Column::Still),
        name: text(Column::Name),
        message: text(Column::Message),
        depth: number(Column::Depth),
        flags: number(Column::Flags),
        sources: Vec::new(),
    }
}
