//! The bitwise operators and the multiplexer.

use super::Draft;
use wordbmc_terms::{Op, Term};

impl Draft {
    pub fn not(&mut self, a: Term) -> Term {
        self.terms.as_op(a, Op::Not).map_or_else(|| self.plain(Op::Not, &[a]), |[inner, ..]| inner)
    }

    fn are_opposite(&self, a: Term, b: Term) -> bool {
        let negates = |a, b| self.terms.as_op(a, Op::Not).is_some_and(|[inner, ..]| inner == b);
        negates(a, b) || negates(b, a)
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        if a == b || self.is_zero(a) || self.is_ones(b) {
            a
        } else if self.is_zero(b) || self.is_ones(a) {
            b
        } else if self.are_opposite(a, b) {
            self.zeros(self.width(a))
        } else {
            self.plain(Op::And, &[a, b])
        }
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        if a == b || self.is_ones(a) || self.is_zero(b) {
            a
        } else if self.is_ones(b) || self.is_zero(a) {
            b
        } else if self.are_opposite(a, b) {
            self.ones(self.width(a))
        } else {
            self.plain(Op::Or, &[a, b])
        }
    }

    /// `a` and not `b`.
    pub fn unless(&mut self, a: Term, b: Term) -> Term {
        let not_b = self.not(b);
        self.and(a, not_b)
    }

    pub fn all(&mut self, bits: impl IntoIterator<Item = Term>) -> Term {
        let one = self.bit(true);
        bits.into_iter().fold(one, |so_far, bit| self.and(so_far, bit))
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Term>) -> Term {
        let zero = self.bit(false);
        bits.into_iter().fold(zero, |so_far, bit| self.or(so_far, bit))
    }

    pub fn equal(&mut self, a: Term, b: Term) -> Term {
        self.op(Op::Eq, &[a, b])
    }

    /// Whether a word counts as true.
    pub fn truth(&mut self, mut word: Term) -> Term {
        while let Some(Op::Uext(_) | Op::Sext(_)) = self.terms.op(word) {
            word = self.terms.args(word)[0];
        }
        self.op(Op::Redor, &[word])
    }

    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        if then == otherwise || self.is_ones(condition) {
            return then;
        } else if self.is_zero(condition) {
            return otherwise;
        }
        // No gate takes its place where one side is not constant, since a `z` would not pass through that.
        let are_both_bits = self.width(then) == 1 && self.is_constant(then) && self.is_constant(otherwise);
        match (are_both_bits, self.is_ones(then)) {
            (true, true) => condition,
            (true, false) => self.not(condition),
            (false, _) => self.plain(Op::Ite, &[condition, then, otherwise]),
        }
    }
}
