//! An invariant by cases. The values of a few signals, the *key*, say which case a state is in, and a key that has no
//! case is never reached.
//!
//! The key's first signals are the same in all states, and give the state's *location*, as a program counter does. Each
//! location may go on with signals of its own: those of the pool's *splits* that have had few values there.

use super::case::{Case, Statement};
use super::pool::Pool;
use crate::trace::Frame;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Evaluator, Op, Term, Terms, Value};

/// The work of looking at one signal in one state.
const SIGNAL_WORK: u64 = 25;

/// A location is split by a signal only while that has had no more values there, and while it has no more cases.
const MAX_SPLIT_VALUES: usize = 6;
const MAX_SPLIT_CASES: usize = 200;

pub(super) type Key = Vec<Bv>;

struct Row {
    case: Case,
    /// The case and the term for being in it, while those are up to date.
    stated: Option<(Statement, Term)>,
}

struct Location {
    splits: Vec<Term>,
    /// The states that have made its cases grow.
    states: Vec<Frame>,
}

pub(super) struct Table {
    /// An extension of the design's store.
    pub store: Terms,
    pool: Pool,
    rows: BTreeMap<Key, Row>,
    /// The cases that have grown since the steps from them were last seen to stay in the table.
    pub unchecked: BTreeSet<Key>,
    locations: BTreeMap<Key, Location>,
    /// That which has not been spent from a budget yet. A change is never interrupted, so that the search can go on later.
    work: u64,
}

fn values_in<'a>(store: &'a Terms, state: &'a Frame) -> impl FnMut(Term) -> Value + 'a {
    let mut values = Evaluator::default();
    move |term| values.value(store, term, |register| state[&register].clone()).clone()
}

impl Table {
    pub fn new(store: Terms, pool: Pool) -> Table {
        Table { store, pool, rows: BTreeMap::new(), unchecked: BTreeSet::new(), locations: BTreeMap::new(), work: 0 }
    }

    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    /// Those that have made it grow. They are enough to build it again.
    pub fn states(&self) -> impl Iterator<Item = &Frame> {
        self.locations.values().flat_map(|location| &location.states)
    }

    /// Takes a state in, and says whether it was outside. Where that makes too many cases, the key gets shorter.
    pub fn add(&mut self, state: Frame, budget: &Interrupt) -> Result<bool, Halt> {
        budget.spend(std::mem::take(&mut self.work))?;
        let Some(location) = self.enter(state) else { return Ok(false) };
        self.limit_splits(&location);
        while self.locations.len() > self.pool.most_locations {
            self.shorten_key();
        }
        Ok(true)
    }

    /// Gives the state's location, if it was outside.
    fn enter(&mut self, state: Frame) -> Option<Key> {
        self.work += SIGNAL_WORK * self.pool.size() as u64;
        let mut values = values_in(&self.store, &state);
        if self.pool.trap.is_some_and(|trap| values(trap).is_true()) {
            return None;
        }
        let mut values_of = |signals: &[Term]| -> Key { signals.iter().map(|&it| values(it).bits().clone()).collect() };
        let place = values_of(&self.pool.key);
        let unsplit = || Location { splits: self.pool.splits.clone(), states: Vec::new() };
        let location = self.locations.entry(place.clone()).or_insert_with(unsplit);
        let key = [place.clone(), values_of(&location.splits)].concat();
        match self.rows.get_mut(&key) {
            Some(row) => row.case.join(&self.pool, &mut values).then(|| row.stated = None)?,
            None => drop(self.rows.insert(key.clone(), Row { case: Case::of(&self.pool, &mut values), stated: None })),
        }
        drop(values);
        location.states.push(state);
        self.unchecked.insert(key);
        Some(place)
    }

    /// Drops a location's most varied split, for as long as it has too many. Bits go with the last word.
    fn limit_splits(&mut self, place: &Key) {
        while !self.locations[place].splits.is_empty() {
            let keys: Vec<Key> = self
                .rows
                .range(place.clone()..)
                .map(|(key, _)| key)
                .take_while(|key| key.starts_with(place))
                .cloned()
                .collect();
            let location = self.locations.get_mut(place).expect("it has been entered");
            let count =
                |position: usize| keys.iter().map(|key| &key[place.len() + position]).collect::<FxHashSet<_>>().len();
            let (most, position) =
                (0..location.splits.len()).map(|position| (count(position), position)).max().unwrap_or_default();
            self.work += SIGNAL_WORK * (keys.len() * location.splits.len()) as u64 / 4;
            if most <= MAX_SPLIT_VALUES && keys.len() <= MAX_SPLIT_CASES {
                return;
            }
            location.splits.remove(position);
            if location.splits.iter().all(|&split| self.store.width(split) == 1) {
                location.splits.clear();
            }
            for key in &keys {
                self.rows.remove(key);
                self.unchecked.remove(key);
            }
            std::mem::take(&mut location.states).into_iter().for_each(|state| drop(self.enter(state)));
        }
    }

    /// Drops the signal that the others say least about.
    fn shorten_key(&mut self) {
        let length = self.pool.key.len();
        self.work += (length * length * self.locations.len()) as u64;
        let locations_without = |&position: &usize| {
            let rests = self.locations.keys().map(|key| (&key[..position], &key[position + 1..]));
            rests.collect::<FxHashSet<_>>().len()
        };
        let position = (0..length).rev().min_by_key(locations_without).expect("an empty key has one location");
        self.pool.key.remove(position);
        self.rows.clear();
        self.unchecked.clear();
        for state in std::mem::take(&mut self.locations).into_values().flat_map(|location| location.states) {
            self.enter(state).inspect(|place| self.limit_splits(place));
        }
    }

    /// What holds in a case.
    pub fn statement(&mut self, key: &Key, budget: &Interrupt) -> Result<&Statement, Halt> {
        let row = self.rows.get_mut(key).expect("the key has a case");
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
        Ok(&row.stated.as_ref().expect("it is up to date").0)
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
        cases.extend(self.pool.trap);
        cases.sort_unstable();
        Ok(self.store.any(cases))
    }

    /// The registers that equal the same constant or register in every case, with that. [`Table::holds`] goes first.
    pub fn common_images(&self) -> Vec<(Term, Term)> {
        if self.pool.trap.is_some() {
            return Vec::new();
        }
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
