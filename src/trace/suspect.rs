//! Finds the thread that others are waiting for, among those that wait with them.
//!
//! A gateway that runs commands on one thread hangs when a command calls the gateway and waits.
//! That thread then looks like one more client, but for what lies deeper in its stack.

use super::stack::Frame;
use super::{Graph, Phase, Routes};

/// What sets a thread apart.
pub(super) enum Clue<'a> {
    /// It alone is inside this method of the class that made the Deferreds.
    InsideMaker(Frame<'a>),
    /// They wait for tasks to be run, and it alone waits inside one.
    InsideCallback,
}

/// The one of these blocked threads that stands out. Their roots were all made in one place.
pub(super) fn among<'a>(
    graph: &Graph<'a>,
    routes: &Routes,
    threads: &[usize],
) -> Option<(usize, Clue<'a>)> {
    let nodes = graph.nodes();
    let root = &nodes[routes.root(*threads.get(1)?)?];
    let clue = |thread: usize| match root.phase {
        Phase::Unresolved => {
            // Its clients may well be inside that class too, but in another method.
            let maker = root.stack.place()?.class;
            let others = [threads[0], threads[1]];
            let other = others.into_iter().find(|&other| other != thread)?;
            let is_shared = |frame: &Frame<'_>| {
                let mut theirs = nodes[other].stack.own_frames();
                theirs.any(|it| (it.class, it.method) == (frame.class, frame.method))
            };
            let beneath = nodes[thread].stack.own_frames().skip(1);
            let inside = beneath.filter(|frame| frame.is_within(maker) && !is_shared(frame));
            inside.last().map(Clue::InsideMaker)
        }
        Phase::Ready | Phase::Queued => {
            (nodes[thread].stack.is_in_callback()).then_some(Clue::InsideCallback)
        }
        _ => None,
    };
    let mut suspects = threads.iter().filter_map(|&at| Some((at, clue(at)?)));
    suspects.next().filter(|_| suspects.next().is_none())
}
