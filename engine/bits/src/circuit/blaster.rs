//! Turns terms into gates, building only the bits that are read.
//!
//! A caller may cut an operator out: its bits become inputs of the graph until [`Blaster::open`] builds its circuit.

use super::graph::{Edge, Graph};
use super::operators;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Term, Terms};

/// What an input of the graph stands for: a bit of a variable, or of an operator that was cut out.
#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    pub term: Term,
    pub bit: u32,
    pub edge: Edge,
}

/// Decides whether these bits of an operator are cut out.
pub type Cut<'a> = &'a dyn Fn(&Terms, Term, Range<u32>) -> bool;

type Request = (Term, Range<u32>);
const UNPLACED: usize = usize::MAX;

#[derive(Default)]
pub struct Blaster {
    pub graph: Graph,
    /// By input number.
    pub leaves: Vec<Leaf>,
    /// If present, gains each 1-bit term as it is built.
    pub journal: Option<Vec<(Term, Edge)>>,
    /// Where each term's bits start in `bits`.
    places: Vec<usize>,
    bits: Vec<Edge>,
    interrupt: Interrupt,
}

impl Blaster {
    pub fn new(interrupt: Interrupt) -> Blaster {
        Blaster { interrupt, ..Blaster::default() }
    }

    /// A bit, if it has been built.
    pub fn built(&self, term: Term, bit: u32) -> Option<Edge> {
        let place = *self.places.get(term.index()).filter(|&&place| place != UNPLACED)?;
        Some(self.bits[place + bit as usize]).filter(|&edge| edge != Edge::MISSING)
    }

    pub fn bit(&mut self, terms: &Terms, term: Term, bit: u32, cut: Cut) -> Result<Edge, Halt> {
        self.build(terms, (term, bit..bit + 1), cut)?;
        Ok(self.edge(term, bit))
    }

    pub fn word(&mut self, terms: &Terms, term: Term, cut: Cut) -> Result<Vec<Edge>, Halt> {
        let all = 0..terms.width(term);
        self.build(terms, (term, all.clone()), cut)?;
        Ok(self.edges(term, all))
    }

    /// Builds the real gate for a bit that was cut out, and returns it. Later readers get the real gate.
    pub fn open(&mut self, terms: &Terms, leaf: Leaf, cut: Cut) -> Result<Edge, Halt> {
        let slot = self.places[leaf.term.index()] + leaf.bit as usize;
        if self.bits[slot] == leaf.edge {
            self.bits[slot] = Edge::MISSING;
        }
        self.bit(terms, leaf.term, leaf.bit, &|terms, term, range| term != leaf.term && cut(terms, term, range))
    }

    /// The gates of a binary operator that stays cut out, at least up to one bit.
    pub fn circuit_beside(&mut self, terms: &Terms, leaf: Leaf, cut: Cut) -> Result<Vec<Edge>, Halt> {
        let op = terms.op(leaf.term).expect("only an operator has a circuit");
        let [a, b, _] = terms.operands(leaf.term);
        let read = 0..operand_width(terms, op, leaf.term, leaf.bit + 1);
        self.build(terms, (a, read.clone()), cut)?;
        self.build(terms, (b, read.clone()), cut)?;
        let [x, y] = [a, b].map(|operand| self.edges(operand, read.clone()));
        operators::circuit(&mut self.graph, op, &x, &y, &self.interrupt)
    }

    fn edge(&self, term: Term, bit: u32) -> Edge {
        self.graph.resolve(self.bits[self.places[term.index()] + bit as usize])
    }

    fn edges(&self, term: Term, range: Range<u32>) -> Vec<Edge> {
        range.map(|bit| self.edge(term, bit)).collect()
    }

