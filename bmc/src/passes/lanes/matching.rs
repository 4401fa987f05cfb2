//! Looks for a renaming under which one lane's question becomes another's.
//!
//! Colours and looking ahead only guide the choices. Each pair of nodes is checked in full when it is made, so a
//! wrong choice loses a match and never invents one.

use super::shape::{Shape, Signed, label};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use wordbmc_frontends::System;
use wordbmc_terms::Term;

/// How many operators deep a choice among like operands looks ahead.
const LOOK_AHEAD: u32 = 3;

pub(super) struct Matching<'a> {
    system: &'a System,
    shape: &'a Shape,
    /// The junction of the lanes. It stands for itself, and its leaves are not looked at.
    junction: Term,
    images: FxHashMap<Term, Term>,
    taken: FxHashSet<Term>,
    /// Nodes whose operands are still to be paired. Those that leave the fewest choices go first.
    todo: BinaryHeap<(Reverse<usize>, Term)>,
    pub steps: u64,
}

impl<'a> Matching<'a> {
    pub fn new(system: &'a System, shape: &'a Shape, junction: Term) -> Matching<'a> {
        let (images, taken, todo) = Default::default();
        Matching { system, shape, junction, images, taken, todo, steps: 0 }
    }

    /// Whether a renaming turns the lane `kept` into `other`, keeps each of the `bads`, and keeps the constraints as a set.
    pub fn finds(&mut self, kept: Signed, other: Signed, bads: &[Term]) -> bool {
        self.images.clear();
        self.taken.clear();
        self.todo.clear();
        let constraints: Vec<Signed> = self.system.constraints.iter().map(|&term| (term, true)).collect();
        self.pair(kept, other)
            && bads.iter().all(|&bad| self.pair((bad, true), (bad, true)))
            && self.settle()
            && self.pair_sets(&constraints, &constraints)
            && self.settle()
    }

    /// After a renaming was found: the image of each variable that it has one for.
    pub fn renaming(&self) -> FxHashMap<Term, Term> {
        self.images.iter().map(|(&from, &to)| (from, to)).filter(|&(from, _)| self.system.terms.is_var(from)).collect()
    }

    fn settle(&mut self) -> bool {
        while let Some((_, term)) = self.todo.pop() {
            let shape = self.shape;
            let [from, to] = [term, self.images[&term]].map(|term| &shape[term].operands);
            let is_paired = match shape[term].commutes {
                true => self.pair_sets(from, to),
                false => from.iter().zip(to).all(|(&from, &to)| self.pair(from, to)),
            };
            if !is_paired {
                return false;
            }
        }
        true
    }

    fn pair(&mut self, (from, from_sign): Signed, (to, to_sign): Signed) -> bool {
        self.steps += 1;
        if let Some(&image) = self.images.get(&from) {
            return image == to && from_sign == to_sign;
        }
        let terms = &self.system.terms;
        let node = &self.shape[from];
        let is_alike = from_sign == to_sign
            && label(self.system, from) == label(self.system, to)
            && terms.sort(from) == terms.sort(to)
            && node.operands.len() == self.shape[to].operands.len()
            && (from == self.junction) == (to == self.junction);
        self.images.insert(from, to);
        self.taken.insert(to);
        if from != self.junction {
            self.todo.push((Reverse(if node.commutes { node.operands.len() } else { 0 }), from));
        }
        is_alike
    }

    /// Pairs two lists of operands, one to one, in any order.
    fn pair_sets(&mut self, from: &[Signed], to: &[Signed]) -> bool {
        let mut left = to.to_vec();
        let mut operands = from.to_vec();
        // What is paired already has no choice. Of the rest, most stay themselves.
        operands.sort_by_cached_key(|&(term, _)| {
            (!self.images.contains_key(&term), !self.is_plausible(term, term, LOOK_AHEAD))
        });
        for operand in operands {
            let suits = |other: &Signed| other.1 == operand.1 && self.is_plausible(operand.0, other.0, LOOK_AHEAD);
            let itself = left.iter().position(|other| *other == operand && suits(other));
            let Some(position) = itself.or_else(|| left.iter().position(suits)) else { return false };
            self.steps += 1 + left.len() as u64 / 8;
            if !self.pair(operand, left.swap_remove(position)) {
                return false;
            }
        }
        true
    }

    /// Whether nothing within `depth` operators speaks against a pair.
    fn is_plausible(&self, from: Term, to: Term, depth: u32) -> bool {
        if let Some(&image) = self.images.get(&from) {
            return image == to;
        }
        let [node, other] = [from, to].map(|term| &self.shape[term]);
        if node.colour != other.colour || self.taken.contains(&to) {
            return false;
        } else if depth == 0 || node.operands.len() > 4 {
            return true;
        }
        let fits = |a: &Signed, b: &Signed| self.is_plausible(a.0, b.0, depth - 1);
        match node.commutes {
            true => node.operands.iter().all(|a| other.operands.iter().any(|b| fits(a, b))),
            false => node.operands.iter().zip(&other.operands).all(|(a, b)| fits(a, b)),
        }
    }
}
