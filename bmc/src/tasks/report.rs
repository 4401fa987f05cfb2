//! The outcome of a task file's tasks.

use crate::error::Error;
use crate::limits::Stop;
use crate::report::{Report, Status, json, junit};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};
use std::path::Path;
use std::time::Duration;
use wordbmc_frontends::names::printable;
use wordbmc_frontends::sby::TaskStatus;

/// The outcome of one task.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TaskReport {
    /// The one task of a file with no `[tasks]` has none.
    pub name: Option<String>,
    /// Its `mode`, unless its part of the file is wrong.
    pub mode: Option<String>,
    /// How it has ended.
    pub status: TaskStatus,
    /// What its `expect` allows.
    pub expected: Vec<TaskStatus>,
    /// If the model is Yosys's and not that of our own reader: why.
    pub yosys: Option<String>,
    /// What has kept it from being checked.
    pub error: Option<Error>,
    /// The limit of the whole run that has left it with no verdict.
    pub stopped: Option<Stop>,
    /// The verdicts on its properties, if it got that far.
    pub report: Option<Report>,
    /// How long it took, with reading.
    pub elapsed: Duration,
    pub(crate) writes_waveforms: bool,
}

/// The outcome of all tasks that were asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunReport {
    /// The task file's path.
    pub file: String,
    /// In the order in which they were asked for.
    pub tasks: Vec<TaskReport>,
    /// What ended the run early, if anything did. Some tasks may then be missing.
    pub stopped: Option<Stop>,
}

impl TaskReport {
    pub(super) fn blank(name: Option<String>) -> TaskReport {
        let (mode, yosys, error, stopped, report, elapsed, writes_waveforms) = Default::default();
        let (status, expected) = (TaskStatus::Unknown, vec![TaskStatus::Pass]);
        TaskReport { name, mode, status, expected, yosys, error, stopped, report, elapsed, writes_waveforms }
    }

    /// Whether it has ended as its `expect` says. A missing tool, a limit of the run or a fault of ours never has.
    pub fn is_as_expected(&self) -> bool {
        let is_own_doing = self.stopped.is_none() && matches!(self.error, None | Some(Error::Input { .. }));
        is_own_doing && self.expected.contains(&self.status)
    }

    /// Its status, with what a reader needs to know beside that.
    pub(crate) fn describe(&self) -> String {
        let expected = Vec::from_iter(self.expected.iter().map(TaskStatus::to_string)).join(" or ");
        let is_overconstrained = self.report.as_ref().is_some_and(|report| report.result == Status::Overconstrained);
        match (&self.error, self.stopped) {
            _ if self.status == TaskStatus::Pass && self.is_as_expected() => self.status.to_string(),
            _ if self.is_as_expected() => format!("{}, as expected", self.status),
            (Some(error), _) => format!("{}: {error}", self.status),
            (_, Some(stop)) => format!("{}: stopped ({stop})", self.status),
            _ if is_overconstrained => format!("{}: the assumptions leave nothing to check", self.status),
            _ => format!("{}, where {expected} is expected", self.status),
        }
    }

    fn to_value(&self) -> Value {
        json!({
            "name": self.name,
            "mode": self.mode,
            "status": self.status.to_string(),
            "expected": Vec::from_iter(self.expected.iter().map(TaskStatus::to_string)),
            "as_expected": self.is_as_expected(),
            "yosys": self.yosys,
            "error": self.error.as_ref().map(Error::to_string),
            "stopped": self.stopped.map(|stop| stop.to_string()),
            "seconds": self.elapsed.as_secs_f64(),
            "report": self.report.as_ref().map(json::document),
        })
    }

    /// Its first case is the task as a whole. Where that has ended as expected, no other case counts against it.
    fn to_suite(&self, name: &str) -> TestSuite {
        let mut suite = self.report.as_ref().map_or_else(|| TestSuite::new(name), |report| junit::suite(report, name));
        let mut cases = std::mem::take(&mut suite.test_cases);
        for case in cases.iter_mut().filter(|_| self.is_as_expected()) {
            if let TestCaseStatus::NonSuccess { message, .. } = &case.status {
                let known = message.as_deref().unwrap_or_default();
                case.status = junit::explained(TestCaseStatus::skipped(), &format!("{}; {known}", self.describe()));
            }
        }
        let status = match self.status {
            _ if self.is_as_expected() => TestCaseStatus::success(),
            TaskStatus::Pass | TaskStatus::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
            _ => TestCaseStatus::non_success(NonSuccessKind::Error),
        };
        let mut whole = TestCase::new("task", junit::explained(status, &self.describe()));
        whole.set_classname(junit::class_of(name)).set_time(self.elapsed);
        let mut counted = TestSuite::new(name);
        counted.set_time(self.elapsed).add_properties(suite.properties);
        counted.add_property(("status", self.status.to_string().as_str()));
        counted.add_properties(self.yosys.iter().map(|reason| ("yosys".to_string(), printable(reason))));
        counted.system_err = suite.system_err;
        counted.add_test_case(whole).add_test_cases(cases);
        counted
    }
}

impl RunReport {
    /// Whether each task has ended as its `expect` says.
    pub fn is_as_expected(&self) -> bool {
        self.stopped.is_none() && self.tasks.iter().all(TaskReport::is_as_expected)
    }

    /// The JSON report, which holds that of each task.
    pub fn to_json(&self) -> String {
        json::text(&json!({
            "format": json::FORMAT,
            "file": self.file,
            "as_expected": self.is_as_expected(),
            "stopped": self.stopped.map(|stop| stop.to_string()),
            "tasks": Vec::from_iter(self.tasks.iter().map(TaskReport::to_value)),
        }))
    }

    /// The JUnit report, with one suite for each task.
    pub fn to_junit(&self) -> String {
        let name = |task: Option<&str>| printable(&folder_name(Path::new(&self.file), task));
        let mut suites: Vec<TestSuite> = self.tasks.iter().map(|it| it.to_suite(&name(it.name.as_deref()))).collect();
        if self.stopped.is_some() && self.tasks.iter().all(TaskReport::is_as_expected) {
            suites.push(TaskReport { stopped: self.stopped, ..TaskReport::blank(None) }.to_suite(&name(None)));
        }
        junit::text(suites)
    }
}

/// What SymbiYosys calls a task's folder, such as `fifo_prove`.
pub(crate) fn folder_name(file: &Path, task: Option<&str>) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    task.map_or_else(|| stem.to_string(), |task| format!("{stem}_{}", task.replace('/', "_")))
}
