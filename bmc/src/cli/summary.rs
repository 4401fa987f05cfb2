//! The outcome of a check, for people.

use super::failure;
use crate::limits::Stop;
use crate::report::{PropertyReport, Report, Status};
use crate::trace::Trace;
use std::time::Duration;
use wordbmc_engine::Stats;
use wordbmc_frontends::names::printable;

const MAX_TABLES: usize = 3;
const COUNTED: [(Status, &str); 8] = [
    (Status::Overconstrained, "overconstrained"),
    (Status::Fail, "failed"),
    (Status::Unreachable, "unreachable"),
    (Status::Unreached, "unreached"),
    (Status::Unknown, "unknown"),
    (Status::Pass, "passed"),
    (Status::Proved, "proved"),
    (Status::Reached, "reached"),
];

/// What has led to the first few failures.
pub(super) fn tables(report: &Report) -> String {
    let table = |property: &PropertyReport| {
        let table = failure::render(property.trace.as_ref()?);
        Some(format!("\n{}:\n{}{table}", property.label(), attempt(property)))
    };
    report.properties.iter().filter_map(table).take(MAX_TABLES).collect()
}

/// The statement's text, and the frame in which a concurrent one began to fail or to be reached.
fn attempt(property: &PropertyReport) -> String {
    let text = property.text.iter().map(|text| format!("  {}\n", printable(text)));
    let is_concurrent =
        property.trace.as_ref().and_then(Trace::statement).is_some_and(|statement| statement.is_concurrent);
    let began = property.began.filter(|_| is_concurrent).map(|frame| format!("  the attempt began in frame {frame}\n"));
    text.chain(began).collect()
}

/// A line for each property.
pub(super) fn verdicts(report: &Report) -> String {
    let rows = report.properties.iter().map(|p| vec![p.status.to_string(), p.label(), p.describe(report.first_frame)]);
    columns(&rows.collect::<Vec<_>>(), "", false)
}

fn count(report: &Report, status: Status) -> usize {
    report.properties.iter().filter(|property| property.status == status).count()
}

/// Such as `2 failed` and `5 proved`.
pub(super) fn counts(report: &Report) -> Vec<String> {
    let counted = COUNTED.iter().map(|&(status, word)| (count(report, status), word));
    let vacuous = report.properties.iter().filter(|property| property.vacuous == Some(true)).count();
    let counted = counted.chain([(vacuous, "of them vacuous")]).filter(|&(count, _)| count > 0);
    counted.map(|(count, word)| format!("{count} {word}")).collect()
}

/// Such as `5 of 6 verdicts` and `120 of 130 lemmas`, if there is a cache.
pub(super) fn from_cache(report: &Report) -> Option<String> {
    let reuse = report.reuse.as_ref()?;
    let cached = report.properties.iter().filter(|property| property.cached).count();
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    let of = |part, whole, noun| (whole > 0).then(|| format!("{part} of {whole} {noun}{}", plural(whole)));
    let verdicts = of(cached, report.properties.len(), "verdict");
    let lemmas = of(reuse.lemmas_kept, reuse.lemmas_tried, "lemma");
    let paths = (reuse.paths > 0).then(|| format!("{} path{}", reuse.paths, plural(reuse.paths)));
    let parts: Vec<String> = [verdicts, lemmas, paths].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| format!("from the cache: {}", parts.join(", ")))
}

pub(super) fn cache_notes(report: &Report) -> impl Iterator<Item = String> {
    report.reuse.iter().flat_map(|reuse| &reuse.notes).map(|note| format!("cache: {}", printable(note)))
}

pub(super) fn describe_stop(stop: Stop) -> &'static str {
    match stop {
        Stop::Timeout => "stopped at the time limit",
        Stop::Memory => "stopped at the memory limit",
        Stop::Interrupt => "stopped by a signal",
    }
}

pub(super) fn render(report: &Report, tables: &str, elapsed: Duration) -> String {
    let mut text = verdicts(report) + tables;
    if report.traces().next().is_some() && !report.abstracted.is_empty() {
        let names = printable(&report.abstracted.join(", "));
        text += &format!("\nthe whole design may have no such path, since these had any value: {names}\n");
    }
    let mut parts = counts(report);
    if parts.is_empty() && report.stopped.is_none() {
        parts.push("the shard has no property".into());
    }
    parts.extend(report.stopped.map(|stop| describe_stop(stop).into()));
    let hint = if report.stopped.is_none() && count(report, Status::Unknown) > 0 && report.result == Status::Fail {
        "; --all goes on after a failure"
    } else if report.result == Status::Overconstrained {
        "; if paths are meant to end, give --allow-dead-ends"
    } else {
        ""
    };
    let from = if report.first_frame > 0 { format!("from frame {}, ", report.first_frame) } else { String::new() };
    let bound = if report.is_unbounded { String::new() } else { format!("bound {}, ", report.bound) };
    let cache = from_cache(report).map(|line| line + "\n").unwrap_or_default();
    format!("{text}\n{cache}{} ({from}{bound}{:.2} s){hint}\n", parts.join(", "), elapsed.as_secs_f64())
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
