//! Decides many constraints on words at once, as linear arithmetic over the integers.
//!
//! The paper's explainers take one word at a time, with the coefficient 1 or -1. Here any constant coefficient will do,
//! slices mix with sums, and the width is only the size of a number. It may give up.

mod cases;
mod eliminate;
mod simplex;
mod sums;
#[cfg(test)]
mod tests;
mod translate;

use crate::assignment::Assignment;
use cases::{Cases, Failure};
use eliminate::Elimination;
use simplex::Reasons;
use translate::Translation;
use wordbmc_terms::{Bv, Term, Terms};

/// The most constraints in one question.
pub(crate) const MAX_CONSTRAINTS: usize = u128::BITS as usize;

pub(crate) enum Decision {
    /// The positions of constraints that contradict each other.
    Refuted(Vec<usize>),
    /// Values for all words, on which every constraint has been seen to hold.
    Solved(Vec<(Term, Bv)>),
    Unknown,
}

/// Returns the steps that it took too. A word that the arithmetic leaves free gets its `hint`.
pub(crate) fn decide(
    terms: &mut Terms,
    constraints: &[Term],
    hint: impl Fn(Term) -> Option<Bv>,
    most_steps: u64,
) -> (Decision, u64) {
    let refuted = |set: u128| Decision::Refuted((0..constraints.len()).filter(|at| set >> at & 1 == 1).collect());
    let elimination = Elimination::of(terms, constraints);
    if let Some(origins) = elimination.contradiction(terms) {
        return (refuted(origins), elimination.steps);
    }
    let mut translation = Translation::new(terms);
    let mut clauses = Vec::new();
    for &(term, origins) in &elimination.rest {
        clauses.push((translation.clause(term, true), Reasons { constraints: origins, splits: 0 }));
    }
    clauses.extend(translation.facts.drain(..).map(|fact| (fact, Reasons::default())));
    let sums = &mut translation.sums;
    let mut cases = Cases { simplex: &mut sums.simplex, unknowns: &sums.unknowns, clauses: &clauses, most_steps };
    let decision = match cases.solve() {
        Ok(()) => complete(terms, constraints, &elimination, |word| translation.solution(word).or(hint(word))),
        Err(Failure::Refuted(reasons)) => refuted(reasons.constraints),
        Err(Failure::OutOfSteps) => Decision::Unknown,
    };
    (decision, elimination.steps + translation.sums.simplex.steps + 10 * translation.sums.unknowns.len() as u64)
}

/// Works out the words that were eliminated, and tries the constraints, of which the bounds may say too little.
fn complete(
    terms: &Terms,
    constraints: &[Term],
    elimination: &Elimination,
    value: impl Fn(Term) -> Option<Bv>,
) -> Decision {
    let mut words = terms.cone(constraints, |_| false);
    words.retain(|&term| terms.is_var(term));
    let mut assignment = Assignment::default();
    words.iter().for_each(|&word| assignment.set(word, value(word).unwrap_or(Bv::zero(terms.width(word)))));
    for &(word, image) in elimination.solutions.iter().rev() {
        assignment.set(word, assignment.value(terms, image));
    }
    if !constraints.iter().all(|&constraint| assignment.holds(terms, constraint)) {
        return Decision::Unknown;
    }
    Decision::Solved(words.into_iter().map(|word| (word, assignment.value(terms, word))).collect())
}
