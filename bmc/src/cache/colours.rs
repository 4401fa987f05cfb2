//! Tells the variables of a cone apart by its structure alone, through colour refinement.
//!
//! In each round a variable's colour takes in those of the logic that it reads, and of the logic that reads it. Colours
//! are short hashes. They only suggest which variables are the same, and no verdict rests on them.

use super::digests::{describe, is_commutative, operands, values_of};
use crate::passes::Roots;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use wordbmc_frontends::{Label, System};
use wordbmc_terms::{Term, TermMap, Terms};

pub(super) type Colour = u64;

/// Refinement ends after so many terms have been visited, or after so many rounds if that is later.
const MOST_VISITS: usize = 1_000_000;
const LEAST_ROUNDS: usize = 4;

/// What reads a term, where that is no operator.
#[derive(Clone, Copy)]
enum Reader {
    Property = 1,
    Constraint,
    Init,
    Next,
}

/// Colours are stored, so they need a function that never changes.
pub(super) fn mix(first: Colour, second: Colour) -> Colour {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let joined = (first.rotate_left(23) ^ second).wrapping_add(ODD).wrapping_mul(ODD);
    let spread = (joined ^ (joined >> 31)).wrapping_mul(ODD);
    spread ^ (spread >> 29)
}

pub(super) fn colour_of(bytes: &[u8]) -> Colour {
    bytes.iter().fold(0, |colour, &byte| mix(colour, byte.into()))
}

/// For each register, and each signal of justice or fairness: a number that does not depend on ids, order or names.
pub(crate) fn canonical_ranks(given: &System) -> TermMap<u64> {
    let mut system = given.clone();
    let registers = given.states.iter().map(|state| state.term);
    let signals = given.justice.iter().flat_map(|justice| &justice.signals).chain(&given.fairness).copied();
    system.properties = registers.chain(signals).map(|root| Label::default().on(root)).collect();
    let roots = Roots::all(&system);
    let cone = roots.cone(&system);
    let mut colouring = Colouring::new(&system, &roots, &cone);
    colouring.canonical_order();
    let mut ranks = TermMap::default();
    roots.bads(&system).for_each(|root| ranks.insert(root, colouring.of(root)));
    ranks
}

#[derive(Clone)]
pub(super) struct Colouring<'a> {
    system: &'a System,
    roots: &'a Roots,
    cone: &'a [Term],
    variables: Vec<Term>,
    representatives: Rc<TermMap<Term>>,
    /// By the index of a term: the colour of its operator, value or kind, with its sort;
    labels: Vec<Colour>,
    /// and that with the colours of all that it reads in its frame.
    colours: Vec<Colour>,
}

impl<'a> Colouring<'a> {
    /// Variables of one kind and sort start alike.
    pub fn new(system: &'a System, roots: &'a Roots, cone: &'a [Term]) -> Colouring<'a> {
        let mut labels = vec![0; system.terms.len()];
        let mut text = Vec::new();
        for &term in cone {
            text.clear();
            describe(system, term, &mut text);
            labels[term.index()] = colour_of(&text);
        }
        let variables = cone.iter().copied().filter(|&term| system.terms.is_var(term)).collect();
        let representatives = Rc::new(representatives(&system.terms, cone));
        let mut colouring =
            Colouring { system, roots, cone, variables, representatives, colours: labels.clone(), labels };
        colouring.colour_operators();
        colouring
    }

    /// The same with each variable's name in its colour.
    pub fn with_names(&self) -> Colouring<'a> {
        let mut named = self.clone();
        for &variable in &self.variables {
            let name = self.system.variable_name(variable).unwrap_or_default();
            named.colours[variable.index()] = mix(self.of(variable), colour_of(name.as_bytes()));
        }
        named.colour_operators();
        named
    }

    pub fn of(&self, term: Term) -> Colour {
        self.colours[term.index()]
    }

    pub fn label(&self, term: Term) -> Colour {
        self.labels[term.index()]
    }

    /// A variable's label, with the colours of its initial and next values.
    pub fn definition(&self, variable: Term) -> Colour {
        let values = values_of(self.system, variable).map(|value| value.map_or(0, |value| self.of(value)));
        values.into_iter().fold(self.label(variable), mix)
    }

