//! The Boolean side of the terms: gates and clauses for control, and a variable for each word-level atom.
//!
//! Bits and words are two views of the same variables, so they need to agree only there. A bit of a variable is an
//! input of the gate graph, and it fixes that bit of the word.

use super::escalation::Escalation;
use super::products::Products;
use crate::products::Definitions;
use crate::sat::{Core, Premises};
use rustc_hash::FxHashMap;
use wordbmc_bits::Lit;
use wordbmc_bits::circuit::{Blaster, Cnf, Edge, Leaf};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Term, Terms};

pub(super) struct Encoding {
    pub blaster: Blaster,
    pub cnf: Cnf,
    pub escalation: Escalation,
    pub definitions: Definitions,
    /// By input number: the gate that clauses tie it to, for a bit of a defined variable or an escalated operator.
    pub links: FxHashMap<u32, Edge>,
    pub products: Products,
    /// The same for the bits of escalated products, whose clauses hold only where `exact` does.
    product_links: FxHashMap<u32, Edge>,
    exact: Option<Lit>,
    /// The inputs that are bits of products and have no such link.
    unlinked: Vec<u32>,
    /// The inputs that clauses read and that are word-level atoms.
    pub atoms: Vec<u32>,
    /// Those of them that the word level has not seen yet.
    pub unseen: Vec<u32>,
    /// Those that are equalities, until congruence closure has seen them.
    pub new_equalities: Vec<u32>,
    /// The edges that later gates take to be true. No walk from those gates reaches them, so each is a root itself.
    pub adopted: Vec<Edge>,
    /// How many literals of level 0 the graph has been told of.
    told: usize,
}

impl Encoding {
    pub fn new(escalation: Escalation, interrupt: &Interrupt) -> Encoding {
        Encoding {
            blaster: Blaster::new(interrupt.clone()),
            cnf: Cnf::new(interrupt.clone()),
            escalation,
            definitions: FxHashMap::default(),
            links: FxHashMap::default(),
            products: Products::Exact,
            product_links: FxHashMap::default(),
            exact: None,
            unlinked: Vec::new(),
            atoms: Vec::new(),
            unseen: Vec::new(),
            new_equalities: Vec::new(),
            adopted: Vec::new(),
            told: 1,
        }
    }

    pub fn leaf(&self, input: u32) -> Leaf {
        self.blaster.leaves[input as usize]
    }

    /// The gate that an input equals in this search.
    pub fn link_of(&self, input: u32) -> Option<Edge> {
        let circuit = || self.product_links.get(&input).filter(|_| self.products == Products::Exact);
        self.links.get(&input).or_else(circuit).copied()
    }

    /// Sets how the next search takes products. Returns what that has to assume.
    pub fn take_products(&mut self, products: Products, terms: &Terms, core: &mut Core) -> Result<Option<Lit>, Halt> {
        self.products = products;
        if products == Products::Exact {
            self.exact.get_or_insert_with(|| core.add_variable(false));
            self.link_products(terms, core)?;
        }
        Ok(self.exact.map(|exact| exact.negate_if(products == Products::Free)))
    }

    /// Gives the escalated products their circuits, if products are exact.
    fn link_products(&mut self, terms: &Terms, core: &mut Core) -> Result<(), Halt> {
        let Some(exact) = self.exact.filter(|_| self.products == Products::Exact) else { return Ok(()) };
        let mut circuits = FxHashMap::<Term, Vec<Edge>>::default();
        let mut position = 0;
        while let Some(&input) = self.unlinked.get(position) {
            let leaf = self.leaf(input);
            if self.escalation.keeps(terms, leaf.term) {
                position += 1;
                continue;
            }
            if circuits.get(&leaf.term).is_none_or(|bits| bits.len() <= leaf.bit as usize) {
                let cut = |terms: &Terms, term, bits| self.escalation.is_word_level(terms, term, bits);
                circuits.insert(leaf.term, self.blaster.circuit_beside(terms, leaf, &cut)?);
            }
            let edge = circuits[&leaf.term][leaf.bit as usize];
            let real = self.cnf.lit(&self.blaster.graph, edge, core)?;
            let stand_in = self.lit_of(leaf.edge);
            core.add(&[!exact, real, !stand_in], Premises::NONE, false);
            core.add(&[!exact, !real, stand_in], Premises::NONE, false);
            self.product_links.insert(input, edge);
            self.unlinked.swap_remove(position);
            self.settle(terms, core)?;
        }
        Ok(())
    }

