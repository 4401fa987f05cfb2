//! What the solver asks of an engine. Terms arrive rewritten and free of arrays.

use crate::options::Stats;
use crate::sat::Premises;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Bv, Term, Terms};

pub(crate) trait Backend {
    /// Makes a 1-bit term hold from now on. After a halt the same call may be made again.
    fn assert(&mut self, terms: &mut Terms, fact: Term, premises: Premises) -> Result<(), Halt>;

    /// Makes a variable equal to a term, or returns the equation to be asserted for that.
    fn define(&mut self, terms: &mut Terms, variable: Term, value: Term, _: Premises) -> Option<Term> {
        Some(terms.eq(variable, value))
    }

    /// Says that a variable stands for a read of an array. That reads agree is seen to anyway, but an engine may help.
    fn note_read(&mut self, _array: Term, _index: Term, _result: Term) {}

    /// Whether the facts and the assumptions can hold together.
    fn solve(&mut self, terms: &mut Terms, assumptions: &[Term]) -> Result<bool, Halt>;

    /// By assumption: whether the last refutation needs it. An engine need not know.
    fn needed_assumptions(&self) -> Option<Vec<bool>> {
        None
    }

    /// Forgets what the word level has cost so far.
    fn forgive(&mut self) {}

    /// The value of a variable that has no definition, after a satisfiable query.
    fn value(&mut self, terms: &Terms, variable: Term) -> Bv;

    /// Says that every recurring fact up to this step has been asserted, but for the `retired` families.
    fn advance(&mut self, _step: u32, _retired: Premises) {}

    /// The clauses that it would shift to later steps, each as 1-bit terms.
    fn shiftable_lemmas(&mut self, _terms: &mut Terms) -> Vec<Vec<Term>> {
        Vec::new()
    }

    fn stats(&self) -> Stats;

    /// The work of the search so far, in literals propagated.
    fn effort(&self) -> u64 {
        0
    }

    /// A rough measure of the memory in use, in clause variables.
    fn size(&self) -> usize;
}
