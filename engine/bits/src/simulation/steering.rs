//! Solves the constraints for a run whose random inputs break them.

use super::runs::{RUNS, Runs, Signals};
use crate::circuit::{Cnf, Edge};
use crate::lit::Lit;
use crate::netlist::Netlist;
use crate::sat::{Definitions, Solver};
use crate::tuning::Tuning;
use wordbmc_runtime::{Halt, Interrupt};

/// A run that needs more conflicts than this stays where it is.
const MAX_CONFLICTS: u64 = 100;

/// A leaf that the constraints read.
#[derive(Clone, Copy)]
struct Leaf {
    node: usize,
    lit: Lit,
}

pub(super) struct Steering {
    solver: Solver,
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
        let mut definitions = Definitions::default();
        let mut cnf = Cnf::new(budget.clone());
        let facts = rules.iter().map(|&rule| cnf.lit(&netlist.blaster.graph, rule, &mut definitions));
        let facts: Vec<Lit> = facts.collect::<Result<_, _>>()?;
        let solver = Solver::new(&definitions, |_| false, &facts, tuning, budget);
        let leaf = |edge: Edge| Some(Leaf { node: edge.node(), lit: cnf.existing(edge)? });
        let inputs: Vec<Leaf> = netlist.inputs().filter_map(|(_, edge)| leaf(edge)).collect();
        let latches = netlist.latches.iter().filter_map(|latch| Some((leaf(latch.now)?, latch.init.is_none())));
        Ok(Steering { solver, solutions: vec![Runs::NONE; inputs.len()], inputs, latches: latches.collect(), count: 0 })
    }

    /// The work of all queries so far.
    pub fn total_work(&self) -> u64 {
        self.solver.total_work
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
    pub fn steer(
        &mut self,
        run: usize,
        is_at_start: bool,
        signals: &mut Signals,
        rng: &mut fastrand::Rng,
    ) -> Result<(), Halt> {
        let mut open = self.inputs.clone();
        let mut state = Vec::new();
        for &(latch, is_free) in &self.latches {
            if is_free && is_at_start { &mut open } else { &mut state }.push(latch);
        }
        rng.shuffle(&mut open);
        let as_it_is = |leaf: &Leaf| leaf.lit.negate_if(!signals.0[leaf.node].get(run));
        let [required, wishes] = [&state, &open].map(|leaves| Vec::from_iter(leaves.iter().map(as_it_is)));
        if !self.solver.grant(&required, &wishes, MAX_CONFLICTS)? {
            return Ok(());
        }
        let is_set = |leaf: &Leaf| self.solver.value(leaf.lit) == Some(true);
        open.iter().for_each(|leaf| signals.0[leaf.node].set(run, is_set(leaf)));
        // Until there are enough, a solution takes every place that is left.
        let places = if self.count < RUNS { self.count..RUNS } else { self.count % RUNS..self.count % RUNS + 1 };
        for (input, solutions) in self.inputs.iter().zip(&mut self.solutions) {
            places.clone().for_each(|place| solutions.set(place, is_set(input)));
        }
        self.count += 1;
        Ok(())
    }
}
