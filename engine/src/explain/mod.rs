//! Explanations of conflicts on one word, after Graham-Lengrand, Jovanović and Dutertre, "Solving bitvectors with
//! MCSAT: explanations from bits and pieces".
//!
//! A conflict is a set of constraints (1-bit terms that must hold) in which only the *conflict variable* has no
//! value, and that leave it none. Its explanation is an *interpolant*: a list of 1-bit terms, free of that variable
//! and false under the assignment, one of which holds wherever all the constraints do.

mod bit_level;
pub(crate) mod chains;
mod collapse;
mod cover;
mod egraph;
mod forbidden;
mod form;
mod invertible;
mod normalise;
mod slicing;
mod specialise;
mod substitute;
#[cfg(test)]
mod tests;

pub(crate) use bit_level::{BitLevel, Search, few_other_bits};
pub(crate) use collapse::collapsing;
pub(crate) use egraph::EGraph;
pub(crate) use forbidden::{Bounds, Interval, contains};
pub(crate) use form::{Constraint, Forms};
pub(crate) use invertible::unreachable;
pub(crate) use substitute::solve;

use crate::assignment::{Assignment, MAX_ATOM_SIZE};
use crate::options::SolverOptions;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Term, Terms};

/// Which explainer answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Equality,
    Arithmetic,
    BitLevel,
}

/// Constraints that wait for one word, and the values of their other words.
#[derive(Clone, Copy)]
pub(crate) struct Unit<'a> {
    pub constraints: &'a [Constraint],
    pub variable: Term,
    pub assignment: &'a Assignment,
}

/// Explains a conflict with the first explainer that the options allow and whose fragment it is in.
pub(crate) fn explain(
    terms: &mut Terms,
    core: Unit,
    options: &SolverOptions,
    fallback: &mut BitLevel,
) -> Result<(Method, Vec<Term>), Halt> {
    type Explainer = fn(&mut Terms, Unit) -> Option<Vec<Term>>;
    let substitutes = options.explain.equality() && options.propagate;
    let explainers: [(bool, Method, Explainer); 7] = [
        (substitutes, Method::Equality, substitute::by_definition),
        (options.explain.equality(), Method::Equality, egraph::explain),
        (options.explain.arithmetic(), Method::Arithmetic, cover::explain),
        (substitutes, Method::Equality, substitute::by_slices),
        (options.explain.equality(), Method::Equality, collapse::explain),
        (options.explain.arithmetic(), Method::Arithmetic, invertible::explain),
        (options.explain.arithmetic(), Method::Arithmetic, specialise::explain),
    ];
    for (_, method, explainer) in explainers.into_iter().filter(|(allowed, ..)| *allowed) {
        if let Some(found) =
            explainer(terms, core).filter(|found| found.iter().all(|&t| terms.size(t) <= MAX_ATOM_SIZE))
        {
            return Ok((method, literals(terms, core.assignment, found)));
        }
    }
    Ok((Method::BitLevel, fallback.explain(terms, core)?))
}

/// Takes false formulas apart into false atoms and negated atoms. Of a false conjunction one false part is enough.
fn literals(terms: &mut Terms, assignment: &Assignment, mut todo: Vec<Term>) -> Vec<Term> {
    let mut found = Vec::new();
    todo.reverse();
    while let Some(term) = todo.pop() {
        let (inner, positive) = terms.strip_not(term);
        match (terms.op(inner), terms.operands(inner)) {
            (Some(op @ (Op::And | Op::Or)), [a, b, _]) => {
                let a = terms.signed(a, positive);
                let b = terms.signed(b, positive);
                if (op == Op::Or) == positive {
                    todo.extend([b, a]);
                } else {
                    todo.push(if assignment.holds(terms, a) { b } else { a });
                }
            }
            _ if terms.is_zero(term) || found.contains(&term) => {}
            _ => found.push(term),
        }
    }
    found
}
