//! A long chain of sets, as `##[1:1000] b` or `b [*1000]` has, as one counter.
//!
//! All attempts in such a chain move on under one guard, and leave it under the same others. So it is enough to follow
//! one. A proof can then compare its age with the design's own counters, where it would need a lemma for each set.

use super::all_attempts::Transitions;
use super::guard::Guards;
use super::{NAME, add_chooser};
use crate::verilog::draft::Draft;
use wordbmc_terms::{Op, Sort, Term};

/// A shorter chain keeps a register for each set, which suits induction better.
pub const SHORTEST_CHAIN: usize = 32;

/// Which chains become counters.
#[derive(Clone, Copy)]
pub struct Counting {
    pub shortest_chain: usize,
    /// Whether it is of no matter what the monitor says once it has found its goal, until those attempts end.
    pub may_repeat: bool,
    /// Whether it is enough that the monitor finds its goal for some values of free inputs.
    pub may_choose: bool,
}

/// The attempt whose age is counted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counted {
    /// At the end of the chain an attempt just ends, and this one is the last to do so.
    Youngest,
    /// An attempt that goes past the end has found its goal, and this one is the first to do so.
    Oldest,
    /// An attempt that goes past the end enters this set. Where two are in the chain, a free input chooses.
    Chosen(usize),
}

pub struct Chain {
    sets: Vec<usize>,
    guard: Guards,
    counted: Counted,
}

/// Finds the chains. The first set of each keeps the transitions that all of them have, and the others keep none.
pub fn take_chains(transitions: &mut [Transitions], counting: Counting) -> Vec<Chain> {
    let mut entries = vec![0_usize; transitions.len()];
    transitions.iter().flat_map(Transitions::keys).flatten().for_each(|&set| entries[set] += 1);
    let link_from = |transitions: &[Transitions], set: usize| {
        let next = transitions[set].keys().flatten().copied().find(|&next| next > set && entries[next] == 1)?;
        let mut exits = transitions[set].clone();
        Some(Link { next, guard: exits.remove(&Some(next))?, exits })
    };
    let mut is_passed = vec![false; transitions.len()];
    let mut chains = Vec::new();
    for first in 1..transitions.len() {
        let Some(link) = link_from(transitions, first).filter(|_| !is_passed[first]) else { continue };
        let mut sets = vec![first];
        let mut last = link.next;
        while let Some(later) = link_from(transitions, last).filter(|later| later.is_like(&link)) {
            is_passed[last] = true;
            sets.push(std::mem::replace(&mut last, later.next));
        }
        let ending = link.ending(&transitions[last]).filter(|&it| it == Counted::Youngest || counting.may_repeat);
        sets.extend(ending.map(|_| last));
        let counted = ending.or(counting.may_choose.then_some(Counted::Chosen(last)));
        if let Some(counted) = counted.filter(|_| sets.len() >= counting.shortest_chain) {
            sets.iter().for_each(|&set| transitions[set].clear());
            transitions[first] = link.exits;
            chains.push(Chain { sets, guard: link.guard, counted });
        }
    }
    chains
}

/// The transitions of a set, of which one is the only way into a later set.
struct Link {
    next: usize,
    guard: Guards,
    exits: Transitions,
}

impl Link {
    fn is_like(&self, other: &Link) -> bool {
        self.guard.is_equivalent_to(&other.guard) && are_alike(&self.exits, &other.exits)
    }

    /// The attempt to count, if a chain of such links can end in a set with these transitions.
    fn ending(&self, last: &Transitions) -> Option<Counted> {
        let mut with_goal = self.exits.clone();
        let finds_goal = with_goal.entry(None).or_default();
        *finds_goal = finds_goal.or(&self.guard);
        let endings = [(&self.exits, Counted::Youngest), (&with_goal, Counted::Oldest)];
        endings.into_iter().find(|(expected, _)| are_alike(expected, last)).map(|(_, counted)| counted)
    }
}

fn are_alike(left: &Transitions, right: &Transitions) -> bool {
    left.keys().eq(right.keys()) && left.values().zip(right.values()).all(|(a, b)| a.is_equivalent_to(b))
}

pub struct Counter {
    chain: Chain,
    /// The position of the counted attempt in the chain, from 1. With no attempt it is 0.
    age: Term,
    pub is_active: Term,
    is_at_end: Term,
    /// Whether the attempts in the chain move on.
    guard: Term,
}

impl Counter {
    pub fn new(draft: &mut Draft, chain: Chain) -> Counter {
        let width = chain.sets.len().ilog2() + 1;
        let [zero, length] = [0, chain.sets.len()].map(|number| draft.integer(width, number as i64));
        let age = draft.add_register(&Sort::Bits(width), NAME.into(), Some(zero));
        let (is_at_end, guard) = (draft.op(Op::Ugte, &[age, length]), chain.guard.term(draft));
        Counter { chain, age, is_active: draft.truth(age), is_at_end, guard }
    }

    pub fn first_set(&self) -> usize {
        self.chain.sets[0]
    }

    /// If attempts can go past its end: their target, and whether one does.
    pub fn exit(&self, draft: &mut Draft) -> Option<(Option<usize>, Term)> {
        let target = match self.chain.counted {
            Counted::Youngest => return None,
            Counted::Oldest => None,
            Counted::Chosen(set) => Some(set),
        };
        Some((target, draft.and(self.is_at_end, self.guard)))
    }

    /// Gives it its next value.
    pub fn connect(&self, draft: &mut Draft, is_entered: Term) {
        let width = draft.width(self.age);
        let [zero, one] = [0, 1].map(|number| draft.integer(width, number));
        let moves = draft.and(self.is_active, self.guard);
        let stays = draft.unless(moves, self.is_at_end);
        let mut older = draft.op(Op::Add, &[self.age, one]);
        let keeps = match self.chain.counted {
            Counted::Youngest => draft.unless(stays, is_entered),
            Counted::Oldest => {
                older = draft.ite(self.is_at_end, self.age, older);
                moves
            }
            Counted::Chosen(_) => {
                let chooser = add_chooser(draft);
                let is_replaced = draft.and(is_entered, chooser);
                draft.unless(stays, is_replaced)
            }
        };
        let fresh = draft.ite(is_entered, one, zero);
        draft.register_mut(self.age).next = Some(draft.ite(keeps, older, fresh));
    }
}
