//! The outcome of a task file's tasks, for people.

use super::limits::Limits;
use super::output::note;
use super::summary::{self, columns};
use crate::error::Error;
use crate::report::{PropertyReport, Report, Status};
use crate::tasks::{RunReport, TaskReport};
use std::path::PathBuf;
use wordbmc_frontends::names::printable;
use wordbmc_frontends::sby::TaskStatus;

/// `folders` has, by task, where its waveforms are.
pub(super) fn render(report: &RunReport, folders: &[Option<PathBuf>], limits: &Limits) -> Result<String, Error> {
    let mut text = String::new();
    for task in report.tasks.iter().filter(|task| !task.is_as_expected()) {
        let Some(found) = task.report.clone() else { continue };
        let details = limits.finish(move || details(&found))?.unwrap_or_default();
        text += &format!("{}\n{details}\n", headline(task));
    }
    let rows = report.tasks.iter().zip(folders).map(|(task, folder)| row(task, folder.as_ref()));
    text += &columns(&Vec::from_iter(rows), "", false);
    let expected = report.tasks.iter().filter(|task| task.is_as_expected()).count();
    let tasks = if report.tasks.len() == 1 { "task" } else { "tasks" };
    let stop = report.stopped.map(|stop| format!(", {}", summary::describe_stop(stop))).unwrap_or_default();
    let seconds = limits.began.elapsed().as_secs_f64();
    Ok(format!("{text}\n{expected} of {} {tasks} ended as expected{stop} ({seconds:.2} s)\n", report.tasks.len()))
}

pub(super) fn headline(task: &TaskReport) -> String {
    format!("{}{}", prefix(task), task.describe())
}

fn prefix(task: &TaskReport) -> String {
    task.name.as_ref().map(|name| format!("{}: ", printable(name))).unwrap_or_default()
}

/// The properties that have led to a surprise, and the first few failures.
fn details(report: &Report) -> String {
    let is_cause = |property: &&PropertyReport| match report.result {
        Status::Fail => matches!(property.status, Status::Fail | Status::Unreached),
        Status::Unreached | Status::Unreachable | Status::Unknown => property.status != Status::Reached,
        _ => false,
    };
    let mut causes = report.clone();
    causes.properties = report.properties.iter().filter(is_cause).cloned().collect();
    causes.properties.retain(|property| property.status != Status::Proved);
    summary::verdicts(&causes) + &summary::tables(&causes)
}

fn row(task: &TaskReport, folder: Option<&PathBuf>) -> Vec<String> {
    let mut notes = Vec::from_iter(task.report.iter().flat_map(summary::counts));
    let is_plain = task.status == TaskStatus::Pass && task.is_as_expected();
    notes.extend((!is_plain).then(|| if task.is_as_expected() { "as expected" } else { "not as expected" }.into()));
    notes.extend(task.report.iter().filter_map(summary::from_cache));
    notes.extend(task.yosys.iter().map(|reason| format!("read by Yosys, as {}", printable(reason))));
    notes.extend(folder.map(|folder| format!("waveforms in {}", printable(&folder.to_string_lossy()))));
    vec![
        task.status.to_string(),
        printable(task.name.as_deref().unwrap_or("-")),
        task.mode.clone().unwrap_or_default(),
        format!("{:.2} s", task.elapsed.as_secs_f64()),
        notes.join(", "),
    ]
}

pub(super) fn tell_errors_and_warnings(task: &TaskReport) {
    let prefix = prefix(task);
    task.error.iter().for_each(|error| note(format_args!("{prefix}{error}")));
    task.report.iter().flat_map(summary::cache_notes).for_each(|text| note(format_args!("{prefix}{text}")));
    for warning in task.report.iter().flat_map(|report| &report.warnings) {
        note(format_args!("{prefix}warning: {}", printable(warning)));
    }
}
