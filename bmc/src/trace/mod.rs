//! A path to a failure.

use crate::error::Error;
use crate::model::Model;
use crate::simulate::{Simulator, states_in};
use crate::waveform;
use std::convert::Infallible;
use std::io::{self, Write};
use std::sync::Arc;
use wordbmc_engine::{Term, Value};
use wordbmc_frontends::{Assignments, Format, Witness};

/// A path on which a property fails in the last frame. It has been replayed on the model. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) model: Model,
    pub(crate) properties: Vec<usize>,
    pub(crate) path: Arc<[Assignments]>,
}

impl Trace {
    /// Replays every witness in a file's contents, which errors call `name`.
    pub fn replay(model: &Model, name: &str, witness: &[u8]) -> Result<Vec<Trace>, Error> {
        let system = &*model.system;
        let witnesses = model.format.read_witnesses(system, witness).map_err(|error| Error::input(name, error))?;
        let states: Vec<usize> = (0..system.states.len()).collect();
        let replay = |(number, Witness { properties, frames })| {
            let refused = |cause| Error::Replay(format!("{name}: witness {number} shows no failure: {cause}"));
            let last = frames.len().checked_sub(1).ok_or_else(|| refused("it has no frame".into()))?;
            let mut simulator = Simulator::new(system, &frames, &states);
            simulator.follow().map_err(refused)?;
            match properties.iter().find(|&&index| !simulator.value(system.properties[index].bad).is_true()) {
                Some(index) => Err(refused(format!("property b{index} holds in its last frame, {last}"))),
                None => Ok(Trace { model: model.clone(), properties, path: frames.into() }),
            }
        };
        (1..).zip(witnesses).map(replay).collect()
    }

    /// How many frames it has: one more than the failing frame.
    pub fn frames(&self) -> usize {
        self.path.len()
    }

    /// The indices of the properties that it is a failure of.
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
        self.write_witness_with(|_, frame| frame == 0 && self.model.format == Format::Aiger, out)
    }

    /// Writes it as a VCD waveform, with 10 ns for each frame.
    pub fn write_vcd(&self, out: &mut dyn Write) -> io::Result<()> {
        waveform::write(&self.model.system, &self.path, &self.properties, out)
    }

    /// A witness with every free value, and with the states that `also` picks by position and frame.
    pub(crate) fn write_witness_with(
        &self,
        also: impl Fn(usize, usize) -> bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let system = &*self.model.system;
        let positions = 0..system.states.len();
        let picked = positions.clone().filter(|&at| (0..self.frames()).any(|frame| also(at, frame)));
        let states = states_in(system, &system.cone(picked.map(|at| system.states[at].term)));
        let mut frames = Vec::new();
        let Ok(()) = Simulator::new(system, &self.path, &states).run::<Infallible>(|simulator, frame| {
            let listed = positions.clone().filter(|&at| system.states[at].is_free_in(frame) || also(at, frame));
            let states = listed.map(|at| (at, simulator.value(system.states[at].term).clone())).collect();
            let inputs = system.inputs.iter().map(|input| simulator.value(input.term).clone()).enumerate().collect();
            frames.push(Assignments { states, inputs });
            Ok(())
        });
        self.model.format.write_witness(system, &Witness { properties: self.properties.clone(), frames }, out)
    }

    /// For each term, its value in each frame.
    pub(crate) fn rows(&self, terms: &[Term]) -> Vec<Vec<Value>> {
        let system = &*self.model.system;
        let (states, mut rows) =
            (states_in(system, &system.cone(terms.iter().copied())), vec![Vec::new(); terms.len()]);
        let Ok(()) = Simulator::new(system, &self.path, &states).run::<Infallible>(|simulator, _| {
            rows.iter_mut().zip(terms).for_each(|(row, &term)| row.push(simulator.value(term).clone()));
            Ok(())
        });
        rows
    }
}
