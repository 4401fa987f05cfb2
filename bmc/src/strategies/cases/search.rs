//! Grows a table from sampled states until no step leads out of it. It is then the strongest invariant that its pool can
//! state. A step that does lead out gives the next state, so this works where random runs get nowhere.
//!
//! The constraints of a frame are assumed only for the step from it. So the invariant rests on none of its own frame,
//! and registers can be merged in those too.

use super::table::{Key, Table};
use crate::design::Design;
use crate::strategies::Context;
use crate::strategies::guesses::samples::Run;
use crate::strategies::unrolling::{Oracle, Style};
use crate::trace::Frame;
use crate::unroll::Start;
use fastrand::Rng;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Term;

/// A random run from a new state ends after so many states in a row that were in the table.
const PATIENCE: usize = 3;

pub(super) struct Search<'a> {
    pub context: &'a Context<'a>,
    pub design: &'a Design,
    pub table: Table,
    pub rng: Rng,
    pub budget: &'a Interrupt,
}

impl Search<'_> {
    /// Returns the invariant.
    pub fn run(&mut self, samples: &[Frame]) -> Result<Term, Halt> {
        for sample in samples {
            self.table.add(sample.clone(), self.budget)?;
        }
        let mut start = self.oracle(Start::Initial);
        while self.grow(&mut start, &[], 0)? {}
        while let Some(key) = self.table.unchecked.first().cloned() {
            self.check(&key)?;
        }
        self.table.holds(self.budget)
    }

    fn oracle(&self, start: Start) -> Oracle {
        Oracle::on(self.context.paths_within(self.design, Style::Functional, start, self.budget))
    }

    /// Works on the steps from a case, for as long as the same registers are constant or equal in it. Those are one term
    /// in the solver, so the logic that they make constant or equal is folded before any search.
    fn check(&mut self, key: &Key) -> Result<(), Halt> {
        let Some(images) = self.table.statement(key, self.budget)?.map(|statement| statement.images.clone()) else {
            return Ok(());
        };
        let mut step = self.oracle(Start::Anywhere);
        step.start_with(&self.table.store, &images)?;
        step.paths.extend()?;
        while let Some(statement) = self.table.statement(key, self.budget)?.filter(|now| now.images == images) {
            let facts = statement.facts.clone();
            let given = step.all_at(&self.table.store, &facts, 0)?;
            if !self.grow(&mut step, &given, 1)? {
                self.table.unchecked.remove(key);
                break;
            }
        }
        Ok(())
    }

    /// Takes in a state outside the table that a frame can have, and says whether there is one.
    fn grow(&mut self, oracle: &mut Oracle, given: &[Term], frame: usize) -> Result<bool, Halt> {
        let holds = self.table.holds(self.budget)?;
        let outside = oracle.outside(&self.table.store, &[holds], frame)?;
        oracle.paths.solver.forgive();
        if !oracle.paths.exists(&[given, &[outside]].concat(), &[])? {
            return Ok(false);
        }
        let system = &self.design.system;
        let registers = system.states.iter().filter(|state| state.next.is_some()).map(|state| state.term);
        let state = oracle.state(registers, frame)?;
        if !self.table.add(state.clone(), self.budget)? {
            return Err(Halt::Fault("a state outside an invariant by cases is in one of them".into()));
        }
        let mut run = Run::new(system, Some(state), &mut self.rng);
        let mut known_in_a_row = 0;
        while known_in_a_row < PATIENCE
            && let Some([_, next]) = run.step(self.budget)?
        {
            known_in_a_row = if self.table.add(next, self.budget)? { 0 } else { known_in_a_row + 1 };
        }
        Ok(true)
    }
}
