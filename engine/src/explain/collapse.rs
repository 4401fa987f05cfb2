//! Explanation by rewriting: a constraint is false whatever the conflict variable is, because some of its other words
//! are equal, or are 0 or 1. So `a * y != b * y` is explained by `a != b`, and no multiplier is built.

use super::Unit;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Term, Terms};

/// A word, and a simpler term that has the same value.
type Replacement = (Term, Term);

pub(super) fn explain(terms: &mut Terms, core: Unit) -> Option<Vec<Term>> {
    let needed = core.constraints.iter().find_map(|constraint| refuting(terms, core, constraint.term))?;
    let differs = |(word, simpler): Replacement| {
        let equal = terms.eq(word, simpler);
        terms.not(equal)
    };
    Some(needed.into_iter().map(differs).collect())
}

/// The position of a constraint that this explainer refutes on its own.
pub(crate) fn collapsing(terms: &mut Terms, unit: Unit) -> Option<usize> {
    unit.constraints.iter().position(|constraint| refuting(terms, unit, constraint.term).is_some())
}

/// Replacements that make a constraint false, none of them needless. Equal words are preferred, as they say more.
fn refuting(terms: &mut Terms, unit: Unit, constraint: Term) -> Option<Vec<Replacement>> {
    let mut needed = [false, true].into_iter().find_map(|uses_constants| {
        let all = replacements(terms, unit, constraint, uses_constants);
        (!all.is_empty() && is_false_after(terms, constraint, &all)).then_some(all)
    })?;
    for position in (0..needed.len()).rev() {
        let dropped = needed.remove(position);
        if !is_false_after(terms, constraint, &needed) {
            needed.insert(position, dropped);
        }
    }
    Some(needed)
}

fn replacements(terms: &mut Terms, unit: Unit, constraint: Term, uses_constants: bool) -> Vec<Replacement> {
    let mut first_with = FxHashMap::default();
    let mut found = Vec::new();
    for word in terms.variables_of(constraint).into_iter().filter(|&word| word != unit.variable) {
        let value = unit.assignment.value(terms, word);
        let is_neutral = value.to_u64().is_some_and(|number| number <= 1);
        let simpler = match uses_constants && is_neutral {
            true => terms.word(value),
            false => *first_with.entry(value).or_insert(word),
        };
        found.extend((simpler != word).then_some((word, simpler)));
    }
    found
}

fn is_false_after(terms: &mut Terms, constraint: Term, replacements: &[Replacement]) -> bool {
    let mut images: FxHashMap<Term, Term> = replacements.iter().copied().collect();
    let replaced = terms.substitute(constraint, &mut images, |_, word| word);
    terms.is_zero(replaced)
}
