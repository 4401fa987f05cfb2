//! Rules for sums, products and quotients.

use super::Linear;
use crate::op::Op;
use crate::term::{Term, Terms};
use crate::value::Bv;

impl Terms {
    /// A sum keeps its shape, and so its sharing, unless something in it cancels or merges.
    pub(super) fn simplify_sum(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let width = self.width(a);
        if self.is_zero(b) {
            return Some(a);
        }
        if width == 1 {
            return Some(self.make(Op::Xor, &[a, b]));
        }
        if let Some(value) = self.as_const(b) {
            if op == Op::Sub {
                return Some(self.with_constant(Op::Add, a, value.negated()));
            }
            // (x + k) + l = x + (k + l)
            if let Some([x, inner, _]) = self.as_op(a, Op::Add)
                && let Some(inner) = self.as_const(inner)
            {
                return Some(self.with_constant(Op::Add, x, inner.add(value)));
            }
        }
        let left = Linear::of(self, a);
        let right = Linear::of(self, b);
        let sum = if op == Op::Add { left.plus(&right) } else { left.minus(&right) };
        let merged = sum.len() < left.len() + right.len() && sum.has_plain_coefficients();
        if merged || (op == Op::Sub && left.is_empty() && self.op(b) == Some(Op::Sub) && right.len() == 1) {
            return Some(sum.to_term(self));
        }
        // Zero-extended words need only one more bit for their sum.
        let used = self.unsigned_width(a).max(self.unsigned_width(b)) + 1;
        (op == Op::Add && used < width).then(|| self.narrowed(op, a, b, used))
    }

    pub(super) fn simplify_mul(&mut self, a: Term, b: Term) -> Option<Term> {
        let width = self.width(a);
        if width == 1 {
            return Some(self.and(a, b));
        }
        if let Some(factor) = self.as_const(b) {
            if factor.is_zero() {
                return Some(b);
            }
            if factor.is_ones() {
                return Some(self.make(Op::Neg, &[a]));
            }
            if let Some(exponent) = factor.log2() {
                return Some(self.with_constant(Op::Sll, a, Bv::new(width, exponent.into())));
            }
            // (x * k) * l = x * (k * l)
            if let Some([x, inner, _]) = self.as_op(a, Op::Mul)
                && let Some(inner) = self.as_const(inner)
            {
                return Some(self.with_constant(Op::Mul, x, inner.mul(factor)));
            }
        }
        // A shift or a negation of a factor moves out, so that equal products meet.
        for (x, y) in [(a, b), (b, a)] {
            match (self.op(x), self.operands(x)) {
                (Some(Op::Sll), [inner, by, _]) => {
                    let product = self.make(Op::Mul, &[inner, y]);
                    return Some(self.make(Op::Sll, &[product, by]));
                }
                (Some(Op::Sub), [zero, inner, _]) if self.is_zero(zero) => {
                    let product = self.make(Op::Mul, &[inner, y]);
                    return Some(self.sub(zero, product));
                }
                _ => {}
            }
        }
        let used = self.unsigned_width(a) + self.unsigned_width(b);
        (used < width).then(|| self.narrowed(Op::Mul, a, b, used))
    }

    pub(super) fn simplify_division(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let width = self.width(a);
        let divisor = self.as_const(b);
        if divisor.is_some_and(Bv::is_zero) {
            return Some(if op == Op::Udiv { self.word(Bv::ones(width)) } else { a });
        }
        if let Some(exponent) = divisor.and_then(Bv::log2) {
            return Some(match op {
                Op::Udiv => self.with_constant(Op::Srl, a, Bv::new(width, exponent.into())),
                _ => self.with_constant(Op::And, a, Bv::ones(exponent).resize(width)),
            });
        }
        // A quotient by 0 is all ones at the full width, so only a constant divisor lets it shrink.
        let used = self.unsigned_width(a).max(self.unsigned_width(b));
        (used < width && (op == Op::Urem || divisor.is_some())).then(|| self.narrowed(op, a, b, used))
    }

    /// The operator on the low `used` bits, zero-extended.
    fn narrowed(&mut self, op: Op, a: Term, b: Term, used: u32) -> Term {
        let narrow = [a, b].map(|side| self.slice(side, used - 1, 0));
        let result = self.make(op, &narrow);
        self.zero_extend(result, self.width(a) - used)
    }
}
