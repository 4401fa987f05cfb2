//! Feasible sets as BDDs over the word's bits, built from the same circuits as the clauses.

use super::quickxplain::quickxplain;
use crate::explain::{Search, Unit, few_other_bits};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_bits::bdd::{Bdd, Manager};
use wordbmc_bits::circuit::{Blaster, Edge, Gate};
use wordbmc_runtime::Interrupt;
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
        let mut manager = Manager::new(BUDGET + BUDGET_PER_BIT * hint.width() as usize, &Interrupt::new());
        let sets = self.sets_of(&mut manager, terms, unit);
        self.effort += manager.nodes() as u64 + u64::from(hint.width());
        let sets = sets?;
        let all: Vec<usize> = (0..sets.len()).collect();
        let mut meet =
            |positions: &[usize]| positions.iter().try_fold(Bdd::TRUE, |set, &at| manager.and(set, sets[at]));
        let feasible = meet(&all)?;
        if feasible == Bdd::FALSE {
            return Some(Search::Core(quickxplain(&all, |positions| meet(positions) == Some(Bdd::FALSE))));
        }
        let mut bits: Vec<bool> = (0..hint.width()).map(|bit| hint.bit(bit)).collect();
        manager.satisfy(feasible, &mut bits);
        Some(Search::Value(Bv::from_bits(bits)))
    }

    fn sets_of(&mut self, manager: &mut Manager, terms: &mut Terms, unit: Unit) -> Option<Vec<Bdd>> {
        let mut sets = Vec::new();
        let mut done = FxHashMap::default();
        for constraint in unit.constraints {
            let in_one_word = terms.substitute(constraint.term, &mut done, |terms, word| {
                unit.assignment.get(word).map_or(word, |value| terms.word(value.clone()))
            });
            let Some(set) = set_of(manager, terms, in_one_word) else {
                self.too_large.insert(terms.strip_not(constraint.term).0);
                return None;
            };
            sets.push(set);
        }
        Some(sets)
    }
}

/// The values of its one word that satisfy a constraint. High bits are at the top, so carries only add nodes there.
fn set_of(manager: &mut Manager, terms: &Terms, constraint: Term) -> Option<Bdd> {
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
    let mut sets: Vec<Bdd> = Vec::new();
    for node in 0..=root.node() {
        let of = |edge: Edge| sets[edge.node()].complement_if(edge.is_inverted());
        let set = match blaster.graph.gate(node) {
            Gate::Input(number) => manager.variable(blaster.leaves[number as usize].bit)?,
            gate => manager.gate(gate, of)?,
        };
        sets.push(set);
    }
    Some(sets[root.node()].complement_if(root.is_inverted()))
}
