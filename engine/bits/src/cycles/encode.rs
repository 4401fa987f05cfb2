//! A netlist as decision diagrams.
//!
//! Each latch has a pair of variables: the even one for its value, and the odd one for its next value. Inputs have odd
//! ones too, and so do the gates whose diagrams would grow too large. So a set of states reads only even variables.

use super::bdd::{Function, Store};
use crate::circuit::{Edge, Gate};
use crate::netlist::Netlist;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_runtime::Halt;

/// A condition on every step.
pub(super) struct Part {
    pub function: Function,
    /// The variable of a gate, if this is its definition.
    pub defines: Option<u32>,
}

pub(super) struct Encoding {
    pub initial: Function,
    /// The even variable of each.
    pub latches: Vec<u32>,
    pub parts: Vec<Part>,
    /// One for each of the netlist's `bads`.
    pub signals: Vec<Function>,
}

struct Encoder<'a> {
    netlist: &'a Netlist,
    store: &'a mut Store,
    gate_nodes: usize,
    /// By latch's node: its even variable, once it has one.
    pairs: FxHashMap<usize, u32>,
    /// By node, while something has yet to read it.
    functions: Vec<Option<Function>>,
    readers: Vec<usize>,
    parts: Vec<Part>,
}

pub(super) fn encode(netlist: &Netlist, store: &mut Store, gate_nodes: usize) -> Result<Encoding, Halt> {
    let functions = vec![None; netlist.blaster.graph.node_count()];
    let readers = count_readers(netlist);
    let mut encoder =
        Encoder { netlist, store, gate_nodes, pairs: FxHashMap::default(), functions, readers, parts: Vec::new() };
    encoder.encode_nodes()?;
    for &constraint in &netlist.constraints {
        let function = encoder.read(constraint)?;
        encoder.parts.push(Part { function, defines: None });
    }
    let mut first_values = Vec::new();
    for latch in &netlist.latches {
        let variable = encoder.pair(latch.now.node());
        let next = encoder.read(latch.next)?;
        encoder.equate(variable + 1, &next, None)?;
        first_values.extend(latch.init.map(|value| (variable, value)));
    }
    let signals = netlist.bads.iter().map(|&edge| encoder.read(edge)).collect::<Result<_, _>>()?;
    Ok(Encoding {
        initial: encoder.store.cube(&first_values)?,
        latches: encoder.pairs.into_values().collect(),
        parts: encoder.parts,
        signals,
    })
}

/// By node: how many gates and roots read it, but for the gates that nothing reads.
fn count_readers(netlist: &Netlist) -> Vec<usize> {
    let graph = &netlist.blaster.graph;
    let mut readers = vec![0; graph.node_count()];
    let nexts = netlist.latches.iter().map(|latch| &latch.next);
    nexts.chain(&netlist.constraints).chain(&netlist.bads).for_each(|edge| readers[edge.node()] += 1);
    for node in (0..graph.node_count()).rev() {
        if readers[node] > 0 {
            graph.gate(node).fanin().iter().for_each(|edge| readers[edge.node()] += 1);
        }
    }
    readers
}

impl Encoder<'_> {
    fn encode_nodes(&mut self) -> Result<(), Halt> {
        let latches = &self.netlist.latches;
        let latch_nodes: FxHashSet<usize> = latches.iter().map(|latch| latch.now.node()).collect();
        // An input that is a latch's next value needs no variable of its own.
        let takers: FxHashMap<usize, _> = latches.iter().map(|latch| (latch.next.node(), latch)).collect();
        for node in 0..self.readers.len() {
            if self.readers[node] == 0 {
                continue;
            }
            let literal = match (self.netlist.blaster.graph.gate(node), takers.get(&node)) {
                (Gate::Input(_), _) if latch_nodes.contains(&node) => (self.pair(node), true),
                (Gate::Input(_), Some(latch)) => (self.pair(latch.now.node()) + 1, !latch.next.is_inverted()),
                (Gate::Input(_), None) => (self.store.add_pair() + 1, true),
                (gate, _) => {
                    self.functions[node] = Some(self.encode_gate(gate)?);
                    continue;
                }
            };
            self.functions[node] = Some(self.store.cube(&[literal])?);
        }
        Ok(())
    }

    fn encode_gate(&mut self, gate: Gate) -> Result<Function, Halt> {
        let operands = gate.fanin().iter().map(|&edge| Ok((edge, self.read(edge)?)));
        let operands: FxHashMap<Edge, Function> = operands.collect::<Result<_, Halt>>()?;
        let function = self.store.make(|manager| manager.gate(gate, |edge| *operands[&edge]))?;
        if self.store.size(&function) <= self.gate_nodes {
            return Ok(function);
        }
        let variable = self.store.add_pair() + 1;
        self.equate(variable, &function, Some(variable))?;
        self.store.cube(&[(variable, true)])
    }

    fn equate(&mut self, variable: u32, value: &Function, defines: Option<u32>) -> Result<(), Halt> {
        let function = self.store.make(|manager| {
            let variable = manager.variable(variable)?;
            manager.xor(variable, !**value)
        })?;
        self.parts.push(Part { function, defines });
        Ok(())
    }

    fn pair(&mut self, latch: usize) -> u32 {
        *self.pairs.entry(latch).or_insert_with(|| self.store.add_pair())
    }

    fn read(&mut self, edge: Edge) -> Result<Function, Halt> {
        let node = edge.node();
        let function = self.functions[node].take().expect("it has been made, and has a reader left");
        self.readers[node] -= 1;
        self.functions[node] = (self.readers[node] > 0).then(|| function.clone());
        self.store.make(|_| Some(function.complement_if(edge.is_inverted())))
    }
}
