//! `wordbmc.Model`.

use crate::convert::{self, Owner, Term, exception};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};
use std::path::PathBuf;

/// A transition system with its assumptions and safety properties.
#[pyclass(module = "wordbmc")]
pub struct Model {
    pub inner: wordbmc::Model,
    owner: Owner,
}

impl From<wordbmc::Model> for Model {
    fn from(inner: wordbmc::Model) -> Model {
        Model { inner, owner: Owner::new() }
    }
}

impl Model {
    fn term(
        &mut self,
        make: impl FnOnce(&mut wordbmc::Model) -> Result<wordbmc::Term, wordbmc::Error>,
    ) -> PyResult<Term> {
        Ok(self.owner.wrap(make(&mut self.inner).map_err(exception)?))
    }
}

#[pymethods]
impl Model {
    #[new]
    #[pyo3(signature = (name = "model"))]
    fn new(name: &str) -> Model {
        wordbmc::Model::new(name).into()
    }

    /// Reads a BTOR2 or AIGER file, which may be gzipped, or a Verilog file.
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Model> {
        Ok(py.detach(|| wordbmc::Model::load(path)).map_err(exception)?.into())
    }

    /// Reads the contents of a BTOR2 or AIGER file.
    #[staticmethod]
    #[pyo3(signature = (data, name = "model"))]
    fn from_bytes(py: Python<'_>, data: &[u8], name: &str) -> PyResult<Model> {
        Ok(py.detach(|| wordbmc::Model::from_bytes(name, data)).map_err(exception)?.into())
    }

    /// The model whose properties say that two versions of a design give the same outputs.
    #[staticmethod]
    fn miter(old: &Model, new: &Model) -> PyResult<Model> {
        Ok(wordbmc::Model::miter(&old.inner, &new.inner).map_err(exception)?.into())
    }

    fn __reduce__(&self) -> PyResult<()> {
        Err(convert::usage("a `Model` cannot be sent to another process; give the path of its file, or a `Verilog`"))
    }

    /// Adds an input. With `index_widths` it is an array.
    #[pyo3(signature = (name, width, index_widths = Vec::new()))]
    fn input(&mut self, name: &str, width: u32, index_widths: Vec<u32>) -> PyResult<Term> {
        self.term(|model| model.input(name, &convert::sort(width, &index_widths)))
    }

    /// Adds a state, which is free until it has an `init` and a `next`.
    #[pyo3(signature = (name, width, index_widths = Vec::new()))]
    fn state(&mut self, name: &str, width: u32, index_widths: Vec<u32>) -> PyResult<Term> {
        self.term(|model| model.state(name, &convert::sort(width, &index_widths)))
    }

    /// Sets a state's value in frame 0.
    fn init(&mut self, state: &Term, value: &Term) -> PyResult<()> {
        self.inner.init(self.owner.handle(state)?, self.owner.handle(value)?).map_err(exception)
    }

    /// Sets a state's value in each later frame.
    fn next(&mut self, state: &Term, value: &Term) -> PyResult<()> {
        self.inner.next(self.owner.handle(state)?, self.owner.handle(value)?).map_err(exception)
    }

    /// A constant. A negative one is in two's complement.
    fn constant(&mut self, value: &Bound<'_, PyInt>, width: u32) -> PyResult<Term> {
        let bits = convert::word(value, width)?;
        self.term(|model| model.constant(bits))
    }

    /// An operator by its BTOR2 name, as in `apply("add", a, b)` or `apply("slice", a, 7, 0)`.
    #[pyo3(signature = (op, *arguments))]
    fn apply(&mut self, op: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<Term> {
        let (op, operands) = self.owner.operator(op, arguments)?;
        self.term(|model| model.apply(op, &operands))
    }

    /// Keeps only the paths on which a 1-bit term is 1 in every frame.
    fn assume(&mut self, condition: &Term) -> PyResult<()> {
        self.inner.assume(self.owner.handle(condition)?).map_err(exception)
    }

    /// Adds a property that fails where `bad` is 1, and returns its index.
    fn property(&mut self, name: &str, bad: &Term) -> PyResult<usize> {
        self.inner.property(name, self.owner.handle(bad)?).map_err(exception)
    }

    /// Gives the signal of this name any value in each frame.
    fn cut(&mut self, name: &str) -> PyResult<()> {
        self.inner.cut(name).map_err(exception)
    }

    /// The input, state or wire of this name.
    fn signal(&mut self, name: &str) -> PyResult<Term> {
        self.term(|model| model.signal(name))
    }

    /// The width of a word; None for an array.
    fn width(&self, term: &Term) -> PyResult<Option<u32>> {
        Ok(self.inner.sort(self.owner.handle(term)?).map_err(exception)?.width())
    }

    /// The names of the inputs, states and wires.
    fn signals(&self) -> Vec<String> {
        self.inner.signals()
    }

    /// Each property's name, by index.
    fn properties(&self) -> Vec<Option<String>> {
        self.inner.properties()
    }
}
