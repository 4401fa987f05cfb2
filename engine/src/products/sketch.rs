//! An assignment that would satisfy a query, if its products had the values that it gives them.

use super::Definitions;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use wordbmc_terms::{Bv, Evaluator, Op, Term, Terms};

pub(crate) struct Sketch<'a> {
    pub(super) terms: &'a Terms,
    definitions: &'a Definitions,
    /// The value of each variable that has no definition.
    free: &'a dyn Fn(Term) -> Bv,
    values: Evaluator,
}

/// Orders terms by their frames, and within one so that operands come first.
pub(super) type Age = (u32, Term);

impl<'a> Sketch<'a> {
    pub fn new(terms: &'a Terms, definitions: &'a Definitions, free: &'a dyn Fn(Term) -> Bv) -> Sketch<'a> {
        let mut values = Evaluator::default();
        definitions.iter().for_each(|(&variable, &(value, _))| values.define(variable, value));
        Sketch { terms, definitions, free, values }
    }

    /// Gives a product or a variable this value. Nothing must have been asked yet.
    pub fn set(&mut self, term: Term, value: Bv) {
        self.values.set(term, value.into());
    }

    /// The same variables with the right products, of which nothing has been asked.
    pub(super) fn exact(&self) -> Sketch<'a> {
        Sketch::new(self.terms, self.definitions, self.free)
    }

    pub(super) fn value(&mut self, term: Term) -> Bv {
        self.values.value(self.terms, term, |variable| (self.free)(variable).into()).bits().clone()
    }

    pub(super) fn holds(&mut self, term: Term) -> bool {
        !self.value(term).is_zero()
    }

    pub(super) fn definition(&self, term: Term) -> Option<Term> {
        self.definitions.get(&term).map(|&(value, _)| value)
    }

    pub(super) fn age(&self, term: Term) -> Age {
        (self.terms.step(term), term)
    }

    /// The operands of an AND or an OR of single bits that decide it alone.
    pub(super) fn deciding(&mut self, gate: Term) -> SmallVec<[Term; 3]> {
        let terms = self.terms;
        match terms.op(gate) {
            Some(op @ (Op::And | Op::Or)) if terms.width(gate) == 1 => {
                terms.args(gate).iter().copied().filter(|&operand| self.holds(operand) == (op == Op::Or)).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// What a term's value is made from: its definition, a multiplexer's select and branch, or its operands.
    pub(super) fn sources(&mut self, term: Term) -> SmallVec<[Term; 3]> {
        match self.terms.as_op(term, Op::Ite) {
            Some([select, then, otherwise]) => smallvec![select, if self.holds(select) { then } else { otherwise }],
            None => self.terms.args(term).iter().copied().chain(self.definition(term)).collect(),
        }
    }

    /// The terms that give the roots their values, the oldest first.
    pub(super) fn relevant(&mut self, roots: &[Term]) -> Vec<Term> {
        let mut seen = FxHashSet::default();
        let mut todo = roots.to_vec();
        while let Some(term) = todo.pop() {
            if !seen.insert(term) {
                continue;
            }
            match &self.deciding(term)[..] {
                [] => todo.extend(self.sources(term)),
                deciding if deciding.iter().any(|operand| seen.contains(operand)) => {}
                [first, ..] => todo.push(*first),
            }
        }
        let mut relevant = Vec::from_iter(seen);
        relevant.sort_unstable_by_key(|&term| self.age(term));
        relevant
    }
}
