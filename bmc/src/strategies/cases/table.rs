//! An invariant by cases. The values of a few signals, the *key*, say which case a state is in, and a key that has no
//! case is never reached.

use super::case::{Case, Statement};
use super::pool::Pool;
use crate::trace::Frame;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Evaluator, Op, Term, Terms, Value};

/// The work of looking at one signal in one state.
const SIGNAL_WORK: u64 = 25;

pub(super) type Key = Vec<Bv>;

struct Row {
    case: Case,
    /// The case and the term for being in it, while those are up to date.
    stated: Option<(Statement, Term)>,
}

pub(super) struct Table {
    /// An extension of the design's store.
    pub store: Terms,
    pool: Pool,
    rows: BTreeMap<Key, Row>,
    /// The cases that have grown since the steps from them were last seen to stay in the table.
    pub unchecked: BTreeSet<Key>,
    /// The states that have made it grow.
    states: Vec<Frame>,
}

fn values_in<'a>(store: &'a Terms, state: &'a Frame) -> impl FnMut(Term) -> Value + 'a {
    let mut values = Evaluator::default();
    move |term| values.value(store, term, |register| state[&register].clone()).clone()
}

impl Table {
    pub fn new(store: Terms, pool: Pool) -> Table {
        Table { store, pool, rows: BTreeMap::new(), unchecked: BTreeSet::new(), states: Vec::new() }
    }

    /// Takes a state in, and says whether it was outside. Where that makes too many cases, the key gets shorter.
    pub fn add(&mut self, state: Frame, budget: &Interrupt) -> Result<bool, Halt> {
        let is_new = self.enter(&state, budget)?;
        self.states.extend(is_new.then_some(state));
        while self.rows.len() > self.pool.most_cases {
            self.shorten_key(budget)?;
        }
        Ok(is_new)
    }

    fn enter(&mut self, state: &Frame, budget: &Interrupt) -> Result<bool, Halt> {
        budget.spend(SIGNAL_WORK * self.pool.size() as u64)?;
        let mut values = values_in(&self.store, state);
        let key: Key = self.pool.key.iter().map(|&signal| values(signal).bits().clone()).collect();
        match self.rows.get_mut(&key) {
            Some(row) => {
                if !row.case.join(&self.pool, &mut values) {
                    return Ok(false);
                }
                row.stated = None;
            }
            None => drop(self.rows.insert(key.clone(), Row { case: Case::of(&self.pool, &mut values), stated: None })),
        }
        self.unchecked.insert(key);
        Ok(true)
    }

    /// Drops the signal that the others say least about.
    fn shorten_key(&mut self, budget: &Interrupt) -> Result<(), Halt> {
        let length = self.pool.key.len();
        budget.spend((length * length * self.rows.len()) as u64)?;
        let cases_without = |&position: &usize| {
            let rests = self.rows.keys().map(|key| (&key[..position], &key[position + 1..]));
            rests.collect::<FxHashSet<_>>().len()
        };
        let position = (0..length).rev().min_by_key(cases_without).expect("an empty key has one case");
        self.pool.key.remove(position);
        self.rows.clear();
        self.unchecked.clear();
        for state in std::mem::take(&mut self.states) {
            let is_needed = self.enter(&state, budget)?;
            self.states.extend(is_needed.then_some(state));
        }
        Ok(())
    }

    /// What holds in a case, if the key still has it.
    pub fn statement(&mut self, key: &Key, budget: &Interrupt) -> Result<Option<&Statement>, Halt> {
        let Some(row) = self.rows.get_mut(key) else { return Ok(None) };
        if row.stated.is_none() {
            budget.spend(SIGNAL_WORK * self.pool.size() as u64)?;
            let store = &mut self.store;
            let mut statement = row.case.stated(&self.pool, store);
            for (&signal, value) in self.pool.key.iter().zip(key) {
                if !store.is_var(signal) {
                    statement.facts.push(store.with_constant(Op::Eq, signal, value.clone()));
                } else if statement.images.iter().all(|&(register, _)| register != signal) {
                    statement.images.push((signal, store.word(value.clone())));
                }
            }
            let parts = statement.parts(store);
            row.stated = Some((statement, store.all(parts)));
        }
        Ok(row.stated.as_ref().map(|(statement, _)| statement))
    }

    /// The term that says that a state is in the table.
    pub fn holds(&mut self, budget: &Interrupt) -> Result<Term, Halt> {
        let outdated: Vec<Key> =
            self.rows.iter().filter(|(_, row)| row.stated.is_none()).map(|(key, _)| key.clone()).collect();
        for key in &outdated {
            self.statement(key, budget)?;
        }
        // In the order of their age, so that the cases which stay as they are keep their gates.
        let mut cases: Vec<Term> = self.rows.values().filter_map(|row| Some(row.stated.as_ref()?.1)).collect();
        cases.sort_unstable();
        Ok(self.store.any(cases))
    }

    /// The registers that equal the same constant or register in every case, with that. [`Table::holds`] goes first.
    pub fn common_images(&self) -> Vec<(Term, Term)> {
        let statements: Vec<&Statement> = self.rows.values().filter_map(|row| Some(&row.stated.as_ref()?.0)).collect();
        let images: Vec<FxHashMap<Term, Term>> =
            statements.iter().map(|statement| statement.images.iter().copied().collect()).collect();
        let mut firsts = FxHashMap::default();
        let mut common = Vec::new();
        for &register in self.pool.signals.iter().filter(|&&signal| self.store.is_var(signal)) {
            let in_each: Vec<Term> = images.iter().map(|images| *images.get(&register).unwrap_or(&register)).collect();
            let constant = in_each
                .first()
                .filter(|&&first| self.store.as_const(first).is_some() && in_each.iter().all(|&other| other == first));
            let image = constant.copied().unwrap_or_else(|| *firsts.entry(in_each.clone()).or_insert(register));
            common.extend((image != register && !in_each.is_empty()).then_some((register, image)));
        }
        common
    }
}
