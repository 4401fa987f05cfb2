//! Solves the constraints for a run whose random inputs break them.

use super::runs::{RUNS, Runs, Signals};
use crate::circuit::{Cnf, Edge};
use crate::interrupt::{Halt, Interrupt};
use crate::lit::Lit;
use crate::netlist::Netlist;
use crate::sat::{Core, Learnt, Premises};
use crate::tuning::Tuning;

/// A run that needs more conflicts than this stays where it is.
const MAX_CONFLICTS: u64 = 100;

/// A leaf that the constraints read.
#[derive(Clone, Copy)]
struct Leaf {
    node: usize,
    lit: Lit,
}

pub(super) struct Steering {
    core: Core,
    inputs: Vec<Leaf>,
    /// Each with whether its initial value is free.
    latches: Vec<(Leaf, bool)>,
    /// By input: its value in the latest solutions, one in the place of each run. What suits one state often suits
    /// another, and trying it costs no query.
    solutions: Vec<Runs>,
    count: usize,
}

impl Steering {
    pub fn new(netlist: &Netlist, rules: &[Edge], tuning: &Tuning, budget: &Interrupt) -> Result<Steering, Halt> {
        let mut core = Core::new(tuning);
        let mut cnf = Cnf::new(budget.clone());
        for &rule in rules {
            let lit = cnf.lit(&netlist.blaster.graph, rule, &mut core)?;
            core.add(&[lit], Premises::NONE, false);
        }
        let leaf = |edge: Edge| Some(Leaf { node: edge.node(), lit: cnf.existing(edge)? });
        let inputs: Vec<Leaf> = netlist.inputs().filter_map(|(_, edge)| leaf(edge)).collect();
        let latches = netlist.latches.iter().filter_map(|latch| Some((leaf(latch.now)?, latch.init.is_none())));
        Ok(Steering { core, solutions: vec![Runs::NONE; inputs.len()], inputs, latches: latches.collect(), count: 0 })
    }

    /// The work of all queries so far.
    pub fn work(&self) -> u64 {
        self.core.work()
    }

    /// Gives these runs the inputs of earlier solutions.
    pub fn suggest(&self, runs: Runs, signals: &mut Signals, rng: &mut fastrand::Rng) {
        let amount = rng.usize(..RUNS);
        for (input, solutions) in self.inputs.iter().zip(&self.solutions).filter(|_| self.count > 0) {
            signals.0[input.node] = runs.select(solutions.rotated(amount), signals.0[input.node]);
        }
    }

    /// Changes as few of a run's inputs as comes easily, so that it keeps the constraints. A run that `is_at_start` may
    /// have its free initial values changed too.
    pub fn steer(&mut self, run: usize, is_at_start: bool, signals: &mut Signals, rng: &mut fastrand::Rng) {
        let mut open = self.inputs.clone();
        let mut state = Vec::new();
        for &(latch, is_free) in &self.latches {
            if is_free && is_at_start { &mut open } else { &mut state }.push(latch);
        }
        rng.shuffle(&mut open);
        let as_it_is = |leaf: &Leaf| leaf.lit.negate_if(!signals.0[leaf.node].get(run));
        let wishes: Vec<Lit> = state.iter().chain(&open).map(as_it_is).collect();
        if !self.solve(&wishes, state.len()) {
            return;
        }
        open.iter().for_each(|leaf| signals.0[leaf.node].set(run, self.core.trail.is_true(leaf.lit)));
        // Until there are enough, a solution takes every place that is left.
        let places = if self.count < RUNS { self.count..RUNS } else { self.count % RUNS..self.count % RUNS + 1 };
        for (input, solutions) in self.inputs.iter().zip(&mut self.solutions) {
            places.clone().for_each(|place| solutions.set(place, self.core.trail.is_true(input.lit)));
        }
        self.count += 1;
    }

    /// Decides the wishes in their order. The first `required` must come true.
    fn solve(&mut self, wishes: &[Lit], required: usize) -> bool {
        let core = &mut self.core;
        let last_conflict = core.conflicts + MAX_CONFLICTS;
        let mut conflict = Vec::new();
        let mut learnt = Learnt::default();
        let mut next = 0;
        core.housekeep(0);
        core.backtrack(0);
        while !core.refuted && core.conflicts < last_conflict {
            if let Some(clause) = core.propagate() {
                let premises = core.conflict_clause(clause, &mut conflict);
                core.refuted = core.trail.level() == 0;
                if !core.refuted {
                    core.analyze(&conflict, premises, &mut learnt);
                    core.backtrack(learnt.level);
                    core.learn(&learnt);
                    next = 0;
                }
                continue;
            }
            let Some(&wish) = wishes.get(next) else { return true };
            match core.trail.value(wish) {
                None => core.trail.decide(wish),
                Some(false) if next < required => return false,
                Some(_) => {}
            }
            next += 1;
        }
        false
    }
}
