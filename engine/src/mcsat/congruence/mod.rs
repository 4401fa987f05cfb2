//! Congruence closure beside the Boolean search. Words that are only moved and compared need no values: a select makes
//! a multiplexer equal to its branch, an equality holds if its sides are in one class, and like operators on equal
//! operands are equal.
//!
//! A lemma about a whole chain of equalities would serve no other chain. So a chain is explained one link at a time,
//! from its younger end, with a new atom for each pair on the way. Those lemmas have three literals, speak of
//! neighbouring frames, and can be shifted like any other.

mod classes;
mod explain;
mod graph;

use crate::sat::{Core, Premises};
use classes::{Classes, EdgeId, Node};
use explain::Deduction;
pub(super) use explain::Outcome;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;
use wordbmc_bits::Lit;
use wordbmc_terms::{Term, Terms};

/// Two words that are equal where a literal is true.
#[derive(Clone, Copy)]
struct Edge {
    ends: [Node; 2],
    lit: Lit,
    premises: Premises,
    kind: Link,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    /// A multiplexer and a branch, with the select and its value.
    Branch(Term, bool),
    Definition,
    /// Two reads of one array, where the literal says that their indices are equal.
    Reads,
    /// The literal is true if and only if they are equal.
    ProblemAtom,
    /// The same, for an atom that only lemmas have.
    LemmaAtom,
}

#[derive(Default)]
pub(super) struct Congruence {
    /// The lemmas since this was last emptied.
    pub lemmas: Vec<(SmallVec<[Lit; 4]>, Premises)>,
    /// For `--self-check`: for each of those, the terms that it says cannot all be true.
    pub claims: Option<Vec<Vec<Term>>>,
    /// The members of classes visited.
    pub effort: u64,
    classes: Classes,
    nodes: FxHashMap<Term, Node>,
    edges: Vec<Edge>,
    /// By variable: the edges that it switches.
    switched: Vec<SmallVec<[EdgeId; 2]>>,
    /// By node: its atoms.
    atoms_at: Vec<SmallVec<[EdgeId; 2]>>,
    /// By pair of nodes, the lower first.
    atoms: FxHashMap<[Node; 2], EdgeId>,
    applications: Vec<graph::Application>,
    /// By index, then by array: the result.
    reads_at: FxHashMap<Node, BTreeMap<Term, Term>>,
    agenda: graph::Agenda,
    /// How much of the trail is in the classes.
    seen: usize,
    /// Pairs that have become equal, and whose atom or constants may say otherwise.
    joined: Vec<[Node; 2]>,
    lemma_atoms: u64,
}

impl Congruence {
    /// The atoms that lemmas have brought in.
    pub fn lemma_atoms(&self) -> u64 {
        self.lemma_atoms
    }

    /// What the variable of such an atom says, if that is worth shifting: an atom across many steps is not.
    pub fn meaning(&self, terms: &mut Terms, lit: Lit) -> Option<Term> {
        let edge = self.edges[*self.switched.get(lit.var())?.first()?];
        let [a, b] = edge.ends.map(|node| self.classes.term(node));
        let steps = [a, b].map(|term| terms.step(term));
        let is_local = steps.contains(&0) || steps[0].abs_diff(steps[1]) <= 1;
        (edge.kind == Link::LemmaAtom && is_local).then(|| terms.eq(a, b))
    }

    /// Takes in the new part of the trail, until that gives a literal or a conflict.
    pub fn propagate(&mut self, terms: &mut Terms, core: &mut Core) -> Outcome {
        let intact = core.trail.take_intact_length();
        if intact < self.seen {
            self.rewind(intact);
        }
        loop {
            while let Some([a, b]) = self.joined.pop() {
                let is_settled =
                    self.atoms.get(&[a.min(b), a.max(b)]).is_some_and(|&at| core.trail.is_true(self.edges[at].lit));
                if !is_settled && self.classes.root(a) == self.classes.root(b) {
                    return Deduction { graph: self, terms, core }.equate(a, b);
                }
            }
            let Some(&lit) = core.trail.lits().get(self.seen) else { return Outcome::Nothing };
            self.seen += 1;
            for at in 0..self.switched.get(lit.var()).map_or(0, SmallVec::len) {
                self.follow(self.switched[lit.var()][at], lit, core);
            }
        }
    }

    fn rewind(&mut self, trail_length: usize) {
        self.classes.undo(trail_length);
        self.seen = trail_length;
    }

    /// Acts on an edge whose variable has the value `lit`.
    fn follow(&mut self, id: EdgeId, lit: Lit, core: &Core) {
        let edge = self.edges[id];
        let [small, large] = self.classes.by_size(edge.ends);
        let root = self.classes.root(large);
        let is_joined = self.classes.root(small) == root;
        if edge.lit != lit && is_joined && matches!(edge.kind, Link::ProblemAtom | Link::LemmaAtom) {
            self.joined.push(edge.ends);
        }
        if edge.lit != lit || is_joined {
            return;
        }
        for node in self.classes.class(small) {
            self.effort += 1 + self.atoms_at[node].len() as u64;
            for atom in self.atoms_at[node].iter().map(|&at| &self.edges[at]) {
                let other = atom.ends[usize::from(atom.ends[0] == node)];
                // Nothing waits for a lemma's atom to become true.
                let matters = core.trail.value(atom.lit).map_or(atom.kind == Link::ProblemAtom, |value| !value);
                if matters && self.classes.root(other) == root {
                    self.joined.push(atom.ends);
                }
            }
        }
        if let [Some(a), Some(b)] = [small, large].map(|node| self.classes.constant(node)) {
            self.joined.push([a, b]);
        }
        self.classes.merge([small, large], id, self.seen);
    }
}
