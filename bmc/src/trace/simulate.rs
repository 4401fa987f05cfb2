//! Runs a witness on the system as it was read. It shares no rewriting and no circuit with the solvers.

use std::borrow::Cow;
use std::convert::Infallible;
use wordbmc_frontends::{Assignments, System};
use wordbmc_terms::{Evaluator, Term, Value};

pub(crate) struct Simulator<'a> {
    system: &'a System,
    frames: &'a [Assignments],
    /// The positions of the states that are followed.
    states: Cow<'a, [usize]>,
    frame: usize,
    values: Evaluator,
}

/// The positions of the states among the terms of a cone.
pub(crate) fn states_in(system: &System, cone: &[Term]) -> Vec<usize> {
    cone.iter().filter(|&&term| system.terms.is_var(term)).filter_map(|&term| system.state_of(term)).collect()
}

/// For each term, its value in each frame of a path.
pub(crate) fn rows(system: &System, path: &[Assignments], terms: &[Term]) -> Vec<Vec<Value>> {
    let states = states_in(system, &system.cone(terms.iter().copied()));
    let mut rows = vec![Vec::new(); terms.len()];
    let Ok(()) = Simulator::new(system, path, &states).run::<Infallible>(|simulator, _| {
        rows.iter_mut().zip(terms).for_each(|(row, &term)| row.push(simulator.value(term).clone()));
        Ok(())
    });
    rows
}

impl<'a> Simulator<'a> {
    /// Starts in frame 0. `states` must hold the cone of every term that will be asked for.
    pub fn new(system: &'a System, frames: &'a [Assignments], states: impl Into<Cow<'a, [usize]>>) -> Simulator<'a> {
        let mut simulator = Simulator { system, frames, states: states.into(), frame: 0, values: Evaluator::default() };
        simulator.enter(0, []);
        simulator
    }

    pub fn frame(&self) -> usize {
        self.frame
    }

    /// Moves to a frame in which the registers have these values. In frame 0 they have their initial ones.
    pub fn enter(&mut self, frame: usize, registers: impl IntoIterator<Item = (Term, Value)>) {
        self.frame = frame;
        self.values = Evaluator::default();
        for state in self.states.iter().filter(|_| frame == 0).map(|&position| &self.system.states[position]) {
            state.init.into_iter().for_each(|init| self.values.define(state.term, init));
        }
        registers.into_iter().for_each(|(register, value)| self.values.set(register, value));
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
        let system = self.system;
        let given = &self.frames[self.frame];
        self.values.value(&system.terms, term, |variable| {
            let value = match system.input_of(variable) {
                Some(position) => given.inputs.get(&position),
                None => system.state_of(variable).and_then(|position| given.states.get(&position)),
            };
            let sort = system.terms.sort(variable);
            value.map_or_else(|| Value::zero(&sort), |listing| listing.value(&sort))
        })
    }

    fn advance(&mut self) {
        let states = self.states.iter().map(|&position| &self.system.states[position]);
        let nexts: Vec<(Term, Term)> = states.filter_map(|state| Some((state.term, state.next?))).collect();
        let registers: Vec<_> = nexts.into_iter().map(|(term, next)| (term, self.value(next).clone())).collect();
        self.enter(self.frame + 1, registers);
    }

    /// Runs to the last frame, or says why the witness is no path of the system.
    pub fn follow(&mut self) -> Result<(), String> {
        self.follow_under(0..self.system.constraints.len()).map_err(|flaw| flaw.to_string())
    }

    /// The same under only the constraints with these indices.
    pub fn follow_under(&mut self, constraints: impl Iterator<Item = usize> + Clone) -> Result<(), Flaw> {
        let system = self.system;
        self.run(|simulator, frame| {
            for (&position, given) in &simulator.frames[frame].states {
                let state = &system.states[position];
                if !state.is_free_in(frame) && !given.agrees_with(simulator.value(state.term)) {
                    return Err(Flaw::WrongState { position, frame });
                }
            }
            let broken = constraints.clone().find(|&index| !simulator.value(system.constraints[index]).is_true());
            broken.map_or(Ok(()), |index| Err(Flaw::BrokenConstraint { index, frame }))
        })
    }
}

/// Why a witness is no path.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("state {position} cannot have the given value in frame {frame}")]
    WrongState { position: usize, frame: usize },
    #[error("constraint {index} does not hold in frame {frame}")]
    BrokenConstraint { index: usize, frame: usize },
}
