//! Rules for `and`, `or` and `xor`.

use crate::op::Op;
use crate::term::{Term, Terms};

/// A mask that changes between 0 and 1 at most this often becomes slices.
const MAX_MASK_EDGES: u32 = 4;

impl Terms {
    pub(super) fn simplify_and_or(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let (dual, is_and) = if op == Op::And { (Op::Or, true) } else { (Op::And, false) };
        // x & 0 = 0, x & 1s = x
        if self.is_zero(b) || self.is_ones(b) {
            return Some(if self.is_zero(b) == is_and { b } else { a });
        }
        if a == b {
            return Some(a);
        }
        let is_word = self.width(a) > 1;
        for (x, y) in [(a, b), (b, a)] {
            let inner = self.as_op(y, op);
            // x & ~x = 0, x & (~x & z) = 0
            if self.complementary(x, y)
                || inner.is_some_and(|[p, q, _]| self.complementary(x, p) || self.complementary(x, q))
            {
                let zero = self.number(self.width(a), 0);
                return Some(self.signed(zero, is_and));
            }
            // x & (x & z) = x & z
            if inner.is_some_and(|[p, q, _]| x == p || x == q) {
                return Some(y);
            }
            // x & (x | z) = x
            if self.as_op(y, dual).is_some_and(|[p, q, _]| x == p || x == q) {
                return Some(x);
            }
            // A bit copied across a word selects: sext(c) & x = c ? x : 0
            if is_word && let Some(select) = self.copied_bit(y) {
                let zero = self.number(self.width(a), 0);
                let ones = self.not(zero);
                return Some(if is_and { self.ite(select, x, zero) } else { self.ite(select, ones, x) });
            }
        }
        if is_word { self.join_muxes(op, a, b).or_else(|| self.split_at_constant_run(op, a, b)) } else { None }
    }

    /// (c ? x : 0) | (c ? 0 : y) = c ? x : y, which is how synthesis writes through a mask. So for its dual.
    fn join_muxes(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let [select, a_then, a_else] = self.as_op(a, Op::Ite)?;
        let [other, b_then, b_else] = self.as_op(b, Op::Ite)?;
        let folds = |x, y| [x, y].into_iter().any(|side| self.is_zero(side) || self.is_ones(side));
        if select != other || !folds(a_then, b_then) || !folds(a_else, b_else) {
            return None;
        }
        let [then, otherwise] = [[a_then, b_then], [a_else, b_else]].map(|sides| self.make(op, &sides));
        Some(self.ite(select, then, otherwise))
    }

    /// The bit that a word consists of, if all its bits are plainly the same.
    fn copied_bit(&mut self, word: Term) -> Option<Term> {
        let (word, positive) = self.strip_not(word);
        let [first, then, otherwise] = self.operands(word);
        let same = match self.op(word)? {
            Op::Sext(_) if self.width(first) == 1 => true,
            Op::Ite if self.is_ones(then) && self.is_zero(otherwise) => true,
            Op::Ite if self.is_zero(then) && self.is_ones(otherwise) => false,
            _ => return None,
        };
        Some(self.signed(first, same == positive))
    }

    pub(super) fn simplify_xor(&mut self, a: Term, b: Term) -> Option<Term> {
        if self.is_zero(b) || self.is_ones(b) {
            return Some(self.signed(a, self.is_zero(b)));
        }
        if a == b {
            return Some(self.number(self.width(a), 0));
        }
        // ~x ^ y = ~(x ^ y)
        let (x, x_positive) = self.strip_not(a);
        let (y, y_positive) = self.strip_not(b);
        if !x_positive || !y_positive {
            let plain = self.make(Op::Xor, &[x, y]);
            return Some(self.signed(plain, x_positive == y_positive));
        }
        // x ^ (x ^ z) = z
        for (x, y) in [(a, b), (b, a)] {
            match self.as_op(y, Op::Xor) {
                Some([p, q, _]) if p == x => return Some(q),
                Some([p, q, _]) if q == x => return Some(p),
                _ => {}
            }
        }
        self.split_at_constant_run(Op::Xor, a, b)
    }

    /// Where an operand has a run of constant bits the operator disappears, so masks and assembled bytes become
    /// slices and concatenations.
    fn split_at_constant_run(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let at = [a, b].into_iter().find_map(|side| self.end_of_constant_run(side))?;
        let (a_high, a_low) = self.split(a, at);
        let (b_high, b_low) = self.split(b, at);
        let high = self.make(op, &[a_high, b_high]);
        let low = self.make(op, &[a_low, b_low]);
        Some(self.concat(high, low))
    }

    fn end_of_constant_run(&self, term: Term) -> Option<u32> {
        if let Some(mask) = self.as_const(term) {
            let edges = mask.xor(&mask.lshr(1)).resize(mask.width() - 1);
            return (1..=MAX_MASK_EDGES).contains(&edges.count_ones()).then(|| edges.trailing_zeros() + 1);
        }
        let [high, low, _] = self.as_op(term, Op::Concat)?;
        [high, low].iter().any(|&part| self.is_zero(part) || self.is_ones(part)).then(|| self.width(low))
    }
}
