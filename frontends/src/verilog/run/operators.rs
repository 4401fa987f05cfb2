//! The unary and binary operators. The tree has already brought their operands to the right widths.

use super::Runner;
use crate::verilog::draft::Draft;
use crate::verilog::fault::Outcome;
use crate::verilog::tree::{BinaryOperator, Expression, Matching, UnaryOperator};
use wordbmc_terms::{Bv, Op, Term};

impl<'a> Runner<'_, 'a> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &'a Expression, width: u32) -> Outcome<Term> {
        use UnaryOperator::*;
        let a = self.value(operand)?;
        let draft = &mut *self.draft;
        let plain = match operator {
            Plus => a,
            Minus => draft.op(Op::Neg, &[a]),
            BitwiseNot => draft.not(a),
            BitwiseAnd | BitwiseNand => draft.op(Op::Redand, &[a]),
            BitwiseOr | BitwiseNor | LogicalNot => draft.truth(a),
            BitwiseXor | BitwiseXnor => draft.op(Op::Redxor, &[a]),
            CountOnes => count_ones(draft, a),
            AtMostOneHot => is_at_most_one_hot(draft, a),
            OneHot => {
                let parts = [draft.truth(a), is_at_most_one_hot(draft, a)];
                draft.all(parts)
            }
            IsUnknown => draft.bit(false),
            CeilingLog2 => ceiling_log2(draft, a, width),
        };
        let is_inverted = matches!(operator, BitwiseNand | BitwiseNor | BitwiseXnor | LogicalNot);
        let result = if is_inverted { draft.not(plain) } else { plain };
        Ok(draft.resize(result, width, false))
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: &'a Expression,
        right: &'a Expression,
    ) -> Outcome<Term> {
        use BinaryOperator::*;
        let is_signed = self.is_signed(left);
        let by_sign = |signed, unsigned| if is_signed { signed } else { unsigned };
        let op = match operator {
            LogicalAnd | LogicalOr | LogicalImplication | LogicalEquivalence => {
                return self.logical(operator, left, right);
            }
            CaseEquality | CaseInequality | WildcardEquality | WildcardInequality => {
                return self.exact_comparison(operator, left, right);
            }
            Add => Op::Add,
            Subtract => Op::Sub,
            Multiply | Power => Op::Mul,
            Divide => by_sign(Op::Sdiv, Op::Udiv),
            Mod => by_sign(Op::Srem, Op::Urem),
            BinaryAnd => Op::And,
            BinaryOr => Op::Or,
            BinaryXor => Op::Xor,
            BinaryXnor => Op::Xnor,
            Equality => Op::Eq,
            Inequality => Op::Neq,
            GreaterThanEqual => by_sign(Op::Sgte, Op::Ugte),
            GreaterThan => by_sign(Op::Sgt, Op::Ugt),
            LessThanEqual => by_sign(Op::Slte, Op::Ulte),
            LessThan => by_sign(Op::Slt, Op::Ult),
            LogicalShiftLeft | ArithmeticShiftLeft => Op::Sll,
            LogicalShiftRight => Op::Srl,
            ArithmeticShiftRight => by_sign(Op::Sra, Op::Srl),
        };
        let (a, b) = (self.value(left)?, self.value(right)?);
        let is_exponent_signed = self.is_signed(right);
        let draft = &mut *self.draft;
        Ok(match op {
            _ if operator == Power => power(draft, (a, is_signed), (b, is_exponent_signed)),
            Op::Sll | Op::Srl | Op::Sra => draft.shift(op, a, b),
            Op::Udiv | Op::Sdiv | Op::Urem | Op::Srem => divide(draft, op, a, b),
            _ => draft.op(op, &[a, b]),
        })
    }

    /// The right side is evaluated only if it decides.
    fn logical(&mut self, operator: BinaryOperator, left: &'a Expression, right: &'a Expression) -> Outcome<Term> {
        let a = self.truth(left)?;
        let not_a = self.draft.not(a);
        let is_needed = match operator {
            BinaryOperator::LogicalOr => not_a,
            BinaryOperator::LogicalEquivalence => self.draft.bit(true),
            _ => a,
        };
        let b = match self.draft.is_zero(is_needed) {
            true => is_needed,
            false => self.guarded(is_needed, |runner| runner.truth(right))?,
        };
        Ok(match operator {
            BinaryOperator::LogicalAnd => self.draft.and(a, b),
            BinaryOperator::LogicalOr => self.draft.or(a, b),
            BinaryOperator::LogicalImplication => self.draft.or(not_a, b),
            _ => self.draft.equal(a, b),
        })
    }

    fn exact_comparison(&mut self, operator: BinaryOperator, a: &'a Expression, b: &'a Expression) -> Outcome<Term> {
        use BinaryOperator::*;
        let is_exact = matches!(operator, CaseEquality | CaseInequality);
        let (a, b) = (self.pattern(a)?, self.pattern(b)?);
        let is_same = self.compare(&a, &b, if is_exact { Matching::Exact } else { Matching::Inside });
        Ok(if matches!(operator, CaseEquality | WildcardEquality) { is_same } else { self.draft.not(is_same) })
    }
}

