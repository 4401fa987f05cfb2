//! Which initial values a system may have.

use crate::system::{State, System};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use wordbmc_terms::{Op, Sort, Term};

impl System {
    /// The initial value of this sort that `value` stands for: itself, or an array that holds it in every cell.
    pub fn initial_value(&mut self, sort: &Sort, value: Term) -> Option<Term> {
        match sort {
            _ if self.terms.sort(value) == *sort => Some(value),
            Sort::Array(index, element) => {
                let cell = self.initial_value(element, value)?;
                self.terms.verbatim(Op::Fill(*index), &[cell]).ok()
            }
            _ => None,
        }
    }

    /// The position of a state whose initial value depends on itself.
    pub fn cyclic_init(&self) -> Option<usize> {
        let is_plain =
            |state: &State| state.init.is_none_or(|init| init < state.term || self.terms.as_const(init).is_some());
        if self.states.iter().all(is_plain) {
            return None;
        }
        let mut on_cycle = vec![false; self.terms.len()];
        for component in kosaraju_scc(&self.init_dependencies()).into_iter().filter(|c| c.len() > 1) {
            component.into_iter().for_each(|node| on_cycle[node.index()] = true);
        }
        self.states.iter().position(|state| on_cycle[state.term.index()] || state.init == Some(state.term))
    }

    /// An edge leads from each term to each that it reads, and from a state to its initial value.
    fn init_dependencies(&self) -> DiGraph<(), ()> {
        let mut graph = DiGraph::with_capacity(self.terms.len(), 2 * self.terms.len());
        for term in self.terms.since(0) {
            let node = graph.add_node(());
            for arg in self.terms.args(term) {
                graph.add_edge(node, NodeIndex::new(arg.index()), ());
            }
        }
        for state in &self.states {
            if let Some(link) = state.init {
                graph.add_edge(NodeIndex::new(state.term.index()), NodeIndex::new(link.index()), ());
            }
        }
        graph
    }
}
