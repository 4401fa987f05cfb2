//! Multiplies products out, to see whether that settles an equation. Nothing else is kept of it: a circuit for the
//! expanded form would be larger.

use crate::op::Op;
use crate::term::{Term, Terms};
use crate::value::Bv;
use std::collections::BTreeMap;

/// The work on one equation, in nodes opened and monomials made.
const MAX_STEPS: usize = 400;
const MAX_DEPTH: u32 = 16;

/// By sorted list of factors: a coefficient that is not 0.
#[derive(Default)]
struct Polynomial(BTreeMap<Vec<Term>, Bv>);

impl Polynomial {
    fn add_monomial(&mut self, mut factors: Vec<Term>, coefficient: Bv) {
        factors.sort_unstable();
        let sum = self.0.remove(&factors).map_or(coefficient.clone(), |earlier| earlier.add(&coefficient));
        if !sum.is_zero() {
            self.0.insert(factors, sum);
        }
    }

    fn plus(mut self, other: Polynomial) -> Polynomial {
        other.0.into_iter().for_each(|(factors, coefficient)| self.add_monomial(factors, coefficient));
        self
    }

    fn negated(self) -> Polynomial {
        Polynomial(self.0.into_iter().map(|(factors, coefficient)| (factors, coefficient.negated())).collect())
    }

    fn times(&self, other: &Polynomial) -> Polynomial {
        let mut product = Polynomial::default();
        for (factors, coefficient) in &self.0 {
            for (more, other_coefficient) in &other.0 {
                product.add_monomial([&factors[..], more].concat(), coefficient.mul(other_coefficient));
            }
        }
        product
    }
}

fn monomial(factors: Vec<Term>, coefficient: Bv) -> Polynomial {
    let mut polynomial = Polynomial::default();
    polynomial.add_monomial(factors, coefficient);
    polynomial
}

/// Whether a term's operator means the same at any greater width.
fn cannot_wrap(terms: &Terms, term: Term) -> bool {
    let [a, b, _] = terms.operands(term);
    match terms.op(term) {
        Some(Op::Add) => terms.unsigned_width(a).max(terms.unsigned_width(b)) < terms.width(term),
        Some(Op::Mul) => terms.unsigned_width(a) + terms.unsigned_width(b) <= terms.width(term),
        _ => is_zero_extended(terms, term),
    }
}

fn is_zero_extended(terms: &Terms, term: Term) -> bool {
    terms.as_op(term, Op::Concat).is_some_and(|[high, ..]| terms.is_zero(high))
}

/// The term's unsigned value, modulo 2^width. The term may be narrower than that.
fn expand(terms: &Terms, term: Term, width: u32, depth: u32, steps_left: &mut usize) -> Option<Polynomial> {
    *steps_left = steps_left.checked_sub(1)?;
    let [a, b, _] = terms.operands(term);
    let mut operand = |operand| expand(terms, operand, width, depth + 1, steps_left);
    let opens = depth < MAX_DEPTH && (terms.width(term) == width || cannot_wrap(terms, term));
    Some(match terms.op(term).filter(|_| opens) {
        _ if let Some(value) = terms.as_const(term) => monomial(Vec::new(), value.resize(width)),
        Some(Op::Add) => operand(a)?.plus(operand(b)?),
        Some(Op::Sub) => operand(a)?.plus(operand(b)?.negated()),
        Some(Op::Not) => operand(a)?.negated().plus(monomial(Vec::new(), Bv::ones(width))),
        Some(Op::Concat) if is_zero_extended(terms, term) => operand(b)?,
        Some(Op::Concat) if let Some(word) = super::linear::shifted_word(terms, a, b) => {
            operand(word)?.times(&monomial(Vec::new(), Bv::power_of_two(width, terms.width(b))))
        }
        Some(Op::Mul) => {
            let (left, right) = (operand(a)?, operand(b)?);
            *steps_left = steps_left.checked_sub(left.0.len() * right.0.len())?;
            left.times(&right)
        }
        _ => monomial(vec![term], Bv::new(width, 1)),
    })
}

/// Whether a product stands at the top of a term, or under a few sums.
fn has_product(terms: &Terms, term: Term, depth: u32) -> bool {
    let is_sum = matches!(terms.op(term), Some(Op::Add | Op::Sub | Op::Not)) || is_zero_extended(terms, term);
    terms.op(term) == Some(Op::Mul)
        || (is_sum && depth > 0 && terms.args(term).iter().any(|&operand| has_product(terms, operand, depth - 1)))
}

/// Whether two words are equal, if their difference multiplies out to a constant.
pub(super) fn settle(terms: &Terms, a: Term, b: Term) -> Option<bool> {
    if !has_product(terms, a, 3) && !has_product(terms, b, 3) {
        return None;
    }
    let mut steps_left = MAX_STEPS;
    let mut side = |side| expand(terms, side, terms.width(a), 0, &mut steps_left);
    let difference = side(a)?.plus(side(b)?.negated());
    difference.0.keys().all(Vec::is_empty).then_some(difference.0.is_empty())
}