    /// The shortest range that holds the unbuilt bits of `range`.
    fn missing(&self, term: Term, range: Range<u32>) -> Option<Range<u32>> {
        let place = self.places[term.index()];
        if place == UNPLACED {
            return Some(range).filter(|range| !range.is_empty());
        }
        let bits = self.bits.get(place + range.start as usize..place + range.end as usize)?;
        let first = bits.iter().position(|&edge| edge == Edge::MISSING)?;
        let last = bits.iter().rposition(|&edge| edge == Edge::MISSING)?;
        Some(range.start + first as u32..range.start + last as u32 + 1)
    }

    fn build(&mut self, terms: &Terms, request: Request, cut: Cut) -> Result<(), Halt> {
        self.places.resize(terms.len(), UNPLACED);
        let mut todo = vec![request];
        while let Some((term, range)) = todo.pop() {
            if terms.width(term) == 1 && !range.is_empty() && self.build_gate(terms, term, &mut todo)? {
                continue;
            }
            let Some(range) = self.missing(term, range) else { continue };
            let op = terms.op(term).filter(|_| !cut(terms, term, range.clone()));
            let mut needs = op.map(|op| self.needs(terms, op, term, range.clone())).unwrap_or_default();
            needs.retain(|(arg, range)| self.missing(*arg, range.clone()).is_some());
            if !needs.is_empty() {
                todo.push((term, range));
                todo.extend(needs.into_iter().rev());
                continue;
            }
            self.interrupt.spend(10 + 3 * range.len() as u64)?;
            if self.places[term.index()] == UNPLACED {
                self.places[term.index()] = self.bits.len();
                self.bits.resize(self.bits.len() + terms.width(term) as usize, Edge::MISSING);
            }
            match op {
                Some(op) => self.build_operator(terms, op, term, range)?,
                None => self.build_leaves(terms, term, range),
            }
            if let Some(journal) = self.journal.as_mut().filter(|_| terms.width(term) == 1) {
                journal.push((term, self.bits[self.places[term.index()]]));
            }
        }
        Ok(())
    }

    /// The short way for a gate on single bits, which most terms are and which is never cut out. It builds the gate, or
    /// asks for an operand first. False if the term is no such gate.
    #[inline]
    fn build_gate(&mut self, terms: &Terms, term: Term, todo: &mut Vec<Request>) -> Result<bool, Halt> {
        let Some(op @ (Op::Not | Op::And | Op::Or | Op::Xor | Op::Ite)) = terms.op(term) else { return Ok(false) };
        if self.places[term.index()] != UNPLACED {
            return Ok(true);
        }
        match self.gate(op, terms.operands(term)) {
            Err(operand) => todo.extend([(term, 0..1), (operand, 0..1)]),
            Ok(edge) => {
                self.places[term.index()] = self.bits.len();
                self.bits.push(edge);
                self.journal.iter_mut().for_each(|journal| journal.push((term, edge)));
                self.interrupt.spend(6)?;
            }
        }
        Ok(true)
    }

    /// The gate, or an operand that it needs and that has not been built.
    #[inline]
    fn gate(&mut self, op: Op, [a, b, c]: [Term; 3]) -> Result<Edge, Term> {
        let get = |operand| self.built(operand, 0).map(|edge| self.graph.resolve(edge)).ok_or(operand);
        Ok(match (op, get(a)?) {
            (Op::Not, first) => !first,
            (Op::And, first @ Edge::FALSE) | (Op::Or, first @ Edge::TRUE) => first,
            (Op::And, first) => self.graph.and(first, get(b)?),
            (Op::Or, first) => self.graph.or(first, get(b)?),
            (Op::Xor, first) => self.graph.xor(first, get(b)?),
            (_, Edge::TRUE) => get(b)?,
            (_, Edge::FALSE) => get(c)?,
            (_, select) => self.graph.mux(select, get(b)?, get(c)?),
        })
    }

