//! Reads Verilog for the package.

use crate::checker;
use crate::convert::exception;
use crate::model::Model;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::time::Instant;
use wordbmc::{Report, Stop, Verilog};

/// The fields of `wordbmc.Verilog`, with each define and parameter as text.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Design {
    files: Vec<PathBuf>,
    file_lists: Vec<PathBuf>,
    top: Option<String>,
    includes: Vec<PathBuf>,
    defines: Vec<String>,
    params: Vec<String>,
    multiclock: bool,
    blackboxes: Vec<String>,
    cuts: Vec<String>,
    python: Option<PathBuf>,
}

/// The model, or the report of a run that a limit has stopped before it had one.
#[derive(IntoPyObject)]
pub enum Loaded {
    Model(Model),
    Stopped(checker::Texts),
}

#[pyfunction]
pub fn is_verilog(path: PathBuf) -> bool {
    Verilog::is_source(&path)
}

/// Loads it for a check with these keywords and this bound. A signal ends it too.
#[pyfunction]
pub fn load_verilog(
    py: Python<'_>,
    given: Design,
    check: &Bound<'_, PyDict>,
    bound: Option<usize>,
) -> PyResult<Loaded> {
    let mut design = Verilog::new(given.files);
    design.file_lists = given.file_lists;
    design.top = given.top;
    design.includes = given.includes;
    design.defines = given.defines;
    design.params = given.params;
    design.multiclock = given.multiclock;
    design.blackboxes = given.blackboxes;
    design.cuts = given.cuts;
    design.python = given.python;
    let options = checker::options(check)?;
    let began = Instant::now();
    let mut raised = Ok(());
    let mut limit = |held_mib| {
        raised = Python::attach(|py| py.check_signals());
        if raised.is_err() {
            Some(Stop::Interrupt)
        } else if options.timeout.is_some_and(|timeout| began.elapsed() >= timeout) {
            Some(Stop::Timeout)
        } else {
            options.memory_mib.is_some_and(|most| held_mib > most).then_some(Stop::Memory)
        }
    };
    let loaded = py.detach(|| design.load_until(&mut limit));
    raised?;
    Ok(match loaded.map_err(exception)? {
        Ok(model) => Loaded::Model(model.into()),
        Err(stop) => Loaded::Stopped(checker::texts(&Report::unread(&design.name(), bound, &options, stop))),
    })
}
