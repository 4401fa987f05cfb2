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
    /// Each one with its next value.
    registers: Vec<(Id, Id)>,
    at_start: Choices,
    later: Choices,
    known: FxHashMap<State, Vec<Step>>,
}

/// What is free in a frame. A choice has the values of all of it, side by side.
struct Choices {
    free: Vec<Id>,
    /// By bit of a choice: the nodes that depend on it or on a lower one.
    changing: Vec<Vec<Id>>,
}

impl Choices {
    fn new(net: &Netlist, nodes: &[Id], is_start: bool) -> Choices {
        let is_free = |&id: &Id| match net.nodes[id].1 {
            Node::Input => true,
            Node::State { init, next } => if is_start { init } else { next }.is_none(),
            _ => false,
        };
        let free = Vec::from_iter(nodes.iter().copied().filter(is_free));
        // By node: the lowest bit of a choice that it depends on, or else the greatest number.
        let mut lowest = vec![u32::MAX; net.nodes.len()];
        let mut bits = 0;
        for &id in &free {
            lowest[id] = bits;
            bits += net.sort(id).width;
        }
        for &id in nodes {
            match &net.nodes[id].1 {
                Node::Operator { args, .. } => lowest[id] = args.iter().map(|&arg| lowest[arg]).min().unwrap(),
                Node::State { init: Some(init), .. } if is_start => lowest[id] = lowest[*init],
                _ => {}
            }
        }
        let up_to = |bit| Vec::from_iter(nodes.iter().copied().filter(|&id| lowest[id] <= bit));
        Choices { free, changing: (0..bits).map(up_to).collect() }
    }
}

impl<'a> Machine<'a> {
    /// The design has no arrays.
    pub fn new(net: &'a Netlist, watched: Vec<Id>) -> Machine<'a> {
        let evaluator = Evaluator::new(net, net.cone());
        let with_next = |&id: &Id| match net.nodes[id].1 {
            Node::State { next, .. } => Some((id, next?)),
            _ => None,
        };
        let registers = evaluator.nodes.iter().filter_map(with_next).collect();
        let at_start = Choices::new(net, &evaluator.nodes, true);
        let later = Choices::new(net, &evaluator.nodes, false);
        Machine { net, evaluator, watched, registers, at_start, later, known: FxHashMap::default() }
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
        let registers = &self.registers;
        let Choices { free, changing } = if state.is_none() { &self.at_start } else { &self.later };
        let mut given = vec![None; net.nodes.len()];
        if let Some(packed) = state {
            spread(net, packed, registers.iter().rev().map(|&(id, _)| id), &mut given);
        }
        let mut steps = FxHashSet::default();
        for choice in 0..1u64 << changing.len() {
            spread(net, choice, free.iter().copied(), &mut given);
            let values = match choice {
                0 => self.evaluator.values(&given),
                // Counting up changes only the bits up to the lowest 1.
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
}
