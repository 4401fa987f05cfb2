//! Tries candidate atoms on states. It has a store of its own, since nearly all of them are thrown away.

use super::templates::{Register, Templates};
use crate::trace::Frame;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Evaluator, Term, TermMap, Terms};

/// The most samples in one circle.
const MAX_SAMPLES: usize = 100;
/// A candidate that misses this many samples more than the best is dropped.
const MAX_LAG: usize = 3;
/// The work of making or evaluating one candidate.
const CANDIDATE_WORK: u64 = 25;

pub(super) struct Trial<'a> {
    terms: Terms,
    copies: TermMap<Term>,
    /// By variable here: its register.
    registers: FxHashMap<Term, Term>,
    budget: &'a Interrupt,
}

impl<'a> Trial<'a> {
    pub fn new(store: &Terms, registers: &BTreeSet<Term>, budget: &'a Interrupt) -> Trial<'a> {
        let mut trial =
            Trial { terms: Terms::new(), copies: TermMap::default(), registers: FxHashMap::default(), budget };
        let variables = trial.import(store, registers.iter().copied());
        trial.registers.extend(variables.into_iter().zip(registers.iter().copied()));
        trial
    }

    pub fn import(&mut self, store: &Terms, terms: impl Iterator<Item = Term>) -> Vec<Term> {
        terms.map(|term| self.terms.import(store, term, &mut self.copies)).collect()
    }

    pub fn export(&self, store: &mut Terms, literal: Term) -> Term {
        let mut copies = TermMap::default();
        self.registers.iter().for_each(|(&variable, &register)| copies.insert(variable, register));
        store.import(&self.terms, literal, &mut copies)
    }

    /// The relations among its registers and the constants that it has seen, and the parts of the registers.
    pub fn templates(&mut self, reached: &Frame, other: &Frame, summed_widths: &BTreeSet<u32>) -> [Templates; 2] {
        let constants: Vec<Bv> = self.terms.since(0).filter_map(|term| self.terms.as_const(term).cloned()).collect();
        let register = |term| {
            let original = self.registers.get(&term)?;
            Some(Register { term, reached: reached[original].clone(), other: other[original].clone() })
        };
        let registers: Vec<Register> = self.terms.since(0).filter_map(register).collect();
        let relations = Templates::of_relations(&mut self.terms, &registers, &constants, summed_widths);
        [relations, Templates::of_parts(&mut self.terms, &registers)]
    }

    fn values(&self, terms: &[Term], state: &Frame) -> Result<Vec<bool>, Halt> {
        self.budget.spend(CANDIDATE_WORK * terms.len() as u64)?;
        let mut values = Evaluator::default();
        let given = |variable| state[&self.registers[&variable]].clone();
        Ok(terms.iter().map(|&term| values.value(&self.terms, term, given).is_true()).collect())
    }

    /// The literals that hold in the first state and not in the second.
    pub fn separating(
        &mut self,
        atoms: &[Term],
        equations: &[Term],
        first: &Frame,
        second: &Frame,
    ) -> Result<Vec<Term>, Halt> {
        let all = [atoms, equations].concat();
        let values = self.values(&all, first)?.into_iter().zip(self.values(&all, second)?);
        let mut found = BTreeSet::new();
        for (position, (in_first, in_second)) in values.enumerate() {
            if in_first != in_second && (in_first || position < atoms.len()) {
                found.insert(self.terms.signed(all[position], in_first));
            }
        }
        Ok(found.into_iter().collect())
    }

    /// Some samples inside a cube; some outside it that have its 1-bit registers; and some others.
    pub fn circles<'s>(
        &self,
        cube: &[Term],
        samples: impl Iterator<Item = &'s Frame>,
    ) -> Result<[Vec<&'s Frame>; 3], Halt> {
        let is_control = |literal: Term| self.terms.is_var(self.terms.strip_not(literal).0);
        let mut circles: [Vec<&Frame>; 3] = Default::default();
        for sample in samples {
            let broken = cube.iter().zip(self.values(cube, sample)?).filter(|(_, holds)| !holds);
            let distance = broken.map(|(&literal, _)| if is_control(literal) { 2 } else { 1 }).max().unwrap_or(0);
            circles[distance].push(sample);
        }
        circles.iter_mut().for_each(|circle| circle.truncate(MAX_SAMPLES));
        Ok(circles)
    }

    /// The candidates that the fewest samples contradict, and how many do.
    pub fn least_contradicted(
        &self,
        mut candidates: Vec<Term>,
        samples: &[&Frame],
    ) -> Result<(Vec<Term>, usize), Halt> {
        let mut misses = vec![0; candidates.len()];
        for sample in samples {
            self.count_misses(&candidates, sample, &mut misses)?;
            keep_within(&mut candidates, &mut misses, MAX_LAG);
        }
        keep_within(&mut candidates, &mut misses, 0);
        Ok((candidates, misses.first().copied().unwrap_or(0)))
    }

    /// The candidate that rules out most of these states, and the smallest among equals.
    pub fn strongest(&self, candidates: &[Term], states: &[Frame]) -> Result<Option<Term>, Halt> {
        let mut misses = vec![0; candidates.len()];
        states.iter().try_for_each(|state| self.count_misses(candidates, state, &mut misses))?;
        let rank = |&(&literal, misses): &(&Term, usize)| (states.len() - misses, self.terms.size(literal));
        Ok(candidates.iter().zip(misses).min_by_key(rank).map(|(&best, _)| best))
    }

    fn count_misses(&self, candidates: &[Term], state: &Frame, misses: &mut [usize]) -> Result<(), Halt> {
        misses.iter_mut().zip(self.values(candidates, state)?).for_each(|(count, holds)| *count += usize::from(!holds));
        Ok(())
    }
}

/// Keeps the candidates with at most `lag` misses more than the fewest.
fn keep_within(candidates: &mut Vec<Term>, misses: &mut Vec<usize>, lag: usize) {
    let most = misses.iter().min().map_or(0, |fewest| fewest + lag);
    (*candidates, *misses) = candidates.iter().zip(misses.iter()).filter(|(_, count)| **count <= most).unzip();
}
