//! Runs Yosys for the package.

use crate::convert::{self, exception};
use crate::model::Model;
use pyo3::prelude::*;
use std::path::PathBuf;
use std::time::Instant;
use wordbmc::{Stop, Verilog};

/// The fields of `wordbmc.Verilog`, with each define and parameter as text.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Design {
    files: Vec<PathBuf>,
    top: Option<String>,
    includes: Vec<PathBuf>,
    defines: Vec<String>,
    params: Vec<String>,
    yosys: Option<PathBuf>,
}

/// `None` if the time is up first. A signal ends it too.
#[pyfunction]
pub fn load_verilog(py: Python<'_>, given: Design, timeout: Option<f64>) -> PyResult<Option<Model>> {
    let mut design = Verilog::new(given.files);
    design.top = given.top;
    design.includes = given.includes;
    design.defines = given.defines;
    design.params = given.params;
    design.yosys = given.yosys;
    let deadline = timeout.map(convert::seconds).transpose()?.and_then(|timeout| Instant::now().checked_add(timeout));
    let mut raised = Ok(());
    let loaded = py.detach(|| {
        design.load_until(&mut |_| {
            raised = Python::attach(|py| py.check_signals());
            let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
            raised.is_err().then_some(Stop::Interrupt).or(is_late.then_some(Stop::Timeout))
        })
    });
    raised?;
    Ok(loaded.map_err(exception)?.ok().map(Model::from))
}
