//! What one step into a cube depends on, on the path that was found.
//!
//! The walk follows only what justifies each value. On its way it restates each word without its multiplexers, over the
//! registers and inputs of the frame before the step.

use crate::strategies::unrolling::Oracle;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Term, Terms};

/// An atom of more nodes than this is not worth a place in a cube.
pub(super) const MAX_ATOM_SIZE: u32 = 40;
/// The work of visiting one term.
const TERM_WORK: u64 = 30;

/// A term in frame 0 or 1.
type Place = (Term, usize);

#[derive(Default)]
pub(super) struct Footprint {
    pub registers: BTreeSet<Term>,
    /// Atoms over registers that the design has, or that are the cube's own about other registers.
    pub atoms: BTreeSet<Term>,
    /// What the cube's other atoms say of the frame before. Along a counter there is no end to them.
    pub preimages: BTreeSet<Term>,
}

#[derive(Clone, Copy)]
struct Image {
    term: Term,
    reads_input: bool,
}

pub(super) struct Walk<'a> {
    pub system: &'a System,
    pub store: &'a mut Terms,
    pub oracle: &'a mut Oracle,
}

/// Whether a term is a bit that tells something of a word or a memory.
pub(super) fn is_atom(terms: &Terms, term: Term) -> bool {
    let is_bit = |term| !terms.is_array(term) && terms.width(term) == 1;
    is_bit(term) && !terms.args(term).iter().all(|&operand| is_bit(operand))
}

/// The next value of a term that is a register.
pub(super) fn next_of(system: &System, term: Term) -> Option<Term> {
    system.states[system.state_of(term)?].next
}

impl Walk<'_> {
    pub fn run(mut self, cube: &[Term]) -> Result<Footprint, Halt> {
        let constraints = self.system.constraints.iter().flat_map(|&constraint| [(constraint, 0), (constraint, 1)]);
        let mut todo: Vec<Place> = constraints.chain(cube.iter().map(|&literal| (literal, 1))).collect();
        let (mut images, mut footprint) = (FxHashMap::<Place, Image>::default(), Footprint::default());
        // By place: what it needs, from its first visit on.
        let mut reasons = FxHashMap::<Place, Vec<Place>>::default();
        while let Some(place) = todo.pop() {
            if images.contains_key(&place) {
                continue;
            } else if let Some(needs) = reasons.remove(&place) {
                let operands: Vec<Image> = needs.iter().map(|need| images[need]).collect();
                images.insert(place, self.restate(place, &operands, &mut footprint)?);
                continue;
            }
            self.oracle.paths.solver.interrupt().spend(TERM_WORK)?;
            let needs = self.needs(place, &images)?;
            todo.push(place);
            todo.extend(&needs);
            reasons.insert(place, needs);
        }
        Ok(footprint)
    }

    fn is_true(&mut self, term: Term, frame: usize) -> Result<bool, Halt> {
        Ok(self.oracle.value(self.store, term, frame)?.is_true())
    }

    fn needs(&mut self, (term, frame): Place, visited: &FxHashMap<Place, Image>) -> Result<Vec<Place>, Halt> {
        let [a, b, c] = self.store.operands(term);
        let operands = match self.store.op(term) {
            None => return Ok(Vec::from_iter(next_of(self.system, term).filter(|_| frame == 1).map(|next| (next, 0)))),
            Some(Op::Ite) => vec![a, if self.is_true(a, frame)? { b } else { c }],
            Some(op @ (Op::And | Op::Or)) if self.store.width(term) == 1 => {
                let decides = [self.is_true(a, frame)?, self.is_true(b, frame)?].map(|value| value == (op == Op::Or));
                match decides {
                    [false, false] => vec![a, b],
                    [true, true] if visited.contains_key(&(b, frame)) => vec![b],
                    [true, _] => vec![a],
                    [false, true] => vec![b],
                }
            }
            Some(_) => self.store.args(term).to_vec(),
        };
        Ok(operands.into_iter().map(|operand| (operand, frame)).collect())
    }

    /// A bit becomes its value, and leaves its atom in the footprint.
    fn restate(&mut self, (term, frame): Place, needs: &[Image], footprint: &mut Footprint) -> Result<Image, Halt> {
        let is_bit = !self.store.is_array(term) && self.store.width(term) == 1;
        let image = match (self.store.op(term), needs.last()) {
            (None | Some(Op::Ite), Some(&same)) => same,
            (Some(op), _) if !is_bit || is_atom(self.store, term) => {
                let operands: Vec<Term> = needs.iter().map(|need| need.term).collect();
                Image { term: self.store.make(op, &operands), reads_input: needs.iter().any(|need| need.reads_input) }
            }
            _ => {
                let is_register = next_of(self.system, term).is_some();
                footprint.registers.extend(is_register.then_some(term));
                Image { term, reads_input: self.store.is_var(term) && !is_register }
            }
        };
        if !is_bit {
            return Ok(image);
        }
        let atom = self.store.strip_not(image.term).0;
        let is_usable = !image.reads_input && self.store.op(atom).is_some() && self.store.size(atom) <= MAX_ATOM_SIZE;
        if is_atom(self.store, term) && is_usable {
            let is_plain = frame == 0 || is_renaming(self.store, atom, term);
            if is_plain { &mut footprint.atoms } else { &mut footprint.preimages }.insert(atom);
        }
        let value = self.is_true(term, frame)?;
        Ok(Image { term: self.store.boolean(value), reads_input: false })
    }
}

/// Whether an atom is no larger than another, and has no constant that the other lacks.
fn is_renaming(terms: &Terms, atom: Term, original: Term) -> bool {
    let is_old = |term| terms.as_const(term).is_none() || terms.mentions(original, term);
    terms.size(original) <= MAX_ATOM_SIZE
        && terms.size(atom) <= terms.size(original)
        && terms.cone(&[atom], |_| false).into_iter().all(is_old)
}
