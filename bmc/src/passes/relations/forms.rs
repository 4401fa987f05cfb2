//! Words as sums that see through multiplexers: `g ? a : b` is `b + g * (a - b)`.
//!
//! Two registers that change under the same condition by opposite amounts then cancel, whatever the condition is.

use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wordbmc_terms::{Bv, Linear, Op, Term, Terms};

/// How many multiplexers deep a word is taken apart.
const MAX_DEPTH: usize = 5;

/// For each product of selects, the sum that it is multiplied by. None of the sums is 0.
#[derive(Clone, Default)]
pub(super) struct Form(BTreeMap<Vec<Term>, Linear>);

/// A place in a form: a product of selects, and a word or the constant.
pub(super) type Key = (Vec<Term>, Option<Term>);

impl Form {
    pub fn of(terms: &Terms, word: Term) -> Form {
        Form::expand(terms, word, if terms.width(word) > 1 { MAX_DEPTH } else { 0 }, &mut FxHashMap::default())
    }

    pub fn constant(value: Bv) -> Form {
        let mut form = Form::default();
        form.add(Vec::new(), Linear::constant(value));
        form
    }

    fn expand(terms: &Terms, word: Term, depth: usize, done: &mut FxHashMap<(Term, usize), Form>) -> Form {
        if let Some(form) = done.get(&(word, depth)) {
            return form.clone();
        }
        let sum = Linear::of(terms, word);
        let mut form = Form::default();
        let mut plain = sum.clone();
        for (term, factor) in sum.monomials().iter().filter(|_| depth > 0) {
            let Some([select, then, otherwise]) = terms.as_op(*term, Op::Ite) else { continue };
            let [mut change, otherwise] = [then, otherwise].map(|branch| Form::expand(terms, branch, depth - 1, done));
            if change.size() + otherwise.size() + form.size() > 64 {
                continue;
            }
            plain = plain.without(*term);
            form.add_scaled(&otherwise, factor);
            change.add_scaled(&otherwise, &Bv::ones(factor.width()));
            for (mut selects, sum) in change.0 {
                if let Err(at) = selects.binary_search(&select) {
                    selects.insert(at, select);
                }
                form.add(selects, sum.scaled(factor));
            }
        }
        form.add(Vec::new(), plain);
        done.insert((word, depth), form.clone());
        form
    }

    fn add(&mut self, selects: Vec<Term>, mut sum: Linear) {
        if let Some(old) = self.0.remove(&selects) {
            sum = sum.plus(&old);
        }
        if !sum.is_empty() || !sum.offset().is_zero() {
            self.0.insert(selects, sum);
        }
    }

    pub fn add_scaled(&mut self, other: &Form, factor: &Bv) {
        other.0.iter().for_each(|(selects, sum)| self.add(selects.clone(), sum.scaled(factor)));
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn size(&self) -> usize {
        self.0.values().map(|sum| 1 + sum.len()).sum()
    }

    /// Every place whose coefficient is not 0.
    pub fn coefficients(&self) -> impl Iterator<Item = (Key, &Bv)> {
        self.0.iter().flat_map(|(selects, sum)| {
            let words = sum.monomials().iter().rev().map(|(word, factor)| (Some(*word), factor));
            let constant = Some((None, sum.offset())).filter(|(_, offset)| !offset.is_zero());
            words.chain(constant).map(|(word, factor)| ((selects.clone(), word), factor))
        })
    }
}
