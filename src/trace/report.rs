//! The layout of a report: a headline, and then each path from its root up. The cause comes first,
//! since a log may keep only the beginning.

use super::suspect::Clue;
use super::wording::{self, escape, frame, line, thread};
use super::{Graph, Map, Node, Phase, Routes, TRAIL, group_by};

/// The most lines of a path that are shown.
const LINES: usize = TRAIL + 2;

/// In a log record: the most frames of a thread, groups of threads, and names in a group.
const BRIEF: usize = 10;

/// How much a report says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// A line for each node, for an exception's message.
    Bare,
    /// Some frames too, for a log.
    Brief,
    /// Every thread and frame, and the classes of the callbacks, for somebody who has asked.
    Full,
}

/// A report that is being written.
pub(super) struct Report<'a> {
    graph: &'a Graph<'a>,
    detail: Detail,
    text: String,
    /// Its keys are the nodes that it has shown.
    shown: Map,
}

impl<'a> Report<'a> {
    pub fn new(graph: &'a Graph<'a>, detail: Detail, headline: String) -> Self {
        Self {
            graph,
            detail,
            text: headline,
            shown: Map::default(),
        }
    }

    pub fn text(self) -> String {
        self.text
    }

    /// Adds the lines of a path. A long one keeps its two ends.
    pub fn path(mut self, path: &[usize]) -> Self {
        let nodes = self.graph.nodes();
        let origin = path.iter().copied().find(|&at| nodes[at].has_origin());
        let origin = origin.filter(|_| self.shown.is_empty());
        let hidden = LINES / 2..path.len().saturating_sub(LINES / 2);
        for (at, &index) in path.iter().enumerate() {
            let is_new = self.shown.insert(index as i64, 0).is_none();
            if !hidden.contains(&at) {
                self.node(&nodes[index], is_new, origin == Some(index));
            } else if at == hidden.start {
                self.text += &format!("\n    ... {} more stages", hidden.len());
            }
        }
        self
    }

    /// Adds a cycle in which each node needs the next. It too is read from the bottom up.
    pub fn cycle(self, cycle: &[usize]) -> Self {
        let mut path = cycle.to_vec();
        path[1..].reverse();
        self.path(&path)
    }

    /// Adds the paths of these threads or callbacks. Those that read alike share one, and the
    /// smallest groups come first, as the odd one out tells most.
    pub fn waiters(
        mut self,
        routes: &Routes,
        waiters: &[usize],
        suspect: Option<(usize, Clue<'_>)>,
    ) -> Self {
        let mut groups = group_by(waiters, |waiter| routes.likeness(waiter));
        groups.sort_by_key(Vec::len);
        if let Some((index, clue)) = suspect {
            self.text += &wording::likely_cause(&self.graph.nodes()[index], &clue);
            groups.insert(0, vec![index]);
        }
        let left_out: usize = groups.iter().skip(self.most()).map(Vec::len).sum();
        for mut group in groups.into_iter().take(self.most()) {
            group.retain(|&waiter| !self.has_shown(waiter));
            if let Some((&first, alike)) = group.split_first() {
                if !self.shown.is_empty() {
                    self.text += "\n  Also waiting:";
                }
                let path = routes.path(first);
                let joins_at = path.iter().rposition(|&node| self.has_shown(node));
                self = self.path(&path[joins_at.unwrap_or(0)..]);
                self.alike(alike);
            }
        }
        if left_out > 0 {
            self.text += &format!("\n  ... and {left_out} more threads");
        }
        self
    }

    fn most(&self) -> usize {
        match self.detail {
            Detail::Bare => 0,
            Detail::Brief => BRIEF,
            Detail::Full => usize::MAX,
        }
    }

    fn has_shown(&self, node: usize) -> bool {
        self.shown.contains_key(&(node as i64))
    }

    fn node(&mut self, node: &Node<'_>, is_new: bool, is_origin: bool) {
        if let (Phase::Failed, Some(&via)) = (node.phase, node.sources.first()) {
            let skipped = node.depth - self.graph.nodes()[via].depth - 1;
            if skipped > 0 {
                self.text += &format!("\n    ... {skipped} more stages");
            }
        }
        self.text += &format!("\n    {}", line(node));
        let names_callback = self.detail == Detail::Full || !node.is_traced();
        if names_callback && node.has_callback && !node.name.is_empty() {
            self.text += &format!(", calls {}", escape(wording::class(node.name)));
        }
        if is_new && node.is_thread() {
            let call = (node.stack.platform_call()).filter(|_| node.phase == Phase::Busy);
            let frames: Vec<_> = call.into_iter().chain(node.stack.own_frames()).collect();
            for call in frames.iter().take(self.most()) {
                self.text += &format!("\n        at {}", frame(call));
            }
            if frames.len() > self.most() {
                self.text += &format!("\n        ... {} more", frames.len() - self.most());
            }
        } else if is_origin {
            for caller in node.stack.callers().iter().take(self.most()) {
                self.text += &format!("\n        from {}", frame(caller));
            }
        }
    }

    fn alike(&mut self, threads: &[usize]) {
        let nodes = self.graph.nodes();
        for &at in threads.iter().take(self.most()) {
            self.text += &format!("\n    and likewise {}", thread(&nodes[at]));
        }
        if threads.len() > self.most() {
            self.text += &format!("\n    and {} more", threads.len() - self.most());
        }
    }
}

/// The nodes that a failure came through, from where it began.
pub(super) fn trail_of(graph: &Graph<'_>, last: usize) -> Vec<usize> {
    let earlier = |&node: &usize| graph.nodes()[node].sources.first().copied();
    let mut trail: Vec<_> = (std::iter::successors(Some(last), earlier).take(TRAIL)).collect();
    trail.reverse();
    trail
}

/// The message of the exception that `getValue` throws.
pub(super) fn trail(graph: &Graph<'_>, last: usize) -> String {
    let report = Report::new(graph, Detail::Bare, "The failure came through:".to_owned());
    report.path(&trail_of(graph, last)).text()
}
