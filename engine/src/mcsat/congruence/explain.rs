//! Puts what follows from the classes on the trail, each literal with a lemma as its reason.

use super::classes::Node;
use super::graph::Function;
use super::{Congruence, Edge, Link};
use crate::mcsat::encoding::Encoding;
use crate::sat::{Core, Premises};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use wordbmc_bits::Lit;
use wordbmc_terms::{Op, Term, Terms};

pub(in crate::mcsat) enum Outcome {
    Nothing,
    /// The trail has grown.
    Implied,
    Conflict(FalseClause),
}

type FalseClause = (Vec<Lit>, Premises);

pub(super) struct Deduction<'a> {
    pub graph: &'a mut Congruence,
    pub terms: &'a mut Terms,
    pub core: &'a mut Core,
}

impl Congruence {
    /// On a complete Boolean assignment: makes two applications equal whose operands are.
    pub fn close(&mut self, terms: &mut Terms, encoding: &Encoding, core: &mut Core) -> Outcome {
        let mut firsts = FxHashMap::default();
        let mut deduction = Deduction { graph: self, terms, core };
        for at in 0..deduction.graph.applications.len() {
            deduction.graph.effort += 5;
            let roots: SmallVec<[Node; 2]> =
                deduction.operands(at).iter().map(|&node| deduction.graph.classes.root(node)).collect();
            let first = *firsts.entry((deduction.graph.applications[at].function, roots)).or_insert(at);
            match deduction.make_alike([first, at], encoding) {
                Ok(false) => {}
                Ok(true) => return Outcome::Implied,
                Err(clause) => return Outcome::Conflict(clause),
            }
        }
        Outcome::Nothing
    }
}

impl Deduction<'_> {
    pub fn equate(&mut self, a: Node, b: Node) -> Outcome {
        self.prove(a, b).map_or_else(Outcome::Conflict, |_| Outcome::Implied)
    }

    /// An application's operands. Those of a commutative operator are in the order of their classes.
    fn operands(&self, at: usize) -> SmallVec<[Node; 2]> {
        let application = &self.graph.applications[at];
        let mut operands = application.operands.clone();
        if matches!(application.function, Function::Operator(Op::And | Op::Or | Op::Xor | Op::Mul)) {
            operands.sort_by_key(|&node| self.graph.classes.root(node));
        }
        operands
    }

    /// Says whether the two results were not alike yet.
    fn make_alike(&mut self, pair: [usize; 2], encoding: &Encoding) -> Result<bool, FalseClause> {
        let results = pair.map(|at| self.graph.applications[at].result);
        let width = self.terms.width(results[0]);
        if width > encoding.escalation.narrow {
            let [Some(&a), Some(&b)] = results.map(|result| self.graph.nodes.get(&result)) else { return Ok(false) };
            if self.graph.classes.root(a) == self.graph.classes.root(b) {
                return Ok(false);
            }
            let reasons = self.prove_operands(pair)?;
            // That reads are congruent is the meaning of an array, and no fact about the words that stand for them.
            let is_about_words = matches!(self.graph.applications[pair[0]].function, Function::Operator(_));
            return self.conclude([a, b], &reasons, is_about_words).map(|_| true);
        }
        for bit in 0..width {
            let [Some(a), Some(b)] = results.map(|result| encoding.existing(result, bit)) else { continue };
            if self.core.trail.value(a).zip(self.core.trail.value(b)).is_some_and(|(a, b)| a != b) {
                let reasons = self.prove_operands(pair)?.into_iter().map(|edge| !edge.lit);
                let falsified = [a, b].map(|lit| lit.negate_if(self.core.trail.is_true(lit)));
                return Err((reasons.chain(falsified).collect(), Premises::NONE));
            }
        }
        Ok(false)
    }

    fn prove_operands(&mut self, [first, second]: [usize; 2]) -> Result<Vec<Edge>, FalseClause> {
        let pairs = self.operands(first).into_iter().zip(self.operands(second));
        pairs.filter(|(a, b)| a != b).map(|(a, b)| self.prove(a, b)).collect()
    }

    /// Makes the atom of two nodes of one class true.
    fn prove(&mut self, from: Node, to: Node) -> Result<Edge, FalseClause> {
        let (nodes, edges) = self.graph.classes.path(from, to);
        self.graph.effort += 10 * nodes.len() as u64;
        // Each pair follows from the edge at its younger end, and the pair further in.
        let mut low = 0;
        let mut high = nodes.len() - 1;
        let mut steps = Vec::new();
        let mut inner = loop {
            let pair = [nodes[low], nodes[high]];
            if let Some(atom) = self.atom(pair).filter(|atom| self.core.trail.is_true(atom.lit)) {
                break atom;
            } else if high == low + 1 {
                let edge = self.graph.edges[edges[low]];
                break if steps.is_empty() { self.conclude(pair, &[edge], true)? } else { edge };
            } else if self.age(pair[0]) > self.age(pair[1]) {
                steps.push((pair, edges[low]));
                low += 1;
            } else {
                high -= 1;
                steps.push((pair, edges[high]));
            }
        };
        for (pair, edge) in steps.into_iter().rev() {
            inner = self.conclude(pair, &[self.graph.edges[edge], inner], true)?;
        }
        Ok(inner)
    }

    fn age(&self, node: Node) -> (bool, u32, Term) {
        let term = self.graph.classes.term(node);
        (self.terms.as_const(term).is_none(), self.terms.step(term), term)
    }

    fn atom(&self, [a, b]: [Node; 2]) -> Option<Edge> {
        self.graph.atoms.get(&[a.min(b), a.max(b)]).map(|&at| self.graph.edges[at])
    }

    /// Learns that two nodes are equal given some edges, whose literals are true.
    fn conclude(&mut self, ends: [Node; 2], reasons: &[Edge], can_be_checked: bool) -> Result<Edge, FalseClause> {
        let are_constants = ends.iter().all(|&node| self.terms.as_const(self.graph.classes.term(node)).is_some());
        if !are_constants && self.atom(ends).is_none() {
            self.graph.add_atom(ends, self.core.add_variable(false), Link::LemmaAtom);
            self.graph.lemma_atoms += 1;
        }
        let atom =
            self.atom(ends).unwrap_or(Edge { ends, lit: !Lit::TRUE, premises: Premises::NONE, kind: Link::LemmaAtom });
        if can_be_checked && self.graph.claims.is_some() {
            let mut claim: Vec<Term> = reasons.iter().map(|edge| self.condition(edge)).collect();
            let equal = self.condition(&atom);
            claim.push(self.terms.not(equal));
            self.graph.claims.iter_mut().for_each(|claims| claims.push(claim.clone()));
        }
        let premises = reasons.iter().fold(Premises::NONE, |so_far, edge| so_far.join(edge.premises));
        let mut clause: SmallVec<[Lit; 4]> = SmallVec::from_slice(&[atom.lit]);
        for edge in reasons {
            if !clause.contains(&!edge.lit) {
                clause.push(!edge.lit);
            }
        }
        match self.core.trail.value(atom.lit) {
            Some(false) => return Err((clause.to_vec(), premises)),
            Some(true) => {}
            None => {
                self.core.imply(&mut clause, premises);
                self.graph.lemmas.push((clause, premises));
            }
        }
        Ok(atom)
    }

    /// What an edge's literal says.
    fn condition(&mut self, edge: &Edge) -> Term {
        let [a, b] = edge.ends.map(|node| self.graph.classes.term(node));
        match edge.kind {
            Link::Branch(select, value) => self.terms.signed(select, value),
            _ => self.terms.eq(a, b),
        }
    }
}
