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
        let lowest_bits = self.lowest_bits(&free, state.is_none());
        let mut changing = self.evaluator.nodes.clone();
        changing.retain(|&id| lowest_bits[id] < u32::MAX);
        // Counting up changes only the bits up to the lowest 1.
        let up_to = |bit| Vec::from_iter(changing.iter().copied().filter(|&id| lowest_bits[id] <= bit));
        let changing = Vec::from_iter((0..free.iter().map(|&id| net.sort(id).width).sum()).map(up_to));
        let mut steps = FxHashSet::default();
        for choice in 0..1u64 << changing.len() {
            spread(net, choice, free.iter().copied(), &mut given);
            let values = match choice {
                0 => self.evaluator.values(&given),
                _ => self.evaluator.update(&changing[choice.trailing_zeros() as usize], &given),
            };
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

    /// By node: the lowest bit of a choice that it depends on, or else the greatest number.
    fn lowest_bits(&self, free: &[Id], is_start: bool) -> Vec<u32> {
        let mut lowest = vec![u32::MAX; self.net.nodes.len()];
        let mut bit = 0;
        for &id in free {
            lowest[id] = bit;
            bit += self.net.sort(id).width;
        }
        for &id in &self.evaluator.nodes {
            match &self.net.nodes[id].1 {
                Node::Operator { args, .. } => lowest[id] = args.iter().map(|&arg| lowest[arg]).min().unwrap(),
                Node::State { init: Some(init), .. } if is_start => lowest[id] = lowest[*init],
                _ => {}
            }
        }
        lowest
    }
}
