//! The terms of a design while it is put together.
//!
//! Operators stay as the source has them, so that a failure can be told in the user's words. Only constants are
//! folded, since loops and generate conditions rest on that.

mod leaves;
mod logic;
mod words;

pub use leaves::{Digit, Leaf};

use super::tree::{At, TypeId};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Bv, Op, Term, Terms};

/// The expression or statement that a term was made for.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub at: At,
    pub data_type: Option<TypeId>,
}

#[derive(Default)]
pub struct Draft {
    pub terms: Terms,
    /// What a failure calls some terms that are no signals, such as `$past(x)`.
    pub aliases: Vec<(String, Term)>,
    /// By term.
    origins: Vec<Origin>,
    leaves: FxHashMap<Term, Leaf>,
}

impl Draft {
    /// Gives an origin to all terms that have none yet.
    pub fn claim(&mut self, origin: Origin) {
        self.origins.resize(self.terms.len(), origin);
    }

    pub fn claim_at(&mut self, at: At) {
        self.claim(Origin { at, data_type: None });
    }

    pub fn origin(&self, term: Term) -> Origin {
        self.origins.get(term.index()).copied().unwrap_or_default()
    }

    pub fn width(&self, term: Term) -> u32 {
        self.terms.width(term)
    }

    pub fn bit(&mut self, value: bool) -> Term {
        self.terms.boolean(value)
    }

    pub fn zeros(&mut self, width: u32) -> Term {
        self.terms.word(Bv::zero(width))
    }

    pub fn ones(&mut self, width: u32) -> Term {
        self.terms.word(Bv::ones(width))
    }

    /// In two's complement, cut to the width.
    pub fn integer(&mut self, width: u32, value: i64) -> Term {
        let bits = Bv::new(i64::BITS, value as u64).sign_extend(width.saturating_sub(i64::BITS));
        self.terms.word(bits.resize(width))
    }

    pub fn is_constant(&self, term: Term) -> bool {
        self.terms.as_const(term).is_some()
    }

    pub fn is_zero(&self, term: Term) -> bool {
        self.terms.is_zero(term)
    }

    pub fn is_ones(&self, term: Term) -> bool {
        self.terms.is_ones(term)
    }

    /// An operator on operands that suit it.
    pub fn op(&mut self, op: Op, operands: &[Term]) -> Term {
        match (op, operands) {
            (Op::Not, &[a]) => self.not(a),
            (Op::And, &[a, b]) => self.and(a, b),
            (Op::Or, &[a, b]) => self.or(a, b),
            (Op::Ite, &[condition, a, b]) => self.ite(condition, a, b),
            (Op::Slice(high, low), &[a]) => self.slice(a, low, high - low + 1),
            (Op::Concat, &[high, low]) => self.concat(&[low, high]),
            (Op::Redand | Op::Redor | Op::Redxor, &[a]) if self.width(a) == 1 => a,
            (Op::Uext(0) | Op::Sext(0), &[a]) => a,
            (Op::Eq | Op::Neq, &[a, b]) if a == b => self.bit(op == Op::Eq),
            (Op::Add | Op::Sub | Op::Xor, &[a, b]) if self.is_zero(b) => a,
            (Op::Add | Op::Xor, &[a, b]) if self.is_zero(a) => b,
            (Op::Mul, &[a, b]) if self.is_zero(a) || self.is_zero(b) => self.zeros(self.width(a)),
            (Op::Sll | Op::Srl | Op::Sra, &[a, by]) if self.is_constant(by) => self.shift_by_constant(op, a, by),
            _ => self.plain(op, operands),
        }
    }

    fn plain(&mut self, op: Op, operands: &[Term]) -> Term {
        match operands.iter().all(|&operand| self.is_constant(operand)) {
            true => self.terms.make(op, operands),
            false => self.terms.verbatim(op, operands).expect("the operands suit the operator"),
        }
    }

    /// The term with the images in the place of some of its parts. The map learns every part on the way.
    pub fn replace(&mut self, root: Term, images: &mut FxHashMap<Term, Term>) -> Term {
        let mut todo = vec![root];
        while let Some(&term) = todo.last() {
            let waiting = todo.len();
            if !images.contains_key(&term) {
                todo.extend(self.terms.args(term).iter().filter(|operand| !images.contains_key(operand)));
                if todo.len() > waiting {
                    continue;
                }
                let operands: Vec<Term> = self.terms.args(term).iter().map(|operand| images[operand]).collect();
                let image = self.rebuild(term, &operands);
                images.insert(term, image);
            }
            todo.pop();
        }
        images[&root]
    }

    /// The same operator on other operands.
    pub fn rebuild(&mut self, term: Term, operands: &[Term]) -> Term {
        let Some(op) = self.terms.op(term).filter(|_| self.terms.args(term) != operands) else { return term };
        let image = self.op(op, operands);
        self.claim(self.origin(term));
        image
    }

    /// The roots and all their parts, oldest first. It takes time for those alone.
    pub fn cone(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        self.terms.cone(&Vec::from_iter(roots), |_| false)
    }
}
