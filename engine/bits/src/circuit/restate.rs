//! Turns gates back into terms.

use super::blaster::{Blaster, Leaf};
use super::graph::{Edge, Gate};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Op, Term, Terms};

/// It serves one blaster and one store, and restates each gate once.
#[derive(Default)]
pub struct Restater {
    by_node: FxHashMap<usize, Term>,
}

impl Restater {
    /// A term of single bits that equals an edge. `of_leaf` gives those of the graph's inputs.
    pub fn term(
        &mut self,
        blaster: &Blaster,
        root: Edge,
        terms: &mut Terms,
        mut of_leaf: impl FnMut(&mut Terms, Leaf) -> Term,
    ) -> Term {
        let mut todo = vec![root.node()];
        while let Some(&node) = todo.last() {
            let gate = blaster.graph.gate(node);
            let waiting = todo.len();
            todo.extend(gate.fanin().iter().map(|edge| edge.node()).filter(|node| !self.by_node.contains_key(node)));
            if todo.len() > waiting {
                continue;
            }
            todo.pop();
            if !self.by_node.contains_key(&node) {
                let term = match gate {
                    Gate::Input(number) => of_leaf(terms, blaster.leaves[number as usize]),
                    gate => self.of_gate(gate, terms),
                };
                self.by_node.insert(node, term);
            }
        }
        self.of_edge(root, terms)
    }

    fn of_edge(&self, edge: Edge, terms: &mut Terms) -> Term {
        terms.signed(self.by_node[&edge.node()], !edge.is_inverted())
    }

    fn of_gate(&self, gate: Gate, terms: &mut Terms) -> Term {
        let operands: Vec<Term> = gate.fanin().iter().map(|&edge| self.of_edge(edge, terms)).collect();
        match gate {
            Gate::False | Gate::Input(_) => terms.boolean(false),
            Gate::And(_) => terms.make(Op::And, &operands),
            Gate::Xor(_) => terms.make(Op::Xor, &operands),
            Gate::Mux(_) => terms.make(Op::Ite, &operands),
            Gate::Majority(_) => {
                let differ = terms.make(Op::Xor, &operands[..2]);
                terms.ite(differ, operands[2], operands[0])
            }
        }
    }
}
