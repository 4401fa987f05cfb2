//! States constraints on words as bounds on sums of integers.
//!
//! Sums, products and quotients with a constant, slices, concatenations and extensions are exact. Any other operator
//! is an unknown of which a few cheap facts are told, so the bounds may allow more than the constraints do.

use super::simplex::Bound;
use super::sums::{Sum, Sums};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Bv, Linear, Op, Term, Terms};

/// One of these bounds holds.
pub(super) type Clause = Vec<Bound>;

pub(super) struct Translation<'a> {
    pub sums: Sums,
    /// What holds of the operators that are not exact, whatever the constraints.
    pub facts: Vec<Clause>,
    terms: &'a Terms,
    values: FxHashMap<Term, Sum>,
}

fn power_of_two(exponent: u32) -> IBig {
    IBig::ONE << exponent as usize
}

fn unsigned(value: &Bv) -> IBig {
    UBig::from_le_bytes(&value.to_le_bytes()).into()
}

fn signed(value: &Bv) -> IBig {
    if value.is_negative() { -unsigned(&value.negated()) } else { unsigned(value) }
}

impl<'a> Translation<'a> {
    pub fn new(terms: &'a Terms) -> Translation<'a> {
        Translation { sums: Sums::default(), facts: Vec::new(), terms, values: FxHashMap::default() }
    }

    /// The clause that holds exactly when a 1-bit term has this value.
    pub fn clause(&mut self, term: Term, value: bool) -> Clause {
        let [a, b, _] = self.terms.operands(term);
        let at_most_zero = match self.terms.op(term) {
            Some(Op::Not) => return self.clause(a, !value),
            Some(op @ (Op::And | Op::Or)) if (op == Op::Or) == value => {
                return [self.clause(a, value), self.clause(b, value)].concat();
            }
            Some(Op::Ult) => self.value(a).minus(&self.value(b)).offset(IBig::ONE),
            Some(Op::Eq) => {
                let difference = self.congruent(a).minus(&self.congruent(b));
                self.sums.divide(&difference, &power_of_two(self.terms.width(a))).remainder
            }
            _ => Sum::constant(IBig::ONE).minus(&self.value(term)),
        };
        let wanted = if value { at_most_zero } else { Sum::constant(IBig::ONE).minus(&at_most_zero) };
        vec![self.sums.at_most_zero(&wanted)]
    }

    /// The value of a word that the bounds speak of, once they have a solution in whole numbers.
    pub fn solution(&self, word: Term) -> Option<Bv> {
        let number = UBig::try_from(self.sums.value(self.values.get(&word)?)).ok()?;
        Some(Bv::from_le_bytes(self.terms.width(word), &number.to_le_bytes()))
    }

    /// The term as an unsigned number.
    fn value(&mut self, term: Term) -> Sum {
        if let Some(known) = self.values.get(&term) {
            return known.clone();
        }
        let terms = self.terms;
        let width = self.terms.width(term);
        let [a, b, _] = terms.operands(term);
        let constant = || terms.as_const(b).filter(|value| !value.is_zero()).map(unsigned);
        let value = match terms.op(term) {
            None if let Some(value) = terms.as_const(term) => Sum::constant(unsigned(value)),
            Some(Op::Not) => Sum::constant(power_of_two(width) - IBig::ONE).minus(&self.value(a)),
            Some(Op::Concat) => self.value(b).plus(&power_of_two(terms.width(b)), &self.value(a)),
            Some(Op::Slice(high, low @ 1..)) => self.slice(a, high, low),
            Some(Op::Sext(by)) => {
                let sign = self.slice(a, width - by - 1, width - by - 1);
                self.value(a).plus(&(power_of_two(width) - power_of_two(width - by)), &sign)
            }
            Some(op @ (Op::Udiv | Op::Urem)) if let Some(divisor) = constant() => {
                let dividend = self.value(a);
                let division = self.sums.divide(&dividend, &divisor);
                if op == Op::Udiv { division.quotient } else { division.remainder }
            }
            _ if is_sum(terms, term) || matches!(terms.op(term), Some(Op::Slice(..))) => {
                let unreduced = self.congruent(term);
                self.sums.divide(&unreduced, &power_of_two(width)).remainder
            }
            _ => self.inexact(term),
        };
        self.values.entry(term).or_insert(value).clone()
    }

    /// A number that equals the term modulo 2^width. It needs fewer divisions than the term's value.
    fn congruent(&mut self, term: Term) -> Sum {
        let terms = self.terms;
        let [a, b, _] = terms.operands(term);
        match terms.op(term) {
            Some(Op::Slice(_, 0)) => self.congruent(a),
            _ if is_sum(terms, term) => {
                let linear = Linear::of(terms, term);
                let add = |sum: Sum, (part, factor): &(Term, Bv)| sum.plus(&signed(factor), &self.congruent(*part));
                linear.monomials().iter().fold(Sum::constant(signed(linear.offset())), add)
            }
            Some(Op::Concat) => self.value(b).plus(&power_of_two(terms.width(b)), &self.congruent(a)),
            _ => self.value(term),
        }
    }

    fn slice(&mut self, word: Term, high: u32, low: u32) -> Sum {
        let number = self.congruent(word);
        let [from_low, above] = [low, high + 1].map(|at| self.sums.divide(&number, &power_of_two(at)).quotient);
        let size = power_of_two(high + 1 - low);
        self.sums.within(from_low.plus(&-&size, &above), size - IBig::ONE)
    }

    fn inexact(&mut self, term: Term) -> Sum {
        let result = self.sums.fresh(power_of_two(self.terms.width(term)) - IBig::ONE);
        let Some(op @ (Op::And | Op::Or | Op::Xor | Op::Sll | Op::Srl | Op::Udiv | Op::Urem)) = self.terms.op(term)
        else {
            return result;
        };
        let [a, b, _] = self.terms.operands(term);
        let leading_zeros = self.terms.width(a) - self.terms.unsigned_width(a);
        let [a, b] = [a, b].map(|operand| self.value(operand));
        let both = a.clone().plus(&IBig::ONE, &b);
        let at_most = |small: &Sum, large: &Sum| small.clone().minus(large);
        // Each inner list has a sum that is at most 0.
        let facts = match op {
            Op::And => vec![vec![at_most(&result, &a)], vec![at_most(&result, &b)]],
            Op::Or => vec![vec![at_most(&a, &result)], vec![at_most(&b, &result)], vec![at_most(&result, &both)]],
            Op::Xor => vec![vec![at_most(&result, &both)]],
            Op::Sll => vec![vec![at_most(&a, &result), at_most(&Sum::constant((leading_zeros + 1).into()), &b)]],
            Op::Udiv => vec![vec![at_most(&result, &a), b]],
            Op::Urem => vec![vec![at_most(&result, &a)], vec![at_most(&result, &b).offset(IBig::ONE), b]],
            _ => vec![vec![at_most(&result, &a)]],
        };
        for fact in facts {
            self.facts.push(fact.iter().map(|sum| self.sums.at_most_zero(sum)).collect());
        }
        result
    }
}

/// Whether [`Linear`] takes the term apart.
fn is_sum(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Some(Op::Mul) => terms.as_const(terms.args(term)[1]).is_some(),
        op => matches!(op, Some(Op::Add | Op::Sub | Op::Not)),
    }
}
