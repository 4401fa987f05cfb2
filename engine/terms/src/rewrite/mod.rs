//! Word-level rewriting, done as terms are made.
//!
//! Only these operators survive: `not and or xor ite eq ult add sub mul udiv urem sll srl sra concat slice sext
//! redxor read write fill`. The solvers know no others.

mod arithmetic;
mod bitwise;
mod compare;
mod derived;
mod linear;
mod mux;
mod polynomial;
mod slices;
#[cfg(test)]
mod tests;

pub use linear::Linear;

use crate::op::Op;
use crate::term::{Term, Terms};
use crate::value::apply_words;

/// Rules call rules. Past this depth operators are kept as they are, which bounds the stack.
const MAX_DEPTH: u32 = 24;

#[doc(hidden)]
impl Terms {
    /// An operator applied to well-sorted operands, simplified.
    pub fn make(&mut self, op: Op, args: &[Term]) -> Term {
        let (a, b) = (args[0], args[args.len() - 1]);
        if !matches!(op, Op::Ite | Op::Fill(_))
            && let (Some(x), Some(y)) = (self.as_const(a), self.as_const(b))
        {
            return self.word(apply_words(op, x, y));
        }
        if let Some(lowered) = self.lower(op, a, b) {
            return lowered;
        }
        let commutes = matches!(op, Op::And | Op::Or | Op::Xor | Op::Eq | Op::Add | Op::Mul);
        // A commutative operator has its constant last, and otherwise its older operand first.
        let key = |term| (self.as_const(term).is_some(), term);
        let swapped = [b, a];
        let args = if commutes && key(b) < key(a) { &swapped } else { args };
        self.rewrite_depth += 1;
        let result = if self.rewrite_depth <= MAX_DEPTH { self.simplify(op, args) } else { None };
        self.rewrite_depth -= 1;
        result.unwrap_or_else(|| self.raw(op, args))
    }

    pub fn not(&mut self, a: Term) -> Term {
        self.as_op(a, Op::Not).map_or_else(|| self.make(Op::Not, &[a]), |[inner, ..]| inner)
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        self.make(Op::And, &[a, b])
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        self.make(Op::Or, &[a, b])
    }

    pub fn eq(&mut self, a: Term, b: Term) -> Term {
        self.make(Op::Eq, &[a, b])
    }

    pub fn implies(&mut self, a: Term, b: Term) -> Term {
        self.make(Op::Implies, &[a, b])
    }

    pub fn ite(&mut self, select: Term, then: Term, otherwise: Term) -> Term {
        self.make(Op::Ite, &[select, then, otherwise])
    }

    /// The conjunction of 1-bit terms.
    pub fn all(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        let every = self.boolean(true);
        terms.into_iter().fold(every, |so_far, term| self.and(so_far, term))
    }

    /// The disjunction of 1-bit terms.
    pub fn any(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        let none = self.boolean(false);
        terms.into_iter().fold(none, |so_far, term| self.or(so_far, term))
    }

    pub fn slice(&mut self, a: Term, high: u32, low: u32) -> Term {
        self.make(Op::Slice(high, low), &[a])
    }

    pub fn concat(&mut self, high: Term, low: Term) -> Term {
        self.make(Op::Concat, &[high, low])
    }

    /// The term without a leading `not`, and whether there was none.
    pub fn strip_not(&self, term: Term) -> (Term, bool) {
        self.as_op(term, Op::Not).map_or((term, true), |[inner, ..]| (inner, false))
    }
}

impl Terms {
    fn simplify(&mut self, op: Op, args: &[Term]) -> Option<Term> {
        let (a, b) = (args[0], args[args.len() - 1]);
        match op {
            Op::Not => self.as_op(a, Op::Not).map(|[inner, ..]| inner),
            Op::And | Op::Or => self.simplify_and_or(op, a, b),
            Op::Xor => self.simplify_xor(a, b),
            Op::Redxor => (self.width(a) == 1).then_some(a),
            Op::Ite => self.simplify_ite(a, args[1], b),
            Op::Read => self.simplify_read(a, b),
            Op::Write => self.simplify_write(a, args[1], b),
            Op::Eq => self.simplify_eq(a, b),
            Op::Ult => self.simplify_ult(a, b),
            Op::Add | Op::Sub => self.simplify_sum(op, a, b),
            Op::Mul => self.simplify_mul(a, b),
            Op::Udiv | Op::Urem => self.simplify_division(op, a, b),
            Op::Sll | Op::Srl | Op::Sra => self.simplify_shift(op, a, b),
            Op::Concat => self.join(a, b),
            Op::Slice(high, low) => self.simplify_slice(a, high, low),
            Op::Sext(by) => self.simplify_sext(a, by),
            _ => None,
        }
    }

    /// The term itself if `positive`, and otherwise its complement.
    #[doc(hidden)]
    pub fn signed(&mut self, term: Term, positive: bool) -> Term {
        if positive { term } else { self.not(term) }
    }

    #[doc(hidden)]
    pub fn ult(&mut self, a: Term, b: Term) -> Term {
        self.make(Op::Ult, &[a, b])
    }

    #[doc(hidden)]
    pub fn add(&mut self, a: Term, b: Term) -> Term {
        self.make(Op::Add, &[a, b])
    }

    #[doc(hidden)]
    pub fn sub(&mut self, a: Term, b: Term) -> Term {
        self.make(Op::Sub, &[a, b])
    }

    #[doc(hidden)]
    pub fn zero_extend(&mut self, a: Term, by: u32) -> Term {
        self.make(Op::Uext(by), &[a])
    }

    /// The term with `by` zeros appended.
    #[doc(hidden)]
    pub fn zero_pad(&mut self, a: Term, by: u32) -> Term {
        if by == 0 {
            return a;
        }
        let zeros = self.number(by, 0);
        self.concat(a, zeros)
    }

    /// The bits from `at` up, and those below.
    #[doc(hidden)]
    pub fn split(&mut self, a: Term, at: u32) -> (Term, Term) {
        (self.slice(a, self.width(a) - 1, at), self.slice(a, at - 1, 0))
    }

    fn complementary(&self, a: Term, b: Term) -> bool {
        let (a, a_positive) = self.strip_not(a);
        let (b, b_positive) = self.strip_not(b);
        a == b && a_positive != b_positive
    }
}
