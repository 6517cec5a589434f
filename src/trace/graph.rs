//! What waits on what. No search recurses, as a chain may be very long.

use super::wording::FOREIGN;
use super::{Millis, Stack};

/// What a node is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// A `Deferred` that has been given nothing to follow.
    Unresolved,
    /// It stands for somebody else's promise or completion stage.
    Foreign,
    /// It needs all of its sources.
    Waiting,
    /// A `Deferred` that was given several promises, and needs any one of them.
    Racing,
    /// A `timeout`, which needs its source until its timer is due.
    Guarded,
    /// Its sources have settled, and it waits for its turn. Without a record, it may also be queued
    /// or running.
    Ready,
    /// An executor has been given its task.
    Queued,
    /// Its callback is running. Its source is the thread.
    Running,
    /// It waits for a timer alone.
    Timer,
    /// A thread in `getValue` or `getFailure`.
    Blocked,
    /// Any other thread.
    Busy,
    /// It has failed. Its source is the promise that the failure came from.
    Failed,
}

/// A promise, a callback or a thread.
#[derive(Clone, Debug)]
pub struct Node<'a> {
    /// The same in every snapshot. It is higher for later records, and negative without one.
    pub id: i64,
    /// What it is doing.
    pub phase: Phase,
    /// The method of the API that makes such a node, as far as its fields tell.
    pub operator: &'a str,
    /// Whether it is to call a client's code.
    pub has_callback: bool,
    /// Where it was made, or where the thread is.
    pub stack: Stack<'a>,
    /// The bundle that made it, if that is known.
    pub bundle: &'a str,
    /// How long ago it was made. This needs a record.
    pub age: Millis,
    /// How long it has been in this phase, or its timer has been due, as far as that is known.
    pub still: Millis,
    /// The thread's name, or the class of the callback, the foreign promise or the failure.
    pub name: &'a str,
    /// The failure's message.
    pub message: &'a str,
    /// How many stages its failure came through before it.
    pub depth: i64,
    /// A union of the constants below.
    pub flags: i64,
    /// The nodes that it waits on, by index.
    pub sources: Vec<usize>,
}

impl Node<'_> {
    /// It has had a dependent, so it waits on that one's behalf and not on its own.
    pub const WANTED: i64 = 1;
    /// It also waits on a promise that the walk did not reach.
    pub const BLIND: i64 = 2;
    /// It has been collected.
    pub const GONE: i64 = 4;
    /// Its `Deferred` has been collected.
    pub const DROPPED: i64 = 8;
    /// It is the last promise with a failure that nobody saw, and nobody will.
    pub const UNSEEN: i64 = 16;
    /// It takes the outcome of another promise.
    pub const FOLLOWS: i64 = 32;
    /// It has been sent to an executor or a scheduler.
    pub const SENT: i64 = 64;

    /// Whether it has this flag.
    pub fn is(&self, flag: i64) -> bool {
        self.flags & flag != 0
    }

    pub(super) fn is_traced(&self) -> bool {
        self.id > 0
    }

    /// Whether it is a promise that a known line of the program has made.
    pub(super) fn has_origin(&self) -> bool {
        !self.is_thread() && self.operator != FOREIGN && self.stack.place().is_some()
    }

    pub(super) fn is_thread(&self) -> bool {
        matches!(self.phase, Phase::Blocked | Phase::Busy)
    }
}

/// The nodes of one snapshot.
pub struct Graph<'a> {
    nodes: Vec<Node<'a>>,
    dependents: Vec<Vec<usize>>,
    /// Whether a timer, or something that we cannot see, is enough to settle a node.
    hopeful: Vec<bool>,
}

impl<'a> Graph<'a> {
    /// Joins the nodes. A busy thread has stood still for as long as its latest callback has run.
    pub fn new(mut nodes: Vec<Node<'a>>) -> Self {
        let mut dependents = vec![Vec::new(); nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            for &source in &node.sources {
                dependents[source].push(index);
            }
        }
        for (index, callbacks) in dependents.iter().enumerate() {
            if nodes[index].phase == Phase::Busy {
                let latest = callbacks.iter().map(|&at| nodes[at].still).min();
                nodes[index].still = latest.unwrap_or(0);
            }
        }
        let hopeful = hopeful(&nodes, &dependents);
        Self {
            nodes,
            dependents,
            hopeful,
        }
    }

