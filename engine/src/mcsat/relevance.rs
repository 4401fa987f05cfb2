//! Finds what the words must satisfy, given a complete Boolean assignment.
//!
//! The walk goes back from the facts and follows only what justifies each gate's value. A multiplexer is an
//! equality with its chosen branch, and the other branch is not visited. A *floor* cuts the walk off at an earlier
//! step: a refutation above it needs only the last few steps, and so can be shifted.

use super::atoms::{Atoms, Blame};
use super::encoding::Encoding;
use super::products::Products;
use super::words::{Role, Words};
use crate::products::is_product;
use crate::sat::{Premises, Trail};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use wordbmc_bits::Lit;
use wordbmc_bits::circuit::{Edge, Gate};
use wordbmc_terms::{Op, Term, Terms};

/// A pure 1-bit term that must hold, given that some literals are true.
pub(super) struct Demand {
    pub term: Term,
    pub because: SmallVec<[Lit; 2]>,
    pub premises: Premises,
    pub blame: Blame,
}

#[derive(Default)]
pub(super) struct Relevant {
    pub demands: Vec<Demand>,
    pub words: FxHashSet<Term>,
    /// Those of them that stand for products, and of which that is not demanded.
    pub free_products: Vec<Term>,
    /// The gates and words visited.
    pub effort: u64,
}

/// Marks gates as visited, without clearing between walks.
#[derive(Default)]
pub(super) struct Visits {
    stamps: Vec<u32>,
    current: u32,
}

pub(super) struct Walk<'a> {
    pub terms: &'a mut Terms,
    pub encoding: &'a Encoding,
    pub words: &'a mut Words,
    pub atoms: &'a mut Atoms,
    pub trail: &'a Trail,
    pub visits: &'a mut Visits,
    pub floor: u32,
}

#[derive(Default)]
struct Agenda {
    gates: Vec<Edge>,
    words: Vec<Term>,
    /// Bits of variables, which matter only if the word turns out to.
    bits: Vec<(Term, u32, Edge)>,
    found: Relevant,
}

