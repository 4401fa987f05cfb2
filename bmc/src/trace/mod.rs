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

/// The other way round: each variable that has a value, with that.
pub(crate) fn values<'a>(system: &'a System, given: &'a Assignments) -> impl Iterator<Item = (Term, Value)> + 'a {
    let states = given.states.iter().map(|(&position, listing)| (system.states[position].term, listing));
    let inputs = given.inputs.iter().map(|(&position, listing)| (system.inputs[position].term, listing));
    states.chain(inputs).map(|(variable, listing)| (variable, listing.value(&system.terms.sort(variable))))
}

/// A path on which a property fails or a goal is reached in the last frame, or a lasso. It has been replayed on the
/// model. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) model: Model,
    pub(crate) properties: Vec<usize>,
    pub(crate) path: Path,
    /// If it has one, its properties are justice properties.
    loop_start: Option<usize>,
    /// The path with the frames after its failure, if it goes on. Its waveform and its witness show those.
    longer: Option<Path>,
}

impl Trace {
    /// Replays every witness in a file's contents, which errors call `name`.
    ///
    /// A property may fail in any frame of a witness, and the constraints matter only up to there. Its trace then ends
    /// in that frame, and its waveform and its witness go on.
    pub fn replay(model: &Model, name: &str, witness: &[u8]) -> Result<Vec<Trace>, Error> {
        let model = &model.with_free_gates();
        let witnesses =
            model.format.read_witnesses(&model.system, witness).map_err(|error| Error::input(name, error))?;
        let mut traces = Vec::new();
        for (number, Witness { properties, justice, frames }) in (1..).zip(witnesses) {
            let refused = |cause| Error::Replay(format!("{name}: witness {number} shows no failure: {cause}"));
            let path: Path = frames.into();
            if !properties.is_empty() {
                let trace =
                    Trace { model: model.clone(), properties, path: path.clone(), loop_start: None, longer: None };
                traces.push(trace.up_to_failure().map_err(refused)?);
            }
            if !justice.is_empty() {
                traces.push(Trace::lasso(model, justice, path, 0).map_err(refused)?);
            }
        }
        Ok(traces)
    }

    /// The trace of a property that a check found to fail on a path.
    pub(crate) fn found(model: &Model, property: usize, path: Path) -> Result<Trace, Error> {
        let whole = Trace { model: model.clone(), properties: vec![property], path, loop_start: None, longer: None };
        let Some(path) = prune::pruned(&model.system, &whole.path, model.system.properties[property].bad) else {
            return Ok(whole);
        };
        let trace = Trace { path: path.into(), ..whole };
        let refused = |cause| Error::Internal(format!("a witness is wrong without its spare cells: {cause}"));
        trace.verify().map_err(refused).map(|()| trace)
    }

    /// The same failure on another path, which has to fail in the same frame and may go on after that.
    pub(crate) fn continued(&self, longer: Path) -> Result<Trace, Error> {
        let trace = Trace { path: longer[..self.frames()].into(), longer: Some(longer), ..self.clone() };
        let refused = |cause| Error::Internal(format!("a longer witness is wrong: {cause}"));
        trace.verify().map_err(refused).map(|()| trace)
    }

    /// Says why its properties do not fail in its last frame, if they do not.
    fn verify(&self) -> Result<(), String> {
        let mut simulator = self.followed()?;
        let holds = |&&index: &&usize| !simulator.value(self.model.system.properties[index].bad).is_true();
        let held = self.properties.iter().find(holds);
        held.map_or(Ok(()), |index| Err(format!("property b{index} holds in its last frame, {}", self.frames() - 1)))
    }

    /// A simulator in its last frame, unless it is no path of its model.
    fn followed(&self) -> Result<Simulator<'_>, String> {
        self.path.first().ok_or("it has no frame")?;
        let system = &*self.model.system;
        let mut simulator = Simulator::new(system, &self.path, Vec::from_iter(0..system.states.len()));
        simulator.follow().map(|()| simulator)
    }

    /// All of it if its properties fail in its last frame, and else the first part in which each has failed.
    fn up_to_failure(self) -> Result<Trace, String> {
        let Err(cause) = self.verify() else { return Ok(self) };
        let mut last = 0;
        for &index in &self.properties {
            let values = self.rows(&[self.model.system.properties[index].bad]).remove(0);
            let never = || self.followed().err().unwrap_or(format!("property b{index} holds in each of its frames"));
            last = last.max(values.iter().position(Value::is_true).ok_or_else(never)?);
        }
        let trace =
            Trace { path: self.path.get(..=last).ok_or(cause)?.into(), longer: Some(self.path.clone()), ..self };
        trace.followed()?;
        Ok(trace)
    }

    /// The last frame in which one of its safety properties fails.
    pub(crate) fn failing_frame(&self, property: usize) -> usize {
        let values = self.rows(&[self.model.system.properties[property].bad]).remove(0);
        values.iter().rposition(Value::is_true).expect("it has been replayed")
    }

    /// With the frames after its failure.
    pub(crate) fn whole_path(&self) -> &Path {
        self.longer.as_ref().unwrap_or(&self.path)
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
