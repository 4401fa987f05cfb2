//! From the sections of an AIGER file to a system.

use super::syntax::{self, Row, Sections};
use crate::error::InputError;
use crate::system::{Justice, Label, System};
use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Sort, Term};

#[derive(Default)]
struct Builder {
    system: System,
    /// By variable.
    terms: FxHashMap<u32, Term>,
}

pub fn read(bytes: &[u8]) -> Result<System, InputError> {
    let mut sections = syntax::parse(bytes)?;
    let gates = in_order(std::mem::take(&mut sections.gates))?;
    let symbol = |letter, position| sections.symbols.get(&(letter, position)).cloned();
    let mut builder = Builder::default();
    builder.terms.reserve(sections.inputs.len() + sections.latches.len() + gates.len() + 1);
    builder.terms.insert(0, builder.system.terms.boolean(false));
    for (position, row) in sections.inputs.iter().enumerate() {
        let term = builder.system.add_input(&Sort::Bits(1), symbol('i', position));
        builder.define(row, term)?;
    }
    for (position, row) in sections.latches.iter().enumerate() {
        let term = builder.system.add_state(&Sort::Bits(1), symbol('l', position));
        builder.define(row, term)?;
    }
    for row in &gates {
        let operands = [builder.term(row, 1)?, builder.term(row, 2)?];
        let term = builder.system.gate(Op::And, &operands);
        builder.define(row, term)?;
    }
    builder.connect(&sections)?;
    match builder.system.cyclic_init() {
        Some(latch) => {
            Err(InputError::at(sections.latches[latch].line, "this reset depends on itself through a cycle"))
        }
        None => Ok(builder.system),
    }
}

/// The gates, each after those that it reads.
fn in_order(gates: Vec<Row>) -> Result<Vec<Row>, InputError> {
    let reads_lower = |row: &Row| row.lits[1].max(row.lits[2]) < row.lits[0];
    if gates.is_sorted_by_key(|row| row.lits[0]) && gates.iter().all(reads_lower) {
        return Ok(gates);
    }
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: FxHashMap<u32, NodeIndex> = gates.iter().map(|row| (row.lits[0] / 2, graph.add_node(()))).collect();
    for (position, row) in gates.iter().enumerate() {
        for &operand in row.lits[1..].iter().filter_map(|lit| nodes.get(&(lit / 2))) {
            graph.add_edge(operand, NodeIndex::new(position), ());
        }
    }
    match toposort(&graph, None) {
        Ok(order) => Ok(order.into_iter().map(|node| gates[node.index()]).collect()),
        Err(cycle) => {
            Err(InputError::at(gates[cycle.node_id().index()].line, "this AND gate depends on a cycle of gates"))
        }
    }
}

impl Builder {
    fn define(&mut self, row: &Row, term: Term) -> Result<(), InputError> {
        self.system.variable_ids.extend(self.system.terms.is_var(term).then_some((row.lits[0].into(), term)));
        match row.lits[0] {
            lit if lit < 2 || lit % 2 == 1 => {
                Err(InputError::at(row.line, format!("only an even literal above 1 can be defined, not {lit}")))
            }
            lit if self.terms.insert(lit / 2, term).is_some() => {
                Err(InputError::at(row.line, format!("literal {lit} is defined twice")))
            }
            _ => Ok(()),
        }
    }

    fn term(&mut self, row: &Row, column: usize) -> Result<Term, InputError> {
        match (row.lits[column], self.terms.get(&(row.lits[column] / 2))) {
            (1, _) => Ok(self.system.terms.boolean(true)),
            (lit, Some(&term)) => Ok(if lit % 2 == 1 { self.system.gate(Op::Not, &[term]) } else { term }),
            (lit, None) => Err(InputError::at(row.line, format!("literal {lit} is not defined"))),
        }
    }

    fn terms(&mut self, rows: &[Row]) -> Result<Vec<Term>, InputError> {
        rows.iter().map(|row| self.term(row, 0)).collect()
    }

    /// Adds everything that reads the gates.
    fn connect(&mut self, sections: &Sections) -> Result<(), InputError> {
        let symbol = |letter, position| sections.symbols.get(&(letter, position)).cloned();
        for (position, row) in sections.latches.iter().enumerate() {
            self.system.states[position].next = Some(self.term(row, 1)?);
            if row.lits[2] != row.lits[0] {
                self.system.states[position].init = Some(self.term(row, 2)?);
            }
        }
        let outputs_are_properties = sections.bad.is_empty() && sections.justice.is_empty();
        for (letter, rows) in [('o', &sections.outputs), ('b', &sections.bad)] {
            for (position, row) in rows.iter().enumerate() {
                let term = self.term(row, 0)?;
                let symbol = symbol(letter, position);
                if letter == 'b' || outputs_are_properties {
                    self.system.properties.push(Label { symbol, source: None }.on(term));
                } else {
                    let output = (symbol.unwrap_or_else(|| format!("output{position}")), term);
                    self.system.ports.outputs.push(output.clone());
                    self.system.wires.push(output);
                }
            }
        }
        let label = |letter, position| Label { symbol: symbol(letter, position), source: None };
        for (position, condition) in self.terms(&sections.constraints)?.into_iter().enumerate() {
            self.system.add_constraint(condition, label('c', position));
        }
        for (position, rows) in sections.justice.iter().enumerate() {
            let signals = self.terms(rows)?;
            self.system.justice.push(Justice { signals, label: label('j', position), statement: None });
        }
        self.system.fairness = self.terms(&sections.fairness)?;
        for (kind, letter, count) in [("justice", 'j', sections.justice.len()), ("fair", 'f', sections.fairness.len())]
        {
            let name = |at| format!("{kind} {}", symbol(letter, at).unwrap_or_else(|| format!("{letter}{at}")));
            self.system.liveness.extend((0..count).map(name));
        }
        Ok(())
    }
}
