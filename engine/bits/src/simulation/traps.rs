//! Finds the values that a latch never leaves and with which no property fails.
//!
//! Many models keep their assumptions in such a latch, which one wrong input sets. A run that goes there is lost.

use super::runs::{RUNS, Runs};
use crate::circuit::{Edge, Gate};
use crate::netlist::Netlist;
use wordbmc_runtime::{Halt, Interrupt};

/// By node: the runs in which it is known to be 0, and those in which it is known to be 1.
struct Known(Vec<[Runs; 2]>);

impl Known {
    fn is_true(&self, edge: Edge) -> Runs {
        self.0[edge.node()][usize::from(!edge.is_inverted())]
    }

    /// The runs in which a gate is known to have this value.
    fn gate_is(&self, gate: Gate, value: bool) -> Runs {
        let is = |edge: Edge| self.is_true(edge.invert_if(!value));
        match gate {
            Gate::False | Gate::Input(_) => Runs::all_if(!value),
            Gate::And([a, b]) if value => is(a) & is(b),
            Gate::And([a, b]) => is(a) | is(b),
            Gate::Xor([a, b]) => (self.is_true(!a) & is(b)) | (self.is_true(a) & is(!b)),
            Gate::Mux([select, a, b]) => {
                (self.is_true(select) & is(a)) | (self.is_true(!select) & is(b)) | (is(a) & is(b))
            }
            Gate::Majority([a, b, c]) => (is(a) & is(b)) | (is(c) & (is(a) | is(b))),
        }
    }
}

/// The edges that are true in a step that enters no trap. Each run of a three-valued simulation tries one value.
pub(super) fn escapes(netlist: &Netlist, budget: &Interrupt) -> Result<Vec<Edge>, Halt> {
    let graph = &netlist.blaster.graph;
    let candidates = netlist.latches.iter().flat_map(|latch| [(latch.now, latch.next), (!latch.now, !latch.next)]);
    let candidates: Vec<(Edge, Edge)> = candidates.collect();
    let mut escapes = Vec::new();
    for batch in candidates.chunks(RUNS) {
        budget.spend(graph.node_count() as u64)?;
        let mut known = Known(vec![[Runs::NONE; 2]; graph.node_count()]);
        for (run, (now, _)) in batch.iter().enumerate() {
            known.0[now.node()][usize::from(!now.is_inverted())].set(run, true);
        }
        for node in (0..graph.node_count()).filter(|&node| !matches!(graph.gate(node), Gate::Input(_))) {
            known.0[node] = [false, true].map(|value| known.gate_is(graph.gate(node), value));
        }
        let is_safe = netlist.bads.iter().fold(Runs::ALL, |runs, &bad| runs & known.is_true(!bad));
        let traps = batch.iter().enumerate().filter(|&(run, &(_, next))| (is_safe & known.is_true(next)).get(run));
        escapes.extend(traps.map(|(_, &(_, next))| !next));
    }
    Ok(escapes)
}
