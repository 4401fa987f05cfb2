//! The values of a small design's nodes.

use crate::netlist::{Id, Netlist, Node};
use crate::reference::{Word, apply};
use rustc_hash::FxHashMap;

/// An operator whose operands have at most so many bits gets a table of its results.
const TABLE_BITS: u32 = 12;

/// What an operator has given so far, by its operands side by side. Big integers are slow.
#[derive(Default)]
struct Results {
    operands: Vec<(Id, u32)>,
    table: Vec<Option<u64>>,
    others: FxHashMap<u64, Option<u64>>,
}

/// Evaluates some of the nodes.
pub struct Evaluator<'a> {
    net: &'a Netlist,
    pub nodes: Vec<Id>,
    results: Vec<Results>,
    values: Vec<u64>,
}

impl<'a> Evaluator<'a> {
    pub fn new(net: &'a Netlist, nodes: impl IntoIterator<Item = Id>) -> Evaluator<'a> {
        let nodes = Vec::from_iter(nodes);
        let mut results = Vec::from_iter(net.nodes.iter().map(|_| Results::default()));
        for &id in &nodes {
            let Node::Operator { args, .. } = &net.nodes[id].1 else { continue };
            results[id].operands = args.iter().map(|&arg| (arg, net.sort(arg).width)).collect();
            let bits: u32 = args.iter().map(|&arg| net.sort(arg).width).sum();
            results[id].table = vec![None; if bits <= TABLE_BITS { 1 << bits } else { 0 }];
        }
        Evaluator { net, nodes, results, values: vec![0; net.nodes.len()] }
    }

    /// The values by node, given those of the variables that have one.
    pub fn values(&mut self, given: &[Option<u64>]) -> &[u64] {
        for position in 0..self.nodes.len() {
            let id = self.nodes[position];
            self.values[id] = given[id].unwrap_or_else(|| self.value(id));
        }
        &self.values
    }

    /// The same where only these nodes can have changed since the last call.
    pub fn update(&mut self, changing: &[Id], given: &[Option<u64>]) -> &[u64] {
        for &id in changing {
            self.values[id] = given[id].unwrap_or_else(|| self.value(id));
        }
        &self.values
    }

    fn value(&mut self, id: Id) -> u64 {
        let number = |word: &Word| u64::try_from(&word.value).unwrap();
        match &self.net.nodes[id].1 {
            Node::Constant(word) => number(word),
            Node::State { init: Some(init), .. } => self.values[*init],
            Node::Operator { op, numbers, .. } => {
                let Results { operands, table, others } = &mut self.results[id];
                let key = operands.iter().fold(0, |packed, &(arg, width)| packed << width | self.values[arg]);
                let result = table.get_mut(key as usize).unwrap_or_else(|| others.entry(key).or_default());
                *result.get_or_insert_with(|| {
                    let words = Vec::from_iter(operands.iter().map(|&(arg, width)| Word::new(width, self.values[arg])));
                    number(&apply(op, &Vec::from_iter(&words), numbers))
                })
            }
            _ => panic!("node {id} has no value"),
        }
    }
}

/// Gives each node its bits of a number, the first node the lowest.
pub fn spread(net: &Netlist, mut bits: u64, nodes: impl Iterator<Item = Id>, given: &mut [Option<u64>]) {
    for id in nodes {
        given[id] = Some(bits & ((1 << net.sort(id).width) - 1));
        bits >>= net.sort(id).width;
    }
}

/// Every way to give values to these nodes.
pub fn choices(net: &Netlist, free: &[Id]) -> impl Iterator<Item = Vec<Option<u64>>> {
    (0..1 << free.iter().map(|&id| net.sort(id).width).sum::<u32>()).map(move |bits| {
        let mut given = vec![None; net.nodes.len()];
        spread(net, bits, free.iter().copied(), &mut given);
        given
    })
}
