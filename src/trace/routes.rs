//! The way from each node down to the root that is most to blame for its wait.

use super::{Graph, Node, Phase, key};

#[derive(Clone, Copy)]
struct Step {
    below: Option<usize>,
    root: usize,
    /// The same for ways that read alike.
    likeness: i64,
}

/// For each node, the shortest way to one of the chosen roots.
pub struct Routes(Vec<Option<Step>>);

impl Routes {
    /// Searches up from each rank of roots in turn, so a node goes to the first rank that it needs.
    /// No way passes a node in the phase `barrier`.
    pub fn new(graph: &Graph<'_>, ranks: &[&[usize]], barrier: Option<Phase>) -> Self {
        let nodes = graph.nodes();
        let mut steps: Vec<Option<Step>> = vec![None; nodes.len()];
        for &roots in ranks {
            let mut queue: Vec<_> = roots.iter().map(|&root| (root, None::<usize>)).collect();
            let mut next = 0;
            while let Some(&(node, below)) = queue.get(next) {
                next += 1;
                let is_barred = below.is_some() && Some(nodes[node].phase) == barrier;
                if steps[node].is_none() && !is_barred {
                    let earlier = below.and_then(|below| steps[below]);
                    steps[node] = Some(Step {
                        below,
                        root: earlier.map_or(node, |step| step.root),
                        likeness: key((earlier.map(|step| step.likeness), likeness(&nodes[node]))),
                    });
                    queue.extend(graph.held_up_by(node).map(|above| (above, Some(node))));
                }
            }
        }
        Self(steps)
    }

    /// The root that a node leads to.
    pub fn root(&self, node: usize) -> Option<usize> {
        self.0[node].map(|step| step.root)
    }

    /// The nodes from the root up to this one.
    pub fn path(&self, node: usize) -> Vec<usize> {
        let below = |&above: &usize| self.0[above]?.below;
        let mut path: Vec<_> = std::iter::successors(Some(node), below).collect();
        path.reverse();
        path
    }

    /// A key that two nodes share if their paths read alike.
    pub(super) fn likeness(&self, node: usize) -> i64 {
        self.0[node].map_or(0, |step| step.likeness)
    }
}

fn likeness(node: &Node<'_>) -> i64 {
    match node.phase {
        Phase::Blocked => key(node.stack),
        _ => key((node.phase, node.operator, node.name, node.stack.place())),
    }
}

/// A key for the line that made a node, and for what it is doing. Busy threads go by name.
pub(super) fn place(node: &Node<'_>) -> i64 {
    match node.phase {
        Phase::Busy | Phase::Foreign => key((node.phase, node.name)),
        _ => key((node.phase, node.stack.place(), node.bundle)),
    }
}
