//! Which nodes are mistakes, and which of those have been told already.

use super::report::{Detail, Report, trail_of};
use super::routes::place;
use super::wording::{self, CYCLE, cause, count};
use super::{Graph, INFO, Map, Millis, Moment, Node, Phase, Routes};
use super::{group_by, key, suspect};

/// The most tallies that are remembered. Past it the ledger tells its counts and starts afresh.
const TALLIES: usize = 1024;

/// A count is told again each time that it has grown by this factor.
const RETOLD_AT: u64 = 10;

/// How many threads with the same frames and cause are reported, before they are only counted.
const THREADS_TOLD: u64 = 10;

/// How long a cycle must have stood. A walk may catch one that is about to be broken.
const CYCLE_GRACE: Millis = 500;

/// A stream hands an error to its `onError` callback, and then fails its promise with it too.
const PUSH_STREAM: &str = "org.osgi.util.pushstream.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Stuck,
    Cycle,
    Dropped,
    Unseen,
    /// Only a callback waits, which may be meant.
    Idle,
}

impl Kind {
    fn title(self) -> &'static str {
        match self {
            Self::Stuck => "Stuck promise",
            Self::Cycle => "Cycle of promises",
            Self::Dropped => "Dropped Deferred",
            Self::Unseen => "Unseen failure",
            Self::Idle => "Waiting callback",
        }
    }
}

/// The findings of one kind from one place.
struct Tally {
    key: i64,
    kind: Kind,
    subject: String,
    count: u64,
    told: u64,
}

impl Tally {
    fn retell(&mut self) -> String {
        self.told = self.count;
        wording::again(&self.subject, self.count)
    }
}

/// Remembers what has been reported.
#[derive(Default)]
pub struct Ledger {
    /// By node, a bit for each kind that it was counted as, while it is pending.
    counted: Map,
    /// By node and phase, for how many milliseconds the looks have seen it so.
    watched: Map,
    looked_at: Option<Millis>,
    tallies: Vec<Tally>,
    told_of_cap: bool,
    told_of_loss: bool,
}

impl Ledger {
    /// Gives a report for each group of findings that is new, or has grown tenfold.
    pub fn look(&mut self, mut graph: Graph<'_>, moment: Moment) -> Vec<String> {
        self.time(&mut graph, moment.now);
        let nodes = graph.nodes();
        let counted = |node: &Node<'_>| self.counted.get(&node.id).copied().unwrap_or(0);
        let mut look = Look {
            graph: &graph,
            counted: nodes.iter().map(counted).collect(),
            ledger: self,
            reports: Vec::new(),
        };
        if moment.untraced > 0 && !std::mem::replace(&mut look.ledger.told_of_cap, true) {
            look.reports.push(wording::at_cap());
        }
        look.at_waits(moment.stuck_after);
        look.at_failures();

        let (counted, reports) = (look.counted, look.reports);
        let ids = nodes.iter().map(|node| node.id);
        self.counted = ids.zip(counted).filter(|&(_, kinds)| kinds != 0).collect();
        reports
    }

    /// Tells how long a node has stood still where no record does: since a look first saw it so.
    fn time(&mut self, graph: &mut Graph<'_>, now: Millis) {
        let passed = self.looked_at.map_or(0, |then| (now - then).max(0));
        let earlier = std::mem::take(&mut self.watched);
        for node in graph.nodes_mut() {
            if node.phase == Phase::Ready || !node.is_traced() && node.phase != Phase::Busy {
                let key = key((node.id, node.phase));
                let span = earlier.get(&key).map_or(0, |&it| it + passed as usize);
                self.watched.insert(key, span);
                node.still = node.still.min(0) + span as Millis;
            }
        }
        self.looked_at = Some(now);
    }

    /// Gives the counts that have grown since they were told.
    pub fn tally(&mut self) -> Vec<String> {
        let has_grown = |tally: &&mut Tally| tally.count > tally.told && tally.kind != Kind::Idle;
        let grown = self.tallies.iter_mut().filter(has_grown);
        grown.map(Tally::retell).collect()
    }

    pub(super) fn lose_track(&mut self) -> Vec<String> {
        let is_news = !std::mem::replace(&mut self.told_of_loss, true);
        is_news.then(wording::lost_track).into_iter().collect()
    }
}

/// One look at a snapshot.
struct Look<'a> {
    graph: &'a Graph<'a>,
    ledger: &'a mut Ledger,
    /// As in the ledger, by index.
    counted: Vec<usize>,
    reports: Vec<String>,
}

