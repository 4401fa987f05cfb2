//! The judge of small designs: it visits every reachable state with every input.

use crate::netlist::{Id, Netlist, Node};
use crate::reference::{Word, apply};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// What a judge knows about a design.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Truth {
    /// Each property's first failing frame. It may lie past the bound.
    pub failures: Vec<Option<usize>>,
    /// The first frame within the bound that no path reaches.
    pub dead_end: Option<usize>,
}

/// The values of the registers that have a next value, in the order of their nodes. `None` is the start.
type State = Option<Vec<u64>>;

/// Evaluates some nodes of a small design. It remembers each operator's results, as big integers are slow.
pub struct Evaluator<'a> {
    net: &'a Netlist,
    pub nodes: Vec<Id>,
    results: Vec<FxHashMap<u64, u64>>,
    values: Vec<u64>,
}

impl<'a> Evaluator<'a> {
    pub fn new(net: &'a Netlist, nodes: impl IntoIterator<Item = Id>) -> Evaluator<'a> {
        let count = net.nodes.len();
        Evaluator {
            net,
            nodes: nodes.into_iter().collect(),
            results: vec![FxHashMap::default(); count],
            values: vec![0; count],
        }
    }

    /// The values by node, given those of the variables that have one.
    pub fn values(&mut self, given: &[Option<u64>]) -> &[u64] {
        let (net, values, number) = (self.net, &mut self.values, |word: &Word| u64::try_from(&word.value).unwrap());
        for &id in &self.nodes {
            values[id] = match (&net.nodes[id].1, given[id]) {
                (_, Some(value)) => value,
                (Node::Constant(word), _) => number(word),
                (Node::State { init: Some(init), .. }, _) => values[*init],
                (Node::Operator { op, args, numbers }, _) => {
                    let operands = args.iter().fold(0, |packed, &arg| packed << net.sort(arg).width | values[arg]);
                    *self.results[id].entry(operands).or_insert_with(|| {
                        let words: Vec<Word> =
                            args.iter().map(|&arg| Word::new(net.sort(arg).width, values[arg])).collect();
                        number(&apply(op, &words.iter().collect::<Vec<_>>(), numbers))
                    })
                }
                _ => panic!("node {id} has no value"),
            };
        }
        values
    }
}

/// Every way to give values to these nodes.
pub fn choices(net: &Netlist, free: &[Id]) -> impl Iterator<Item = Vec<Option<u64>>> {
    (0..1 << free.iter().map(|&id| net.sort(id).width).sum::<u32>()).map(move |mut bits: u64| {
        let mut given = vec![None; net.nodes.len()];
        for &id in free {
            given[id] = Some(bits % (1 << net.sort(id).width));
            bits >>= net.sort(id).width;
        }
        given
    })
}

/// The properties that can be bad in a state, and the states that can follow it.
fn successors(net: &Netlist, evaluator: &mut Evaluator, state: &State) -> (BTreeSet<usize>, BTreeSet<State>) {
    let (mut registers, mut free) = (Vec::new(), Vec::new());
    for &id in &evaluator.nodes {
        match net.nodes[id].1 {
            Node::Input => free.push(id),
            Node::State { init, next } => {
                registers.extend(next.map(|next| (id, next)));
                free.extend(if state.is_none() { init } else { next }.is_none().then_some(id));
            }
            _ => {}
        }
    }
    let (mut bad, mut following) = (BTreeSet::new(), BTreeSet::new());
    for mut given in choices(net, &free) {
        registers.iter().zip(state.iter().flatten()).for_each(|(&(id, _), &value)| given[id] = Some(value));
        let values = evaluator.values(&given);
        if net.constraints.iter().all(|&id| values[id] == 1) {
            bad.extend((0..net.bads.len()).filter(|&index| values[net.bads[index]] == 1));
            following.insert(Some(registers.iter().map(|&(_, next)| values[next]).collect()));
        }
    }
    (bad, following)
}

/// A property without a failure here has none in any frame.
pub fn judge(net: &Netlist, bound: usize) -> Truth {
    let (net, mut known) = (net.without_arrays(), FxHashMap::default());
    let (mut evaluator, mut states) = (Evaluator::new(&net, net.cone()), BTreeSet::from([None]));
    let mut truth = Truth { failures: vec![None; net.bads.len()], dead_end: None };
    for frame in 0.. {
        let (visited, mut following) = (known.len(), BTreeSet::new());
        for state in states {
            let (bad, next) = known.entry(state).or_insert_with_key(|state| successors(&net, &mut evaluator, state));
            bad.iter().for_each(|&index| truth.failures[index] = truth.failures[index].or(Some(frame)));
            following.extend(next.iter().cloned());
        }
        truth.dead_end = truth.dead_end.or((following.is_empty() && frame <= bound).then_some(frame));
        if frame >= bound && known.len() == visited {
            break;
        }
        states = following;
    }
    truth
}
