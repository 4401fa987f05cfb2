//! Terms, sorts, values, options and errors, between Rust and Python.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyTuple};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;
use wordbmc::{Bv, Error, Op, SolverOptions, Sort, Value};

pyo3::import_exception!(wordbmc.errors, InputError);
pyo3::import_exception!(wordbmc.errors, UsageError);
pyo3::import_exception!(wordbmc.errors, ReplayError);
pyo3::import_exception!(wordbmc.errors, CertificateError);
pyo3::import_exception!(wordbmc.errors, InternalError);

pub fn usage(cause: impl ToString) -> PyErr {
    UsageError::new_err(cause.to_string())
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Input { file, line, cause, .. } => InputError::new_err((message, file, line, cause)),
        Error::Usage(_) => UsageError::new_err(message),
        Error::Certificate(_) => CertificateError::new_err(message),
        Error::Replay(_) => ReplayError::new_err(message),
        _ => InternalError::new_err(message),
    }
}

/// The identity of a model or a solver, so that a term of another one is refused.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Owner(u64);

/// A term of one model or solver.
#[pyclass(frozen, eq, hash, module = "wordbmc")]
#[derive(PartialEq, Eq, Hash)]
pub struct Term {
    owner: Owner,
    handle: wordbmc::Term,
}

impl Owner {
    pub fn new() -> Owner {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Owner(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub fn wrap(self, handle: wordbmc::Term) -> Term {
        Term { owner: self, handle }
    }

    pub fn handle(self, term: &Term) -> PyResult<wordbmc::Term> {
        if term.owner == self { Ok(term.handle) } else { Err(usage("a term of another model or solver was used")) }
    }

    /// An operator by its BTOR2 name, from its operands and then its numbers.
    pub fn operator(self, name: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<(Op, Vec<wordbmc::Term>)> {
        let mut operands = Vec::new();
        let mut numbers = Vec::<u32>::new();
        for argument in arguments {
            match argument.cast::<Term>() {
                Ok(term) => operands.push(self.handle(term.get())?),
                Err(_) => numbers.push(argument.extract()?),
            }
        }
        let op = match (name, &numbers[..]) {
            ("slice", &[high, low]) => Some(Op::Slice(high, low)),
            ("uext", &[by]) => Some(Op::Uext(by)),
            ("sext", &[by]) => Some(Op::Sext(by)),
            ("fill", &[index_width]) => Some(Op::Fill(index_width)),
            (_, []) => Op::from_name(name),
            _ => None,
        };
        let unknown =
            || usage(format!("no operator `{name}` takes {} numbers; a value needs `constant`", numbers.len()));
        Ok((op.ok_or_else(unknown)?, operands))
    }
}

/// A word, or with index widths an array of such words, the outermost index first.
pub fn sort(width: u32, index_widths: &[u32]) -> Sort {
    index_widths
        .iter()
        .take(wordbmc_engine::MAX_NESTING + 1)
        .rfold(Sort::Bits(width), |element, &index| Sort::array(index, element))
}

pub fn word(value: &Bound<'_, PyInt>, width: u32) -> PyResult<Bv> {
    Sort::Bits(width).validate().map_err(usage)?;
    let is_negative = value.lt(0)?;
    let digits = value.abs()?.call_method1("__format__", ("x",))?.extract::<String>()?;
    let bits = Bv::parse(width, &digits, 16).map(|magnitude| if is_negative { magnitude.negated() } else { magnitude });
    bits.filter(|bits| !is_negative || bits.bit(width - 1))
        .ok_or_else(|| usage(format!("the value does not fit {width} bits")))
}

fn integer<'py>(py: Python<'py>, bits: &Bv) -> PyResult<Bound<'py, PyAny>> {
    py.get_type::<PyInt>().call_method1("from_bytes", (PyBytes::new(py, &bits.to_le_bytes()), "little"))
}

pub fn value<'py>(py: Python<'py>, of: &Value) -> PyResult<Bound<'py, PyAny>> {
    let Some(array) = of.as_array() else { return integer(py, of.as_bits().expect("what is no array is a word")) };
    let cells = PyDict::new(py);
    array.cells().try_for_each(|(index, cell)| cells.set_item(integer(py, index)?, value(py, cell)?))?;
    py.import("wordbmc.values")?.call_method1("Memory", (value(py, array.fill())?, cells))
}

pub fn seconds(timeout: f64) -> PyResult<Duration> {
    if timeout >= 0.0 {
        Ok(Duration::try_from_secs_f64(timeout).unwrap_or(Duration::MAX))
    } else {
        Err(usage("a timeout cannot be negative"))
    }
}

/// Sets one of the options that a checker and a solver share.
pub fn set_switch(options: &mut SolverOptions, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match name {
        "engine" => options.engine = value.extract::<String>()?.parse().map_err(usage)?,
        "explain" => options.explain = value.extract::<String>()?.parse().map_err(usage)?,
        "propagate" => options.propagate = value.extract()?,
        "reuse" => options.reuse = value.extract()?,
        "escalate" => options.escalate = value.extract()?,
        "bits_only" => options.bits_only = value.extract()?,
        "self_check" => options.self_check = value.extract()?,
        "seed" => options.seed = value.extract()?,
        _ => return Err(usage(format!("there is no option `{name}`"))),
    }
    Ok(())
}
