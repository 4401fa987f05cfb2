//! Brings a conflict into the fragments of §3 and §4, and explains it there.
//!
//! An evaluable shift distance or factor is replaced by its value, at the price of one literal. An odd constant factor
//! goes by a change of variable, since multiplying by it permutes the values.

use super::{Constraint, Forms, Unit, cover, egraph, substitute};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Term, Terms};

pub(super) fn explain(terms: &mut Terms, core: Unit) -> Option<Vec<Term>> {
    let roots: Vec<Term> = core.constraints.iter().map(|constraint| constraint.term).collect();
    let mut images = FxHashMap::default();
    let mut interpolant = Vec::new();
    for operand in evaluable_operands(terms, &roots, core.variable) {
        let value = terms.word(core.assignment.value(terms, operand));
        images.insert(operand, value);
        interpolant.push(terms.make(Op::Neq, &[operand, value]));
    }
    let fixed = replaced(terms, &roots, images);
    let rescaled = without_odd_factor(terms, &fixed, core.variable);
    let simpler = rescaled.or((fixed != roots).then_some(fixed))?;
    let (open, closed): (Vec<Term>, Vec<Term>) = simpler.into_iter().partition(|&c| terms.mentions(c, core.variable));
    if let Some(broken) = closed.into_iter().find(|&term| !core.assignment.holds(terms, term)) {
        interpolant.push(broken);
        return Some(interpolant);
    }
    let mut forms = Forms::default();
    let constraints: Vec<Constraint> = open.into_iter().map(|c| forms.constraint(terms, c, core.variable)).collect();
    let core = Unit { constraints: &constraints, ..core };
    let explainers = [substitute::by_definition, egraph::explain, cover::explain, substitute::by_slices];
    interpolant.extend(explainers.into_iter().find_map(|explainer| explainer(terms, core))?);
    Some(interpolant)
}

/// The distances by which the word is shifted, and the terms that it is multiplied or masked with.
fn evaluable_operands(terms: &Terms, roots: &[Term], word: Term) -> Vec<Term> {
    let mut found = Vec::new();
    for term in terms.cone(roots, |term| !terms.mentions(term, word)) {
        match terms.op(term) {
            Some(Op::Sll | Op::Srl | Op::Sra) => found.push(terms.args(term)[1]),
            Some(Op::Mul) => found.extend(terms.args(term)),
            // A mask is worth fixing only where a shift makes it, as it then has few values.
            Some(Op::And | Op::Or) if terms.width(term) > 1 => {
                let shifts = terms.cone(terms.args(term), |_| false).into_iter();
                found.extend(
                    shifts.filter(|&t| matches!(terms.op(t), Some(Op::Sll | Op::Srl))).map(|t| terms.args(t)[1]),
                );
            }
            _ => {}
        }
    }
    found.retain(|&operand| !terms.mentions(operand, word) && terms.as_const(operand).is_none());
    found.sort_unstable();
    found.dedup();
    found
}

/// The constraints about `factor * word` as the word, for the first odd factor that it has.
fn without_odd_factor(terms: &mut Terms, roots: &[Term], word: Term) -> Option<Vec<Term>> {
    let factor_in = |term| {
        let [scaled, factor, _] = terms.as_op(term, Op::Mul)?;
        terms.as_const(factor).filter(|value| scaled == word && value.bit(0))
    };
    let inverse = terms.cone(roots, |_| false).into_iter().find_map(factor_in)?.inverse();
    let image = terms.with_constant(Op::Mul, word, inverse);
    Some(replaced(terms, roots, FxHashMap::from_iter([(word, image)])))
}

/// The conjuncts of the constraints after a substitution.
fn replaced(terms: &mut Terms, roots: &[Term], mut images: FxHashMap<Term, Term>) -> Vec<Term> {
    let mut conjuncts = Vec::new();
    for &root in roots {
        let image = terms.substitute(root, &mut images, |_, word| word);
        conjuncts.extend(terms.conjuncts(image));
    }
    conjuncts
}
