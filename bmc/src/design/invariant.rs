//! Something that is true in every frame of every path of a system.

use crate::options;
use crate::unroll::{Start, Unroller};
use wordbmc_engine::{Answer, Solver};
use wordbmc_frontends::{State, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, TermMap, Terms};

pub(crate) struct Invariant {
    /// An extended clone of the system's store.
    pub terms: Terms,
    /// 1-bit terms, all of which hold.
    pub parts: Vec<Term>,
    /// Registers of its own, which only watch the system.
    pub history: Vec<State>,
}

impl Invariant {
    /// The invariant that says nothing yet.
    pub fn new(system: &System) -> Invariant {
        Invariant { terms: system.terms.clone(), parts: Vec::new(), history: Vec::new() }
    }

    /// Restates it from the leaves up. `replace` gets each term and the images of its operands, and may give its image.
    pub fn rewrite(&mut self, mut replace: impl FnMut(&mut Terms, Term, &dyn Fn(Term) -> Term) -> Option<Term>) {
        let mut images = TermMap::<Term>::default();
        for term in self.terms.cone(&self.roots(), |_| false) {
            let image = replace(&mut self.terms, term, &|operand| images[operand]);
            images.insert(term, image.unwrap_or_else(|| self.terms.rebuild(term, |operand| images[operand])));
        }
        let nexts = self.history.iter_mut().filter_map(|state| state.next.as_mut());
        self.parts.iter_mut().chain(nexts).for_each(|root| *root = images[*root]);
    }

    pub fn variables(&self) -> Vec<Term> {
        self.terms.cone(&self.roots(), |_| false).into_iter().filter(|&term| self.terms.is_var(term)).collect()
    }

    fn roots(&self) -> Vec<Term> {
        self.parts.iter().copied().chain(self.history.iter().filter_map(|state| state.next)).collect()
    }

    /// Takes in another invariant, whose variables are these.
    pub(super) fn import(&mut self, other: &Invariant, variables: impl Iterator<Item = (Term, Term)>) {
        let mut copies = TermMap::default();
        variables.for_each(|(theirs, own)| copies.insert(theirs, own));
        // The registers come first, so that they stay in the order of their terms.
        other
            .history
            .iter()
            .for_each(|state| copies.insert(state.term, self.terms.fresh(&other.terms.sort(state.term))));
        let mut copy = |term| self.terms.import(&other.terms, term, &mut copies);
        for State { term, init, next, .. } in &other.history {
            self.history.push(State {
                term: copy(*term),
                name: None,
                init: init.map(&mut copy),
                next: next.map(&mut copy),
            });
        }
        self.parts.extend(other.parts.iter().map(|&part| copy(part)));
    }

    /// Takes in another invariant of the same system.
    pub fn absorb(&mut self, other: &Invariant, system: &System) {
        self.import(other, system.terms.since(0).filter(|&term| system.terms.is_var(term)).map(|term| (term, term)));
    }

    /// Whether it holds in frame 0, and in each frame that follows one in which it holds.
    pub fn is_inductive(&self, system: &System, budget: &Interrupt) -> Result<bool, Halt> {
        let mut terms = self.terms.clone();
        let holds = terms.all(self.parts.iter().copied());
        let states = [&system.states[..], &self.history].concat();
        let system = System { terms, states, ..system.clone() };
        let options = options::for_verifying();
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
