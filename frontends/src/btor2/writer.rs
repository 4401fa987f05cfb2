//! Writes a system as BTOR2, with no symbols and no negative ids, as checkers of certificates want it.

use crate::system::System;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Sort, Term, TermMap};

struct Writer<'a> {
    system: &'a System,
    lines: Vec<String>,
    sorts: FxHashMap<Sort, usize>,
    ids: TermMap<usize>,
}

/// Inputs and states keep their order. BTOR2 can say that all cells hold one word only in an `init`.
pub fn write_circuit(system: &System) -> Result<String, String> {
    let terms = &system.terms;
    let variables = system.inputs.iter().map(|input| input.term).chain(system.states.iter().map(|state| state.term));
    let bads = system.properties.iter().map(|property| property.bad);
    let cone = system.cone(variables.chain(bads.clone()).chain(system.constraints.iter().copied()));
    let mut writer = Writer { system, lines: Vec::new(), sorts: FxHashMap::default(), ids: TermMap::default() };
    writer.nodes(system.inputs.iter().map(|input| input.term))?;
    for state in &system.states {
        // Other readers want an initial value before its state. One that reads a later state has to wait.
        let init = terms.cone(state.init.as_slice(), |term| writer.ids.contains(term));
        if !init.iter().any(|&term| terms.is_var(term)) {
            writer.nodes(init)?;
        }
        writer.nodes([state.term])?;
    }
    writer.nodes(cone)?;
    for state in &system.states {
        let filling = |&array: &Term| matches!(terms.op(array), Some(Op::Fill(_))).then(|| terms.args(array)[0]);
        let init = std::iter::successors(state.init, filling).last();
        for (keyword, value) in [("init", init), ("next", state.next)] {
            if let Some(value) = value {
                let sort = writer.sort(&terms.sort(state.term));
                writer.line(format!("{keyword} {sort} {} {}", writer.id(state.term)?, writer.id(value)?));
            }
        }
    }
    for (keyword, term) in
        system.constraints.iter().map(|&term| ("constraint", term)).chain(bads.map(|bad| ("bad", bad)))
    {
        writer.line(format!("{keyword} {}", writer.id(term)?));
    }
    Ok(writer.lines.concat())
}

impl Writer<'_> {
    fn line(&mut self, text: String) -> usize {
        self.lines.push(format!("{} {text}\n", self.lines.len() + 1));
        self.lines.len()
    }

    fn id(&self, term: Term) -> Result<usize, String> {
        self.ids.get(term).copied().ok_or_else(|| "the proof speaks of a constant array, which BTOR2 cannot".into())
    }

    fn sort(&mut self, sort: &Sort) -> usize {
        if let Some(&id) = self.sorts.get(sort) {
            return id;
        }
        let text = match sort {
            Sort::Array(index, element) => {
                format!("sort array {} {}", self.sort(&Sort::Bits(*index)), self.sort(element))
            }
            word => format!("sort bitvec {}", word.width().unwrap_or_default()),
        };
        let id = self.line(text);
        *self.sorts.entry(sort.clone()).or_insert(id)
    }

    /// Writes those that it has not written yet.
    fn nodes(&mut self, terms: impl IntoIterator<Item = Term>) -> Result<(), String> {
        for term in terms {
            if !self.ids.contains(term) && !matches!(self.system.terms.op(term), Some(Op::Fill(_))) {
                self.node(term)?;
            }
        }
        Ok(())
    }

    fn node(&mut self, term: Term) -> Result<(), String> {
        let terms = &self.system.terms;
        let sort = self.sort(&terms.sort(term));
        let operands = terms.args(term).iter().map(|&operand| Ok(format!(" {}", self.id(operand)?)));
        let operands = operands.collect::<Result<String, String>>()?;
        let text = match (terms.op(term), terms.as_const(term)) {
            (Some(Op::Slice(high, low)), _) => format!("slice {sort}{operands} {high} {low}"),
            (Some(op @ (Op::Uext(by) | Op::Sext(by))), _) => format!("{} {sort}{operands} {by}", op.name()),
            (Some(op), _) => format!("{} {sort}{operands}", op.name()),
            (_, Some(value)) => format!("const {sort} {value:b}"),
            _ if self.system.state_of(term).is_some() => format!("state {sort}"),
            _ => format!("input {sort}"),
        };
        let id = self.line(text);
        self.ids.insert(term, id);
        Ok(())
    }
}
