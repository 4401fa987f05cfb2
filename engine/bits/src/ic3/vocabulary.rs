//! The terms for the literals that cubes are made of, so that a lemma can leave IC3 and come back.

use super::frames::Cube;
use super::machine::Machine;
use crate::circuit::{Leaf, Restater};
use crate::lit::Lit;
use crate::netlist::{Equality, Netlist};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Term, Terms};

/// Terms of one bit, each with a value.
pub type Literals = Vec<(Term, bool)>;

pub(super) struct Vocabulary {
    /// That of the circuit, and more.
    pub terms: Terms,
    /// The cubes that are empty since latches are constant or equal.
    pub merged: Vec<Literals>,
    by_variable: FxHashMap<usize, Term>,
    /// A latch that has been merged has the literal of another, or a constant.
    by_term: FxHashMap<Term, Lit>,
}

pub(super) enum Restated {
    Cube(Cube),
    /// No state is in it, given the latches that are constant or equal.
    Empty,
    /// It has a term that no cube here can have.
    Foreign,
}

impl Vocabulary {
    pub fn new(given: &Terms, netlist: &Netlist, machine: &Machine, equalities: &[Equality]) -> Vocabulary {
        let (merged, by_variable, by_term) = Default::default();
        let mut vocabulary = Vocabulary { terms: given.clone(), merged, by_variable, by_term };
        let mut restater = Restater::default();
        let slice = |terms: &mut Terms, Leaf { term, bit, .. }| terms.slice(term, bit, bit);
        for lit in (0..machine.roles.len()).filter(|&var| machine.is_of_state(var)).map(Lit::positive) {
            let edge = machine.cnf.edge_of(lit).expect("each variable stands for a node");
            let term = restater.term(&netlist.blaster, edge, &mut vocabulary.terms, slice);
            vocabulary.by_variable.insert(lit.var(), term);
            vocabulary.by_term.entry(term).or_insert(lit);
        }
        equalities.iter().for_each(|equality| vocabulary.add_equality(equality));
        vocabulary
    }

    fn add_equality(&mut self, &Equality { bit: (word, bit), other, inverted }: &Equality) {
        let own = self.terms.slice(word, bit, bit);
        let Some(other) = other.map(|(word, bit)| self.terms.slice(word, bit, bit)) else {
            self.merged.push(vec![(own, !inverted)]);
            self.by_term.insert(own, Lit::TRUE.negate_if(!inverted));
            return;
        };
        self.merged.extend([false, true].map(|value| vec![(other, value), (own, value == inverted)]));
        let same = self.by_term.get(&other).map(|same| same.negate_if(inverted));
        self.by_term.extend(same.map(|same| (own, same)));
    }

    pub fn literals(&self, cube: &[Lit]) -> Literals {
        cube.iter().map(|lit| (self.by_variable[&lit.var()], !lit.is_negative())).collect()
    }

    pub fn cube(&self, literals: &Literals) -> Restated {
        let lits = literals.iter().map(|(term, value)| Some(self.by_term.get(term)?.negate_if(!value)));
        let Some(mut lits) = lits.collect::<Option<Vec<Lit>>>() else { return Restated::Foreign };
        lits.retain(|&lit| lit != Lit::TRUE);
        lits.sort_unstable();
        lits.dedup();
        let is_empty = lits.contains(&!Lit::TRUE) || lits.windows(2).any(|pair| pair[0] == !pair[1]);
        if is_empty { Restated::Empty } else { Restated::Cube(Cube::new(lits)) }
    }
}
