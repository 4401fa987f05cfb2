//! What an invariant by cases may speak of. All of it reads registers alone.

use super::{trap, wrapping};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Bv, Op, Term, Terms};

/// Registers of up to this width may be part of a key, and this many of them.
const KEY_WIDTH: u32 = 8;
const MAX_KEY: usize = 64;
/// Words are looked at in at most so many locations.
const FEW_LOCATIONS: usize = 64;
/// The most of the design's own comparisons that split a location.
const MAX_SPLIT_ORDERS: usize = 12;
/// The most signals that tell the first frames from the others.
const MAX_PHASES: usize = 3;
/// The most nodes of a timer's next value, as a tree.
const TIMER_SIZE: u32 = 100;
/// The most of the design's own signals, beside its registers.
const MAX_SIGNALS: usize = 3000;
/// How many values of a register are listed: of one that may be a state machine's, and of a wide one.
const CODES: usize = 16;
const CODE_WIDTH: u32 = 16;
const WIDE_VALUES: usize = 3;
/// The most words of one width that are compared with each other, and that are added to each other.
const MAX_COMPARED: usize = 12;
const MAX_SUMMED: usize = 8;
const MAX_THRESHOLDS: usize = 32;

/// The kinds of invariant, in the order in which they are sought. Each may lean on those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Which of the design's signals are equal, once its first frames are over.
    Signals,
    /// Which values the narrow registers have together.
    Control,
    /// For each of those, equations and bounds among the words.
    Data,
    /// For each of those, which values the words with few values have together, and how the others compare.
    Values,
}

impl Kind {
    pub const ALL: [Kind; 4] = [Kind::Signals, Kind::Control, Kind::Data, Kind::Values];

    /// Its part of the work. Large designs gain from the first kind, which makes the others smaller. In a program, what
    /// holds in each location says more than that.
    pub fn weight(self, is_program: bool) -> u64 {
        match (self, is_program) {
            (Kind::Signals, false) => 4,
            (Kind::Data, true) => 2,
            (Kind::Values, true) => 6,
            _ => 1,
        }
    }
}

/// A word, and the bounds that it may be given in rising order, from 0 to all ones.
pub(super) struct Ranged {
    pub word: Term,
    pub thresholds: Vec<Bv>,
}

#[derive(Default)]
pub(super) struct Pool {
    /// The states of which nothing is said.
    pub trap: Option<Term>,
    pub key: Vec<Term>,
    pub most_locations: usize,
    /// These are among the signals.
    pub splits: Vec<Term>,
    /// These may be constant or equal. Registers come first, and of those the ones that start free.
    pub signals: Vec<Term>,
    /// These bits may be constant.
    pub conditions: Vec<Term>,
    /// These registers may have only so many values.
    pub counted: Vec<(Term, usize)>,
    pub ranged: Vec<Ranged>,
}

impl Pool {
    /// `relations` are guesses from random runs.
    pub fn new(kind: Kind, system: &System, store: &mut Terms, relations: &[Term]) -> Pool {
        let mut states: Vec<_> = system.states.iter().filter(|state| state.next.is_some()).collect();
        states.sort_by_key(|state| state.init.is_some());
        let registers: Vec<Term> = states.iter().map(|state| state.term).collect();
        let mut pool = Pool { trap: trap::find(system, store), ..Pool::default() };
        match kind {
            Kind::Signals => {
                pool.key = phases(system);
                pool.most_locations = 1 << MAX_PHASES;
                pool.signals = [registers.clone(), signals_of(system, &registers)].concat();
                pool.conditions = relations.to_vec();
                pool.count(store, registers.iter().copied().filter(|&word| system.terms.width(word) <= CODE_WIDTH));
                wrapping::add_to(&mut pool, system, store);
            }
            Kind::Control => {
                pool.key = narrow(store, &registers);
                pool.most_locations = 512;
            }
            Kind::Data => {
                pool.key = narrow(store, &registers);
                pool.most_locations = FEW_LOCATIONS;
                pool.signals = registers.clone();
                pool.count(store, registers.iter().copied());
                pool.relate(system, store, &registers);
            }
            Kind::Values => {
                pool.key = narrow(store, &registers);
                pool.most_locations = FEW_LOCATIONS;
                let words = registers.iter().copied().filter(|&word| store.width(word) > KEY_WIDTH);
                let orders = over(system, &registers).into_iter().filter(|&term| store.op(term) == Some(Op::Ult));
                pool.splits = words.take(MAX_KEY).chain(orders.take(MAX_SPLIT_ORDERS)).collect();
                pool.signals = [&registers[..], &pool.splits].concat();
            }
        }
        let mut seen = FxHashSet::default();
        pool.signals.retain(|&signal| seen.insert(signal));
        pool
    }

    pub fn size(&self) -> usize {
        self.key.len() + self.signals.len() + self.conditions.len() + self.counted.len() + self.ranged.len()
    }

    fn count(&mut self, store: &Terms, registers: impl Iterator<Item = Term>) {
        for register in registers.filter(|&register| store.width(register) > 1) {
            let width = store.width(register);
            let most = if width <= CODE_WIDTH { CODES.min((1 << width) - 1) } else { WIDE_VALUES };
            self.counted.push((register, most));
        }
    }

