//! The answer to "why does this JVM hang?". It needs no record, and judges no wait by its length.

use super::report::{Detail, Report};
use super::routes::place;
use super::wording::{CYCLE, cause, count};
use super::{Graph, Phase, Routes, group_by, suspect};

const UNTRACED: &str = "Tracing is off, so this lacks virtual threads and the lines that made the \
                        promises.\nStart the JVM with -Dironvow.trace=true to have both.";

/// Tells what each blocked thread waits for, the worst causes first.
pub(super) fn why(graph: &Graph<'_>, is_traced: bool) -> String {
    let nodes = graph.nodes();
    let cycles = graph.cycles();
    let heads: Vec<_> = cycles.iter().map(|cycle| cycle[0]).collect();
    let roots = graph.select(|at, node| graph.is_root(at) && node.phase != Phase::Timer);
    let ends = graph.select(|at, _| graph.needs(at).is_empty());
    let routes = Routes::new(graph, &[&heads, &roots, &ends], None);
    let root = |thread| routes.root(thread).unwrap_or(thread);

    let blocked = graph.select(|_, node| node.phase == Phase::Blocked);
    let mut parts = vec![match blocked.len() {
        0 => "No thread is blocked on a promise.".to_owned(),
        1 => "1 thread is blocked on a promise.".to_owned(),
        many => format!("{many} threads are blocked on promises."),
    }];
    for cycle in &cycles {
        let behind = graph.select(|at, node| node.phase == Phase::Blocked && root(at) == cycle[0]);
        if !behind.is_empty() {
            let report = Report::new(
                graph,
                Detail::Full,
                format!("Cause: a cycle, where {CYCLE}"),
            );
            parts.push(report.cycle(cycle).waiters(&routes, &behind, None).text());
        }
    }
    let others =
        graph.select(|at, node| node.phase == Phase::Blocked && !heads.contains(&root(at)));
    let mut groups = group_by(&others, |thread| place(&nodes[root(thread)]));
    groups.sort_by_key(|threads| nodes[root(threads[0])].phase == Phase::Timer);
    for threads in groups {
        let suspect = suspect::among(graph, &routes, &threads);
        let first = suspect.as_ref().map_or(threads[0], |found| found.0);
        let how_many = count(threads.len(), "threads");
        let headline = format!("Cause{how_many}: {}", cause(graph, root(first)));
        let report = Report::new(graph, Detail::Full, headline);
        parts.push(report.waiters(&routes, &threads, suspect).text());
    }

    // Only a record tells which thread runs a stage.
    let is_unplaced = |&thread: &usize| nodes[root(thread)].phase == Phase::Ready;
    let busy = graph.select(|_, node| node.phase == Phase::Busy && node.stack.is_in_callback());
    if blocked.iter().any(is_unplaced) && !busy.is_empty() {
        let headline = "These threads are running callbacks:".to_owned();
        let report = Report::new(graph, Detail::Full, headline);
        parts.push(busy.chunks(1).fold(report, Report::path).text());
    }
    if !is_traced {
        parts.push(UNTRACED.to_owned());
    }
    parts.join("\n\n")
}