impl<'a> Look<'a> {
    fn at_waits(&mut self, stuck_after: Millis) {
        let (graph, nodes) = (self.graph, self.graph.nodes());
        let has_lasted = |&at: &usize| nodes[at].still >= CYCLE_GRACE || nodes[at].is(Node::GONE);
        let mut cycles = graph.cycles();
        cycles.retain(|cycle| cycle.iter().all(has_lasted));
        let heads: Vec<_> = cycles.iter().map(|cycle| cycle[0]).collect();
        let is_dropped =
            |node: &Node<'_>| node.phase == Phase::Unresolved && node.is(Node::DROPPED);
        let dropped = graph.select(|_, node| is_dropped(node));
        // A root that is young means progress, as in a loop that somebody waits for.
        let is_overdue = |node: &Node<'_>| node.still >= stuck_after && !node.is(Node::GONE);
        let overdue = graph.select(|at, node| graph.is_root(at) && is_overdue(node));
        let young = graph.select(|at, _| graph.is_root(at));

        let routes = Routes::new(graph, &[&heads, &dropped, &overdue, &young], None);
        // A callback behind a timeout will run in the end, and holds no thread meanwhile.
        let endless = Routes::new(graph, &[&heads, &dropped, &overdue], Some(Phase::Guarded));
        let blocked = graph.select(|_, node| node.phase == Phase::Blocked);
        let callbacks = graph.select(|at, node| {
            let ends_chain = node.has_callback && !node.is(Node::WANTED) && node.is_traced();
            ends_chain && node.phase == Phase::Waiting && endless.root(at).is_some()
        });

        self.at_cycles(&cycles, &routes, &blocked);
        let mut waiters = [blocked.as_slice(), &callbacks].concat();
        waiters.retain(|&at| endless.root(at).is_some_and(|at| is_dropped(&nodes[at])));
        self.at_dropped(&endless, &waiters);

        let mut is_to_blame = vec![false; nodes.len()];
        for root in [heads, dropped, overdue].concat() {
            is_to_blame[root] = true;
        }
        self.at_threads(&routes, &blocked, |thread| {
            is_overdue(&nodes[thread]) && routes.root(thread).is_some_and(|at| is_to_blame[at])
        });

        let needed = graph.needed_by_threads();
        let is_idle = |at: usize| graph.is_root(at) && !is_dropped(&nodes[at]) && !needed[at];
        let mut idle = callbacks;
        idle.retain(|&at| is_overdue(&nodes[at]) && endless.root(at).is_some_and(is_idle));
        self.at_callbacks(&endless, &idle);
    }

    fn at_cycles(&mut self, cycles: &[Vec<usize>], routes: &Routes, blocked: &[usize]) {
        let nodes = self.graph.nodes();
        let mut new: Vec<_> = (0..cycles.len()).collect();
        new.retain(|&at| self.count(Kind::Cycle, cycles[at][0]));
        for group in group_by(&new, |at| place(&nodes[cycles[at][0]])) {
            let cycle = &cycles[group[0]];
            if self.tell(Kind::Cycle, place(&nodes[cycle[0]]), cycle[0], group.len()) {
                let mut behind = blocked.to_vec();
                behind.retain(|&thread| routes.root(thread) == Some(cycle[0]));
                self.count_threads(&behind);
                let report = self.begin(Kind::Cycle, group.len(), CYCLE).cycle(cycle);
                self.reports
                    .push(report.waiters(routes, &behind, None).text());
            }
        }
    }

    /// The waiters begin with the threads.
    fn at_dropped(&mut self, routes: &Routes, waiters: &[usize]) {
        let nodes = self.graph.nodes();
        let root = |waiter| routes.root(waiter).unwrap_or(waiter);
        let mut new = waiters.to_vec();
        new.retain(|&waiter| self.count(Kind::Dropped, root(waiter)));
        for group in group_by(&new, |waiter| origin(&nodes[root(waiter)])) {
            let first = root(group[0]);
            if self.tell(Kind::Dropped, origin(&nodes[first]), first, group.len()) {
                let mut shown = waiters.to_vec();
                shown.retain(|&at| at == group[0] || nodes[at].is_thread() && root(at) == first);
                self.count_threads(&shown);
                let report = self.begin(Kind::Dropped, group.len(), &cause(self.graph, first));
                self.reports
                    .push(report.waiters(routes, &shown, None).text());
            }
        }
    }

    /// Each wait of a thread is a finding of its own, so one that begins later is reported later.
    fn at_threads(&mut self, routes: &Routes, blocked: &[usize], is_stuck: impl Fn(usize) -> bool) {
        let (graph, nodes) = (self.graph, self.graph.nodes());
        let root = |thread| routes.root(thread).unwrap_or(thread);
        for together in group_by(blocked, |thread| place(&nodes[root(thread)])) {
            let mut new = together.clone();
            new.retain(|&thread| is_stuck(thread) && self.count(Kind::Stuck, thread));
            let tally = |thread| key((place(&nodes[root(thread)]), nodes[thread].stack));
            let mut shown = Vec::new();
            for alike in group_by(&new, tally) {
                if self.tell(Kind::Stuck, tally(alike[0]), alike[0], alike.len()) {
                    shown.extend(alike);
                }
            }
            if let Some(&first) = shown.first() {
                let suspect = suspect::among(graph, routes, &together);
                let report = self.begin(Kind::Stuck, shown.len(), &cause(graph, root(first)));
                self.reports
                    .push(report.waiters(routes, &shown, suspect).text());
            }
        }
    }

