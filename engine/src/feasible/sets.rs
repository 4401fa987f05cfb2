//! Feasible sets as BDDs over the word's bits, built from the same circuits as the clauses.

use super::diagrams::{Diagrams, Set, of_edge};
use super::quickxplain::quickxplain;
use crate::explain::{Search, Unit, few_other_bits};
use oxidd::BooleanFunction;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_bits::circuit::{Blaster, Gate};
use wordbmc_terms::{Bv, Term, Terms};

/// Wider words go to the SAT tier, which keeps its circuits from one value of the other words to the next.
const MAX_WIDTH: u32 = 256;
/// The same under a constraint that is not linear and has next to no other bits. BDD operations recurse once for each bit.
const MAX_WIDTH_ALONE: u32 = 2048;
/// A wider product or quotient is sure to pass the budget.
const MAX_QUADRATIC_WIDTH: u32 = 32;
/// The nodes that one feasible set may take, in all and more for each bit.
const BUDGET: usize = 1 << 14;
const BUDGET_PER_BIT: usize = 16;

#[derive(Default)]
pub(super) struct Sets {
    /// Atoms that have passed the budget.
    too_large: FxHashSet<Term>,
    pub effort: u64,
    diagrams: Option<Diagrams>,
    /// The process had no address space for them.
    lacks_room: bool,
}

impl Sets {
    /// `None` if the budget is passed.
    pub fn search(&mut self, terms: &mut Terms, unit: Unit, hint: &Bv) -> Option<Search> {
        let is_too_large = |term| self.too_large.contains(&terms.strip_not(term).0);
        let mut nonlinear = unit.constraints.iter().filter(|constraint| constraint.form.linear.is_none());
        let is_alone = nonlinear.any(|constraint| few_other_bits(terms, &[constraint.term], unit.variable).is_some());
        if hint.width() > if is_alone { MAX_WIDTH_ALONE } else { MAX_WIDTH }
            || unit.constraints.iter().any(|constraint| is_too_large(constraint.term))
        {
            return None;
        }
        let mut diagrams = self.diagrams.take().or_else(|| (!self.lacks_room).then(Diagrams::new)?);
        self.lacks_room = diagrams.is_none();
        let own = diagrams.as_mut()?;
        own.begin(hint.width(), BUDGET + BUDGET_PER_BIT * hint.width() as usize);
        let search = self.sets_of(own, terms, unit).and_then(|sets| search_among(own, &sets, hint));
        self.effort += own.effort() as u64 + u64::from(hint.width());
        self.diagrams = diagrams.filter(|diagrams| !diagrams.has_overflowed());
        search
    }

    fn sets_of(&mut self, diagrams: &Diagrams, terms: &mut Terms, unit: Unit) -> Option<Vec<Set>> {
        let mut sets = Vec::new();
        let mut done = FxHashMap::default();
        for constraint in unit.constraints {
            let in_one_word = terms.substitute(constraint.term, &mut done, |terms, word| {
                unit.assignment.get(word).map_or(word, |value| terms.word(value.clone()))
            });
            let Some(set) = set_of(diagrams, terms, in_one_word) else {
                self.too_large.insert(terms.strip_not(constraint.term).0);
                return None;
            };
            sets.push(set);
        }
        Some(sets)
    }
}

/// A value in all the sets, or a few of them that have none in common.
fn search_among(diagrams: &Diagrams, sets: &[Set], hint: &Bv) -> Option<Search> {
    let all: Vec<usize> = (0..sets.len()).collect();
    let meet = |positions: &[usize]| {
        positions.iter().try_fold(diagrams.everything(), |set, &at| diagrams.intersection(&set, &sets[at]))
    };
    let is_empty = |positions: &[usize]| meet(positions).is_some_and(|set| !set.satisfiable());
    Some(match diagrams.member(&meet(&all)?, hint) {
        Some(value) => Search::Value(value),
        None => Search::Core(quickxplain(&all, is_empty)),
    })
}

/// The values of its one word that satisfy a constraint.
fn set_of(diagrams: &Diagrams, terms: &Terms, constraint: Term) -> Option<Set> {
    // A store of its own keeps the blaster's tables as small as the constraint.
    let mut small = Terms::new();
    let mut copies = FxHashMap::default();
    for term in terms.cone(&[constraint], |_| false) {
        let copy = small.copy_node(terms, term, |arg| copies[&arg]);
        copies.insert(term, copy);
    }
    let is_quadratic = |term| small.op(term).is_some_and(|op| op.is_quadratic());
    if small.since(0).any(|term| is_quadratic(term) && small.width(term) > MAX_QUADRATIC_WIDTH) {
        return None;
    }
    let mut blaster = Blaster::default();
    let root = blaster.bit(&small, copies[&constraint], 0, &|_, _, _| false).ok()?;
    let mut sets: Vec<Set> = Vec::new();
    for node in 0..=root.node() {
        sets.push(match blaster.graph.gate(node) {
            Gate::Input(number) => diagrams.with_bit(blaster.leaves[number as usize].bit)?,
            gate => diagrams.gate(gate, &sets)?,
        });
    }
    of_edge(&sets, root)
}
