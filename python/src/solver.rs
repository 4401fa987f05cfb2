//! `wordbmc.Solver`. The solver lives on a thread of its own, so the caller's can wait for signals without the GIL.

use crate::convert::{self, InternalError, Owner, Term, usage};
use crate::waiting::{Home, POLL};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyTuple};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};
use wordbmc::{Interrupt, SolverOptions};
use wordbmc_engine::{Answer, Solver as Engine, SolverError};

type Call = Box<dyn FnOnce(&mut Engine) + Send>;

/// An incremental solver for bit-vectors and arrays.
#[pyclass(frozen, module = "wordbmc")]
pub struct Solver {
    calls: Sender<Call>,
    interrupt: Interrupt,
    owner: Owner,
    home: Home,
}

impl Solver {
    fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        timeout: Option<Duration>,
        work: impl FnOnce(&mut Engine) -> Result<T, SolverError> + Send + 'static,
    ) -> PyResult<T> {
        self.home.require("solver")?;
        let (reply, replies) = channel();
        let began = Instant::now();
        let ended = || InternalError::new_err("the solver panicked");
        self.calls.send(Box::new(move |engine| drop(reply.send(work(engine))))).map_err(|_| ended())?;
        let outcome = py.detach(move || {
            let mut signal = Ok(());
            loop {
                match replies.recv_timeout(POLL) {
                    Ok(outcome) => return signal.map(|()| outcome),
                    Err(RecvTimeoutError::Disconnected) => return Err(ended()),
                    Err(RecvTimeoutError::Timeout) => {
                        signal = signal.and_then(|()| Python::attach(|py| py.check_signals()))
                    }
                }
                if signal.is_err() || timeout.is_some_and(|timeout| began.elapsed() >= timeout) {
                    self.interrupt.raise();
                }
            }
        });
        self.interrupt.clear();
        outcome?.map_err(|error| {
            if let SolverError::Usage(cause) = error { usage(cause) } else { InternalError::new_err(error.to_string()) }
        })
    }
}

#[pymethods]
impl Solver {
    #[new]
    #[pyo3(signature = (**switches))]
    fn new(switches: Option<&Bound<'_, PyDict>>) -> PyResult<Solver> {
        let mut options = SolverOptions::default();
        let (calls, queue) = channel::<Call>();
        let interrupt = Interrupt::new();
        for (name, value) in switches.into_iter().flatten() {
            convert::set_switch(&mut options, &name.extract::<String>()?, &value)?;
        }
        let flag = interrupt.clone();
        std::thread::Builder::new().spawn(move || {
            let mut engine = Engine::with_interrupt(&options, flag, false);
            queue.into_iter().for_each(|call| call(&mut engine));
        })?;
        Ok(Solver { calls, interrupt, owner: Owner::new(), home: Home::here() })
    }

    /// A new variable. With `index_widths` it is an array.
    #[pyo3(signature = (width, index_widths = Vec::new()))]
    fn variable(&self, py: Python<'_>, width: u32, index_widths: Vec<u32>) -> PyResult<Term> {
        let sort = convert::sort(width, &index_widths);
        Ok(self.owner.wrap(self.call(py, None, move |engine| Ok(engine.terms().variable(&sort)?))?))
    }

    /// A constant. A negative one is in two's complement.
    fn constant(&self, py: Python<'_>, value: &Bound<'_, PyInt>, width: u32) -> PyResult<Term> {
        let bits = convert::word(value, width)?;
        Ok(self.owner.wrap(self.call(py, None, move |engine| Ok(engine.terms().constant(bits)?))?))
    }

    /// An operator by its BTOR2 name, as in `apply("add", a, b)` or `apply("slice", a, 7, 0)`.
    #[pyo3(signature = (op, *arguments))]
    fn apply(&self, py: Python<'_>, op: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<Term> {
        let (op, operands) = self.owner.operator(op, arguments)?;
        Ok(self.owner.wrap(self.call(py, None, move |engine| Ok(engine.terms().apply(op, &operands)?))?))
    }

    /// Makes a 1-bit term hold until the current scope is closed.
    fn add(&self, py: Python<'_>, fact: &Term) -> PyResult<()> {
        let fact = self.owner.handle(fact)?;
        self.call(py, None, move |engine| engine.assert(fact))
    }

    /// Opens a scope.
    fn push(&self, py: Python<'_>) -> PyResult<()> {
        self.call(py, None, |engine| {
            engine.push();
            Ok(())
        })
    }

    /// Closes a scope, and takes back its facts.
    fn pop(&self, py: Python<'_>) -> PyResult<()> {
        self.call(py, None, Engine::pop)
    }

    /// Whether the facts and the assumptions can hold together: "sat", "unsat", or "unknown" if it was stopped.
    #[pyo3(signature = (*assumptions, timeout = None))]
    fn check(&self, py: Python<'_>, assumptions: &Bound<'_, PyTuple>, timeout: Option<f64>) -> PyResult<&'static str> {
        let handles = assumptions
            .iter()
            .map(|term| self.owner.handle(term.cast::<Term>()?.get()))
            .collect::<PyResult<Vec<_>>>()?;
        Ok(match self.call(py, timeout.map(convert::seconds).transpose()?, move |engine| engine.check(&handles))? {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            _ => "unknown",
        })
    }

    /// The value of any term, after a check has said "sat".
    fn value<'py>(&self, py: Python<'py>, term: &Term) -> PyResult<Bound<'py, PyAny>> {
        let term = self.owner.handle(term)?;
        convert::value(py, &self.call(py, None, move |engine| engine.value(term))?)
    }

    /// Stops the running check, from another thread.
    fn cancel(&self) {
        self.interrupt.raise();
    }
}