    /// The literal of an edge that has been encoded.
    pub fn lit_of(&self, edge: Edge) -> Lit {
        self.cnf.existing(edge).expect("the edge has clauses")
    }

    /// The literal of a term's bit, if any clause reads it.
    pub fn existing(&self, term: Term, bit: u32) -> Option<Lit> {
        self.cnf.existing(self.blaster.built(term, bit)?)
    }

    /// Encodes every bit of a term.
    pub fn encode(&mut self, terms: &Terms, core: &mut Core, term: Term) -> Result<Vec<Edge>, Halt> {
        let edges = self.blaster.word(terms, term, &|terms, t, bits| self.escalation.is_word_level(terms, t, bits))?;
        for &edge in &edges {
            self.cnf.lit(&self.blaster.graph, edge, core)?;
        }
        self.settle(terms, core)?;
        Ok(edges)
    }

    /// Encodes a 1-bit term.
    pub fn literal(&mut self, terms: &Terms, core: &mut Core, term: Term) -> Result<(Edge, Lit), Halt> {
        let edge = self.encode(terms, core, term)?[0];
        Ok((edge, self.lit_of(edge)))
    }

    /// Gives circuits to the atoms whose operators have been escalated.
    pub fn apply_escalation(&mut self, terms: &Terms, core: &mut Core) -> Result<(), Halt> {
        let leaves = &self.blaster.leaves;
        let escalation = &self.escalation;
        let stays = |input: &u32| escalation.is_atom(terms, leaves[*input as usize].term);
        self.unseen.retain(stays);
        // The newest first, as they are taken from the end: older circuits then exist when newer ones read them.
        self.cnf.new_inputs.extend(self.atoms.iter().rev().filter(|input| !stays(input)));
        self.atoms.retain(stays);
        self.settle(terms, core)?;
        self.link_products(terms, core)
    }

    /// Gives a meaning to each input that clauses have come to read.
    pub fn settle(&mut self, terms: &Terms, core: &mut Core) -> Result<(), Halt> {
        while let Some(&input) = self.cnf.new_inputs.last() {
            // It stays listed until it is done, so that an interruption loses nothing.
            let position = self.cnf.new_inputs.len() - 1;
            let leaf = self.leaf(input);
            let cut = |terms: &Terms, term, bits| self.escalation.is_word_level(terms, term, bits);
            if let Some(&(value, premises)) = self.definitions.get(&leaf.term) {
                let edge = self.blaster.bit(terms, value, leaf.bit, &cut)?;
                self.link(core, input, edge, premises)?;
            } else if self.escalation.is_atom(terms, leaf.term) {
                self.escalation.enrol(terms, leaf.term);
                self.unlinked.extend(self.escalation.may_be_free(terms, leaf.term).then_some(input));
                self.atoms.push(input);
                self.unseen.push(input);
                self.new_equalities.extend(terms.as_op(leaf.term, Op::Eq).map(|_| input));
            } else if !terms.is_var(leaf.term) {
                let edge = self.blaster.open(terms, leaf, &cut)?;
                self.link(core, input, edge, Premises::NONE)?;
            }
            self.cnf.new_inputs.swap_remove(position);
        }
        Ok(())
    }

    fn link(&mut self, core: &mut Core, input: u32, edge: Edge, premises: Premises) -> Result<(), Halt> {
        let real = self.cnf.lit(&self.blaster.graph, edge, core)?;
        let stand_in = self.lit_of(self.leaf(input).edge);
        core.add(&[real, !stand_in], premises, false);
        core.add(&[!real, stand_in], premises, false);
        self.links.insert(input, edge);
        Ok(())
    }

    /// Lets later gates use the literals that are true at level 0. Their clauses then rest on unrecorded premises, so
    /// this is not for solvers that shift clauses.
    pub fn adopt_fixed(&mut self, core: &Core) {
        for &lit in &core.trail.lits()[self.told..] {
            if let Some(edge) = self.cnf.edge_of(lit) {
                self.blaster.graph.replace(edge, Edge::TRUE);
                self.adopted.push(edge);
            }
        }
        self.told = core.trail.lits().len();
    }
}
