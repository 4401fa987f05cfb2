//! Words as linear combinations of other words, modulo 2^width.

use crate::op::Op;
use crate::term::{Term, Terms};
use crate::value::Bv;
use smallvec::SmallVec;

/// How many nodes of a sum are taken apart. The rest stand as they are, so long sums cost no more than short ones.
const MAX_NODES: usize = 48;

/// A constant plus multiples of terms.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Linear {
    /// By rising term; no coefficient is 0.
    monomials: SmallVec<[(Term, Bv); 3]>,
    constant: Bv,
}

impl Linear {
    pub fn constant(constant: Bv) -> Linear {
        Linear { monomials: SmallVec::new(), constant }
    }

    /// Sees through sums, complements, products with a constant and shifts by one.
    pub fn of(terms: &Terms, root: Term) -> Linear {
        let width = terms.width(root);
        let mut sum = Linear::constant(Bv::zero(width));
        let mut todo: SmallVec<[(Term, Bv); 4]> = SmallVec::new();
        todo.push((root, Bv::new(width, 1)));
        let mut opened = 0;
        while let Some((term, factor)) = todo.pop() {
            if let Some(value) = terms.as_const(term) {
                sum.constant = sum.constant.add(&value.mul(&factor));
                continue;
            }
            opened += 1;
            let [a, b, _] = terms.operands(term);
            match terms.op(term).filter(|_| opened <= MAX_NODES) {
                Some(Op::Add) => todo.extend([(a, factor.clone()), (b, factor)]),
                Some(Op::Sub) => todo.extend([(b, factor.negated()), (a, factor)]),
                Some(Op::Not) => {
                    sum.constant = sum.constant.sub(&factor);
                    todo.push((a, factor.negated()));
                }
                Some(Op::Mul) if let Some(value) = terms.as_const(b) => todo.push((a, factor.mul(value))),
                Some(Op::Concat) if let Some(shifted) = shifted_word(terms, a, b) => {
                    todo.push((shifted, factor.shl(terms.width(b))));
                }
                _ => sum.add_monomial(term, &factor),
            }
        }
        sum
    }

    pub fn monomials(&self) -> &[(Term, Bv)] {
        &self.monomials
    }

    pub fn offset(&self) -> &Bv {
        &self.constant
    }

    pub fn len(&self) -> usize {
        self.monomials.len()
    }

    pub fn is_empty(&self) -> bool {
        self.monomials.is_empty()
    }

    pub fn add_monomial(&mut self, term: Term, coefficient: &Bv) {
        match self.monomials.binary_search_by_key(&term, |monomial| monomial.0) {
            Ok(at) => {
                self.monomials[at].1 = self.monomials[at].1.add(coefficient);
                if self.monomials[at].1.is_zero() {
                    self.monomials.remove(at);
                }
            }
            Err(_) if coefficient.is_zero() => {}
            Err(at) => self.monomials.insert(at, (term, coefficient.clone())),
        }
    }

