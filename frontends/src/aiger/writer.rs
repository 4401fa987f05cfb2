//! Writes a system of single bits as ASCII AIGER, numbered without gaps and with no symbols.

use crate::system::System;
use wordbmc_terms::{Op, TermMap};

#[derive(Default)]
struct Gates {
    lines: Vec<String>,
    variables: usize,
}

impl Gates {
    fn variable(&mut self) -> usize {
        self.variables += 1;
        2 * self.variables
    }

    fn and(&mut self, a: usize, b: usize) -> usize {
        let lit = self.variable();
        self.lines.push(format!("{lit} {} {}\n", a.max(b), a.min(b)));
        lit
    }

    fn mux(&mut self, select: usize, then: usize, otherwise: usize) -> usize {
        let halves = [self.and(select, then), self.and(select ^ 1, otherwise)];
        self.and(halves[0] ^ 1, halves[1] ^ 1) ^ 1
    }
}

pub fn write_circuit(system: &System) -> Result<String, String> {
    let terms = &system.terms;
    let variables = system.inputs.iter().map(|input| input.term).chain(system.states.iter().map(|state| state.term));
    let bads = system.properties.iter().map(|property| property.bad);
    let mut gates = Gates::default();
    let mut lits = TermMap::<usize>::default();
    variables.clone().for_each(|variable| lits.insert(variable, gates.variable()));
    let cone = system.cone(variables.chain(bads.clone()).chain(system.constraints.iter().copied()));
    for term in cone.into_iter().filter(|&term| !terms.is_var(term)) {
        let operand = |at: usize| lits[terms.args(term)[at]];
        let lit = match terms.op(term) {
            _ if terms.width(term) != 1 => return Err("AIGER has no words".into()),
            None => usize::from(terms.is_ones(term)),
            Some(Op::Not) => operand(0) ^ 1,
            Some(Op::And) => gates.and(operand(0), operand(1)),
            Some(Op::Or) => gates.and(operand(0) ^ 1, operand(1) ^ 1) ^ 1,
            Some(Op::Xor) => gates.mux(operand(0), operand(1) ^ 1, operand(1)),
            Some(Op::Ite) => gates.mux(operand(0), operand(1), operand(2)),
            Some(op) => return Err(format!("AIGER has no `{}`", op.name())),
        };
        lits.insert(term, lit);
    }
    let counts = [
        gates.variables,
        system.inputs.len(),
        system.states.len(),
        0,
        gates.lines.len(),
        bads.len(),
        system.constraints.len(),
    ];
    let mut text = format!("aag {}\n", counts.map(|count| count.to_string()).join(" "));
    text.extend(system.inputs.iter().map(|input| format!("{}\n", lits[input.term])));
    for state in &system.states {
        let next = state.next.ok_or("AIGER has no latch without a next value")?;
        text += &format!("{} {} {}\n", lits[state.term], lits[next], lits[state.init.unwrap_or(state.term)]);
    }
    text.extend(bads.chain(system.constraints.iter().copied()).map(|term| format!("{}\n", lits[term])));
    Ok(text + &gates.lines.concat())
}