    /// One round.
    pub fn refine(&mut self) {
        let readers = self.readers();
        let finer = |&variable: &Term| [self.definition(variable), readers[variable.index()]];
        let finer: Vec<[Colour; 2]> = self.variables.iter().map(finer).collect();
        for (variable, additions) in self.variables.iter().zip(finer) {
            let colour = &mut self.colours[variable.index()];
            *colour = additions.into_iter().fold(*colour, mix);
        }
        self.colour_operators();
    }

    /// The variables, in an order that does not depend on their ids or names.
    ///
    /// Where refinement leaves some alike, as in the lanes of a datapath, one of them gets a colour of its own and
    /// refinement goes on. Those that are still alike in the end come as a walk from the roots meets them.
    pub fn canonical_order(&mut self) -> Vec<Term> {
        let mut order = self.walk_order();
        let mut count = self.class_sizes().len();
        for round in 0..LEAST_ROUNDS.max(MOST_VISITS / self.cone.len().max(1)) {
            if count == order.len() {
                break;
            }
            self.refine();
            let sizes = self.class_sizes();
            if std::mem::replace(&mut count, sizes.len()) == sizes.len() {
                let alike = order.iter().copied().filter(|&variable| sizes[&self.of(variable)] > 1);
                let Some(chosen) = alike.min_by_key(|&variable| self.of(variable)) else { break };
                self.colours[chosen.index()] = mix(self.of(chosen), round as u64);
                self.colour_operators();
            }
        }
        order.sort_by_key(|&variable| self.of(variable));
        order
    }

    fn class_sizes(&self) -> FxHashMap<Colour, usize> {
        let mut sizes = FxHashMap::default();
        self.variables.iter().for_each(|&variable| *sizes.entry(self.of(variable)).or_default() += 1);
        sizes
    }

    fn walk_order(&self) -> Vec<Term> {
        let mut roots: Vec<Term> = self.roots.bads(self.system).chain(self.roots.conditions(self.system)).collect();
        roots.sort_by_key(|&root| self.of(root));
        let mut is_met = vec![false; self.colours.len()];
        let mut order = Vec::new();
        for root in roots {
            self.system.walk(root, |term| {
                let is_new = !std::mem::replace(&mut is_met[term.index()], true);
                order.extend((is_new && self.system.terms.is_var(term)).then_some(term));
                is_new
            });
        }
        order
    }

    fn colour_operators(&mut self) {
        let terms = &self.system.terms;
        for &term in self.cone.iter().filter(|&&term| terms.op(term).is_some()) {
            let operands = operands(terms, term, |operand| self.of(operand));
            self.colours[term.index()] = operands.into_iter().fold(self.label(term), mix);
        }
    }

    /// By the index of a term: a sum over all that reads it, which no order can change.
    fn readers(&self) -> Vec<Colour> {
        let system = self.system;
        let mut sums: Vec<Colour> = vec![0; self.colours.len()];
        let add = |sums: &mut [Colour], term: Term, reader: Colour, role: u64| {
            let sum = &mut sums[self.representatives[term].index()];
            *sum = sum.wrapping_add(mix(reader, role));
        };
        self.roots.bads(system).for_each(|bad| add(&mut sums, bad, 0, Reader::Property as u64));
        self.roots.conditions(system).for_each(|condition| add(&mut sums, condition, 0, Reader::Constraint as u64));
        for &variable in &self.variables {
            for (value, role) in values_of(system, variable).into_iter().zip([Reader::Init, Reader::Next]) {
                value.into_iter().for_each(|value| add(&mut sums, value, self.of(variable), role as u64));
            }
        }
        for &term in self.cone.iter().rev().filter(|&&term| self.representatives[term] == term) {
            let Some(op) = system.terms.op(term) else { continue };
            let reader = mix(sums[term.index()], self.of(term));
            for (&operand, position) in system.terms.args(term).iter().zip(0..) {
                add(&mut sums, operand, reader, if is_commutative(op) { 0 } else { position });
            }
        }
        sums
    }
}

/// By term: the first that differs from it only in the order of operands, such as `a + b` for `b + a`.
fn representatives(terms: &Terms, cone: &[Term]) -> TermMap<Term> {
    let mut representatives = TermMap::<Term>::default();
    let mut firsts = FxHashMap::default();
    for &term in cone {
        let first = terms.op(term).map(|op| {
            let operands = operands(terms, term, |operand| representatives[operand]);
            *firsts.entry((op, operands)).or_insert(term)
        });
        representatives.insert(term, first.unwrap_or(term));
    }
    representatives
}
