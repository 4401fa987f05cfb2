//! One task, from its files to its status.

use super::modes::Checks;
use super::{TaskFile, TaskReport, design};
use crate::check::Progress;
use crate::error::Error;
use crate::limits::{self, Stop};
use crate::options::Options;
use crate::reading;
use crate::report::{Report, Status};
use std::time::Instant;
use wordbmc_frontends::sby::{Mode, Task, TaskStatus};
use wordbmc_runtime::Interrupt;

pub(super) struct Job {
    pub name: Option<String>,
    /// With an error, its part of the file is wrong.
    pub task: Result<Task, Error>,
}

impl Job {
    /// Its report before anything is known.
    pub fn blank_report(&self) -> TaskReport {
        let blank = TaskReport::blank(self.name.clone());
        match &self.task {
            Ok(Task { settings, .. }) => TaskReport {
                mode: Some(settings.mode.to_string()),
                expected: settings.expected.clone(),
                writes_waveforms: settings.writes_waveforms,
                ..blank
            },
            Err(error) => TaskReport { status: TaskStatus::Error, error: Some(error.clone()), ..blank },
        }
    }

    pub fn run(&self, file: &TaskFile, options: Options, interrupt: Interrupt, tell: &dyn Fn(Progress)) -> TaskReport {
        let began = Instant::now();
        let mut report = self.blank_report();
        let Ok(task) = &self.task else { return report };
        let own_timeout = task.settings.timeout.filter(|&own| options.timeout.is_none_or(|of_run| own <= of_run));
        let deadline = own_timeout.or(options.timeout).and_then(|timeout| began.checked_add(timeout));
        let options = Options { purpose: report.name.clone().unwrap_or_default(), ..options };
        let checks = Checks { settings: &task.settings, options, deadline, interrupt, tell };
        if let Err(error) = read_and_check(file, task, &checks, &mut report) {
            (report.status, report.error) = (TaskStatus::Error, Some(error));
        }
        if own_timeout.is_some() && report.stopped.take_if(|stop| *stop == Stop::Timeout).is_some() {
            report.status = TaskStatus::Timeout;
        }
        TaskReport { elapsed: began.elapsed(), ..report }
    }
}

fn read_and_check(file: &TaskFile, task: &Task, checks: &Checks, report: &mut TaskReport) -> Result<(), Error> {
    let mut limit = |held_mib| match checks.deadline {
        _ if checks.interrupt.is_raised() => Some(Stop::Interrupt),
        Some(deadline) if Instant::now() >= deadline => Some(Stop::Timeout),
        _ => (held_mib > limits::limit_mib(checks.options.memory_mib)).then_some(Stop::Memory),
    };
    let model =
        match reading::until(&file.name(), &mut limit, |host| design::read(file, task, &mut report.yosys, host))? {
            Ok(model) => model,
            Err(stop) => {
                report.stopped = Some(stop);
                return Ok(());
            }
        };
    report.report = match task.settings.mode {
        Mode::Bmc => Some(checks.bounded(&model)?),
        Mode::Prove => Some(checks.proof(&model)?),
        Mode::Cover => Some(checks.cover(&model)?),
        Mode::Live => Some(checks.live(&model)?),
        Mode::Prep => None,
    };
    report.status = report.report.as_ref().map_or(TaskStatus::Pass, |found| status(found, task.settings.mode));
    report.stopped =
        report.report.as_ref().and_then(|found| found.stopped).filter(|_| report.status == TaskStatus::Unknown);
    Ok(())
}

fn status(report: &Report, mode: Mode) -> TaskStatus {
    match report.result {
        Status::Fail | Status::Unreached | Status::Unreachable => TaskStatus::Fail,
        Status::Overconstrained => TaskStatus::Error,
        _ if report.stopped.is_some() => TaskStatus::Unknown,
        Status::Pass if mode == Mode::Prove => TaskStatus::Unknown,
        Status::Pass | Status::Proved | Status::Reached => TaskStatus::Pass,
        Status::Unknown => TaskStatus::Unknown,
    }
}
