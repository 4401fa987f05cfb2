//! Something that is true in every frame of every path of a system.

use crate::unroll::{Start, Unroller};
use rustc_hash::FxHashMap;
use wordbmc_engine::{Answer, Engine, Halt, Interrupt, Solver, SolverOptions, Term, TermMap, Terms};
use wordbmc_frontends::System;

pub(crate) struct Invariant {
    /// An extended clone of the system's store.
    pub terms: Terms,
    /// 1-bit terms, all of which hold.
    pub parts: Vec<Term>,
}

impl Invariant {
    /// The invariant that says nothing yet.
    pub fn new(system: &System) -> Invariant {
        Invariant { terms: system.terms.clone(), parts: Vec::new() }
    }

    /// Restates it from the leaves up. `replace` gets each term and the images of its operands, and may give its image.
    pub fn rewrite(&mut self, mut replace: impl FnMut(&mut Terms, Term, &dyn Fn(Term) -> Term) -> Option<Term>) {
        let mut images = TermMap::<Term>::default();
        for term in self.terms.cone(&self.parts, |_| false) {
            let image = replace(&mut self.terms, term, &|operand| images[operand]);
            images.insert(term, image.unwrap_or_else(|| self.terms.rebuild(term, |operand| images[operand])));
        }
        self.parts.iter_mut().for_each(|part| *part = images[*part]);
    }

    pub fn variables(&self) -> Vec<Term> {
        self.terms.cone(&self.parts, |_| false).into_iter().filter(|&term| self.terms.is_var(term)).collect()
    }

    /// The same in another store, where these are its variables.
    pub(super) fn moved_to(&self, mut terms: Terms, variables: &FxHashMap<Term, Term>) -> Invariant {
        let mut copies = TermMap::default();
        variables.iter().for_each(|(&own, &other)| copies.insert(own, other));
        let parts = self.parts.iter().map(|&part| terms.import(&self.terms, part, &mut copies)).collect();
        Invariant { terms, parts }
    }

    /// Whether it holds in frame 0, and in each frame that follows one in which it holds.
    pub(super) fn is_inductive(mut self, system: &System, budget: &Interrupt) -> Result<bool, Halt> {
        let holds = self.terms.all(self.parts);
        let system = System { terms: self.terms, ..system.clone() };
        let mut options = SolverOptions::default();
        options.engine = Engine::Bitblast;
        for (start, last) in [(Start::Initial, 0), (Start::Anywhere, 1)] {
            let mut solver = Solver::with_interrupt(&options, budget.clone(), false);
            let mut unroller = Unroller::new(system.clone().into(), start, budget);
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
}
