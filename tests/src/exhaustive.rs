//! The judge of small designs: it visits every reachable state with every input.

use crate::netlist::{Id, Netlist, Node};
use crate::reference::{Word, apply};
use std::collections::{BTreeSet, HashMap};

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

/// The value of every node in the cone, given those of the variables that have one.
pub fn evaluate(net: &Netlist, cone: &BTreeSet<Id>, given: impl Fn(Id) -> Option<u64>) -> Vec<Word> {
    let mut values = vec![Word::new(1, 0); net.nodes.len()];
    for &id in cone {
        values[id] = match (&net.nodes[id], given(id)) {
            ((sort, _), Some(value)) => Word::new(sort.width, value),
            ((_, Node::Constant(word)), _) => word.clone(),
            ((_, Node::Operator { op, args, numbers }), _) => apply(op, &args.iter().map(|&a| &values[a]).collect::<Vec<_>>(), numbers),
            ((_, Node::State { init: Some(init), .. }), _) => values[*init].clone(),
            _ => panic!("node {id} has no value"),
        };
    }
    values
}

/// Every way to give values to these nodes.
pub fn choices(net: &Netlist, free: &[Id]) -> impl Iterator<Item = Vec<Option<u64>>> {
    (0..1 << free.iter().map(|&id| net.sort(id).width).sum::<u32>()).map(move |mut bits: u64| {
        let mut given = vec![None; net.nodes.len()];
        for &id in free {
            given[id] = Some(bits);
            bits >>= net.sort(id).width;
        }
        given
    })
}

/// The properties that can be bad in a state, and the states that can follow it.
fn successors(net: &Netlist, cone: &BTreeSet<Id>, state: &State) -> (BTreeSet<usize>, BTreeSet<State>) {
    let (mut registers, mut free) = (Vec::new(), Vec::new());
    for &id in cone {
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
        let values = evaluate(net, cone, |id| given[id]);
        if net.constraints.iter().all(|&id| values[id].is_true()) {
            bad.extend((0..net.bads.len()).filter(|&index| values[net.bads[index]].is_true()));
            following.insert(Some(registers.iter().map(|&(_, next)| u64::try_from(&values[next].value).unwrap()).collect()));
        }
    }
    (bad, following)
}

/// A property without a failure here has none in any frame.
pub fn judge(net: &Netlist, bound: usize) -> Truth {
    let (net, mut known) = (net.without_arrays(), HashMap::new());
    let (cone, mut states) = (net.cone(), BTreeSet::from([None]));
    let mut truth = Truth { failures: vec![None; net.bads.len()], dead_end: None };
    for frame in 0.. {
        let (visited, mut following) = (known.len(), BTreeSet::new());
        for state in states {
            let (bad, next) = known.entry(state).or_insert_with_key(|state| successors(&net, &cone, state));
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
