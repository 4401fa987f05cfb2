//! Rules for `eq` and `ult`.

use super::{Linear, polynomial};
use crate::op::Op;
use crate::term::{Term, Terms};
use crate::value::Bv;

/// An equation is pushed into multiplexers only this deep, as each level can double the work.
const MAX_MUX_DEPTH: u32 = 8;

impl Terms {
    pub(super) fn simplify_eq(&mut self, a: Term, b: Term) -> Option<Term> {
        if a == b || self.complementary(a, b) {
            return Some(self.boolean(a == b));
        }
        if self.is_array(a) {
            return None;
        }
        if self.width(a) == 1 {
            return Some(self.make(Op::Xnor, &[a, b]));
        }
        // ~x = ~y, ~x = k
        if let Some([x, ..]) = self.as_op(a, Op::Not)
            && (self.as_const(b).is_some() || self.op(b) == Some(Op::Not))
        {
            let y = self.not(b);
            return Some(self.eq(x, y));
        }
        // x ^ y = 0
        if let Some([x, y, _]) = self.as_op(a, Op::Xor).filter(|_| self.is_zero(b)) {
            return Some(self.eq(x, y));
        }
        if let Some(are_equal) = polynomial::settle(self, a, b) {
            return Some(self.boolean(are_equal));
        }
        self.cancel_in_eq(a, b).or_else(|| self.eq_of_parts(a, b)).or_else(|| self.eq_of_mux(a, b))
    }

    /// x + y = x + z becomes y = z, and x + k = l becomes x = l - k.
    fn cancel_in_eq(&mut self, a: Term, b: Term) -> Option<Term> {
        let is_sum = |term| matches!(self.op(term), Some(Op::Add | Op::Sub));
        if !is_sum(a) && !is_sum(b) {
            return None;
        }
        let left = Linear::of(self, a);
        let right = Linear::of(self, b);
        let difference = left.minus(&right);
        (difference.len() < left.len() + right.len() || difference.len() <= 1).then(|| difference.equals_zero(self))
    }

    /// Concatenations that are cut at the same place, or one and a constant, are compared part by part.
    fn eq_of_parts(&mut self, a: Term, b: Term) -> Option<Term> {
        let cut = |term| match self.op(term)? {
            Op::Concat => Some(self.width(self.args(term)[1])),
            Op::Sext(by) => Some(self.width(term) - by),
            _ => None,
        };
        let used = self.unsigned_width(a).max(self.unsigned_width(b));
        let at = match cut(a) {
            _ if used < self.width(a) => used,
            Some(at) if self.as_const(b).is_some() || cut(b) == Some(at) => at,
            _ => return None,
        };
        let (a_high, a_low) = self.split(a, at);
        let (b_high, b_low) = self.split(b, at);
        if let (Some(Op::Sext(_)), Some(value)) = (self.op(a), self.as_const(b)) {
            let extends = value.resize(at).sign_extend(value.width() - at) == *value;
            return Some(if extends { self.eq(a_low, b_low) } else { self.boolean(false) });
        }
        let low = self.eq(a_low, b_low);
        if matches!((self.op(a), self.op(b)), (Some(Op::Sext(x)), Some(Op::Sext(y))) if x == y) {
            return Some(low);
        }
        let high = self.eq(a_high, b_high);
        Some(self.and(high, low))
    }

    /// (c ? x : y) = z becomes c ? x = z : y = z where one of those is decided at once.
    fn eq_of_mux(&mut self, a: Term, b: Term) -> Option<Term> {
        if self.rewrite_depth > MAX_MUX_DEPTH {
            return None;
        }
        let (select, x, y, z) = [(a, b), (b, a)].into_iter().find_map(|(mux, z)| {
            let [select, x, y] = self.as_op(mux, Op::Ite)?;
            let is_const = |term| self.as_const(term).is_some();
            (x == z || y == z || (is_const(z) && is_const(x) && is_const(y))).then_some((select, x, y, z))
        })?;
        let (then, otherwise) = (self.eq(x, z), self.eq(y, z));
        Some(self.ite(select, then, otherwise))
    }

    pub(super) fn simplify_ult(&mut self, a: Term, b: Term) -> Option<Term> {
        let width = self.width(a);
        if a == b || self.is_zero(b) || self.is_ones(a) {
            return Some(self.boolean(false));
        }
        if width == 1 {
            let not_a = self.not(a);
            return Some(self.and(not_a, b));
        }
        // 0 < x, x < 1s, x < 1 and 1s - 1 < x each exclude or allow one value.
        if self.is_zero(a) || self.is_ones(b) {
            return Some(self.make(Op::Neq, &[a, b]));
        }
        if self.as_const(b).is_some_and(Bv::is_one) {
            return Some(self.with_constant(Op::Eq, a, Bv::zero(width)));
        }
        if self.as_const(a).is_some_and(|value| value.not().is_one()) {
            return Some(self.make(Op::Redand, &[b]));
        }
        if let (Some([x, ..]), Some([y, ..])) = (self.as_op(a, Op::Not), self.as_op(b, Op::Not)) {
            return Some(self.ult(y, x));
        }
        // A constant beyond the reach of a zero-extended word decides.
        let a_used = self.unsigned_width(a);
        let b_used = self.unsigned_width(b);
        if (self.as_const(b).is_some() && b_used > a_used) || (self.as_const(a).is_some() && a_used > b_used) {
            return Some(self.boolean(b_used > a_used));
        }
        let used = a_used.max(b_used);
        (used < width).then(|| {
            let a = self.slice(a, used - 1, 0);
            let b = self.slice(b, used - 1, 0);
            self.ult(a, b)
        })
    }
}
