//! Checks an invariant, for `--self-check`.

use super::{Start, Unroller};
use crate::invariant::Invariant;
use crate::options;
use std::sync::Arc;
use wordbmc_engine::{Answer, Solver};
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};

/// Whether it holds in frame 0, and in each frame that follows one in which it holds.
pub(crate) fn is_inductive(invariant: &Invariant, system: &System, budget: &Interrupt) -> Result<bool, Halt> {
    let mut system = system.clone();
    let parts = invariant.install(&mut system);
    let holds = system.terms.all(parts);
    let system = Arc::new(system);
    let options = options::for_verifying();
    for (start, last) in [(Start::Initial, 0), (Start::Anywhere, 1)] {
        let mut solver = Solver::with_interrupt(&options, budget.clone(), false);
        let mut unroller = Unroller::new(system.clone(), start, budget);
        let mut assumed = Vec::new();
        for frame in 0..=last {
            for &constraint in &system.constraints {
                assumed.push(unroller.at(solver.terms(), constraint, frame)?);
            }
            let copy = unroller.at(solver.terms(), holds, frame)?;
            assumed.push(solver.terms().signed(copy, frame < last));
        }
        match solver.check(&assumed)? {
            Answer::Unsat => {}
            Answer::Sat => return Ok(false),
            _ => return Err(Halt::Interrupted),
        }
    }
    Ok(true)
}
