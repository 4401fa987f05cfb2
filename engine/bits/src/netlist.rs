//! A transition system as gates and latches, with only the bits that its properties and constraints read.

use crate::circuit::{Blaster, Edge, Gate};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Term, Terms};

/// A transition system without arrays. Every variable that is no register is an input.
pub struct Circuit<'a> {
    pub terms: &'a Terms,
    /// By variable: its initial value, if it has one, and its next value.
    pub registers: FxHashMap<Term, (Option<Bv>, Term)>,
    pub constraints: &'a [Term],
    pub bads: Vec<Term>,
}

/// A variable, and one of its bits.
pub type Bit = (Term, u32);

/// Values of some bits.
pub type Values = Vec<(Bit, bool)>;

/// That a latch always equals another or its complement, or without another is always the constant `inverted`.
#[derive(Clone, Copy)]
pub(crate) struct Equality {
    pub bit: Bit,
    pub other: Option<Bit>,
    pub inverted: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Latch {
    pub bit: Bit,
    pub now: Edge,
    pub next: Edge,
    pub init: Option<bool>,
}

/// The gates, before they have clauses.
pub(crate) struct Netlist {
    pub blaster: Blaster,
    pub latches: Vec<Latch>,
    pub constraints: Vec<Edge>,
    pub bads: Vec<Edge>,
}

impl Netlist {
    /// For each equality, gates read `other` in the place of `bit`. It must come before that latch.
    pub fn new(circuit: &Circuit, equalities: &[Equality], budget: &Interrupt) -> Result<Netlist, Halt> {
        let mut blaster = Blaster::new(budget.clone());
        let blast = |blaster: &mut Blaster, (term, bit): Bit| blaster.bit(circuit.terms, term, bit, &|_, _, _| false);
        for equality in equalities {
            let other = equality.other.map_or(Ok(Edge::FALSE), |other| blast(&mut blaster, other))?;
            let own = blast(&mut blaster, equality.bit)?;
            blaster.graph.replace(own, other.invert_if(equality.inverted));
        }
        let mut roots =
            |terms: &[Term]| terms.iter().map(|&term| blast(&mut blaster, (term, 0))).collect::<Result<Vec<_>, _>>();
        let constraints = roots(circuit.constraints)?;
        let bads = roots(&circuit.bads)?;
        let mut latches = Vec::new();
        let mut seen = 0;
        while let Some(&leaf) = blaster.leaves.get(seen) {
            seen += 1;
            if let Some((init, next)) = circuit.registers.get(&leaf.term) {
                let next = blast(&mut blaster, (*next, leaf.bit))?;
                latches.push(Latch {
                    bit: (leaf.term, leaf.bit),
                    now: leaf.edge,
                    next,
                    init: init.as_ref().map(|init| init.bit(leaf.bit)),
                });
            }
        }
        Ok(Netlist { blaster, latches, constraints, bads })
    }

    /// The leaves that are no latches.
    pub fn inputs(&self) -> impl Iterator<Item = (Bit, Edge)> {
        let latches: FxHashSet<Edge> = self.latches.iter().map(|latch| latch.now).collect();
        let inputs = self.blaster.leaves.iter().filter(move |leaf| !latches.contains(&leaf.edge));
        inputs.map(|leaf| ((leaf.term, leaf.bit), leaf.edge))
    }

    /// Every node's value in 64 runs at once, given those of the leaves.
    pub fn simulate(&self, values: &mut Vec<u64>, mut leaf: impl FnMut(usize) -> u64) {
        values.clear();
        for node in 0..self.blaster.graph.node_count() {
            values.push(match self.blaster.graph.gate(node) {
                Gate::Input(_) => leaf(node),
                gate => gate.simulate(|edge| value_of(values, edge)),
            });
        }
    }
}

pub(crate) fn value_of(values: &[u64], edge: Edge) -> u64 {
    if edge.is_inverted() { !values[edge.node()] } else { values[edge.node()] }
}
