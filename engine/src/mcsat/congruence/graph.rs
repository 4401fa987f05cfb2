//! Finds the words, edges and operators behind the equalities of a query. This runs at level 0.

use super::classes::{EdgeId, Node};
use super::{Congruence, Edge, Link};
use crate::mcsat::encoding::Encoding;
use crate::sat::{Core, Premises};
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeMap;
use wordbmc_bits::Lit;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Kind, Op, Term, Terms};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Operator(Op),
    /// A read of this array.
    Memory(Term),
}

pub(super) struct Application {
    pub function: Function,
    pub operands: SmallVec<[Node; 2]>,
    pub result: Term,
}

#[derive(Default)]
pub(super) struct Agenda {
    /// Each one's array, index and result.
    reads: Vec<[Term; 3]>,
    /// Atoms whose sides may be indices.
    untied: Vec<([Node; 2], Lit)>,
    /// The nodes from this one on have no edges yet.
    expanded: usize,
}

impl Congruence {
    /// Says that the variable `result` is what an array holds at an index.
    pub fn note_read(&mut self, array: Term, index: Term, result: Term) {
        self.agenda.reads.push([array, index, result]);
    }

    pub fn is_prepared(&self, encoding: &Encoding) -> bool {
        encoding.new_equalities.is_empty() && self.agenda.reads.is_empty() && self.agenda.expanded == self.nodes.len()
    }

    pub fn prepare(&mut self, terms: &Terms, encoding: &mut Encoding, core: &mut Core) -> Result<(), Halt> {
        // New edges may have literals that are true already.
        self.rewind(0);
        while !self.is_prepared(encoding) {
            while let Some(leaf) = encoding.new_equalities.pop().map(|input| encoding.leaf(input)) {
                let [a, b, _] = terms.operands(leaf.term);
                let ends = [a, b].map(|side| self.node(terms, side));
                self.add_problem_atom(ends, encoding.lit_of(leaf.edge), core);
                self.agenda.untied.push((ends, encoding.lit_of(leaf.edge)));
            }
            while let Some([array, index, result]) = self.agenda.reads.pop() {
                if terms.width(index) > encoding.escalation.narrow {
                    let operands: SmallVec<[Node; 2]> = smallvec![self.node(terms, index)];
                    self.reads_at.entry(operands[0]).or_default().insert(array, result);
                    self.applications.push(Application { function: Function::Memory(array), operands, result });
                }
            }
            while self.agenda.expanded < self.nodes.len() {
                self.expand(terms, self.agenda.expanded, encoding, core)?;
                self.agenda.expanded += 1;
            }
        }
        while let Some((indices, lit)) = self.agenda.untied.pop() {
            self.tie_reads(terms, indices, lit, encoding, core);
        }
        Ok(())
    }

    /// Says at once that reads agree whose indices the design compares. Left to itself, the search would show that
    /// again through all earlier writes. For each memory only its latest copy is taken.
    fn tie_reads(&mut self, terms: &Terms, indices: [Node; 2], lit: Lit, encoding: &Encoding, core: &mut Core) {
        let [Some(first), Some(second)] = indices.map(|index| self.reads_at.get(&index)) else { return };
        let mut latest = BTreeMap::new();
        for (&array, &result) in first {
            if let (Some(&other), Kind::Var { id, .. }) = (second.get(&array), terms.kind(array)) {
                latest.insert(id, [result, other]);
            }
        }
        for results in latest.into_values() {
            if let [Some(&a), Some(&b)] = results.map(|result| self.nodes.get(&result)) {
                self.add_edge(Edge { ends: [a, b], lit, premises: Premises::NONE, kind: Link::Reads });
            }
            for bit in 0..terms.width(results[0]).min(encoding.escalation.narrow) {
                if let [Some(a), Some(b)] = results.map(|result| encoding.existing(result, bit)) {
                    core.add(&[!lit, a, !b], Premises::NONE, false);
                    core.add(&[!lit, !a, b], Premises::NONE, false);
                }
            }
        }
    }

    fn node(&mut self, terms: &Terms, term: Term) -> Node {
        *self.nodes.entry(term).or_insert_with(|| {
            self.atoms_at.push(SmallVec::new());
            self.classes.add(term, terms.as_const(term).is_some())
        })
    }

    fn expand(&mut self, terms: &Terms, node: Node, encoding: &mut Encoding, core: &mut Core) -> Result<(), Halt> {
        let term = self.classes.term(node);
        let narrow = encoding.escalation.narrow;
        if terms.width(term) <= narrow {
            return Ok(());
        }
        if let Some([select, then, otherwise]) = terms.as_op(term, Op::Ite) {
            let (_, lit) = encoding.literal(terms, core, select)?;
            for (branch, value) in [(then, true), (otherwise, false)] {
                let ends = [node, self.node(terms, branch)];
                self.add_edge(Edge {
                    ends,
                    lit: lit.negate_if(!value),
                    premises: Premises::NONE,
                    kind: Link::Branch(select, value),
                });
            }
        } else if let Some(&(value, premises)) = encoding.definitions.get(&term) {
            let ends = [node, self.node(terms, value)];
            self.add_edge(Edge { ends, lit: Lit::TRUE, premises, kind: Link::Definition });
        } else if let Some(op) = terms.op(term).filter(|&op| is_opaque(op)) {
            let operands = terms.args(term).iter().map(|&operand| self.node(terms, operand)).collect();
            self.applications.push(Application { function: Function::Operator(op), operands, result: term });
        }
        Ok(())
    }

    fn add_problem_atom(&mut self, [a, b]: [Node; 2], lit: Lit, core: &mut Core) {
        let Some(&known) = self.atoms.get(&[a.min(b), a.max(b)]) else {
            return self.add_atom([a, b], lit, Link::ProblemAtom);
        };
        let same = self.edges[known].lit;
        core.add(&[lit, !same], Premises::NONE, false);
        core.add(&[!lit, same], Premises::NONE, false);
    }

    pub(super) fn add_atom(&mut self, [a, b]: [Node; 2], lit: Lit, kind: Link) {
        let id = self.add_edge(Edge { ends: [a, b], lit, premises: Premises::NONE, kind });
        self.atoms.insert([a.min(b), a.max(b)], id);
        self.atoms_at[a].push(id);
        self.atoms_at[b].push(id);
    }

    fn add_edge(&mut self, edge: Edge) -> EdgeId {
        if self.switched.len() <= edge.lit.var() {
            self.switched.resize(edge.lit.var() + 1, SmallVec::new());
        }
        self.switched[edge.lit.var()].push(self.edges.len());
        self.edges.push(edge);
        self.edges.len() - 1
    }
}

/// The explainers see through sums, slices and concatenations, and learn more from them than congruence can.
fn is_opaque(op: Op) -> bool {
    !matches!(op, Op::Add | Op::Sub | Op::Not | Op::Slice(..) | Op::Concat | Op::Sext(_))
}
