//! What all the states of one case have in common. Each new state can only make that less.

use super::pool::{Pool, Ranged};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Bv, Op, Term, Terms, Value};

/// A bound that has moved so often is given up.
const MAX_MOVES: u32 = 6;

/// The value of any term in one state.
pub(super) type Values<'a> = &'a mut dyn FnMut(Term) -> Value;

/// Signals that have been equal in every state.
struct Class {
    /// The first stands for the others.
    members: Vec<Term>,
    /// Their value, while it has always been the same.
    value: Option<Value>,
}

/// A word lies between two of its thresholds, which are given by their positions.
struct Bounds {
    lowest: usize,
    highest: usize,
    moves: [u32; 2],
}

pub(super) struct Case {
    classes: Vec<Class>,
    /// Each with the value that it has always had.
    conditions: Vec<(Term, bool)>,
    /// The registers that have had few values, each with those and with how many it may have.
    values: Vec<(Term, Vec<Bv>, usize)>,
    /// By ranged word of the pool.
    bounds: Vec<Bounds>,
}

/// A case as terms.
#[derive(Clone, Default)]
pub(super) struct Statement {
    /// Each register that equals a constant or another register, with that.
    pub images: Vec<(Term, Term)>,
    /// What else holds, of the other registers.
    pub facts: Vec<Term>,
}

impl Bounds {
    fn around(ranged: &Ranged, value: &Bv) -> Bounds {
        let lowest = ranged.thresholds.partition_point(|threshold| threshold <= value) - 1;
        let highest = ranged.thresholds.partition_point(|threshold| threshold < value);
        Bounds { lowest, highest, moves: [0; 2] }
    }

    /// Says whether they have changed.
    fn widen(&mut self, ranged: &Ranged, value: &Bv) -> bool {
        let needed = Bounds::around(ranged, value);
        let is_below = needed.lowest < self.lowest;
        let is_above = needed.highest > self.highest;
        if is_below {
            self.moves[0] += 1;
            self.lowest = if self.moves[0] < MAX_MOVES { needed.lowest } else { 0 };
        } else if is_above {
            self.moves[1] += 1;
            self.highest = if self.moves[1] < MAX_MOVES { needed.highest } else { ranged.thresholds.len() - 1 };
        }
        is_below || is_above
    }
}

/// The signals in groups of equal value.
fn grouped(signals: &[Term], values: Values) -> Vec<(Value, Vec<Term>)> {
    let mut groups: Vec<(Value, Vec<Term>)> = Vec::new();
    let mut places = FxHashMap::<Bv, usize>::default();
    for &signal in signals {
        let value = values(signal);
        let place = match value.as_bits() {
            Some(bits) => *places.entry(bits.clone()).or_insert(groups.len()),
            None => groups.iter().position(|(other, _)| *other == value).unwrap_or(groups.len()),
        };
        if place == groups.len() {
            groups.push((value, Vec::new()));
        }
        groups[place].1.push(signal);
    }
    groups
}

impl Case {
    /// All that holds of one state.
    pub fn of(pool: &Pool, values: Values) -> Case {
        // A memory's contents as a constant would be a long chain of writes.
        let class = |(value, members): (Value, _)| Class { members, value: value.as_bits().is_some().then_some(value) };
        let mut classes: Vec<Class> = grouped(&pool.signals, values).into_iter().map(class).collect();
        classes.retain(Class::says_something);
        Case {
            classes,
            conditions: pool.conditions.iter().map(|&term| (term, values(term).is_true())).collect(),
            values: pool.counted.iter().map(|&(word, most)| (word, vec![values(word).bits().clone()], most)).collect(),
            bounds: pool.ranged.iter().map(|ranged| Bounds::around(ranged, values(ranged.word).bits())).collect(),
        }
    }

    /// Gives up what does not hold of a state, and says whether there was any.
    pub fn join(&mut self, pool: &Pool, values: Values) -> bool {
        let mut has_changed = false;
        for class in std::mem::take(&mut self.classes) {
            let groups = grouped(&class.members, values);
            has_changed |= groups.len() > 1 || class.value.as_ref().is_some_and(|value| *value != groups[0].0);
            let part = |(value, members)| Class { members, value: class.value.clone().filter(|old| *old == value) };
            self.classes.extend(groups.into_iter().map(part).filter(Class::says_something));
        }
        let conditions = self.conditions.len();
        self.conditions.retain(|&(term, value)| values(term).is_true() == value);
        has_changed |= self.conditions.len() < conditions;
        self.values.retain_mut(|(word, seen, most)| {
            let value = values(*word).bits().clone();
            if !seen.contains(&value) {
                seen.push(value);
                has_changed = true;
            }
            seen.len() <= *most
        });
        for (bounds, ranged) in self.bounds.iter_mut().zip(&pool.ranged) {
            has_changed |= bounds.widen(ranged, values(ranged.word).bits());
        }
        has_changed
    }

    /// Most of what holds of registers that are constant or equal goes without saying, and is left out.
    pub fn stated(&self, pool: &Pool, store: &mut Terms) -> Statement {
        let mut statement = Statement::default();
        let mut facts = Vec::new();
        for class in &self.classes {
            let first = class.value.as_ref().map_or(class.members[0], |value| store.literal(value));
            for &member in class.members.iter().filter(|&&member| member != first) {
                if store.is_var(member) {
                    statement.images.push((member, first));
                } else {
                    facts.push(store.eq(member, first));
                }
            }
        }
        facts.extend(self.conditions.iter().map(|&(term, value)| store.signed(term, value)));
        for (word, seen, _) in &self.values {
            let choices: Vec<Term> =
                seen.iter().map(|value| store.with_constant(Op::Eq, *word, value.clone())).collect();
            facts.push(store.any(choices));
        }
        for (bounds, Ranged { word, thresholds }) in self.bounds.iter().zip(&pool.ranged) {
            facts.push(store.with_constant(Op::Ugte, *word, thresholds[bounds.lowest].clone()));
            facts.push(store.with_constant(Op::Ulte, *word, thresholds[bounds.highest].clone()));
        }
        let mut done: FxHashMap<Term, Term> = statement.images.iter().copied().collect();
        statement.facts = facts.into_iter().map(|fact| store.substitute(fact, &mut done, |_, other| other)).collect();
        statement.facts.retain(|&fact| !store.is_ones(fact));
        statement.facts.sort_unstable();
        statement.facts.dedup();
        statement
    }
}

impl Class {
    fn says_something(&self) -> bool {
        self.members.len() > 1 || self.value.is_some()
    }
}

impl Statement {
    /// All of it, as 1-bit terms.
    pub fn parts(&self, store: &mut Terms) -> Vec<Term> {
        self.images
            .iter()
            .map(|&(register, image)| store.eq(register, image))
            .chain(self.facts.iter().copied())
            .collect()
    }
}