    pub fn plus(&self, other: &Linear) -> Linear {
        let mut sum = Linear { monomials: self.monomials.clone(), constant: self.constant.add(&other.constant) };
        other.monomials.iter().for_each(|(term, coefficient)| sum.add_monomial(*term, coefficient));
        sum
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Linear {
        self.map(Bv::negated)
    }

    pub fn scaled(&self, factor: &Bv) -> Linear {
        self.map(|value| value.mul(factor))
    }

    /// What `term` equals when the sum is 0, if its coefficient is odd.
    pub fn solved_for(&self, term: Term) -> Option<Linear> {
        let (_, coefficient) = self.monomials.iter().find(|(t, coefficient)| *t == term && coefficient.bit(0))?;
        Some(self.without(term).scaled(&coefficient.inverse().negated()))
    }

    pub fn without(&self, term: Term) -> Linear {
        let mut rest = self.clone();
        rest.monomials.retain(|monomial| monomial.0 != term);
        rest
    }

    /// The sum in its one canonical shape: additions, then subtractions, then the constant.
    pub fn to_term(&self, terms: &mut Terms) -> Term {
        let mut sum = None;
        for subtract in [false, true] {
            for (term, coefficient) in self.monomials.iter().filter(|(_, c)| is_subtracted(c) == subtract) {
                let factor = if subtract { coefficient.negated() } else { coefficient.clone() };
                let part = if factor.is_one() { *term } else { terms.with_constant(Op::Mul, *term, factor) };
                sum = Some(match sum {
                    None if subtract => {
                        let constant = terms.word(self.constant.clone());
                        join(terms, Op::Sub, constant, part)
                    }
                    None => part,
                    Some(sum) => join(terms, if subtract { Op::Sub } else { Op::Add }, sum, part),
                });
            }
        }
        let constant_is_used = self.monomials.iter().all(|(_, coefficient)| is_subtracted(coefficient));
        let constant = terms.word(self.constant.clone());
        match sum {
            None => constant,
            Some(sum) if constant_is_used || self.constant.is_zero() => sum,
            Some(sum) => join(terms, Op::Add, sum, constant),
        }
    }

    /// The equation `self = 0`, in one shape for it and its negation.
    pub fn equals_zero(&self, terms: &mut Terms) -> Term {
        let Some((_, first)) = self.monomials.first() else { return terms.boolean(self.constant.is_zero()) };
        if is_subtracted(first) {
            return self.negated().equals_zero(terms);
        }
        let mut left = Linear::constant(Bv::zero(self.constant.width()));
        left.monomials.extend(self.monomials.iter().filter(|(_, c)| !is_subtracted(c)).cloned());
        let right = left.minus(self);
        let left = left.to_term(terms);
        let right = right.to_term(terms);
        // The rule that called for this form would find it again in a sum, and not stop.
        let is_sum = |term| matches!(terms.op(term), Some(Op::Add | Op::Sub));
        let is_const = |term| terms.as_const(term).is_some();
        if (is_sum(left) || is_sum(right)) && !(is_const(left) && is_const(right)) {
            let (a, b) = if is_const(right) || left < right { (left, right) } else { (right, left) };
            return terms.raw(Op::Eq, &[a, b]);
        }
        terms.eq(left, right)
    }

    /// Whether every coefficient is plus or minus a power of two, and so needs no multiplier.
    pub(super) fn has_plain_coefficients(&self) -> bool {
        self.monomials.iter().all(|(_, c)| c.log2().is_some() || c.negated().log2().is_some())
    }

    fn map(&self, change: impl Fn(&Bv) -> Bv) -> Linear {
        let monomials = self.monomials.iter().map(|(term, coefficient)| (*term, change(coefficient)));
        Linear { monomials: monomials.filter(|(_, c)| !c.is_zero()).collect(), constant: change(&self.constant) }
    }
}

fn is_subtracted(coefficient: &Bv) -> bool {
    coefficient.is_negative() && coefficient.log2().is_none()
}

/// A sum or difference that keeps its shape.
fn join(terms: &mut Terms, op: Op, a: Term, b: Term) -> Term {
    let constants = terms.as_const(a).is_some() && terms.as_const(b).is_some();
    if constants || terms.width(a) == 1 {
        return terms.make(op, &[a, b]);
    }
    let swap = op == Op::Add && b < a && terms.as_const(b).is_none();
    terms.raw(op, &if swap { [b, a] } else { [a, b] })
}

/// The word x, if `high` and `low` are the parts of `x << width(low)`.
pub(super) fn shifted_word(terms: &Terms, high: Term, low: Term) -> Option<Term> {
    let (word, _, from) = terms.as_slice(high);
    (terms.is_zero(low) && from == 0 && terms.width(word) == terms.width(high) + terms.width(low)).then_some(word)
}
