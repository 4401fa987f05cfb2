//! `wordbmc run`.

use super::limits::Limits;
use super::output::{self, Exit, Output, note, print};
use super::progress::Display;
use super::{args, task_summary, traces};
use crate::error::Error;
use crate::options::Options;
use crate::report::Status;
use crate::tasks::{Event, RunReport, TaskFile, TaskReport, folder_name};
use std::path::PathBuf;
use wordbmc_frontends::sby::TaskStatus;

pub(super) fn run(args: &args::Tasks) -> Result<Exit, Error> {
    let limits = Limits::start(args.solving.timeout, args.solving.memory)?;
    let file = TaskFile { tasks: args.task.clone(), yosys: args.yosys, ..TaskFile::new(&args.file) };
    let options = Options { timeout: limits.time_left(), ..args.search.options(args.solving.options()) };
    let jobs = file.read(&options, &mut |mib| limits.reached(mib));
    let inputs = jobs.as_ref().map_or_else(|_| vec![args.file.clone()], |jobs| jobs.files());
    let outputs = output::prepare([&args.reports.json, &args.reports.junit], &inputs);
    let (jobs, outputs) = (jobs?, outputs?);
    args.traces.iter().try_for_each(|folder| traces::prepare_folder(folder))?;
    for folder in jobs.names().map(|task| trace_folder(args, task)).filter(|folder| folder.is_dir()) {
        excuse_default_folder(args, traces::prepare_folder(&folder))?;
    }

    let mut display = Display::new(args.search.quiet, args.solving.verbose);
    let report = jobs.run(&options, &mut |mib| limits.reached(mib), &mut |event| match event {
        Event::Progress(task, progress, open) => display.show_task(task, progress, open),
        Event::Ended(task) => display.tell(&task_summary::headline(task)),
    })?;
    drop(display);

    // One output that fails does not cost the others.
    let [json, junit] = &outputs;
    let mut written = Vec::new();
    written.extend(json.iter().map(|json| json.write_text(&limits, report.to_json())));
    written.extend(junit.iter().map(|junit| junit.write_text(&limits, report.to_junit())));
    let mut folders = Vec::new();
    for task in &report.tasks {
        let folder = write_traces(args, task, &inputs, &limits);
        folders.push(folder.clone().unwrap_or_default());
        written.push(excuse_default_folder(args, folder.map(drop)));
    }
    if !args.search.quiet {
        let text = task_summary::render(&report, &folders, &limits)?;
        match outputs.iter().flatten().any(Output::is_stdout) {
            true => note(text.trim_end()),
            false => written.push(print(|out| out.write_all(text.as_bytes()))),
        }
    }
    report.tasks.iter().for_each(task_summary::tell_errors_and_warnings);
    written.into_iter().collect::<Result<(), Error>>()?;
    Ok(exit(&report))
}

fn trace_folder(args: &args::Tasks, task: Option<&str>) -> PathBuf {
    let name = folder_name(&args.file, task);
    args.traces.as_ref().map_or_else(|| args.file.with_file_name(&name), |folder| folder.join(&name))
}

/// A project that cannot be written to can still be checked.
fn excuse_default_folder(args: &args::Tasks, outcome: Result<(), Error>) -> Result<(), Error> {
    match outcome {
        Err(error @ Error::Usage(_)) if args.traces.is_none() => {
            note(format_args!("warning: {error}; --traces names another folder for waveforms"));
            Ok(())
        }
        outcome => outcome,
    }
}

/// Gives their folder, if the task has any.
fn write_traces(
    args: &args::Tasks,
    task: &TaskReport,
    inputs: &[PathBuf],
    limits: &Limits,
) -> Result<Option<PathBuf>, Error> {
    let report = task.report.as_ref().filter(|report| task.writes_waveforms && report.traces().next().is_some());
    let Some(report) = report else { return Ok(None) };
    let folder = trace_folder(args, task.name.as_deref());
    traces::prepare_folder(&folder)?;
    traces::write_each(report, &folder, inputs, limits)?;
    Ok(Some(folder))
}

/// That of the gravest surprise.
fn exit(report: &RunReport) -> Exit {
    let of_task = |task: &TaskReport| match (&task.error, task.status) {
        (Some(Error::Internal(_)), _) => Exit::Internal,
        (Some(_), _) => Exit::BadInput,
        (None, TaskStatus::Pass | TaskStatus::Fail) => Exit::Fail,
        _ if task.report.as_ref().is_some_and(|report| report.result == Status::Overconstrained) => {
            Exit::Overconstrained
        }
        _ => Exit::Stopped,
    };
    let surprises = report.tasks.iter().filter(|task| !task.is_as_expected()).map(of_task);
    let exits: Vec<Exit> = surprises.chain(report.stopped.map(|_| Exit::Stopped)).collect();
    let gravest_first = [Exit::Internal, Exit::Fail, Exit::BadInput, Exit::Overconstrained, Exit::Stopped];
    gravest_first.into_iter().find(|exit| exits.contains(exit)).unwrap_or(Exit::Pass)
}
