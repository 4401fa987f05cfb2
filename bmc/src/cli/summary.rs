//! The outcome of a check, for people.

use crate::report::{Report, Status, Stop};
use crate::trace::Trace;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::time::Duration;
use wordbmc_engine::{Stats, Term, Value};
use wordbmc_frontends::System;
use wordbmc_frontends::names::printable;

const MAX_TABLES: usize = 3;
const MAX_SIGNALS: usize = 12;
const MAX_FRAMES: usize = 8;
/// Longer names and values are shortened in a table.
const MAX_NAME: usize = 32;
const MAX_DIGITS: usize = 12;

pub(super) fn render(report: &Report, elapsed: Duration) -> String {
    let rows = report.properties.iter().map(|p| vec![p.status.to_string(), p.label(), p.describe()]);
    let mut text = columns(&rows.collect::<Vec<_>>(), "", false);
    for property in report.properties.iter().filter(|property| property.trace.is_some()).take(MAX_TABLES) {
        text.extend(property.trace.iter().map(|trace| format!("\n{}:\n{}", property.label(), table(trace))));
    }
    let count = |status| report.properties.iter().filter(|property| property.status == status).count();
    let kinds =
        [(Status::Fail, "failed"), (Status::Unknown, "unknown"), (Status::Pass, "passed"), (Status::Proved, "proved")];
    let mut parts: Vec<String> = kinds
        .iter()
        .filter(|(status, _)| count(*status) > 0)
        .map(|(status, word)| format!("{} {word}", count(*status)))
        .collect();
    parts.extend(report.stopped.map(|stop| match stop {
        Stop::Timeout => "stopped at the time limit".into(),
        Stop::Memory => "stopped at the memory limit".into(),
        Stop::Interrupt => "stopped by a signal".into(),
    }));
    let hint =
        if report.stopped.is_none() && count(Status::Unknown) > 0 { "; --all goes on after a failure" } else { "" };
    format!("{text}\n{} (bound {}, {:.2} s){hint}\n", parts.join(", "), report.bound, elapsed.as_secs_f64())
}

pub(super) fn statistics(stats: &Stats) -> String {
    format!(
        "mcsat: {} conflicts, {} word decisions, {} word propagations, {} reused lemmas\n\
         explanations: {} equality, {} arithmetic, {} bit-level\n\
         operators: {} at word level, {} escalated",
        stats.conflicts,
        stats.word_decisions,
        stats.word_propagations,
        stats.reused_lemmas,
        stats.equality_explanations,
        stats.arithmetic_explanations,
        stats.bitblast_explanations,
        stats.word_operators,
        stats.escalated_operators,
    )
}

/// Lines up the cells. In a table of `numbers`, all but the first column are flush right.
pub(super) fn columns(rows: &[Vec<String>], indent: &str, numbers: bool) -> String {
    let width = |at: usize| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0).min(60);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let pad = |(at, cell): (usize, &String)| match numbers && at > 0 {
        true => format!("{cell:>0$}", widths[at]),
        false => format!("{cell:0$}", widths[at]),
    };
    let line = |row: &Vec<String>| row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ");
    rows.iter().map(|row| format!("{indent}{}\n", line(row).trim_end())).collect()
}

/// The last frames of the signals nearest to the failing property.
fn table(trace: &Trace) -> String {
    let system = &*trace.model.system;
    let signals = nearest_signals(system, system.properties[trace.properties[0]].bad);
    let shown = &signals[..signals.len().min(MAX_SIGNALS)];
    let frames = trace.frames().saturating_sub(MAX_FRAMES)..trace.frames();
    let mut rows =
        vec![["frame".to_string()].into_iter().chain(frames.clone().map(|frame| frame.to_string())).collect()];
    for ((name, _), values) in shown.iter().zip(trace.rows(&shown.iter().map(|(_, term)| *term).collect::<Vec<_>>())) {
        rows.push(
            [shorten(&printable(name), MAX_NAME)]
                .into_iter()
                .chain(values[frames.clone()].iter().map(number))
                .collect(),
        );
    }
    let more =
        if frames.start > 0 || shown.len() < signals.len() { "  (--vcd has every signal and frame)\n" } else { "" };
    columns(&rows, "  ", true) + more
}

/// The inputs and registers in a term's cone, breadth first, and those with names before the others.
fn nearest_signals(system: &System, root: Term) -> Vec<(String, Term)> {
    let mut names = FxHashMap::default();
    for (name, term) in system.signals() {
        names.entry(term).or_insert(name);
    }
    let (mut found, mut seen, mut queue) = (Vec::new(), FxHashSet::from_iter([root]), VecDeque::from([root]));
    while let Some(term) = queue.pop_front() {
        if system.terms.is_var(term) && !system.terms.is_array(term) {
            found.extend(names.remove(&term).map(|name| (name, term)));
        }
        let links = system.state_of(term).into_iter().flat_map(|at| [system.states[at].next, system.states[at].init]);
        queue.extend(system.terms.args(term).iter().copied().chain(links.flatten()).filter(|&next| seen.insert(next)));
    }
    let inputs = system.inputs.iter().map(|input| (input.term, &input.name));
    let variables = inputs.chain(system.states.iter().map(|state| (state.term, &state.name)));
    let nameless: FxHashSet<Term> = variables.filter(|(_, name)| name.is_none()).map(|(term, _)| term).collect();
    found.sort_by_key(|(_, term)| nameless.contains(term));
    found
}

fn number(value: &Value) -> String {
    match value.as_bits() {
        Some(bits) if bits.to_u64().is_none_or(|small| small >= 10_000) => {
            format!("0x{}", shorten(format!("{bits:x}").trim_start_matches('0'), MAX_DIGITS))
        }
        _ => value.to_string(),
    }
}

/// Keeps both ends.
fn shorten(text: &str, most: usize) -> String {
    let (length, end) = (text.chars().count(), (most - 2) / 2);
    if length <= most {
        return text.into();
    }
    text.chars().take(end).chain("..".chars()).chain(text.chars().skip(length - end)).collect()
}
