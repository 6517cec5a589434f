//! Tracing's searches against a transitive closure, and its findings and wording by example.

use ironvow::trace::settings::{parse_stuck_seconds, parse_switch};
use ironvow::trace::snapshot::{self, Column, Shape};
use ironvow::trace::{Graph, INFO, Ledger, Moment, Node, Phase, Request, Routes, Stack, answer};
use proptest::prelude::*;

const STUCK: i64 = 30_000;

/// A stack in which this line of the program calls the API.
fn called_at(method: &str, line: usize) -> Stack<'static> {
    Stack(format!("1\tours.P\t{method}\tP.java\t1\n0\ta.B\tc\tB.java\t{line}\n").leak())
}

/// The node with this index, made on a line of its own. It has been as it is for a minute.
fn node(index: usize, phase: Phase, sources: &[usize]) -> Node<'static> {
    let operator = match phase {
        Phase::Blocked => "getValue",
        Phase::Unresolved => "Deferred",
        _ => "map",
    };
    Node {
        id: index as i64 + 1,
        phase,
        operator,
        has_callback: operator == "map",
        stack: called_at(operator, index + 1),
        bundle: "",
        age: 60_000,
        still: 60_000,
        name: "t",
        message: "",
        depth: 0,
        flags: 0,
        sources: sources.to_vec(),
    }
}

