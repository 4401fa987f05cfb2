//! A path to a failure.

mod attempt;
mod cursor;
mod demand;
mod lasso;
mod prune;
mod relevance;
mod simulate;
mod waveform;
mod witness;

pub(crate) use cursor::Cursor;
pub(crate) use demand::Demand;
pub(crate) use relevance::Relevance;
pub(crate) use simulate::{Flaw, Simulator, rows, states_in};
pub(crate) use waveform::word_at;
pub(crate) use witness::Detail;

use crate::error::Error;
use crate::model::Model;
use rustc_hash::FxHashMap;
use std::io::{self, Write};
use std::sync::Arc;
use wordbmc_frontends::{Assignments, Listing, System, Witness};
use wordbmc_terms::{Term, Value};

/// The free values of a path in one frame, by variable.
pub(crate) type Frame = FxHashMap<Term, Value>;

/// A path of the model as it was read.
pub(crate) type Path = Arc<[Assignments]>;

/// The values of a frame by the positions of their variables in a system. Those of other variables are dropped.
pub(crate) fn assignments(system: &System, frame: &Frame) -> Assignments {
    let mut given = Assignments::default();
    for (&variable, value) in frame {
        given.states.extend(system.state_of(variable).map(|position| (position, Listing::whole(value))));
        given.inputs.extend(system.input_of(variable).map(|position| (position, Listing::whole(value))));
    }
    given
}

/// Where a witness has to show its properties failing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Failing {
    InLastFrame,
    /// As btorsim has it.
    InAnyFrame,
}

/// A path on which a property fails or a goal is reached in the last frame, or a lasso. It has been replayed on the model. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) model: Model,
    pub(crate) properties: Vec<usize>,
    pub(crate) path: Path,
    /// If it has one, its properties are justice properties.
    loop_start: Option<usize>,
}

impl Trace {
    /// Replays every witness in a file's contents, which errors call `name`.
    pub fn replay(model: &Model, name: &str, witness: &[u8]) -> Result<Vec<Trace>, Error> {
        Trace::replay_as(Failing::InLastFrame, model, name, witness)
    }

    pub(crate) fn replay_as(failing: Failing, model: &Model, name: &str, text: &[u8]) -> Result<Vec<Trace>, Error> {
        let model = &model.with_free_gates();
        let witnesses = model.format.read_witnesses(&model.system, text).map_err(|error| Error::input(name, error))?;
        let mut traces = Vec::new();
        for (number, Witness { properties, justice, frames }) in (1..).zip(witnesses) {
            let refused = |cause| Error::Replay(format!("{name}: witness {number} shows no failure: {cause}"));
            let path: Path = frames.into();
            if !properties.is_empty() {
                let trace = Trace { model: model.clone(), properties, path: path.clone(), loop_start: None };
                trace.verify(failing).map_err(refused)?;
                traces.push(trace);
            }
            if !justice.is_empty() {
                traces.push(Trace::lasso(model, justice, path, 0).map_err(refused)?);
            }
        }
        Ok(traces)
    }

    /// The trace of a property that a check found to fail on a path.
    pub(crate) fn found(model: &Model, property: usize, path: Path) -> Result<Trace, Error> {
        let whole = Trace { model: model.clone(), properties: vec![property], path, loop_start: None };
        let Some(path) = prune::pruned(&model.system, &whole.path, model.system.properties[property].bad) else {
            return Ok(whole);
        };
        let trace = Trace { path: path.into(), ..whole };
        let refused = |cause| Error::Internal(format!("a witness is wrong without its spare cells: {cause}"));
        trace.verify(Failing::InLastFrame).map_err(refused).map(|()| trace)
    }

    /// Says why it is no failure of its properties, if it is none.
    fn verify(&self, failing: Failing) -> Result<(), String> {
        let system = &*self.model.system;
        let last = self.frames().checked_sub(1).ok_or("it has no frame")?;
        let mut simulator = Simulator::new(system, &self.path, Vec::from_iter(0..system.states.len()));
        simulator.follow()?;
        for &index in &self.properties {
            let bad = system.properties[index].bad;
            let fails_earlier = || failing == Failing::InAnyFrame && self.rows(&[bad])[0].iter().any(Value::is_true);
            if !simulator.value(bad).is_true() && !fails_earlier() {
                return Err(format!("property b{index} holds in its last frame, {last}"));
            }
        }
        Ok(())
    }

    /// How many frames it has: one more than the failing frame.
    pub fn frames(&self) -> usize {
        self.path.len()
    }

    /// For a lasso: the frame that follows the last one.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }

    /// The indices of the properties that it is a failure of. For a lasso, those are justice properties.
    pub fn properties(&self) -> &[usize] {
        &self.properties
    }

    /// A signal's value in each frame.
    pub fn values(&self, signal: &str) -> Result<Vec<Value>, Error> {
        Ok(self.rows(&[self.model.signal(signal)?]).remove(0))
    }

    /// Every signal's name with its value in each frame, from one simulation.
    pub fn signals(&self) -> Vec<(String, Vec<Value>)> {
        let (names, terms): (Vec<String>, Vec<Term>) = self.model.system.signals().unzip();
        names.into_iter().zip(self.rows(&terms)).collect()
    }

    /// Writes it in the witness format of the model's file, or in BTOR2's for a model built in code.
    pub fn write_witness(&self, out: &mut dyn Write) -> io::Result<()> {
        self.model.format.write_witness(&self.model.system, &self.witness(Detail::Needed), out)
    }

    /// Writes it as a VCD waveform, with 10 ns for each frame.
    pub fn write_vcd(&self, out: &mut dyn Write) -> io::Result<()> {
        waveform::write(self, out)
    }

    /// For each term, its value in each frame.
    pub(crate) fn rows(&self, terms: &[Term]) -> Vec<Vec<Value>> {
        rows(&self.model.system, &self.path, terms)
    }
}
