//! The native part of the Python package. `wordbmc/_native.pyi` has its types.

mod checker;
mod convert;
mod model;
mod solver;
mod tasks;
mod verilog;
mod waiting;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        checker::{Checker, Trace, binary_aiger, certify, merge},
        convert::Term,
        model::Model,
        solver::Solver,
        tasks::run_tasks,
        verilog::{is_verilog, load_verilog},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| wordbmc::cli::main(arguments))
    }
}
