//! Short learnt clauses, restated over a design's bits, so that another solver of the same paths can take them.

use super::{Paths, Start, Style};
use crate::design::Design;
use crate::options;
use smallvec::SmallVec;
use std::sync::Arc;
use wordbmc_engine::{Halt, Interrupt, Lit, Term};

/// A value of one bit of a design's term, in one frame.
#[derive(Clone, Copy)]
struct Signal {
    term: Term,
    bit: u32,
    frame: u32,
    value: bool,
}

pub(crate) struct Clauses {
    design: Design,
    /// They hold on the paths from the initial state that keep the constraints for at least so many frames.
    frames: usize,
    clauses: Vec<SmallVec<[Signal; 2]>>,
}

impl Paths {
    /// The work of [`Paths::learnt_clauses`].
    pub fn naming_work(&self) -> u64 {
        (self.frames * self.design.system.terms.len() + self.solver.size()) as u64
    }

    /// The short clauses that were learnt since the last call, but for those on gates inside an operator.
    pub fn learnt_clauses(&mut self) -> Option<Clauses> {
        let learnt = self.solver.take_short_clauses();
        let mut signals: Vec<Option<Signal>> = vec![None; learnt.iter().flatten().map(|lit| lit.var()).max()? + 1];
        let terms = &self.design.system.terms;
        for frame in 0..self.frames {
            for (term, copy) in terms.since(0).filter_map(|term| Some((term, self.unroller.existing(term, frame)?))) {
                for (bit, lit) in (0..terms.width(term)).filter_map(|bit| Some((bit, self.solver.lit(copy, bit)?))) {
                    let signal = Signal { term, bit, frame: frame as u32, value: !lit.is_negative() };
                    signals.get_mut(lit.var()).map(|slot| slot.get_or_insert(signal));
                }
            }
        }
        let named = |lit: &Lit| signals[lit.var()].map(|s| Signal { value: s.value != lit.is_negative(), ..s });
        let clauses = learnt.iter().filter_map(|clause| clause.iter().map(named).collect()).collect();
        Some(Clauses { design: self.design.clone(), frames: self.frames, clauses })
    }

    /// Takes those of another solver's clauses whose bits have variables here.
    pub fn adopt(&mut self, given: &Clauses) {
        if !Arc::ptr_eq(&given.design.system, &self.design.system) || given.frames > self.frames {
            return;
        }
        for clause in &given.clauses {
            let lit = |signal: &Signal| {
                let copy = self.unroller.existing(signal.term, signal.frame as usize)?;
                Some(self.solver.lit(copy, signal.bit)?.negate_if(!signal.value))
            };
            if let Some(lits) = clause.iter().map(lit).collect::<Option<Vec<Lit>>>() {
                self.solver.add_implied_clause(&lits);
            }
        }
    }
}

impl Clauses {
    /// For `--self-check`: asks a new solver whether they hold.
    pub fn verify(&self, budget: &Interrupt) -> Result<(), Halt> {
        let options = options::for_verifying();
        let mut paths = Paths::new(self.design.clone(), Style::Functional, Start::Initial, &options, budget);
        (0..self.frames).try_for_each(|_| paths.extend())?;
        for clause in &self.clauses {
            let mut opposites = Vec::new();
            for &Signal { term, bit, frame, value } in clause {
                let copy = paths.at(term, frame as usize)?;
                let one = paths.solver.terms().slice(copy, bit, bit);
                opposites.push(paths.solver.terms().signed(one, !value));
            }
            if paths.exists(&opposites, &[])? {
                return Err(Halt::Fault("self-check: a clause for the other engine does not hold".into()));
            }
        }
        Ok(())
    }
}
