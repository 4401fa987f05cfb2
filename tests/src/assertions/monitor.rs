//! What the monitor of a statement does on a word.

use super::machine::{Inputs, Machine, State, TooMany};
use super::word::Lasso;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The frames of a lasso, as the design's inputs.
pub struct Stimulus<'a> {
    pub lasso: &'a Lasso,
    pub frames: Vec<Inputs>,
}

/// The frames in which some run makes the only output 1.
pub fn flagged_frames(machine: &mut Machine, stimulus: &Stimulus) -> Result<BTreeSet<usize>, TooMany> {
    let mut flagged = BTreeSet::new();
    let mut states = FxHashSet::from_iter([machine.initial()]);
    for (frame, inputs) in stimulus.frames.iter().enumerate() {
        for state in std::mem::take(&mut states) {
            for outcome in machine.step(&state, inputs)?.iter() {
                flagged.extend(outcome.outputs[0].then_some(frame));
                states.insert(outcome.next.clone());
            }
        }
    }
    Ok(flagged)
}

/// The first frame through which no run keeps the only output 1.
pub fn dead_end(machine: &mut Machine, stimulus: &Stimulus) -> Result<Option<usize>, TooMany> {
    let mut states = FxHashSet::from_iter([machine.initial()]);
    for (frame, inputs) in stimulus.frames.iter().enumerate() {
        for state in std::mem::take(&mut states) {
            let outcomes = machine.step(&state, inputs)?;
            states.extend(outcomes.iter().filter(|it| it.outputs[0]).map(|it| it.next.clone()));
        }
        if states.is_empty() {
            return Ok(Some(frame));
        }
    }
    Ok(None)
}

/// All runs on the infinite word. Each edge has the outputs of its frame.
pub struct Runs(DiGraph<(), Vec<bool>>);

impl Runs {
    /// Only the runs whose outputs are `allowed` in every frame.
    pub fn of(machine: &mut Machine, stimulus: &Stimulus, allowed: impl Fn(&[bool]) -> bool) -> Result<Runs, TooMany> {
        let mut graph = DiGraph::new();
        let start: (usize, State) = (0, machine.initial());
        let mut nodes = FxHashMap::from_iter([(start.clone(), graph.add_node(()))]);
        let mut todo = vec![start];
        while let Some(from) = todo.pop() {
            let outcomes = machine.step(&from.1, &stimulus.frames[from.0])?;
            for outcome in outcomes.iter().filter(|outcome| allowed(&outcome.outputs)) {
                let to = (stimulus.lasso.wrapped(from.0 + 1), outcome.next.clone());
                let node = *nodes.entry(to.clone()).or_insert_with(|| {
                    todo.push(to);
                    graph.add_node(())
                });
                graph.add_edge(nodes[&from], node, outcome.outputs.clone());
            }
        }
        Ok(Runs(graph))
    }

    pub fn has_output(&self) -> bool {
        self.0.edge_weights().any(|outputs| outputs[0])
    }

    /// Whether an infinite run makes each output 1 again and again.
    pub fn has_fair_loop(&self) -> bool {
        kosaraju_scc(&self.0).into_iter().any(|component| {
            let members = FxHashSet::from_iter(&component);
            let edges = component.iter().flat_map(|&node| self.0.edges(node));
            let inner: Vec<&Vec<bool>> =
                edges.filter(|edge| members.contains(&edge.target())).map(|edge| edge.weight()).collect();
            inner
                .first()
                .is_some_and(|first| (0..first.len()).all(|output| inner.iter().any(|outputs| outputs[output])))
        })
    }
}
