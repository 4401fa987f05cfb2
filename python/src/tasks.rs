//! Runs a task file for the package.

use crate::checker::{self, Outcome};
use crate::convert::exception;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use wordbmc::TaskFile;

/// Gives the JSON report, the JUnit report, and what each task has found. A signal ends it.
#[pyfunction]
pub fn run_tasks(
    py: Python<'_>,
    path: PathBuf,
    tasks: Vec<String>,
    yosys: bool,
    python: Option<PathBuf>,
    given: &Bound<'_, PyDict>,
) -> PyResult<(String, String, Vec<Option<Outcome>>)> {
    let mut file = TaskFile::new(path);
    (file.tasks, file.yosys, file.python) = (tasks, yosys, python);
    let options = checker::options(given)?;
    let mut raised = Ok(());
    let mut is_interrupted = || {
        if raised.is_ok() {
            raised = Python::attach(|py| py.check_signals());
        }
        raised.is_err()
    };
    let report = py.detach(|| file.run_until(&options, &mut is_interrupted));
    raised?;
    let report = report.map_err(exception)?;
    let (json, junit) = (report.to_json(), report.to_junit());
    Ok((json, junit, report.tasks.into_iter().map(|task| task.report.map(checker::outcome)).collect()))
}
