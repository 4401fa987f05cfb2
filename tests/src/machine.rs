//! The steps of a small design, found by trying every input.

use crate::evaluator::{Evaluator, spread};
use crate::netlist::{Id, Netlist, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// The values of the registers that have a next value, side by side. `None` is the start.
pub type State = Option<u64>;

/// One frame that keeps the constraints.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    pub from: u64,
    pub to: u64,
    /// One bit for each signal that is watched.
    pub signals: u64,
    keeps_reset: bool,
}

pub struct Machine<'a> {
    net: &'a Netlist,
    evaluator: Evaluator<'a>,
    watched: Vec<Id>,
    known: FxHashMap<State, Vec<Step>>,
}

impl<'a> Machine<'a> {
    /// The design has no arrays.
    pub fn new(net: &'a Netlist, watched: Vec<Id>) -> Machine<'a> {
        Machine { net, evaluator: Evaluator::new(net, net.cone()), watched, known: FxHashMap::default() }
    }

    /// What can happen where a frame has this state.
    pub fn steps(&mut self, state: State, frame: usize) -> impl Iterator<Item = Step> + use<'_> {
        if !self.known.contains_key(&state) {
            let steps = self.try_every_input(state);
            self.known.insert(state, steps);
        }
        let is_free = frame >= self.net.reset_frames();
        self.known[&state].iter().copied().filter(move |step| is_free || step.keeps_reset)
    }

    fn try_every_input(&mut self, state: State) -> Vec<Step> {
        let net = self.net;
        let mut registers = Vec::new();
        let mut free = Vec::new();
        for &id in &self.evaluator.nodes {
            match net.nodes[id].1 {
                Node::Input => free.push(id),
                Node::State { init, next } => {
                    registers.extend(next.map(|next| (id, next)));
                    free.extend(if state.is_none() { init } else { next }.is_none().then_some(id));
                }
                _ => {}
            }
        }
        let mut given = vec![None; net.nodes.len()];
        if let Some(packed) = state {
            spread(net, packed, registers.iter().rev().map(|&(id, _)| id), &mut given);
        }
        let changing = if state.is_none() { self.evaluator.nodes.clone() } else { self.fan_out(&free) };
        let mut steps = FxHashSet::default();
        for choice in 0..1 << free.iter().map(|&id| net.sort(id).width).sum::<u32>() {
            spread(net, choice, free.iter().copied(), &mut given);
            let values =
                if choice == 0 { self.evaluator.values(&given) } else { self.evaluator.update(&changing, &given) };
            let append = |packed: u64, id: Id| packed << net.sort(id).width | values[id];
            if net.constraints.iter().all(|&id| values[id] == 1) {
                steps.insert(Step {
                    from: registers.iter().map(|&(id, _)| id).fold(0, append),
                    to: registers.iter().map(|&(_, next)| next).fold(0, append),
                    signals: self.watched.iter().copied().rfold(0, append),
                    keeps_reset: net.reset.is_none_or(|reset| values[reset.input] == reset.value),
                });
            }
        }
        steps.into_iter().collect()
    }

    /// These variables, and the operators that depend on them within a frame.
    fn fan_out(&self, variables: &[Id]) -> Vec<Id> {
        let mut depends = vec![false; self.net.nodes.len()];
        for &id in &self.evaluator.nodes {
            depends[id] = match &self.net.nodes[id].1 {
                Node::Operator { args, .. } => args.iter().any(|&arg| depends[arg]),
                _ => variables.contains(&id),
            };
        }
        (0..depends.len()).filter(|&id| depends[id]).collect()
    }
}