    /// The operand bits that the given bits of an operator read, as far as that is known yet.
    fn needs(&self, terms: &Terms, op: Op, term: Term, range: Range<u32>) -> SmallVec<[Request; 2]> {
        let [a, b, c] = terms.operands(term);
        let Range { start, end } = range;
        let first = || self.built(a, 0).map(|edge| self.graph.resolve(edge));
        match op {
            Op::Ite => match first() {
                None => smallvec![(a, 0..1)],
                Some(Edge::TRUE) => smallvec![(b, range)],
                Some(Edge::FALSE) => smallvec![(c, range)],
                Some(_) => smallvec![(b, range.clone()), (c, range)],
            },
            Op::Not => smallvec![(a, range)],
            Op::And | Op::Or | Op::Xor => smallvec![(a, range.clone()), (b, range)],
            Op::Slice(_, low) => smallvec![(a, start + low..end + low)],
            Op::Sext(_) => smallvec![(a, start.min(terms.width(a) - 1)..end.min(terms.width(a)))],
            Op::Concat => {
                let at = terms.width(b);
                smallvec![(b, start.min(at)..end.min(at)), (a, start.saturating_sub(at)..end.saturating_sub(at))]
            }
            _ => terms.args(term).iter().map(|&arg| (arg, 0..operand_width(terms, op, term, end))).collect(),
        }
    }

    fn build_leaves(&mut self, terms: &Terms, term: Term, range: Range<u32>) {
        let place = self.places[term.index()];
        for bit in range {
            if self.bits[place + bit as usize] == Edge::MISSING {
                self.bits[place + bit as usize] = match terms.as_const(term) {
                    Some(value) => Edge::constant(value.bit(bit)),
                    None => {
                        let edge = self.graph.input();
                        self.leaves.push(Leaf { term, bit, edge });
                        edge
                    }
                };
            }
        }
    }

    fn build_operator(&mut self, terms: &Terms, op: Op, term: Term, range: Range<u32>) -> Result<(), Halt> {
        let place = self.places[term.index()];
        let [a, b, c] = terms.operands(term);
        if !matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Ite | Op::Slice(..) | Op::Sext(_) | Op::Concat) {
            let width = operand_width(terms, op, term, range.end);
            let x = self.edges(a, 0..width);
            let y = self.edges(if op == Op::Redxor { a } else { b }, 0..width);
            let result = operators::circuit(&mut self.graph, op, &x, &y, &self.interrupt)?;
            for (slot, edge) in self.bits[place..].iter_mut().zip(result).filter(|(slot, _)| **slot == Edge::MISSING) {
                *slot = edge;
            }
            return Ok(());
        }
        for i in range {
            if self.bits[place + i as usize] != Edge::MISSING {
                continue;
            }
            self.bits[place + i as usize] = match op {
                Op::Not => !self.edge(a, i),
                Op::Slice(_, low) => self.edge(a, i + low),
                Op::Sext(_) => self.edge(a, i.min(terms.width(a) - 1)),
                Op::Concat if i < terms.width(b) => self.edge(b, i),
                Op::Concat => self.edge(a, i - terms.width(b)),
                Op::Ite => match self.edge(a, 0) {
                    Edge::TRUE => self.edge(b, i),
                    Edge::FALSE => self.edge(c, i),
                    select => self.graph.mux(select, self.edge(b, i), self.edge(c, i)),
                },
                Op::Xor => self.graph.xor(self.edge(a, i), self.edge(b, i)),
                _ if self.edge(a, i) == Edge::constant(op == Op::Or) => self.edge(a, i),
                Op::And => self.graph.and(self.edge(a, i), self.edge(b, i)),
                _ => self.graph.or(self.edge(a, i), self.edge(b, i)),
            };
        }
        Ok(())
    }
}

/// How many low bits of its operands an arithmetic operator needs for its bits below `end`. Rounding up keeps
/// a word that is read bit by bit from being rebuilt for each.
fn operand_width(terms: &Terms, op: Op, term: Term, end: u32) -> u32 {
    let width = terms.width(terms.args(term)[0]);
    if matches!(op, Op::Add | Op::Sub | Op::Mul) { end.next_power_of_two().min(width) } else { width }
}
