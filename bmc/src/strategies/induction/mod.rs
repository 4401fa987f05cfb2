//! The step of k-induction on one engine.
//!
//! The properties are each other's hypotheses. Those that a path breaks are dropped until the rest hold together,
//! which gives the largest such set whatever the order. A shortest failing path repeats no state, so a path that does
//! is ruled out when one is found.

use super::job::Job;
use super::ledger::{Finding, Step};
use crate::paths::{Halt, Paths};
use crate::unroll::{Start, step_of};
use wordbmc_engine::{Engine, Interrupt, Sort, Term};
use wordbmc_frontends::System;

pub(super) struct Induction<'a> {
    pub paths: Paths<'a>,
    /// By slot: the bit that makes the property a hypothesis in every frame but the last.
    switches: Vec<Term>,
    registers: Vec<Term>,
    /// The first frame that must differ from the later ones.
    first_distinct: usize,
}

/// Whether the initial state restricts what is free in later frames. A loop back to frame 0 cannot be cut out then.
fn is_start_special(system: &System) -> bool {
    let inits: Vec<Term> = system.states.iter().filter_map(|state| state.init).collect();
    let is_register = |term| system.state_of(term).is_some_and(|at| system.states[at].next.is_some());
    system.states.iter().any(|state| state.init.is_some() && state.next.is_none())
        || system.terms.cone(&inits, |_| false).into_iter().any(|term| system.terms.is_var(term) && !is_register(term))
}

impl<'a> Induction<'a> {
    pub fn new(job: &'a Job, engine: Engine, stop: &Interrupt) -> Induction<'a> {
        let mut paths = job.paths(job.reduced(), engine, job.style(engine), Start::Anywhere, stop);
        let system = &paths.design.system;
        let switches = system.properties.iter().map(|_| paths.solver.terms().fresh(&Sort::Bits(1))).collect();
        let changing = system.states.iter().filter(|state| state.next.is_some_and(|next| next != state.term));
        let registers = changing.map(|state| state.term).collect();
        Induction { paths, switches, registers, first_distinct: is_start_special(system).into() }
    }

    pub fn answer(&mut self, &Step { depth, ref candidates, ref proved }: &Step) -> Result<Finding, Halt> {
        self.catch_up(depth)?;
        let mut slots = candidates.clone();
        while !slots.is_empty() {
            let mut assumptions: Vec<Term> = slots.iter().chain(proved).map(|&slot| self.switches[slot]).collect();
            let impossible = self.paths.any_bad(proved, depth);
            assumptions.extend([self.paths.solver.terms().not(impossible), self.paths.any_bad(&slots, depth)]);
            if !self.paths.exists(&assumptions, &[])? {
                break;
            }
            if !self.forbid_repeats()? {
                let bad = |&slot: &usize| self.paths.design.system.properties[slot].bad;
                let bads: Vec<Term> = slots.iter().map(bad).collect();
                let values = bads.into_iter().map(|bad| self.paths.value(bad, depth)).collect::<Result<Vec<_>, _>>()?;
                slots = slots.into_iter().zip(values).filter(|(_, bad)| !bad.is_true()).map(|(slot, _)| slot).collect();
            }
        }
        Ok(Finding::Inductive { depth, slots })
    }

    fn catch_up(&mut self, depth: usize) -> Result<(), Halt> {
        while self.paths.frames <= depth {
            self.paths.extend()?;
            let newest = self.paths.frames - 1;
            for (slot, &switch) in self.switches.iter().enumerate().filter(|_| newest > 0) {
                let (bad, terms) = (self.paths.bad(slot, newest - 1), self.paths.solver.terms());
                let both = terms.and(switch, bad);
                let hypothesis = terms.not(both);
                self.paths.solver.assert_recurring(hypothesis, step_of(newest), None);
            }
        }
        Ok(())
    }

    /// Makes frames differ that have the same state on the path that was found, and says whether there are any.
    fn forbid_repeats(&mut self) -> Result<bool, Halt> {
        let (mut states, mut repeats) = (Vec::new(), Vec::new());
        for frame in self.first_distinct..self.paths.frames {
            let state =
                self.registers.iter().map(|&term| self.paths.value(term, frame)).collect::<Result<Vec<_>, _>>()?;
            repeats.extend(states.iter().rposition(|old| *old == state).map(|at| (self.first_distinct + at, frame)));
            states.push(state);
        }
        for &(earlier, later) in &repeats {
            let mut differences = Vec::new();
            for &register in &self.registers {
                let (a, b) = (self.paths.at(register, earlier), self.paths.at(register, later));
                let same = self.paths.solver.terms().eq(a, b);
                differences.push(self.paths.solver.terms().not(same));
            }
            let differ = self.paths.solver.terms().any(differences);
            self.paths.solver.assert(differ)?;
        }
        Ok(!repeats.is_empty())
    }
}