impl Walk<'_> {
    pub fn run(mut self, roots: Vec<Edge>) -> Relevant {
        self.visits.stamps.resize(self.encoding.blaster.graph.node_count(), 0);
        self.visits.current += 1;
        let mut agenda = Agenda { gates: roots, ..Agenda::default() };
        loop {
            if let Some(edge) = agenda.gates.pop() {
                self.justify(edge.node(), &mut agenda);
            } else if let Some(word) = agenda.words.pop() {
                self.expand(word, &mut agenda);
            } else {
                break;
            }
        }
        for (word, bit, edge) in std::mem::take(&mut agenda.bits) {
            if agenda.found.words.contains(&word) && matches!(self.words[word].role, Role::Variable) {
                self.fix_bit(word, bit, edge, &mut agenda);
            }
        }
        agenda.found
    }

    /// A gate without a variable lies inside a cut, so this recursion is shallow.
    fn value(&self, edge: Edge) -> bool {
        if let Some(lit) = self.encoding.cnf.existing(edge) {
            return self.trail.is_true(lit);
        }
        let output = self.encoding.blaster.graph.gate(edge.node()).simulate(|input| self.value(input));
        output != edge.is_inverted()
    }

    fn is_visited(&self, edge: Edge) -> bool {
        self.visits.stamps[edge.node()] == self.visits.current
    }

    fn justify(&mut self, node: usize, agenda: &mut Agenda) {
        if std::mem::replace(&mut self.visits.stamps[node], self.visits.current) == self.visits.current {
            return;
        }
        agenda.found.effort += 1;
        match self.encoding.blaster.graph.gate(node) {
            Gate::False => {}
            Gate::Input(input) => self.justify_input(input, agenda),
            Gate::And([a, b]) => match (self.value(a), self.value(b)) {
                (true, true) => agenda.gates.extend([a, b]),
                (false, false) if self.is_visited(b) => {}
                (false, _) => agenda.gates.push(a),
                (true, false) => agenda.gates.push(b),
            },
            Gate::Xor(inputs) => agenda.gates.extend(inputs),
            Gate::Mux([select, a, b]) => agenda.gates.extend([select, if self.value(select) { a } else { b }]),
            Gate::Majority(inputs) => {
                let output = self.value(Edge::of(node));
                agenda.gates.extend(inputs.into_iter().filter(|&input| self.value(input) == output));
            }
        }
    }

    /// Whether the walk follows a variable's definition.
    fn follows(&self, variable: Term) -> bool {
        self.floor == 0 || self.terms.step(variable) > self.floor
    }

    fn justify_input(&mut self, input: u32, agenda: &mut Agenda) {
        let leaf = self.encoding.leaf(input);
        let is_var = self.terms.is_var(leaf.term);
        match self.encoding.link_of(input) {
            Some(edge) if !is_var || self.follows(leaf.term) => agenda.gates.push(edge),
            _ if is_var => agenda.bits.push((leaf.term, leaf.bit, leaf.edge)),
            _ => {
                let atom = self.words.atom(self.terms, leaf.term, leaf.bit);
                self.demand_value(atom, leaf.edge, smallvec![self.terms.origin(leaf.term)], agenda);
            }
        }
    }

    fn fix_bit(&mut self, word: Term, bit: u32, edge: Edge, agenda: &mut Agenda) {
        let atom = self.terms.slice(word, bit, bit);
        if !edge.is_constant() {
            self.atoms.register(self.terms, atom, self.encoding.lit_of(edge));
        }
        self.demand_value(atom, edge, Blame::new(), agenda);
    }

    /// Demands that an atom has the value that its edge has.
    fn demand_value(&mut self, atom: Term, edge: Edge, blame: Blame, agenda: &mut Agenda) {
        let value = self.value(edge);
        let term = self.terms.signed(atom, value);
        let lit = self.encoding.lit_of(edge).negate_if(!value);
        self.demand(Demand { term, because: smallvec![lit], premises: Premises::NONE, blame }, agenda);
    }

    fn demand(&mut self, demand: Demand, agenda: &mut Agenda) {
        if self.terms.op(self.terms.strip_not(demand.term).0).is_some_and(|op| matches!(op, Op::And | Op::Or)) {
            let parts = self.terms.conjuncts(demand.term);
            if parts.len() > 1 {
                for term in parts {
                    let because = demand.because.clone();
                    let blame = demand.blame.clone();
                    self.demand(Demand { term, because, blame, ..demand }, agenda);
                }
                return;
            }
        }
        for &word in self.words.support(self.terms, demand.term).iter() {
            if agenda.found.words.insert(word) {
                agenda.words.push(word);
            }
        }
        agenda.found.effort += 10;
        agenda.found.demands.push(demand);
    }

    /// Demands what a word's role says of it.
    fn expand(&mut self, word: Term, agenda: &mut Agenda) {
        let original = self.words[word].original;
        let role = self.words[word].role;
        match role {
            Role::Bits => {
                for (bit, edge) in self.words[word].edges.clone().into_iter().flatten().enumerate() {
                    agenda.gates.push(edge);
                    self.fix_bit(word, bit as u32, edge, agenda);
                }
            }
            Role::Named(..) if self.encoding.products == Products::Free && is_product(self.terms, original) => {
                agenda.found.free_products.push(word);
            }
            Role::Named(definition, origin) => {
                let term = self.terms.eq(word, definition);
                let blame = smallvec![origin];
                self.demand(Demand { term, because: SmallVec::new(), premises: Premises::NONE, blame }, agenda);
            }
            Role::Mux => self.equate(word, original, Premises::NONE, agenda),
            Role::Variable => {
                if let Some(&(value, premises)) = self.encoding.definitions.get(&word).filter(|_| self.follows(word)) {
                    self.equate(word, value, premises, agenda);
                }
            }
        }
    }

    /// Demands that a word equals a term, or the branch of it that the selects lead to.
    fn equate(&mut self, word: Term, mut value: Term, premises: Premises, agenda: &mut Agenda) {
        let mut because = SmallVec::new();
        let mut pure = self.words.pure(self.terms, value);
        while let Some([_, then, otherwise]) = self.terms.as_op(value, Op::Ite) {
            let select = self.words[pure].edges.as_ref().expect("relevant words are encoded")[0];
            let taken = self.value(select);
            agenda.gates.push(select);
            because.push(self.encoding.lit_of(select).negate_if(!taken));
            value = if taken { then } else { otherwise };
            pure = self.words.pure(self.terms, value);
        }
        agenda.found.effort += because.len() as u64;
        let term = self.terms.eq(word, pure);
        self.demand(Demand { term, because, premises, blame: Blame::new() }, agenda);
    }
}
