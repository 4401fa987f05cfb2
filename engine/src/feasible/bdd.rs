//! Binary decision diagrams with complemented edges, under a limit on their nodes.
//!
//! A feasible set takes microseconds and a few hundred nodes. The BDD libraries that share nodes start threads with
//! very large stacks, which a process under `ulimit -v` cannot have, and the others copy a diagram for each gate.

use rustc_hash::FxHashMap;
use std::ops::Not;

/// A Boolean function: a node's number times two, plus one for its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bdd(u32);

impl Bdd {
    pub const FALSE: Bdd = Bdd(0);
    pub const TRUE: Bdd = Bdd(1);

    fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn complement_if(self, complement: bool) -> Bdd {
        Bdd(self.0 ^ u32::from(complement))
    }
}

impl Not for Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        self.complement_if(true)
    }
}

/// Higher levels are nearer to the root, and level 0 is the constant's. `low` is never complemented.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    level: u32,
    low: Bdd,
    high: Bdd,
}

/// The nodes of some diagrams. Every operation gives `None` where it would pass the limit.
pub(super) struct Manager {
    nodes: Vec<Node>,
    unique: FxHashMap<Node, Bdd>,
    computed: FxHashMap<[Bdd; 3], Bdd>,
    limit: usize,
}

/// Operations that make no new node are limited too, to this many for each node allowed.
const STEPS_PER_NODE: usize = 16;

impl Manager {
    pub fn new(limit: usize) -> Manager {
        let constant = Node { level: 0, low: Bdd::FALSE, high: Bdd::FALSE };
        Manager { nodes: vec![constant], unique: FxHashMap::default(), computed: FxHashMap::default(), limit }
    }

    pub fn nodes(&self) -> usize {
        self.nodes.len()
    }

    pub fn variable(&mut self, number: u32) -> Option<Bdd> {
        self.node(number + 1, Bdd::FALSE, Bdd::TRUE)
    }

    pub fn and(&mut self, a: Bdd, b: Bdd) -> Option<Bdd> {
        self.ite(a, b, Bdd::FALSE)
    }

    pub fn xor(&mut self, a: Bdd, b: Bdd) -> Option<Bdd> {
        self.ite(a, !b, b)
    }

    /// Recurses once for each variable.
    pub fn ite(&mut self, select: Bdd, then: Bdd, otherwise: Bdd) -> Option<Bdd> {
        if select == Bdd::TRUE || then == otherwise {
            return Some(then);
        }
        if select == Bdd::FALSE {
            return Some(otherwise);
        }
        if then == !otherwise && [Bdd::TRUE, Bdd::FALSE].contains(&then) {
            return Some(select.complement_if(then == Bdd::FALSE));
        }
        let operands = [select, then, otherwise];
        if let Some(&known) = self.computed.get(&operands) {
            return Some(known);
        }
        if self.computed.len() > STEPS_PER_NODE * self.limit {
            return None;
        }
        let level = operands.iter().map(|&operand| self.top(operand).level).max()?;
        let mut branches = [Bdd::FALSE; 2];
        for value in [false, true] {
            let [select, then, otherwise] = operands.map(|operand| self.cofactor(operand, level, value));
            branches[usize::from(value)] = self.ite(select, then, otherwise)?;
        }
        let result = self.node(level, branches[0], branches[1])?;
        self.computed.insert(operands, result);
        Some(result)
    }

    /// Changes `values`, from the highest variable down and only where it must, so that they satisfy the function.
    pub fn satisfy(&self, mut function: Bdd, values: &mut [bool]) {
        debug_assert_ne!(function, Bdd::FALSE);
        while function != Bdd::TRUE {
            let level = self.top(function).level;
            let value = &mut values[level as usize - 1];
            *value ^= self.cofactor(function, level, *value) == Bdd::FALSE;
            function = self.cofactor(function, level, *value);
        }
    }

    fn top(&self, function: Bdd) -> Node {
        self.nodes[(function.0 >> 1) as usize]
    }

    fn cofactor(&self, function: Bdd, level: u32, value: bool) -> Bdd {
        let top = self.top(function);
        if top.level != level {
            return function;
        }
        let branch = if value { top.high } else { top.low };
        branch.complement_if(function.is_complemented())
    }

    fn node(&mut self, level: u32, low: Bdd, high: Bdd) -> Option<Bdd> {
        if low == high {
            return Some(low);
        }
        let complement = low.is_complemented();
        let node = Node { level, low: low.complement_if(complement), high: high.complement_if(complement) };
        let found = *self.unique.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Bdd(2 * (self.nodes.len() as u32 - 1))
        });
        (self.nodes.len() <= self.limit).then_some(found.complement_if(complement))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn functions_are_equal_exactly_when_their_truth_tables_are() {
        let mut manager = Manager::new(1 << 20);
        let tables = [0xaaaa_u16, 0xcccc, 0xf0f0, 0xff00];
        let mut pool: Vec<(Bdd, u16)> = (0..).zip(tables).map(|(n, t)| (manager.variable(n).unwrap(), t)).collect();
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..2000 {
            let [(s, s_table), (a, a_table), (b, b_table)] = [(); 3].map(|()| pool[rng.usize(..pool.len())]);
            let made = manager.ite(s, !a, b).unwrap();
            let table = s_table & !a_table | !s_table & b_table;
            assert!(pool.iter().all(|&(other, other_table)| (other == made) == (other_table == table)));
            if table != 0 {
                let mut values = [(); 4].map(|()| rng.bool());
                manager.satisfy(made, &mut values);
                let row: u32 = (0..4).map(|bit| u32::from(values[bit]) << bit).sum();
                assert_eq!(table >> row & 1, 1);
            }
            pool.push((made, table));
        }
    }

    #[test]
    fn the_limit_holds() {
        let mut manager = Manager::new(3);
        let [a, b] = [0, 1].map(|number| manager.variable(number).unwrap());
        assert_eq!(manager.and(a, b), None);
    }
}