fn flagged(flags: i64, node: Node<'static>) -> Node<'static> {
    Node { flags, ..node }
}

fn still(still: i64, node: Node<'static>) -> Node<'static> {
    Node { still, ..node }
}

fn ask_at(ledger: &mut Ledger, now: i64, request: Request, nodes: &[Node<'_>]) -> Vec<String> {
    let moment = Moment {
        now,
        stuck_after: STUCK,
        untraced: 0,
    };
    answer(|| ledger, request, Graph::new(nodes.to_vec()), moment)
}

fn ask(request: Request, nodes: &[Node<'_>]) -> Vec<String> {
    ask_at(&mut Ledger::default(), 0, request, nodes)
}

fn look(nodes: &[Node<'_>]) -> Vec<String> {
    ask(Request::Look, nodes)
}

fn graphs() -> impl Strategy<Value = Vec<Node<'static>>> {
    use Phase::*;
    let phases = vec![
        Waiting, Waiting, Waiting, Racing, Guarded, Timer, Blocked, Unresolved, Queued,
    ];
    (1..14_usize).prop_flat_map(move |size| {
        let sources = prop::collection::vec(0..size, 0..3);
        let one = (prop::sample::select(phases.clone()), sources, 0..4_i64);
        prop::collection::vec(one, size).prop_map(|drawn| {
            let make = |((phase, sources, flags), id): ((Phase, Vec<usize>, i64), usize)| {
                let is_leaf = matches!(phase, Unresolved | Queued);
                flagged(flags, node(id, phase, if is_leaf { &[] } else { &sources }))
            };
            drawn.into_iter().zip(0..).map(make).collect()
        })
    })
}

/// Whether one step or more lead from a node to another.
fn closure(graph: &Graph<'_>) -> impl Fn(usize, usize) -> bool + use<> {
    let size = graph.nodes().len();
    let mut leads: Vec<u32> = (0..size)
        .map(|from| graph.needs(from).iter().fold(0, |set, to| set | 1 << to))
        .collect();
    for through in 0..size {
        let onward = leads[through];
        for set in leads.iter_mut().filter(|set| **set >> through & 1 == 1) {
            *set |= onward;
        }
    }
    move |from, to| leads[from] >> to & 1 == 1
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn cycles_are_real_and_apart_and_every_knot_has_one(nodes in graphs()) {
        let graph = Graph::new(nodes);
        let leads = closure(&graph);
        let cycles = graph.cycles();
        let mut members = cycles.concat();
        for cycle in &cycles {
            prop_assert_eq!(cycle.first(), cycle.iter().min());
            for (at, &from) in cycle.iter().enumerate() {
                prop_assert!(graph.needs(from).contains(&cycle[(at + 1) % cycle.len()]));
            }
        }
        for knotted in (0..graph.nodes().len()).filter(|&node| leads(node, node)) {
            prop_assert!(members.iter().any(|&other| leads(knotted, other) && leads(other, knotted)));
        }
        members.sort_unstable();
        prop_assert!(members.windows(2).all(|pair| pair[0] != pair[1]));
    }

    #[test]
    fn a_node_has_a_route_just_if_it_leads_to_a_chosen_root(nodes in graphs()) {
        let graph = Graph::new(nodes);
        let leads = closure(&graph);
        let roots = graph.select(|at, _| graph.is_root(at));
        let routes = Routes::new(&graph, &[&roots], None);
        for from in 0..graph.nodes().len() {
            let has_way = roots.iter().any(|&root| root == from || leads(from, root));
            prop_assert_eq!(routes.root(from).is_some(), has_way);
            if let Some(root) = routes.root(from) {
                let path = routes.path(from);
                prop_assert!(roots.contains(&root) && path[0] == root && path.last() == Some(&from));
                prop_assert!(path.windows(2).all(|step| graph.needs(step[1]).contains(&step[0])));
            }
        }
    }

    #[test]
    fn each_thread_that_leads_to_a_root_is_named_and_nothing_is_told_twice(mut nodes in graphs()) {
        for node in &mut nodes {
            node.name = format!("t{}", node.id).leak();
        }
        // Nothing waits on a thread here, and a log record names only so many.
        let threads: Vec<_> = (0..nodes.len()).filter(|&at| nodes[at].phase == Phase::Blocked).collect();
        for node in &mut nodes {
            node.sources.retain(|source| !threads.contains(source));
        }
        let graph = Graph::new(nodes.clone());
        let leads = closure(&graph);
        let mut ledger = Ledger::default();
        let reports = ask_at(&mut ledger, 0, Request::Look, &nodes);
        let why = ask(Request::Why, &nodes).concat();
        for thread in threads {
            let name = format!("thread \"{}\"", nodes[thread].name);
            let ends = |at: usize| leads(thread, at) && (graph.is_root(at) || leads(at, at));
            let naming = reports.iter().filter(|report| report.contains(&name)).count();
            prop_assert_eq!(naming, usize::from((0..nodes.len()).any(ends)), "{}", name);
            prop_assert!(why.contains(&name), "{}", why);
        }
        let cycles = reports.iter().filter(|report| report.starts_with("Cycle")).count();
        prop_assert_eq!(cycles, graph.cycles().len());
        prop_assert!(ask_at(&mut ledger, 0, Request::Look, &nodes).is_empty());
    }

    #[test]
    fn no_text_from_outside_adds_a_line(text in "[a\"\\\\\n\r\u{0}\u{1b}\u{85}\u{2028}\u{202e}]{1,8}") {
        let answers = |text: &str| {
            let in_frame = text.replace('\n', "\r");
            let stack = format!("1\to.P\t{0}\t\t1\n0\t{0}\t{0}\t{0}\t1\n", in_frame);
            let hostile = |node| Node { stack: Stack(&stack), bundle: text, name: text, message: text, ..node };
            let nodes = [
                hostile(flagged(Node::UNSEEN, node(0, Phase::Failed, &[]))),
                hostile(node(1, Phase::Blocked, &[2])),
                hostile(node(2, Phase::Queued, &[])),
            ];
            let requests = [Request::Look, Request::Trail, Request::List, Request::Dot, Request::Why];
            requests.map(|request| ask(request, &nodes).join("\n"))
        };
        for (answer, harmless) in answers(&text).iter().zip(answers("a")) {
            prop_assert!(answer.chars().all(|c| c == '\n' || (' '..='~').contains(&c)), "{}", answer);
            prop_assert_eq!(answer.lines().count(), harmless.lines().count(), "{}", answer);
        }
    }
}

#[test]
fn a_report_leads_from_the_root_to_a_thread_and_names_the_other_threads() {
    let nodes = [
        node(0, Phase::Unresolved, &[]),
        flagged(Node::WANTED, node(1, Phase::Waiting, &[0])),
        node(2, Phase::Blocked, &[1]),
        node(3, Phase::Blocked, &[1]),
    ];
    let expected = "Stuck promise (2 threads): nobody has resolved the Deferred
    Deferred at a.B.c(B.java:1), 60 s old
    map at a.B.c(B.java:2), 60 s old
    thread \"t\", 60 s in getValue
        at a.B.c(B.java:3)
  Also waiting:
    map at a.B.c(B.java:2), 60 s old
    thread \"t\", 60 s in getValue
        at a.B.c(B.java:4)";
    assert_eq!(look(&nodes), [expected]);
}

#[test]
fn printable_text_stays_as_it_is_and_dot_escapes_only_what_it_must() {
    let bundle = "\u{e44}\u{e21}\u{e48} C:\\data &lt; \"x\"\u{7}";
    let nodes = [Node {
        bundle,
        ..node(0, Phase::Unresolved, &[])
    }];
    let list = ask(Request::List, &nodes).concat();
    assert!(list.contains("\u{e44}\u{e21}\u{e48} C:\\data &lt; \"x\"\\u{7}\n"));
    let dot = ask(Request::Dot, &nodes).concat();
    assert!(dot.contains("[\u{e44}\u{e21}\u{e48} C:\\\\data &amp;lt; \\\"x\\\"\\\\u{7}]"));
}

#[test]
fn a_timer_is_to_blame_only_once_it_is_long_overdue() {
    let with_timer = |overdue| {
        look(&[
            still(overdue, node(0, Phase::Timer, &[])),
            node(1, Phase::Blocked, &[0]),
        ])
    };
    assert!(with_timer(-1).is_empty() && with_timer(STUCK - 1).is_empty());
    assert!(with_timer(STUCK)[0].starts_with("Stuck promise: a scheduler has not run a timer"));
}

#[test]
fn a_timeout_excuses_the_wait_of_a_callback_but_not_of_a_thread() {
    let behind_timeout = |phase| {
        look(&[
            node(0, Phase::Unresolved, &[]),
            node(1, Phase::Guarded, &[0]),
            node(2, phase, &[1]),
        ])
    };
    assert!(behind_timeout(Phase::Waiting).is_empty());
    assert!(behind_timeout(Phase::Blocked)[0].starts_with("Stuck promise: nobody has resolved"));
}

#[test]
fn a_timer_is_enough_for_a_race_but_not_for_all() {
    let joined_by = |phase| {
        look(&[
            node(0, Phase::Unresolved, &[]),
            still(-1, node(1, Phase::Timer, &[])),
            node(2, phase, &[0, 1]),
            node(3, Phase::Blocked, &[2]),
        ])
    };
    assert_eq!(joined_by(Phase::Racing).len(), 0);
    assert_eq!(joined_by(Phase::Waiting).len(), 1);
}

#[test]
fn both_the_wait_and_the_root_must_be_old() {
    for (root, wait, reports) in [
        (STUCK, STUCK, 1),
        (STUCK - 1, STUCK, 0),
        (STUCK, STUCK - 1, 0),
    ] {
        let nodes = [
            still(root, node(0, Phase::Queued, &[])),
            still(wait, node(1, Phase::Blocked, &[0])),
        ];
        assert_eq!(look(&nodes).len(), reports);
    }
}

#[test]
fn a_root_whose_record_cannot_tell_its_age_is_timed_by_the_looks() {
    let untraced = |id| Node {
        id,
        ..still(0, node(0, Phase::Unresolved, &[]))
    };
    let ready = node(0, Phase::Ready, &[]);
    for (first, later, reports) in [
        (ready.clone(), ready, 1),
        (untraced(-5), untraced(-5), 1),
        (untraced(-5), untraced(-6), 0),
    ] {
        let mut ledger = Ledger::default();
        let mut look_at = |now, root: &Node<'static>| {
            let nodes = [root.clone(), node(1, Phase::Blocked, &[0])];
            ask_at(&mut ledger, now, Request::Look, &nodes).len()
        };
        assert_eq!(look_at(-7, &first), 0);
        assert_eq!(look_at(STUCK - 8, &later), 0);
        assert_eq!(look_at(STUCK - 7, &later), reports);
    }
}

#[test]
fn a_callback_that_waits_alone_is_information() {
    let reports = look(&[
        node(0, Phase::Unresolved, &[]),
        node(1, Phase::Waiting, &[0]),
    ]);
    assert!(reports.len() == 1 && reports[0].starts_with(&format!("{INFO}Waiting callback")));
}

#[test]
fn a_thread_that_comes_late_to_a_dropped_deferred_is_still_named() {
    let mut nodes = vec![
        flagged(Node::DROPPED, node(0, Phase::Unresolved, &[])),
        node(1, Phase::Waiting, &[0]),
    ];
    let mut ledger = Ledger::default();
    assert_eq!(ask_at(&mut ledger, 0, Request::Look, &nodes).len(), 1);
    nodes.push(node(2, Phase::Blocked, &[1]));
    let reports = ask_at(&mut ledger, 0, Request::Look, &nodes);
    assert!(reports.len() == 1 && reports[0].contains("thread \"t\""));
    assert_eq!(look(&nodes).len(), 1);
}

#[test]
fn findings_from_one_place_are_counted_and_retold_at_tenfold_and_at_the_end() {
    let mut ledger = Ledger::default();
    let mut lose = |ids: std::ops::Range<i64>, request| {
        let failed = flagged(Node::UNSEEN, node(0, Phase::Failed, &[]));
        let with_id = |id: i64| Node {
            id: id + 1,
            ..failed.clone()
        };
        let nodes: Vec<_> = ids.map(with_id).collect();
        ask_at(&mut ledger, 0, request, &nodes)
    };
    let place = "map at a.B.c(B.java:1)";
    let first = format!("Unseen failure (2 times): t\n    {place}, 60 s old");
    let again = |count| [format!("Unseen failure: {place}, {count} times by now")];
    assert_eq!(lose(0..2, Request::Look), [first]);
    assert!(lose(2..19, Request::Look).is_empty());
    assert_eq!(lose(19..20, Request::Look), again(20));
    assert_eq!(lose(20..21, Request::LastLook), again(21));
    assert!(lose(0..0, Request::LastLook).is_empty());
}

#[test]
fn a_very_long_cycle_needs_no_stack_and_gives_a_short_report() {
    let size = 50_000;
    let link = |at: usize| node(at, Phase::Waiting, &[(at + 1) % size]);
    let reports = look(&(0..size).map(link).collect::<Vec<_>>());
    assert_eq!(reports.len(), 1);
    assert_eq!(reports[0].lines().count(), 16);
    assert!(reports[0].contains("... 49986 more stages"));
}

#[test]
fn an_edge_past_the_end_of_the_walk_leads_to_no_root_and_a_repeated_one_to_no_race() {
    let mut row = vec![0; Column::ALL.len()];
    row[Column::Shape as usize] = Shape::Deferred as i64;
    let rows = row.repeat(2);
    let texts = snapshot::texts(&[0, 2, 0x41, 0xd800]);
    assert_eq!(texts, ["", "A\u{fffd}"]);
    assert!(snapshot::graph(&rows, &[-1, 0], &texts).is_root(0));
    assert!(!snapshot::graph(&rows, &[0, -1], &texts).is_root(0));
    let twice = snapshot::graph(&rows, &[0, 1, 0, 1], &texts);
    assert_eq!(twice.nodes()[0].phase, Phase::Waiting);
}

#[test]
fn bad_settings_are_named_with_their_value() {
    assert_eq!(parse_switch(" TRUE"), Ok(true));
    assert_eq!(parse_switch("false"), Ok(false));
    assert!(
        parse_switch("on\n")
            .unwrap_err()
            .contains("true or false, but is \"on\\n\"")
    );
    assert_eq!(parse_stuck_seconds("2"), Ok(2000));
    for bad in ["0", "-1", "1.5", "", "9999999999"] {
        assert!(
            parse_stuck_seconds(bad)
                .unwrap_err()
                .contains(&format!("is \"{bad}\""))
        );
    }
}
