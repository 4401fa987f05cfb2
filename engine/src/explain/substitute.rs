//! Explanation by substitution: where equalities define the conflict variable, the constraint that its value breaks
//! is the interpolant, with the definition in the variable's place. This works for every operator.

use super::Unit;
use super::slicing::Piece;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Linear, Op, Term, Terms};

/// The term, free of `word`, that an equation makes it equal to.
pub(crate) fn solve(terms: &mut Terms, atom: Term, word: Term) -> Option<Term> {
    let [a, b, _] = terms.as_op(atom, Op::Eq)?;
    for (side, other) in [(a, b), (b, a)] {
        if side == word && !terms.mentions(other, word) {
            return Some(other);
        }
    }
    let solution = Linear::of(terms, a).minus(&Linear::of(terms, b)).solved_for(word)?;
    solution.monomials().iter().all(|&(term, _)| !terms.mentions(term, word)).then(|| solution.to_term(terms))
}

pub(super) fn by_definition(terms: &mut Terms, core: Unit) -> Option<Vec<Term>> {
    let definition = core.constraints.iter().find_map(|constraint| constraint.definition())?;
    broken_constraint(terms, core, definition)
}

/// For cores that mix slices with arithmetic: each slice that an equation defines is replaced.
pub(super) fn by_slices(terms: &mut Terms, core: Unit) -> Option<Vec<Term>> {
    let mut image = core.variable;
    for (equations, _) in core.constraints.iter().filter_map(|c| c.sliced()).filter(|(_, hold)| *hold) {
        for pair in &equations.pairs {
            if let (Piece::Slice { low }, Piece::Known(value)) | (Piece::Known(value), Piece::Slice { low }) =
                pair.sides
            {
                image = with_bits(terms, image, low, value);
            }
        }
    }
    (terms.size(image) <= crate::assignment::MAX_ATOM_SIZE).then(|| broken_constraint(terms, core, image))?
}

/// The word with its bits from `low` up replaced by `value`.
fn with_bits(terms: &mut Terms, word: Term, low: u32, value: Term) -> Term {
    let end = low + terms.width(value);
    let width = terms.width(word);
    let mut result = value;
    if low > 0 {
        let below = terms.slice(word, low - 1, 0);
        result = terms.concat(result, below);
    }
    if end < width {
        let above = terms.slice(word, width - 1, end);
        result = terms.concat(above, result);
    }
    result
}

fn broken_constraint(terms: &mut Terms, core: Unit, image: Term) -> Option<Vec<Term>> {
    let mut done = FxHashMap::default();
    core.constraints.iter().find_map(|constraint| {
        let replaced = terms.substitute(constraint.term, &mut done, |_, w| if w == core.variable { image } else { w });
        let usable =
            terms.size(replaced) <= crate::assignment::MAX_ATOM_SIZE && !terms.mentions(replaced, core.variable);
        (usable && !core.assignment.holds(terms, replaced)).then(|| vec![replaced])
    })
}