fn divide(draft: &mut Draft, op: Op, dividend: Term, divisor: Term) -> Term {
    let is_defined = draft.truth(divisor);
    let result = draft.op(op, &[dividend, divisor]);
    let undefined = draft.unknown(draft.width(result));
    draft.ite(is_defined, result, undefined)
}

/// A tree of adders, each just wide enough.
fn count_ones(draft: &mut Draft, word: Term) -> Term {
    let mut counts: Vec<Term> = (0..draft.width(word)).map(|bit| draft.slice(word, bit, 1)).collect();
    while counts.len() > 1 {
        let add = |pair: &[Term]| {
            let width = draft.width(pair[0]) + 1;
            let wide: Vec<Term> = pair.iter().map(|&count| draft.resize(count, width, false)).collect();
            if wide.len() == 2 { draft.op(Op::Add, &wide) } else { wide[0] }
        };
        counts = counts.chunks(2).map(add).collect();
    }
    counts[0]
}

fn is_at_most_one_hot(draft: &mut Draft, word: Term) -> Term {
    let less = draft.op(Op::Dec, &[word]);
    let without_lowest = draft.and(word, less);
    let has_more = draft.truth(without_lowest);
    draft.not(has_more)
}

fn ceiling_log2(draft: &mut Draft, word: Term, width: u32) -> Term {
    let mut result = draft.zeros(width);
    for exponent in 0..draft.width(word) {
        let power = draft.terms.word(Bv::power_of_two(draft.width(word), exponent));
        let is_above = draft.op(Op::Ugt, &[word, power]);
        let next = draft.integer(width, i64::from(exponent) + 1);
        result = draft.ite(is_above, next, result);
    }
    result
}

/// Each operand comes with whether it is signed.
fn power(draft: &mut Draft, (base, is_base_signed): (Term, bool), (exponent, is_signed): (Term, bool)) -> Term {
    let width = draft.width(base);
    let plain = natural_power(draft, base, exponent);
    if !is_signed {
        return plain;
    }
    // With a negative exponent, 1 and -1 go as they do with a positive one. 0 has no such power, and all else gives 0.
    let [zero, one, minus_one] = [0, 1, -1].map(|value| draft.integer(width, value));
    let (is_one, is_minus_one) = (draft.equal(base, one), draft.equal(base, minus_one));
    let is_unit = if is_base_signed { draft.or(is_one, is_minus_one) } else { is_one };
    let (is_nonzero, undefined) = (draft.truth(base), draft.unknown(width));
    let fraction = draft.ite(is_nonzero, zero, undefined);
    let inverse = draft.ite(is_unit, plain, fraction);
    let is_negative = draft.sign(exponent);
    draft.ite(is_negative, inverse, plain)
}

fn natural_power(draft: &mut Draft, base: Term, exponent: Term) -> Term {
    let one = draft.integer(draft.width(base), 1);
    if draft.terms.as_const(base).and_then(Bv::log2) == Some(1) {
        return draft.shift(Op::Sll, one, exponent);
    }
    let exponent = draft.trimmed(exponent);
    let (mut result, mut square) = (one, base);
    for bit in 0..draft.width(exponent) {
        let is_set = draft.slice(exponent, bit, 1);
        let product = if result == one { square } else { draft.op(Op::Mul, &[result, square]) };
        result = draft.ite(is_set, product, result);
        square = draft.op(Op::Mul, &[square, square]);
    }
    result
}
