//! A system as a graph in which the order of a commutative operator's operands, and the bracketing of a tree of ANDs
//! and ORs, do not show.

use crate::passes::reliance::Reliance;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;
use wordbmc_frontends::System;
use wordbmc_terms::{Kind, Op, Term};

/// Colours see this many frames back.
const ROUNDS: usize = 4;

/// A term, or its complement if the flag is false.
pub(super) type Signed = (Term, bool);

#[derive(Default)]
pub(super) struct Node {
    /// A state reads its initial and its next value. A junction reads the leaves of its tree.
    pub operands: SmallVec<[Signed; 3]>,
    pub commutes: bool,
    /// Nodes that are alike have the same colour.
    pub colour: u64,
    /// It lies inside a junction's tree, and nothing else reads it.
    pub is_inner: bool,
}

/// By term.
pub(super) struct Shape(Vec<Node>);

impl std::ops::Index<Term> for Shape {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.0[term.index()]
    }
}

/// For an AND or an OR of bits: the value that it has if and only if all its leaves hold.
pub(super) fn unanimous_value(system: &System, term: Term) -> Option<bool> {
    let op = system.terms.op(term).filter(|op| matches!(op, Op::And | Op::Or) && system.terms.width(term) == 1)?;
    Some(op == Op::And)
}

impl Shape {
    pub fn new(system: &System, reliance: &Reliance) -> Shape {
        let terms = &system.terms;
        let mut is_root = vec![false; terms.len()];
        let bads = system.properties.iter().map(|property| &property.bad);
        bads.chain(&system.constraints).for_each(|root| is_root[root.index()] = true);
        let is_private = |term: Term| reliance.readers(term).len() == 1 && !is_root[term.index()];
        let mut nodes: Vec<Node> = Vec::with_capacity(terms.len());
        for term in terms.since(0) {
            let commutes = matches!(terms.op(term), Some(Op::And | Op::Or | Op::Xor | Op::Eq | Op::Add | Op::Mul));
            let mut operands: SmallVec<[Signed; 3]> = terms.args(term).iter().map(|&operand| (operand, true)).collect();
            if let Some(state) = system.state_of(term).map(|position| &system.states[position]) {
                operands.extend([state.init, state.next].into_iter().flatten().map(|value| (value, true)));
            } else if let Some(value) = unanimous_value(system, term) {
                operands.clear();
                for &operand in terms.args(term) {
                    let (inner, positive) = terms.strip_not(operand);
                    let must_be = positive == value;
                    if is_private(operand) && is_private(inner) && unanimous_value(system, inner) == Some(must_be) {
                        nodes[inner.index()].is_inner = true;
                        let mut leaves = std::mem::take(&mut nodes[inner.index()].operands);
                        if leaves.len() > operands.len() {
                            std::mem::swap(&mut leaves, &mut operands);
                        }
                        operands.append(&mut leaves);
                    } else {
                        operands.push((inner, must_be));
                    }
                }
            }
            nodes.push(Node { operands, commutes, colour: 0, is_inner: false });
        }
        let mut shape = Shape(nodes);
        (0..ROUNDS).for_each(|_| shape.paint(system));
        shape
    }

    fn paint(&mut self, system: &System) {
        // States see the colours of the last round, so that their order does not show.
        let before: Vec<u64> = self.0.iter().map(|node| node.colour).collect();
        for term in system.terms.since(0) {
            let is_variable = system.terms.is_var(term);
            let colour_of = |term: Term| if is_variable { before[term.index()] } else { self[term].colour };
            let mut colours: SmallVec<[(u64, bool); 3]> =
                self[term].operands.iter().map(|&(term, sign)| (colour_of(term), sign)).collect();
            if self[term].commutes {
                colours.sort_unstable();
            }
            self.0[term.index()].colour =
                FxBuildHasher.hash_one((label(system, term), system.terms.width(term), colours));
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Label {
    Input,
    State { has_init: bool, has_next: bool },
    Other(Kind),
}

/// What a node is, apart from its sort and its operands.
pub(super) fn label(system: &System, term: Term) -> Label {
    if !system.terms.is_var(term) {
        return Label::Other(system.terms.kind(term));
    }
    let state = system.state_of(term).map(|position| &system.states[position]);
    state.map_or(Label::Input, |state| Label::State { has_init: state.init.is_some(), has_next: state.next.is_some() })
}