    /// Adds the orders, sums and bounds of the words, without a sign and with one.
    fn relate(&mut self, system: &System, store: &mut Terms, registers: &[Term]) {
        let mut by_width = BTreeMap::<u32, Vec<Term>>::new();
        for &register in registers.iter().filter(|&&register| store.width(register) > 1) {
            by_width.entry(store.width(register)).or_default().push(register);
        }
        for (width, words) in by_width {
            let sign = Bv::power_of_two(width, width - 1);
            let has = |op| {
                system
                    .terms
                    .since(0)
                    .any(|term| store.op(term) == Some(op) && store.width(store.args(term)[0]) == width)
            };
            let (is_summed, is_ordered) = (has(Op::Add) || has(Op::Sub), has(Op::Ult));
            if is_summed && words.len() <= MAX_SUMMED {
                self.signals.extend(pairs(&words).flat_map(|(a, b)| [store.add(a, b), store.sub(a, b)]));
            }
            if !is_ordered {
                continue;
            }
            if words.len() <= MAX_COMPARED {
                let orders = [Op::Ult, Op::Ugt, Op::Slt, Op::Sgt];
                self.conditions.extend(pairs(&words).flat_map(|(a, b)| orders.map(|op| store.make(op, &[a, b]))));
            }
            let thresholds = thresholds(system, width);
            for &word in &words {
                let signed = store.with_constant(Op::Add, word, sign.clone());
                self.ranged.extend([word, signed].map(|word| Ranged { word, thresholds: thresholds.clone() }));
            }
        }
    }
}

fn pairs(words: &[Term]) -> impl Iterator<Item = (Term, Term)> {
    words.iter().enumerate().flat_map(|(position, &a)| words[..position].iter().map(move |&b| (a, b)))
}

/// The constants that words of a width are ordered against, their neighbours, and the ends of the numbers.
fn thresholds(system: &System, width: u32) -> Vec<Bv> {
    let terms = &system.terms;
    let one = Bv::new(width, 1);
    let sign = Bv::power_of_two(width, width - 1);
    let compared = terms.since(0).filter(|&term| terms.op(term) == Some(Op::Ult)).flat_map(|term| terms.args(term));
    let constants = compared.filter_map(|&term| terms.as_const(term)).filter(|constant| constant.width() == width);
    let constants = constants.take(MAX_THRESHOLDS).cloned().chain([Bv::zero(width), sign]);
    let thresholds: BTreeSet<Bv> = constants.flat_map(|value| [value.sub(&one), value.add(&one), value]).collect();
    thresholds.into_iter().collect()
}

/// The registers that may be control, the narrowest first.
fn narrow(store: &Terms, registers: &[Term]) -> Vec<Term> {
    let mut narrow: Vec<Term> =
        registers.iter().copied().filter(|&word| (1..=KEY_WIDTH).contains(&store.width(word))).collect();
    narrow.sort_by_key(|&word| store.width(word));
    narrow.truncate(MAX_KEY);
    narrow
}

/// The terms of a system that read some of these registers and no other variable, the oldest first.
fn over(system: &System, registers: &[Term]) -> Vec<Term> {
    let terms = &system.terms;
    let mut found: FxHashSet<Term> = registers.iter().copied().collect();
    let is_known =
        |found: &FxHashSet<Term>, operand: &Term| found.contains(operand) || terms.as_const(*operand).is_some();
    let mut operators = Vec::new();
    for term in terms.since(0).filter(|&term| terms.op(term).is_some()) {
        if terms.args(term).iter().all(|operand| is_known(&found, operand)) {
            found.insert(term);
            operators.push(term);
        }
    }
    operators
}

/// What the design computes from its registers, the smallest first.
fn signals_of(system: &System, registers: &[Term]) -> Vec<Term> {
    let terms = &system.terms;
    let mut signals = over(system, registers);
    signals.retain(|&signal| !terms.is_array(signal));
    signals.sort_by_key(|&signal| terms.size(signal));
    signals.truncate(MAX_SIGNALS);
    signals
}

/// The bits that say how far the start lies back, as those of a reset do: they depend on time alone, and are
/// registers or are compared in a constraint.
fn phases(system: &System) -> Vec<Term> {
    let terms = &system.terms;
    let mut timers: Vec<Term> = Vec::new();
    for _ in 0..MAX_PHASES {
        let is_timer = |state: &&State| {
            let is_known = |read: &Term| *read == state.term || timers.contains(read);
            let reads_only_timers =
                |next| terms.size(next) <= TIMER_SIZE && terms.variables_of(next).iter().all(is_known);
            state.init.is_some_and(|init| terms.as_const(init).is_some()) && state.next.is_some_and(reads_only_timers)
        };
        let more = system.states.iter().filter(|state| !timers.contains(&state.term)).filter(is_timer);
        timers.extend(Vec::from_iter(more.map(|state| state.term).take(MAX_KEY)));
    }
    let constrained: FxHashSet<Term> = terms.cone(&system.constraints, |_| false).into_iter().collect();
    let is_deadline = |term: &Term| terms.op(*term).is_some_and(Op::is_predicate) && constrained.contains(term);
    let flags = timers.iter().copied().filter(|&timer| terms.width(timer) == 1);
    over(system, &timers).into_iter().filter(is_deadline).chain(flags).take(MAX_PHASES).collect()
}
