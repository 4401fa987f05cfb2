//! Clauses for the gates that a query reads.
//!
//! A gate with one reader gets no variable where that costs no clauses: it is folded into its reader's cut. So a
//! tree of ANDs is one wide gate, and a tree of multiplexers has two clauses for each leaf.

use super::graph::{Edge, Gate, Graph};
use crate::lit::Lit;
use smallvec::SmallVec;
use wordbmc_runtime::{Halt, Interrupt};

/// Where clauses go.
pub trait ClauseSink {
    fn new_variable(&mut self) -> Lit;
    fn add_clause(&mut self, clause: &[Lit]);
}

/// The most inputs of one wide AND.
const MAX_FANIN: usize = 64;
/// The most selects on a path through one cut.
const MAX_SELECTS: usize = 3;
const NONE: Lit = Lit(u32::MAX);

type Edges = SmallVec<[Edge; 8]>;

/// The clauses that define one node, over the leaves of its cut.
#[derive(Default)]
struct Definition {
    edges: Vec<Edge>,
    ends: Vec<usize>,
}

impl Definition {
    fn clause(&mut self, first: &[Edge], rest: &[Edge]) {
        self.edges.extend(first.iter().chain(rest));
        self.ends.push(self.edges.len());
    }
}

pub struct Cnf {
    /// By node.
    lits: Vec<Lit>,
    /// By variable: the node that it stands for, or 0.
    nodes: Vec<u32>,
    /// Gains the number of each input as it gets a variable.
    pub new_inputs: Vec<u32>,
    interrupt: Interrupt,
}

impl Cnf {
    pub fn new(interrupt: Interrupt) -> Cnf {
        Cnf { lits: vec![!Lit::TRUE], nodes: Vec::new(), new_inputs: Vec::new(), interrupt }
    }

    /// The literal of an edge, if it has one.
    #[inline]
    pub fn existing(&self, edge: Edge) -> Option<Lit> {
        self.lits.get(edge.node()).filter(|&&lit| lit != NONE).map(|lit| lit.negate_if(edge.is_inverted()))
    }

    /// The edge that a literal stands for, if any.
    pub fn edge_of(&self, lit: Lit) -> Option<Edge> {
        let node = *self.nodes.get(lit.var()).filter(|&&node| node != 0)?;
        Some(Edge::of(node as usize).invert_if(lit.is_negative()))
    }

    /// The literal of an edge, defined by clauses together with everything that it reads.
    pub fn lit(&mut self, graph: &Graph, root: Edge, sink: &mut impl ClauseSink) -> Result<Lit, Halt> {
        self.lits.resize(graph.node_count(), NONE);
        let mut todo = vec![root.node()];
        let mut definition = Definition::default();
        let mut clause = Vec::new();
        while let Some(&node) = todo.last() {
            if self.lits[node] != NONE {
                todo.pop();
                continue;
            }
            definition.edges.clear();
            definition.ends.clear();
            self.define(graph, Edge::of(node), &mut definition);
            let waiting = todo.len();
            todo.extend(definition.edges.iter().map(|e| e.node()).filter(|&n| n != node && self.lits[n] == NONE));
            if todo.len() > waiting {
                continue;
            }
            self.interrupt.spend(20 + 10 * definition.ends.len() as u64)?;
            let lit = sink.new_variable();
            self.lits[node] = lit;
            self.nodes.resize(lit.var(), 0);
            self.nodes.push(node as u32);
            if let Gate::Input(number) = graph.gate(node) {
                self.new_inputs.push(number);
            }
            let mut start = 0;
            for &end in &definition.ends {
                clause.clear();
                clause.extend(
                    definition.edges[start..end].iter().map(|e| self.lits[e.node()].negate_if(e.is_inverted())),
                );
                sink.add_clause(&clause);
                start = end;
            }
        }
        Ok(self.lits[root.node()].negate_if(root.is_inverted()))
    }

    fn is_foldable(&self, graph: &Graph, edge: Edge) -> bool {
        !graph.is_shared(edge.node()) && self.lits[edge.node()] == NONE
    }

    fn define(&self, graph: &Graph, out: Edge, definition: &mut Definition) {
        match graph.gate(out.node()) {
            Gate::False | Gate::Input(_) => {}
            Gate::And(inputs) => self.define_and(graph, out, inputs, definition),
            Gate::Mux(inputs) => self.define_mux(graph, out, inputs, &mut Edges::new(), definition),
            Gate::Xor([a, b]) => {
                for (x, y) in [(a, b), (!a, !b)] {
                    definition.clause(&[!out, x, y], &[]);
                    definition.clause(&[out, !x, y], &[]);
                }
            }
            Gate::Majority([a, b, c]) => {
                for (x, y) in [(a, b), (a, c), (b, c)] {
                    definition.clause(&[out, !x, !y], &[]);
                    definition.clause(&[!out, x, y], &[]);
                }
            }
        }
    }

    fn define_and(&self, graph: &Graph, out: Edge, inputs: [Edge; 2], definition: &mut Definition) {
        let mut todo = Edges::from_slice(&inputs);
        let mut leaves = Edges::new();
        while let Some(edge) = todo.pop() {
            match graph.gate(edge.node()) {
                Gate::And(inputs)
                    if !edge.is_inverted()
                        && self.is_foldable(graph, edge)
                        && leaves.len() + todo.len() < MAX_FANIN =>
                {
                    todo.extend(inputs);
                }
                _ => leaves.push(edge),
            }
        }
        // One OR of two signals among the inputs doubles the long clause, and saves a variable and two clauses.
        let either = leaves.iter().enumerate().find_map(|(i, &edge)| match graph.gate(edge.node()) {
            Gate::And([p, q]) if edge.is_inverted() && leaves.len() <= 3 && self.is_foldable(graph, edge) => {
                Some((i, p, q))
            }
            _ => None,
        });
        if let Some((i, ..)) = either {
            leaves.swap_remove(i);
        }
        for leaf in &mut leaves {
            definition.clause(&[!out, *leaf], &[]);
            *leaf = !*leaf;
        }
        match either {
            None => definition.clause(&[out], &leaves),
            Some((_, p, q)) => {
                definition.clause(&[!out, !p, !q], &[]);
                definition.clause(&[out, p], &leaves);
                definition.clause(&[out, q], &leaves);
            }
        }
    }

    /// `elsewhere` holds the negated selects on the way from `out` to this multiplexer.
    fn define_mux(&self, graph: &Graph, out: Edge, inputs: [Edge; 3], elsewhere: &mut Edges, into: &mut Definition) {
        let [select, then, otherwise] = inputs;
        for (other_way, branch) in [(!select, then), (select, otherwise)] {
            elsewhere.push(other_way);
            let fold = elsewhere.len() < MAX_SELECTS && self.is_foldable(graph, branch);
            let same = out.invert_if(branch.is_inverted());
            match graph.gate(branch.node()) {
                Gate::Mux(inputs) if fold => self.define_mux(graph, same, inputs, elsewhere, into),
                Gate::And([p, q]) if fold => {
                    into.clause(&[!same, p], elsewhere);
                    into.clause(&[!same, q], elsewhere);
                    into.clause(&[same, !p, !q], elsewhere);
                }
                _ => {
                    into.clause(&[!out, branch], elsewhere);
                    into.clause(&[out, !branch], elsewhere);
                }
            }
            elsewhere.pop();
        }
    }
}
