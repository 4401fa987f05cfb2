//! What is done with each class of words.

use crate::passes::parts::{Classes, data_operands, data_width};
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_frontends::System;
use wordbmc_terms::{Bv, Op, Sort, Term, TermMap, Terms};

#[derive(Default)]
pub(super) struct Usage {
    pub width: u32,
    /// The inputs, registers and cells in one frame.
    pub words: u64,
    pub constants: BTreeSet<Bv>,
    pub equalities: Vec<Term>,
    /// The first bitwise gate.
    pub gate: Option<Term>,
    /// The first operator that does more with a word than move, mask or compare it.
    pub obstacle: Option<Term>,
}

pub(super) struct Survey {
    pub numbers: TermMap<usize>,
    /// By the number of the class.
    pub usages: BTreeMap<usize, Usage>,
}

/// Whether a term is one bit, copied across a word.
pub(super) fn is_broadcast(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Some(Op::Sext(_))) && terms.width(terms.args(term)[0]) == 1
}

impl Survey {
    pub fn new(system: &System) -> Survey {
        let terms = &system.terms;
        let mut survey = Survey { numbers: Classes::of_data(system).numbers(terms), usages: BTreeMap::new() };
        terms.since(0).for_each(|term| survey.visit(terms, term));
        for state in &system.states {
            let constants = [state.init, state.next].into_iter().flatten().filter_map(|value| terms.as_const(value));
            survey.note(terms, state.term, |usage| usage.constants.extend(constants.cloned()));
        }
        survey
    }

    fn note(&mut self, terms: &Terms, word: Term, change: impl FnOnce(&mut Usage)) {
        let width = data_width(terms, word);
        if width > 1 && terms.as_const(word).is_none() {
            change(self.usages.entry(self.numbers[word]).or_insert_with(|| Usage { width, ..Usage::default() }));
        }
    }

    fn obstruct(&mut self, terms: &Terms, word: Term, obstacle: Term) {
        self.note(terms, word, |usage| usage.obstacle = usage.obstacle.or(Some(obstacle)));
    }

    fn visit(&mut self, terms: &Terms, term: Term) {
        let Some(op) = terms.op(term) else {
            let words = match terms.sort(term) {
                Sort::Array(index, _) => 1u64.checked_shl(index).unwrap_or(u64::MAX),
                _ => 1,
            };
            return self.note(terms, term, |usage| usage.words = usage.words.saturating_add(words));
        };
        if is_broadcast(terms, term) {
            return self
                .note(terms, term, |usage| usage.constants.extend([Bv::zero(usage.width), Bv::ones(usage.width)]));
        }
        let Some((anchor, operands)) = data_operands(terms, term) else {
            return [term].iter().chain(terms.args(term)).for_each(|&word| self.obstruct(terms, word, term));
        };
        self.note(terms, anchor, |usage| {
            usage.constants.extend(operands.iter().filter_map(|&operand| terms.as_const(operand)).cloned());
            match op {
                Op::Eq => usage.equalities.push(term),
                Op::Not | Op::And | Op::Or | Op::Xor => usage.gate = usage.gate.or(Some(term)),
                _ => {}
            }
        });
        if matches!(op, Op::Read | Op::Write) {
            self.obstruct(terms, terms.args(term)[1], term);
        }
    }
}
