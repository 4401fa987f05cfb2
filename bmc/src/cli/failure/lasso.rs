//! A lasso for the terminal: the signals nearest to the property, in the loop and just before it.

use super::names::{design_names, shortened};
use super::table::{MAX_FRAMES, MAX_ROWS, number};
use crate::cli::summary::columns;
use crate::trace::Trace;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use wordbmc_frontends::System;
use wordbmc_terms::{Term, Value};

pub(super) fn render(trace: &Trace, loop_start: usize) -> String {
    let system = &*trace.model.system;
    let names = design_names(system);
    let is_shown = |term: &Term| names.contains_key(term) && !system.terms.is_array(*term);
    let mut signals = nearest_first(system, system.recurring_signals(trace.properties[0]));
    signals.retain(is_shown);
    let is_cut = signals.len() > MAX_ROWS || trace.frames() > MAX_FRAMES;
    signals.truncate(MAX_ROWS);

    let first = trace.frames().saturating_sub(MAX_FRAMES).min(loop_start);
    let frames = first..trace.frames().min(first + MAX_FRAMES);
    let row =
        |title: String, entry: &dyn Fn(usize) -> String| [vec![title], frames.clone().map(entry).collect()].concat();
    let mut table = vec![row("frame".into(), &|frame| frame.to_string())];
    table.push(row("loop".into(), &|frame| if frame >= loop_start { "*" } else { "" }.into()));
    let titles = shortened(&signals.iter().map(|term| &*names[term]).collect::<Vec<_>>());
    for (title, values) in titles.into_iter().zip(trace.rows(&signals)) {
        table.push(row(title, &|frame| number(Value::bits(&values[frame]))));
    }
    columns(&table, "  ", true) + if is_cut { "  (--vcd has every signal and frame)\n" } else { "" }
}

/// The terms that the roots depend on.
fn nearest_first(system: &System, roots: Vec<Term>) -> Vec<Term> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut queue = VecDeque::from(roots);
    while let Some(term) = queue.pop_front() {
        if seen.insert(term) {
            found.push(term);
            queue.extend(system.terms.args(term));
            queue.extend(system.state_of(term).and_then(|position| system.states[position].next));
        }
    }
    found
}
