//! The monitor that follows all attempts at once.
//!
//! It has a register for each set of obligations that an attempt can be left with. Attempts that are left with the same
//! set share that register. There can be exponentially many sets, and this then gives up.

use super::automaton::{Automaton, Source};
use super::cases::{Case, Expansion};
use super::counters::{self, Counter, Counting};
use super::guard::Guards;
use super::property::Property;
use super::{Store, add_register};
use crate::verilog::draft::Draft;
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_terms::Term;

/// It may have so many sets for each obligation, and as many as if there were [`SPARE_OBLIGATIONS`] more.
const SETS_PER_OBLIGATION: usize = 4;
const SPARE_OBLIGATIONS: usize = 64;
/// For each set that it may have, so many cases are looked at.
const CASES_PER_SET: usize = 256;

/// Those of one set, by the number of their target. With no target, the property is found to hold.
pub type Transitions = BTreeMap<Option<usize>, Guards>;

pub struct AllAttempts {
    /// By set. Set 0 is the beginning of an attempt, and has no register.
    transitions: Vec<Transitions>,
}

impl AllAttempts {
    pub fn of(automaton: &Automaton) -> Option<AllAttempts> {
        let most_sets = SETS_PER_OBLIGATION * (automaton.steps.len() + SPARE_OBLIGATIONS);
        let mut expansion = Expansion { work_left: CASES_PER_SET * most_sets };
        let mut sets: Store<BTreeSet<Source>> = Store::from_iter([BTreeSet::from([None::<Property>])]);
        let mut transitions = Vec::new();
        while let Some(set) = sets.get_index(transitions.len()) {
            let steps = set.iter().map(|member| &automaton.steps[member]);
            let cases = expansion.through_all(steps, vec![Case::default()])?;
            let mut own = Transitions::new();
            for Case { guard, left } in cases {
                let target = (!left.is_empty()).then(|| sets.insert_full(left).0);
                own.entry(target).or_default().0.push(guard);
            }
            transitions.push(own);
            if sets.len() > most_sets {
                return None;
            }
        }
        Some(AllAttempts { transitions })
    }

    /// Returns whether the property is found to hold for some attempt. One begins wherever `begins` is 1.
    pub fn build(mut self, draft: &mut Draft, begins: Term, counting: Counting) -> Term {
        let chains = counters::take_chains(&mut self.transitions, counting);
        let counters: Vec<Counter> = chains.into_iter().map(|chain| Counter::new(draft, chain)).collect();
        let counted = counters.iter().map(|counter| (counter.first_set(), counter.is_active));
        let is_active: BTreeMap<usize, Term> = counted.chain([(0, begins)]).collect();
        let mut taken: Vec<_> = counters.iter().filter_map(|counter| counter.exit(draft)).collect();
        let mut registers = Vec::new();
        for (source, transitions) in self.transitions.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            let is_active = is_active.get(&source).copied().unwrap_or_else(|| {
                let register = add_register(draft);
                registers.push((source, register));
                register
            });
            for (&target, guards) in transitions {
                let guard = guards.term(draft);
                taken.push((target, draft.and(is_active, guard)));
            }
        }
        let mut is_entered = BTreeMap::from([(None, draft.bit(false))]);
        for (target, is_taken) in taken {
            let sum = is_entered.entry(target).or_insert(is_taken);
            *sum = draft.or(*sum, is_taken);
        }
        for (set, register) in registers {
            draft.register_mut(register).next = Some(is_entered[&Some(set)]);
        }
        counters.iter().for_each(|counter| counter.connect(draft, is_entered[&Some(counter.first_set())]));
        is_entered[&None]
    }
}
