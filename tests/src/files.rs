//! A design as the text of a model. Input number N is called `iN`.

use crate::netlist::{Id, Netlist, Node, Sort};
use std::collections::BTreeSet;

impl Netlist {
    pub fn to_btor2(&self) -> String {
        let cone = self.cone();
        let used = cone.iter().map(|&id| self.sort(id));
        let all = used.flat_map(|sort| [Sort::word(sort.index.max(1)), Sort::word(sort.width), sort]);
        let sorts = Vec::from_iter(all.collect::<BTreeSet<_>>());
        let sort_id = |sort: Sort| sorts.binary_search(&sort).unwrap() + 1;
        let id_of = |id: Id| sorts.len() + 1 + id;
        let mut lines = Vec::new();
        let mut links = Vec::new();
        for &sort in &sorts {
            lines.push(match sort.index {
                0 => format!("{} sort bitvec {}", sort_id(sort), sort.width),
                index => format!(
                    "{} sort array {} {}",
                    sort_id(sort),
                    sort_id(Sort::word(index)),
                    sort_id(Sort::word(sort.width))
                ),
            });
        }
        for id in cone {
            let (me, sort) = (id_of(id), sort_id(self.sort(id)));
            lines.push(match &self.nodes[id].1 {
                Node::Input => format!("{me} input {sort} i{id}"),
                Node::Constant(word) => format!("{me} const {sort} {}", word.digits()),
                Node::State { init, next } => {
                    links.extend(init.map(|value| format!("init {sort} {me} {}", id_of(value))));
                    links.extend(next.map(|value| format!("next {sort} {me} {}", id_of(value))));
                    format!("{me} state {sort} s{id}")
                }
                Node::Operator { op, args, numbers } => {
                    let words = args.iter().map(|&arg| id_of(arg)).chain(numbers.iter().map(|&number| number as usize));
                    words.fold(format!("{me} {op} {sort}"), |line, word| format!("{line} {word}"))
                }
            });
        }
        links.extend(self.constraints.iter().map(|&id| format!("constraint {}", id_of(id))));
        links.extend(self.bads.iter().map(|&id| format!("bad {}", id_of(id))));
        links.extend(self.fairness.iter().map(|&id| format!("fair {}", id_of(id))));
        for signals in &self.justice {
            links.push(
                signals.iter().fold(format!("justice {}", signals.len()), |line, &id| format!("{line} {}", id_of(id))),
            );
        }
        lines.extend(links.iter().enumerate().map(|(at, link)| format!("{} {link}", id_of(self.nodes.len() + at))));
        lines.join("\n") + "\n"
    }

    /// The design has only bits, `and` and `not`, and each register has a next value and no first one but a constant.
    pub fn to_aiger(&self) -> String {
        let cone = self.cone();
        let mut literals = vec![0; self.nodes.len()];
        let mut inputs = Vec::new();
        let mut latches = Vec::new();
        let mut gates = Vec::new();
        for &id in &cone {
            literals[id] = 2 * (1 + inputs.len() + latches.len() + gates.len());
            match &self.nodes[id].1 {
                Node::Input => inputs.push(id),
                Node::State { init, next } => latches.push((id, next.unwrap(), init.unwrap_or(id))),
                Node::Constant(word) => literals[id] = usize::from(word.digits() == "1"),
                Node::Operator { op: "not", args, .. } => literals[id] = literals[args[0]] ^ 1,
                Node::Operator { args, .. } => gates.push([id, args[0], args[1]]),
            }
        }
        let numbers = |numbers: &[usize]| Vec::from_iter(numbers.iter().map(usize::to_string)).join(" ");
        let line = |ids: &[Id]| numbers(&Vec::from_iter(ids.iter().map(|&id| literals[id])));
        let sizes = [inputs.len() + latches.len() + gates.len(), inputs.len(), latches.len(), 0, gates.len()];
        let counts = [self.bads.len(), self.constraints.len(), self.justice.len(), self.fairness.len()];
        let mut lines = vec![format!("aag {} {}", numbers(&sizes), numbers(&counts))];
        lines.extend(inputs.iter().map(|&id| line(&[id])));
        lines.extend(latches.iter().map(|&(id, next, init)| line(&[id, next, init])));
        lines.extend(self.bads.iter().chain(&self.constraints).map(|&id| line(&[id])));
        lines.extend(self.justice.iter().map(|signals| signals.len().to_string()));
        lines.extend(self.justice.iter().flatten().chain(&self.fairness).map(|&id| line(&[id])));
        lines.extend(gates.iter().map(|gate| line(gate)));
        lines.extend(inputs.iter().enumerate().map(|(position, id)| format!("i{position} i{id}")));
        lines.join("\n") + "\n"
    }
}
