//! The part of the trail that holds words. It stands on a complete Boolean assignment, one level for each word.

use super::relevance::{Demand, Relevant};
use super::words::Words;
use crate::assignment::Assignment;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::{Term, Terms};

pub(super) struct Phase {
    /// The level at which the Boolean assignment is complete.
    pub base: u32,
    /// The step below which nothing is demanded.
    pub floor: u32,
    pub demands: Vec<Demand>,
    pub free_products: Vec<Term>,
    pub assignment: Assignment,
    /// The words at whose conflicts integer arithmetic has nothing more to say.
    pub consulted: FxHashSet<Term>,
    /// The relevant words in the order of assignment, each with the positions of the demands that it is last in.
    order: Vec<(Term, Vec<usize>)>,
    positions: FxHashMap<Term, usize>,
    /// The level of each word that has a value.
    levels: Vec<u32>,
}

impl Phase {
    pub fn new(terms: &Terms, words: &mut Words, relevant: Relevant, base: u32, floor: u32) -> Phase {
        let mut order: Vec<_> = relevant.words.into_iter().map(|word| (word, Vec::new())).collect();
        order.sort_by_cached_key(|(word, _)| words.rank(terms, *word));
        let positions: FxHashMap<Term, usize> = order.iter().enumerate().map(|(at, (word, _))| (*word, at)).collect();
        for (number, demand) in relevant.demands.iter().enumerate() {
            if let Some(last) = words.support(terms, demand.term).last() {
                order[positions[last]].1.push(number);
            }
        }
        let demands = relevant.demands;
        let assignment = Assignment::default();
        Phase {
            base,
            floor,
            demands,
            free_products: relevant.free_products,
            assignment,
            consulted: FxHashSet::default(),
            order,
            positions,
            levels: Vec::new(),
        }
    }

    /// The next word to assign, and the demands that wait for it.
    pub fn next(&self) -> Option<(Term, &[usize])> {
        self.order.get(self.levels.len()).map(|(word, demands)| (*word, &demands[..]))
    }

    pub fn assign(&mut self, word: Term, value: wordbmc_terms::Bv, level: u32) {
        self.assignment.set(word, value);
        self.levels.push(level);
    }

    pub fn level_of(&self, word: Term) -> u32 {
        self.levels[self.positions[&word]]
    }

    /// Whether every word but the last has a value.
    pub fn is_unit(&self, support: &[Term]) -> bool {
        support[..support.len() - 1].iter().all(|&word| self.assignment.get(word).is_some())
    }

    pub fn backtrack(&mut self, level: u32) {
        while self.levels.pop_if(|top| *top > level).is_some() {
            self.assignment.unset(self.order[self.levels.len()].0);
        }
    }
}
