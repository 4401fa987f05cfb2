//! The paths of a design, frame by frame, in one incremental solver.

use crate::design::Design;
use crate::error::Error;
use crate::unroll::{Definition, Start, Style, Unroller, step_of};
use wordbmc_engine::{Answer, Interrupt, Solver, SolverOptions, Term, Value};
use wordbmc_frontends::{Assignments, Listing};

/// Why work ended without an answer.
#[derive(Debug)]
pub(crate) enum Halt {
    Interrupted,
    Fault(Error),
}

impl From<wordbmc_engine::SolverError> for Halt {
    fn from(error: wordbmc_engine::SolverError) -> Halt {
        Halt::Fault(Error::solver(error))
    }
}

pub(crate) struct Paths<'a> {
    pub design: &'a Design,
    pub solver: Solver,
    pub style: Style,
    /// How many frames have their constraints.
    pub frames: usize,
    unroller: Unroller<'a>,
}

impl<'a> Paths<'a> {
    pub fn new(design: &'a Design, style: Style, start: Start, options: &SolverOptions, stop: &Interrupt) -> Paths<'a> {
        let solver = Solver::with_interrupt(options, stop.clone(), style == Style::Named);
        Paths { design, solver, style, frames: 0, unroller: Unroller::new(design, start) }
    }

    /// Adds a frame, unless the solver has been interrupted.
    pub fn extend(&mut self) -> Result<(), Halt> {
        if self.solver.interrupt().is_raised() {
            return Err(Halt::Interrupted);
        }
        let frame = self.frames;
        if self.style == Style::Named {
            for Definition { variable, value, step } in self.unroller.name_frame(self.solver.terms(), frame) {
                self.solver.define(variable, value, step);
            }
        }
        for &constraint in &self.design.system.constraints {
            let fact = self.at(constraint, frame);
            self.solver.assert_recurring(fact, step_of(frame), None);
        }
        self.frames += 1;
        Ok(())
    }

    pub fn at(&mut self, term: Term, frame: usize) -> Term {
        self.unroller.at(self.solver.terms(), term, frame)
    }

    pub fn bad(&mut self, slot: usize, frame: usize) -> Term {
        self.at(self.design.system.properties[slot].bad, frame)
    }

    /// Whether any of these properties is bad in a frame.
    pub fn any_bad(&mut self, slots: &[usize], frame: usize) -> Term {
        let bads: Vec<Term> = slots.iter().map(|&slot| self.bad(slot, frame)).collect();
        self.solver.terms().any(bads)
    }

    /// Whether some path satisfies the assumptions. The `retired` families of facts lack their last member.
    pub fn exists(&mut self, assumptions: &[Term], retired: &[usize]) -> Result<bool, Halt> {
        self.solver.advance(step_of(self.frames - 1), retired.iter().copied());
        match self.solver.check(assumptions)? {
            Answer::Sat => Ok(true),
            Answer::Unsat => Ok(false),
            _ => Err(Halt::Interrupted),
        }
    }

    pub fn value(&mut self, term: Term, frame: usize) -> Result<Value, Halt> {
        let copy = self.at(term, frame);
        Ok(self.solver.value(copy)?)
    }

    /// The free values of the path that was found, by their positions in the model.
    pub fn assignments(&mut self) -> Result<Vec<Assignments>, Halt> {
        let Design { system, input_origins, state_origins } = self.design;
        let mut path = vec![Assignments::default(); self.frames];
        for (frame, given) in path.iter_mut().enumerate() {
            for (input, &origin) in system.inputs.iter().zip(input_origins) {
                if let Some(copy) = self.unroller.existing(input.term, frame) {
                    given.inputs.insert(origin, Listing::whole(&self.solver.value(copy)?));
                }
            }
            for (state, &origin) in system.states.iter().zip(state_origins) {
                if let Some(copy) = self.unroller.existing(state.term, frame).filter(|_| state.is_free_in(frame)) {
                    given.states.insert(origin, Listing::whole(&self.solver.value(copy)?));
                }
            }
        }
        Ok(path)
    }
}