    /// Every node.
    pub fn nodes(&self) -> &[Node<'a>] {
        &self.nodes
    }

    pub(super) fn nodes_mut(&mut self) -> &mut [Node<'a>] {
        &mut self.nodes
    }

    /// The indexes of the nodes that pass a test.
    pub fn select(&self, test: impl Fn(usize, &Node<'a>) -> bool) -> Vec<usize> {
        let all = 0..self.nodes.len();
        all.filter(|&at| test(at, &self.nodes[at])).collect()
    }

    /// The sources that can hold a node up.
    pub fn needs(&self, node: usize) -> &[usize] {
        match self.nodes[node].phase {
            Phase::Timer | Phase::Failed => &[],
            Phase::Racing if self.hopeful[node] => &[],
            _ => &self.nodes[node].sources,
        }
    }

    /// The nodes that need this one.
    pub(super) fn held_up_by(&self, node: usize) -> impl Iterator<Item = usize> {
        let dependents = self.dependents[node].iter().copied();
        dependents.filter(|&above| !self.needs(above).is_empty())
    }

    /// Whether a node is known to be held up by nothing but itself.
    pub fn is_root(&self, node: usize) -> bool {
        match self.nodes[node].phase {
            Phase::Timer => true,
            Phase::Failed | Phase::Blocked => false,
            _ => self.nodes[node].sources.is_empty() && !self.hopeful[node],
        }
    }

    /// Which nodes a blocked thread needs, directly or not.
    pub fn needed_by_threads(&self) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        let mut open = self.select(|_, node| node.phase == Phase::Blocked);
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut needed[node], true) {
                open.extend(self.needs(node));
            }
        }
        needed
    }

    /// Cycles that share no node, and at least one from each knot of them. Each node of a cycle
    /// needs the next, and the oldest comes first.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            AtDepth(usize),
            Done,
        }
        let mut marks = vec![Mark::New; self.nodes.len()];
        let mut cycles = Vec::new();
        for start in 0..self.nodes.len() {
            if marks[start] != Mark::New {
                continue;
            }
            marks[start] = Mark::AtDepth(0);
            // Each step has the depth from which on, down to itself, no node is in a cycle yet.
            let mut path = vec![(start, self.needs(start).iter(), 0)];
            while let Some(&mut (node, ref mut sources, free)) = path.last_mut() {
                let Some(&source) = sources.next() else {
                    marks[node] = Mark::Done;
                    path.pop();
                    continue;
                };
                match marks[source] {
                    Mark::New => {
                        marks[source] = Mark::AtDepth(path.len());
                        path.push((source, self.needs(source).iter(), free));
                    }
                    Mark::AtDepth(depth) if depth >= free => {
                        let mut cycle: Vec<_> = path[depth..].iter().map(|step| step.0).collect();
                        let oldest = (0..cycle.len()).min_by_key(|&at| self.nodes[cycle[at]].id);
                        cycle.rotate_left(oldest.unwrap_or(0));
                        cycles.push(cycle);
                        (depth..path.len()).for_each(|at| path[at].2 = at + 1);
                    }
                    _ => {}
                }
            }
        }
        cycles
    }
}

fn hopeful(nodes: &[Node<'_>], dependents: &[Vec<usize>]) -> Vec<bool> {
    // How many more of its sources must be hopeful for a node to be.
    let mut lacking: Vec<usize> = (nodes.iter())
        .map(|node| match node.phase {
            Phase::Timer | Phase::Guarded => 0,
            Phase::Racing => usize::from(!node.is(Node::BLIND)),
            Phase::Waiting | Phase::Blocked if node.is(Node::BLIND) => node.sources.len(),
            _ => node.sources.len().max(1),
        })
        .collect();
    let mut open: Vec<usize> = (0..nodes.len()).filter(|&at| lacking[at] == 0).collect();
    while let Some(node) = open.pop() {
        for &above in &dependents[node] {
            if lacking[above] == 1 {
                open.push(above);
            }
            lacking[above] = lacking[above].saturating_sub(1);
        }
    }
    lacking.into_iter().map(|count| count == 0).collect()
}
