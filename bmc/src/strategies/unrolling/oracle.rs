//! An unrolling that can be asked about terms that the design does not have.

use super::{Paths, Style};
use crate::design::Design;
use crate::strategies::Context;
use crate::trace::Frame;
use crate::unroll::Start;
use rustc_hash::FxHashMap;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Term, Terms, Value};

/// Each `store` that it is given is the same extension of the design's.
pub(crate) struct Oracle {
    pub paths: Paths,
    copies: FxHashMap<(Term, usize), Term>,
}

impl Oracle {
    pub fn new(context: &Context, design: &Design, start: Start, frames: usize) -> Result<Oracle, Halt> {
        let mut paths = context.paths(design, Style::Functional, start);
        // Words get their values oldest first, and an input is easier to fit to the registers than they are to it.
        for state in design.system.states.iter().filter(|_| start == Start::Anywhere) {
            paths.at(state.term, 0)?;
        }
        (0..frames).try_for_each(|_| paths.extend())?;
        Ok(Oracle::on(paths))
    }

    pub fn on(paths: Paths) -> Oracle {
        Oracle { paths, copies: FxHashMap::default() }
    }

    /// Starts each of some registers as a constant or as a register that is none of them, and the others anywhere.
    pub fn start_with(&mut self, store: &Terms, images: &[(Term, Term)]) -> Result<(), Halt> {
        for &(register, image) in images {
            let copy = self.at(store, image, 0)?;
            self.paths.unroller.fix(register, 0, copy);
        }
        let system = self.paths.design.system.clone();
        system.states.iter().try_for_each(|state| self.paths.at(state.term, 0).map(drop))
    }

    /// The solver's copy of a term in a frame.
    pub fn at(&mut self, store: &Terms, root: Term, frame: usize) -> Result<Term, Halt> {
        let design_terms = self.paths.design.system.terms.len();
        if root.index() < design_terms {
            return self.paths.at(root, frame);
        } else if let Some(&copy) = self.copies.get(&(root, frame)) {
            return Ok(copy);
        }
        for term in store.cone(&[root], |term| term.index() < design_terms || self.copies.contains_key(&(term, frame)))
        {
            for &operand in store.args(term).iter().filter(|operand| operand.index() < design_terms) {
                self.copies.insert((operand, frame), self.paths.at(operand, frame)?);
            }
            let copy = self.paths.solver.terms().copy_node(store, term, |operand| self.copies[&(operand, frame)]);
            self.copies.insert((term, frame), copy);
        }
        Ok(self.copies[&(root, frame)])
    }

    pub fn all_at(&mut self, store: &Terms, terms: &[Term], frame: usize) -> Result<Vec<Term>, Halt> {
        terms.iter().map(|&term| self.at(store, term, frame)).collect()
    }

    /// The solver's term that says that a frame's state lies outside a cube.
    pub fn outside(&mut self, store: &Terms, cube: &[Term], frame: usize) -> Result<Term, Halt> {
        let copies = self.all_at(store, cube, frame)?;
        let terms = self.paths.solver.terms();
        let inside = terms.all(copies);
        Ok(terms.not(inside))
    }

    /// `None` if some path that keeps the solver's terms `given` is inside the cube in its last frame. Otherwise those of
    /// the cube's literals that are enough to rule that out.
    pub fn refute(&mut self, store: &Terms, given: &[Term], cube: &[Term]) -> Result<Option<Vec<Term>>, Halt> {
        let copies = self.all_at(store, cube, self.paths.frames - 1)?;
        if let Some(position) = copies.iter().position(|&copy| self.paths.solver.terms().is_zero(copy)) {
            return Ok(Some(vec![cube[position]]));
        }
        let assumptions = [given, &copies].concat();
        self.paths.solver.forgive();
        if self.paths.exists(&assumptions, &[])? {
            return Ok(None);
        }
        let needed = self.paths.solver.needed_assumptions(&assumptions);
        Ok(Some(cube.iter().zip(copies).filter(|(_, copy)| needed.contains(copy)).map(|(&term, _)| term).collect()))
    }

    /// A term's value on the path that was found.
    pub fn value(&mut self, store: &Terms, term: Term, frame: usize) -> Result<Value, Halt> {
        let copy = self.at(store, term, frame)?;
        Ok(self.paths.solver.value(copy)?)
    }

    pub fn state(&mut self, registers: impl Iterator<Item = Term>, frame: usize) -> Result<Frame, Halt> {
        registers.map(|register| Ok((register, self.paths.value(register, frame)?))).collect()
    }
}
