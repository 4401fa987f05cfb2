//! Values worth trying for a word under a product, a quotient, a shift or a mask, before any circuit is built.

use crate::explain::Unit;
use wordbmc_terms::{Bv, Terms};

/// The evaluable terms whose values are built on.
const MAX_SEEDS: usize = 4;

/// 0, 1, powers of two, and what undoes one evaluable term's effect on another.
pub(super) fn special_values(terms: &Terms, unit: Unit) -> Vec<Bv> {
    let width = terms.width(unit.variable);
    let one = Bv::new(width, 1);
    let mut found = vec![Bv::zero(width), one.clone(), Bv::new(width, 2), Bv::ones(width)];
    found.extend([width / 2, width - 1].map(|exponent| Bv::power_of_two(width, exponent)));
    let seeds = evaluable_values(terms, unit);
    for target in &seeds {
        found.extend([target.clone(), target.not(), target.add(&one)]);
        for operand in seeds.iter().filter(|operand| !operand.is_zero()) {
            let zeros = operand.trailing_zeros();
            found.push(target.lshr(zeros).mul(&operand.lshr(zeros).inverse()));
            found.extend([target.mul(operand), target.udiv(operand), target.udiv(operand).add(&one)]);
            found.extend([target.shl(operand.distance()), target.lshr(operand.distance())]);
            found.push(Bv::new(width, target.trailing_zeros().abs_diff(zeros).into()));
        }
    }
    found
}

/// The values of the largest terms of the word's width that do not mention it.
fn evaluable_values(terms: &Terms, unit: Unit) -> Vec<Bv> {
    let roots: Vec<_> = unit.constraints.iter().map(|constraint| constraint.term).collect();
    let is_evaluable = |term| !terms.mentions(term, unit.variable);
    let operands = terms.cone(&roots, is_evaluable).into_iter().rev().flat_map(|term| terms.args(term)).copied();
    let seeds = operands.filter(|&term| is_evaluable(term) && terms.width(term) == terms.width(unit.variable));
    seeds.take(MAX_SEEDS).map(|term| unit.assignment.value(terms, term)).collect()
}
