//! A few frames that follow each other from any state, for questions about single steps.

use crate::options::Options;
use crate::unroll::{Start, Unroller};
use std::sync::Arc;
use wordbmc_engine::{Answer, Engine, Solver};
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Term;

pub(super) struct Window {
    pub solver: Solver,
    unroller: Unroller,
    signals: Vec<Term>,
}

impl Window {
    /// The constraints hold in each of its frames. It gets only a part of the budget.
    pub fn new(system: &System, frames: usize, options: &Options, budget: &Interrupt) -> Result<Window, Halt> {
        let budget = &budget.limited(options.tuning.settling_work);
        let mut options = options.solver.clone();
        options.engine = Engine::Mcsat;
        let solver = Solver::with_interrupt(&options, budget.clone(), false);
        let unroller = Unroller::new(Arc::new(system.clone()), Start::Anywhere, budget);
        let signals = system.properties.iter().map(|property| property.bad).collect();
        let mut window = Window { solver, unroller, signals };
        for frame in 0..frames {
            for &constraint in &system.constraints {
                let holds = window.at(constraint, frame)?;
                window.solver.assert(holds)?;
            }
        }
        Ok(window)
    }

    pub fn at(&mut self, term: Term, frame: usize) -> Result<Term, Halt> {
        self.unroller.at(self.solver.terms(), term, frame)
    }

    /// That a bit has a value in a frame.
    pub fn has(&mut self, bit: Term, value: bool, frame: usize) -> Result<Term, Halt> {
        let copy = self.at(bit, frame)?;
        Ok(self.solver.terms().signed(copy, value))
    }

    pub fn is_possible(&mut self, assumptions: &[Term]) -> Result<bool, Halt> {
        match self.solver.check(assumptions)? {
            Answer::Sat => Ok(true),
            Answer::Unsat => Ok(false),
            _ => Err(Halt::Interrupted),
        }
    }

    /// Whether under a condition one of the recurring signals, which are the properties, cannot be 1 in a frame.
    pub fn shuts_out_a_signal(&mut self, condition: Term, frame: usize) -> Result<bool, Halt> {
        for signal in self.signals.clone() {
            let comes = self.at(signal, frame)?;
            if !self.is_possible(&[condition, comes])? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// What a search has found is true, also if its budget ran out.
pub(super) fn even_if_interrupted(outcome: Result<(), Halt>) -> Result<(), Halt> {
    match outcome {
        Err(Halt::Interrupted) => Ok(()),
        outcome => outcome,
    }
}
