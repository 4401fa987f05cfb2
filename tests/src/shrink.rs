//! Makes a design smaller while it still shows a fault.

use crate::netlist::{Netlist, Node};
use crate::reference::Word;

fn simpler(net: &Netlist) -> Vec<Netlist> {
    let mut found = Vec::new();
    let mut change = |edit: &dyn Fn(&mut Netlist)| {
        found.push(net.clone());
        edit(found.last_mut().unwrap());
    };
    (0..net.bads.len()).filter(|_| net.bads.len() > 1).for_each(|at| change(&|net| _ = net.bads.remove(at)));
    (0..net.constraints.len()).for_each(|at| change(&|net| _ = net.constraints.remove(at)));
    (0..net.justice.len()).filter(|_| net.justice.len() > 1).for_each(|at| change(&|net| _ = net.justice.remove(at)));
    (0..net.fairness.len()).for_each(|at| change(&|net| _ = net.fairness.remove(at)));
    for id in net.cone().into_iter().rev().filter(|&id| net.reset.is_none_or(|reset| reset.input != id)) {
        let (sort, node) = &net.nodes[id];
        for value in (0..2).filter(|_| sort.index == 0 && !matches!(node, Node::Constant(_))) {
            change(&|net| net.nodes[id].1 = Node::Constant(Word::new(sort.width, value)));
        }
        if let Node::Operator { args, .. } = node {
            for &arg in args.iter().filter(|&&arg| net.sort(arg) == *sort) {
                change(&|net| net.bypass(id, arg));
            }
        }
    }
    found
}

impl Netlist {
    /// Makes everything that reads `old` read `new`.
    fn bypass(&mut self, old: usize, new: usize) {
        self.links().filter(|id| **id == old).for_each(|id| *id = new);
        self.roots().filter(|id| **id == old).for_each(|id| *id = new);
    }
}

pub fn shrink(mut net: Netlist, mut is_faulty: impl FnMut(&Netlist) -> bool) -> Netlist {
    while let Some(smaller) = simpler(&net).into_iter().find(&mut is_faulty) {
        net = smaller;
    }
    net
}
