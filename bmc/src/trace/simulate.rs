//! Runs a witness on the system as it was read. It shares no rewriting and no circuit with the solvers.

use wordbmc_engine::{Evaluator, Term, Value};
use wordbmc_frontends::{Assignments, System};

pub(crate) struct Simulator<'a> {
    system: &'a System,
    frames: &'a [Assignments],
    /// The positions of the states that are followed.
    states: &'a [usize],
    frame: usize,
    values: Evaluator,
}

/// The positions of the states among the terms of a cone.
pub(crate) fn states_in(system: &System, cone: &[Term]) -> Vec<usize> {
    cone.iter().filter(|&&term| system.terms.is_var(term)).filter_map(|&term| system.state_of(term)).collect()
}

impl<'a> Simulator<'a> {
    /// Starts in frame 0. `states` must hold the cone of every term that will be asked for.
    pub fn new(system: &'a System, frames: &'a [Assignments], states: &'a [usize]) -> Simulator<'a> {
        let mut values = Evaluator::default();
        for state in states.iter().map(|&position| &system.states[position]) {
            state.init.into_iter().for_each(|init| values.define(state.term, init));
        }
        Simulator { system, frames, states, frame: 0, values }
    }

    /// Calls `visit` in every frame.
    pub fn run<E>(&mut self, mut visit: impl FnMut(&mut Self, usize) -> Result<(), E>) -> Result<(), E> {
        for frame in 0..self.frames.len() {
            if frame > 0 {
                self.advance();
            }
            visit(self, frame)?;
        }
        Ok(())
    }

    pub fn value(&mut self, term: Term) -> &Value {
        let (system, given) = (self.system, &self.frames[self.frame]);
        self.values.value(&system.terms, term, |variable| {
            let value = match system.inputs.binary_search_by_key(&variable, |input| input.term) {
                Ok(position) => given.inputs.get(&position),
                Err(_) => system.state_of(variable).and_then(|position| given.states.get(&position)),
            };
            value.cloned().unwrap_or_else(|| Value::zero(&system.terms.sort(variable)))
        })
    }

    fn advance(&mut self) {
        let mut values = Evaluator::default();
        for state in self.states.iter().map(|&position| &self.system.states[position]) {
            state.next.into_iter().for_each(|next| values.set(state.term, self.value(next).clone()));
        }
        (self.values, self.frame) = (values, self.frame + 1);
    }

    /// Runs to the last frame, or says why the witness is no path of the system.
    pub fn follow(&mut self) -> Result<(), String> {
        let system = self.system;
        self.run(|simulator, frame| {
            for (&position, given) in &simulator.frames[frame].states {
                let state = &system.states[position];
                if !state.is_free_in(frame) && !agrees(given, simulator.value(state.term)) {
                    return Err(format!("state {position} cannot have the given value in frame {frame}"));
                }
            }
            match system.constraints.iter().position(|&constraint| !simulator.value(constraint).is_true()) {
                Some(position) => Err(format!("constraint {position} does not hold in frame {frame}")),
                None => Ok(()),
            }
        })
    }
}

/// A witness lists only some cells of an array.
fn agrees(given: &Value, real: &Value) -> bool {
    match (given.as_array(), real.as_array()) {
        (Some(given), Some(real)) => given.cells().all(|(index, cell)| agrees(cell, real.read(index))),
        _ => given == real,
    }
}
