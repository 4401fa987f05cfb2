//! The values of the words on the trail.

use rustc_hash::FxHashMap;
use wordbmc_terms::{Bv, Kind, Op, Term, Terms, apply_words};

/// Atoms may have this many nodes as a tree. That bounds every recursion over them.
pub(crate) const MAX_ATOM_SIZE: u32 = 400;

#[derive(Default)]
pub(crate) struct Assignment {
    values: FxHashMap<Term, Bv>,
}

impl Assignment {
    pub fn set(&mut self, word: Term, value: Bv) {
        self.values.insert(word, value);
    }

    pub fn unset(&mut self, word: Term) {
        self.values.remove(&word);
    }

    pub fn get(&self, word: Term) -> Option<&Bv> {
        self.values.get(&word)
    }

    /// The value of a small term whose words all have values.
    pub fn value(&self, terms: &Terms, term: Term) -> Bv {
        evaluate(terms, term, &|word| &self.values[&word])
    }

    pub fn holds(&self, terms: &Terms, term: Term) -> bool {
        !self.value(terms, term).is_zero()
    }

    /// Whether a constraint would hold if its last word had this value.
    pub fn would_hold(&self, terms: &Terms, constraint: Term, last: Term, value: &Bv) -> bool {
        !evaluate(terms, constraint, &|word| if word == last { value } else { &self.values[&word] }).is_zero()
    }
}

fn evaluate<'a>(terms: &'a Terms, term: Term, word: &impl Fn(Term) -> &'a Bv) -> Bv {
    let [a, b, c] = terms.operands(term);
    match terms.kind(term) {
        Kind::Op(Op::Ite) => evaluate(terms, if evaluate(terms, a, word).is_zero() { c } else { b }, word),
        Kind::Op(op) if op.arity() == 1 => {
            let operand = evaluate(terms, a, word);
            apply_words(op, &operand, &operand)
        }
        Kind::Op(op) => apply_words(op, &evaluate(terms, a, word), &evaluate(terms, b, word)),
        _ => terms.as_const(term).unwrap_or_else(|| word(term)).clone(),
    }
}
