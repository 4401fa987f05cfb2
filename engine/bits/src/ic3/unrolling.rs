//! Paths from the start on CaDiCaL, with a switch for each latch and each constraint.
//!
//! A latch that is switched off is free in every frame. So a refutation names the parts that rule the paths out.

use super::machine::{Machine, Role};
use crate::cadical::{Cadical, INPROCESSING_DELAY};
use crate::circuit::ClauseSink;
use crate::lit::Lit;
use crate::netlist::Values;
use std::collections::BTreeMap;
use wordbmc_runtime::{Halt, Interrupt};

/// The work of handing one clause to the solver.
const CLAUSE_WORK: u64 = 20;

/// A latch by its variable, or a constraint by its position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Latch(usize),
    Constraint(usize),
}

struct Frame {
    /// The copy of the machine's variable 1. The others follow it.
    first: Lit,
    /// The constraints apply only if this holds, since a path need not go on after its failure.
    is_reached: Lit,
}

impl Frame {
    fn copy(&self, lit: Lit) -> Lit {
        if lit.var() == 0 { lit } else { Lit::positive(self.first.var() + lit.var() - 1).negate_if(lit.is_negative()) }
    }
}

pub(super) struct Unrolling {
    pub sat: Cadical,
    /// Those of the parts that are not on for all queries.
    pub switches: BTreeMap<Part, Lit>,
    frames: Vec<Frame>,
    budget: Interrupt,
}

impl Unrolling {
    pub fn new(machine: &Machine, seed: u64, budget: &Interrupt) -> Unrolling {
        let mut sat = Cadical::new(seed, INPROCESSING_DELAY, budget.clone());
        let latches = (0..machine.roles.len()).filter(|&var| matches!(machine.roles[var], Role::Latch { .. }));
        let parts = latches.map(Part::Latch).chain((0..machine.constraints.len()).map(Part::Constraint));
        let switches = parts.map(|part| (part, sat.new_variable())).collect();
        Unrolling { sat, switches, frames: Vec::new(), budget: budget.clone() }
    }

    pub fn switch_on(&mut self, part: Part) {
        self.switches.remove(&part).into_iter().for_each(|switch| self.sat.add_clause(&[switch]));
    }

    /// The assumptions that a path has so many frames, and that one of these literals holds in its last.
    pub fn ending_in(&mut self, machine: &Machine, frames: usize, ends: &[Lit]) -> Result<Vec<Lit>, Halt> {
        while self.frames.len() < frames {
            self.add_frame(machine)?;
        }
        let is_asked = self.sat.new_variable();
        let copies = ends.iter().map(|&end| self.copy(end, frames - 1));
        self.sat.add_clause(&Vec::from_iter(copies.chain([!is_asked])));
        Ok(self.frames[..frames].iter().map(|frame| frame.is_reached).chain([is_asked]).collect())
    }

    pub fn copy(&self, lit: Lit, frame: usize) -> Lit {
        self.frames[frame].copy(lit)
    }

    /// After a solution: the values of the leaves in so many frames.
    pub fn path(&mut self, machine: &Machine, frames: usize) -> Vec<Values> {
        let values = |frame: &Frame| {
            let lits = (0..machine.roles.len()).map(Lit::positive);
            lits.filter_map(|lit| Some((machine.meaning(lit)?.0, self.sat.is_true(frame.copy(lit))))).collect()
        };
        self.frames[..frames].iter().map(values).collect()
    }

    fn add_frame(&mut self, machine: &Machine) -> Result<(), Halt> {
        let is_reached = self.sat.new_variable();
        let frame = Frame { first: Lit::positive(self.sat.variables()), is_reached };
        (1..machine.roles.len()).for_each(|_| _ = self.sat.new_variable());
        let mut copy = Vec::new();
        for clause in &machine.definitions.clauses {
            self.budget.spend(CLAUSE_WORK)?;
            copy.clear();
            copy.extend(clause.iter().map(|&lit| frame.copy(lit)));
            self.sat.add_clause(&copy);
        }
        let is_off = |part| !self.switches.get(&part).copied().unwrap_or(Lit::TRUE);
        for (var, role) in machine.roles.iter().enumerate() {
            let Role::Latch { next, init, .. } = *role else { continue };
            let start = init.map(|init| Lit::TRUE.negate_if(!init));
            let Some(value) = self.frames.last().map(|before| before.copy(next)).or(start) else { continue };
            let latch = frame.copy(Lit::positive(var));
            self.sat.add_clause(&[is_off(Part::Latch(var)), latch, !value]);
            self.sat.add_clause(&[is_off(Part::Latch(var)), !latch, value]);
        }
        for (position, &constraint) in machine.constraints.iter().enumerate() {
            self.sat.add_clause(&[is_off(Part::Constraint(position)), !is_reached, frame.copy(constraint)]);
        }
        self.frames.push(frame);
        Ok(())
    }
}
