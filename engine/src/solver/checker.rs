//! What only a model checker needs of a solver, above all to have clauses shifted.

use super::Solver;
use crate::sat::Premises;
use wordbmc_terms::Term;

/// The checker makes variables for each *step* with `Terms::copy_at`.
#[doc(hidden)]
impl Solver {
    /// Asserts a fact that is there from `step` on.
    pub fn assert_recurring(&mut self, fact: Term, step: u32, family: Option<usize>) {
        self.enqueue(fact, Premises::recurring(step, family));
    }

    /// Makes a variable that nothing reads yet equal to a term. Without a step it does not recur. Where arrays are
    /// defined, none may be compared or hold arrays.
    pub fn define(&mut self, variable: Term, value: Term, step: Option<u32>) {
        let premises = step.map_or(Premises::PINNED, |step| Premises::recurring(step, None));
        self.known = None;
        if self.terms.is_array(variable) {
            self.definitions.push((variable, value));
            return self.arrays.define(&mut self.terms, variable, value, premises);
        }
        let lowered = self.lower(value);
        if lowered != value {
            // An assignment is right only if the real reads give the same.
            self.facts.push(self.terms.eq(variable, value));
        }
        self.define_word(variable, lowered, premises);
    }

    /// Says that everything up to this step has been given, except for the retired families.
    pub fn advance(&mut self, step: u32, retired: impl IntoIterator<Item = usize>) {
        let families = retired.into_iter().map(|family| Premises::recurring(0, Some(family)));
        self.backend.advance(step, families.fold(Premises::NONE, Premises::join));
    }

    /// After a refutation under these assumptions: some of them that are enough for it.
    pub fn needed_assumptions(&self, assumptions: &[Term]) -> Vec<Term> {
        let Some(needed) = self.backend.needed_assumptions() else { return assumptions.to_vec() };
        // The solver's own assumptions come first.
        let flags = &needed[needed.len() - assumptions.len()..];
        assumptions.iter().zip(flags).filter(|(_, is_needed)| **is_needed).map(|(&term, _)| term).collect()
    }

    /// Keeps the queries so far from counting towards escalation, for a caller that makes very many small ones.
    pub fn forgive(&mut self) {
        self.backend.forgive();
    }

    /// The work of the Boolean search so far. Unlike time, it is the same in every run.
    pub fn effort(&self) -> u64 {
        self.backend.effort()
    }

    /// A rough measure of the memory in use.
    pub fn size(&self) -> usize {
        self.backend.size()
    }
}
