//! Looks for fair cycles with decision diagrams (Emerson and Lei 1986): cycles on which each of some signals is 1.
//!
//! It finds the states that are reached, and then drops those that cannot lie on such a cycle until none is dropped.
//! That takes as many steps as paths are long, but needs no invariant to be guessed.

mod bdd;
mod encode;
mod relation;

use crate::netlist::{Circuit, Netlist};
use crate::tuning::Tuning;
use bdd::{Bdd, Function, Store};
use encode::Encoding;
use relation::Relation;
use wordbmc_runtime::{Halt, Interrupt};

/// Operations recurse once for each variable, and reordering takes time by the square of their number.
const MAX_LEAVES: usize = 1000;
const MAX_GATES: usize = 50_000;

/// Whether a path leads to a cycle on which each of the circuit's `bads` is 1. Where the diagrams grow too large it
/// ends as if it were interrupted.
pub fn has_fair_cycle(circuit: &Circuit, tuning: &Tuning, budget: &Interrupt) -> Result<bool, Halt> {
    let netlist = Netlist::new(circuit, &[], budget)?;
    if netlist.blaster.leaves.len() > MAX_LEAVES || netlist.blaster.graph.node_count() > MAX_GATES {
        return Err(Halt::Interrupted);
    }
    let mut store = Store::new(tuning, budget);
    let Encoding { initial, latches, parts, signals } =
        encode::encode(&netlist, &mut store, tuning.gate_nodes as usize)?;
    let relation = Relation::new(&mut store, parts, &latches, tuning.cluster_nodes as usize)?;
    let everything = store.cube(&[])?;
    let mut space = Space { store, relation };
    // Every state of a fair cycle stays in the hull.
    let mut hull = space.spread(initial, &everything)?;
    loop {
        let before = hull.clone();
        for signal in &signals {
            let steps = space.store.and(&hull, signal)?;
            let seeds = space.successors(&steps, &hull)?;
            hull = space.spread(seeds, &hull)?;
        }
        hull = space.behind_cycles(hull)?;
        if hull == before {
            return Ok(*hull != Bdd::FALSE);
        }
    }
}

struct Space {
    store: Store,
    relation: Relation,
}

impl Space {
    /// Those of the states that a cycle among them leads to.
    fn behind_cycles(&mut self, mut states: Function) -> Result<Function, Halt> {
        loop {
            let entered = self.successors(&states, &states)?;
            if entered == states {
                return Ok(states);
            }
            states = entered;
        }
    }

    /// The seeds, and all that they lead to within some bounds.
    fn spread(&mut self, seeds: Function, bounds: &Function) -> Result<Function, Halt> {
        let mut covered = seeds.clone();
        let mut front = seeds;
        while *front != Bdd::FALSE {
            let next = self.successors(&front, bounds)?;
            front = self.store.unless(&next, &covered)?;
            covered = self.store.or(&covered, &front)?;
        }
        Ok(covered)
    }

    fn successors(&mut self, steps: &Function, bounds: &Function) -> Result<Function, Halt> {
        let next = self.relation.image(&mut self.store, steps)?;
        self.store.and(&next, bounds)
    }
}