    fn at_callbacks(&mut self, routes: &Routes, callbacks: &[usize]) {
        let nodes = self.graph.nodes();
        for &callback in callbacks {
            if self.count(Kind::Idle, callback) {
                let path = routes.path(callback);
                let has_origin = |&at: &usize| nodes[at].has_origin();
                let made = path.iter().copied().find(has_origin).unwrap_or(callback);
                if self.tell(Kind::Idle, origin(&nodes[made]), made, 1) {
                    let what =
                        cause(self.graph, path[0]) + ". No thread waits, so it may be meant.";
                    let report = self.begin(Kind::Idle, 1, &what).path(&path);
                    self.reports.push(format!("{INFO}{}", report.text()));
                }
            }
        }
    }

    fn at_failures(&mut self) {
        let (graph, nodes) = (self.graph, self.graph.nodes());
        let first = |last| trail_of(graph, last)[0];
        let lost = graph.select(|at, it| it.is(Node::UNSEEN) && !is_routine(it, &nodes[first(at)]));
        let tally = |last| key((origin(&nodes[first(last)]), nodes[last].name));
        for group in group_by(&lost, tally) {
            let oldest = group.iter().min_by_key(|&&at| nodes[at].id);
            let last = *oldest.unwrap_or(&group[0]);
            if self.tell(Kind::Unseen, tally(last), first(last), group.len()) {
                let report = self.begin(Kind::Unseen, group.len(), &wording::failure(&nodes[last]));
                self.reports
                    .push(report.path(&trail_of(graph, last)).text());
            }
        }
    }

    /// Counts a node as a finding of this kind, and tells whether that is new.
    fn count(&mut self, kind: Kind, node: usize) -> bool {
        let before = self.counted[node];
        self.counted[node] |= 1 << kind as usize;
        self.counted[node] != before
    }

    /// A thread that another report has named is not reported as stuck too.
    fn count_threads(&mut self, named: &[usize]) {
        for &thread in named {
            self.count(Kind::Stuck, thread);
        }
    }

    /// Adds findings to their tally, and tells whether they get a report of their own.
    fn tell(&mut self, kind: Kind, tally: i64, subject: usize, findings: usize) -> bool {
        let key = key((kind, tally));
        let known = self.ledger.tallies.iter().position(|it| it.key == key);
        if known.is_none() {
            if self.ledger.tallies.len() == TALLIES {
                self.reports.append(&mut self.ledger.tally());
                self.ledger.tallies.clear();
            }
            let node = &self.graph.nodes()[subject];
            let call = wording::in_bundle(wording::call(node), node);
            self.ledger.tallies.push(Tally {
                key,
                kind,
                subject: format!("{}: {call}", kind.title()),
                count: 0,
                told: 0,
            });
        }
        let at = known.unwrap_or(self.ledger.tallies.len() - 1);
        let tally = &mut self.ledger.tallies[at];
        let in_full = tally.count < if kind == Kind::Stuck { THREADS_TOLD } else { 1 };
        tally.count += findings as u64;
        if in_full {
            tally.told = tally.count;
        } else if tally.count >= tally.told * RETOLD_AT && kind != Kind::Idle {
            self.reports.push(tally.retell());
        }
        in_full
    }

    fn begin(&self, kind: Kind, findings: usize, what: &str) -> Report<'a> {
        let unit = if kind == Kind::Stuck {
            "threads"
        } else {
            "times"
        };
        let headline = format!("{}{}: {what}", kind.title(), count(findings, unit));
        Report::new(self.graph, Detail::Brief, headline)
    }
}

/// A key for the line that made a node. Where that is a library's, its callers are kept apart.
fn origin(node: &Node<'_>) -> i64 {
    key((place(node), node.stack.outside_caller()))
}

/// Whether a failure is a usual way for a promise to end, so that nobody needs to look at it.
fn is_routine(last: &Node<'_>, first: &Node<'_>) -> bool {
    let is_filtered_out = first.stack.operator() == Some("filter")
        && (last.name, last.message) == ("java.util.NoSuchElementException", "");
    let place = first.stack.place();
    is_filtered_out || place.is_some_and(|frame| frame.class.starts_with(PUSH_STREAM))
}
