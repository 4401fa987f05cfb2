//! All the obligations that a property can leave, each with its step: an alternating automaton.

use super::moves::Thread;
use super::property::Property;
use super::step::Step;
use super::{Compiled, Compiler, MAX_OBLIGATIONS, Obstacle};
use crate::verilog::formula::Strength;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use std::collections::{BTreeMap, BTreeSet};

/// Where a step is taken from: an obligation, or `None` for the beginning of an attempt.
pub type Source = Option<Property>;

pub struct Automaton {
    pub steps: BTreeMap<Source, Step>,
    /// The groups of obligations that can pass a thread around for ever, with their strength.
    cycles: Vec<(Strength, Vec<Property>)>,
}

impl Automaton {
    pub fn obligations(&self) -> impl Iterator<Item = Property> {
        self.steps.keys().flatten().copied()
    }

    pub fn cycles(&self, strength: Strength) -> impl Iterator<Item = &[Property]> {
        self.cycles.iter().filter(move |(own, _)| *own == strength).map(|(_, members)| &members[..])
    }

    /// Whether the property may hold on an infinite path, although no finite part of that shows it.
    pub fn can_hold_for_ever(&self) -> bool {
        self.cycles(Strength::Weak).next().is_some()
    }

    /// Whether a finite path may leave no obligation.
    pub fn can_finish(&self) -> bool {
        let mut finishing: BTreeSet<Source> = BTreeSet::new();
        loop {
            let known = finishing.len();
            for (&source, step) in self.steps.iter().rev() {
                if step.can_hold_with(&|target| finishing.contains(&Some(target))) {
                    finishing.insert(source);
                }
            }
            if finishing.contains(&None) || finishing.len() == known {
                return finishing.contains(&None);
            }
        }
    }
}

impl Compiler<'_> {
    pub fn automaton(&mut self, property: Property) -> Compiled<Automaton> {
        let mut steps = BTreeMap::new();
        let mut graph = DiGraphMap::<Source, ()>::new();
        let mut todo: Vec<Source> = vec![None];
        while let Some(source) = todo.pop() {
            let step = self.step(source.unwrap_or(property), &Thread::default())?;
            for target in step.targets().map(Some) {
                if !graph.contains_node(target) {
                    todo.push(target);
                }
                graph.add_edge(source, target, ());
            }
            steps.insert(source, step);
            if steps.len() > MAX_OBLIGATIONS {
                return Err(Obstacle::TooLarge);
            }
        }
        let mut components = kosaraju_scc(&graph);
        components.retain(|members| members.len() > 1 || graph.contains_edge(members[0], members[0]));
        let components = components.into_iter().map(|members| Vec::from_iter(members.into_iter().flatten()));
        let cycles = components.map(|members| (self.properties.strength(members[0]), members)).collect();
        Ok(Automaton { steps, cycles })
    }
}
