//! Binary decision diagrams with complemented edges, under a limit on their nodes.
//!
//! These are our own since the search for cycles needs its variables reordered as it goes, and `oxidd` can only be
//! given an order.

mod cache;
mod quantify;
mod sift;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use store::{Function, Store};

use crate::circuit::{Edge, Gate};
use cache::Cache;
use rustc_hash::FxHashMap;
use std::ops::Not;
use wordbmc_runtime::Interrupt;

/// A Boolean function: a node's number times two, plus one for its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bdd(u32);

impl Bdd {
    pub const FALSE: Bdd = Bdd(0);
    pub const TRUE: Bdd = Bdd(1);

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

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

/// `low` is never complemented.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    /// The variable's number plus one. The constant has 0.
    label: u32,
    low: Bdd,
    high: Bdd,
}

/// The nodes of some diagrams. Every operation gives `None` where it would pass the limit, or is interrupted.
pub(crate) struct Manager {
    nodes: Vec<Node>,
    /// The places in `nodes` that are not in use.
    free: Vec<u32>,
    /// By label. Higher levels are nearer to the root, and level 0 is the constant's.
    levels: Vec<u32>,
    unique: FxHashMap<Node, Bdd>,
    computed: Cache,
    /// The results of `and_exists`.
    products: Cache,
    limit: usize,
    steps: usize,
    budget: Interrupt,
}

/// Operations that make no new node are limited too, to this many for each node allowed.
const STEPS_PER_NODE: usize = 16;
/// The work of one step of an operation.
const STEP_WORK: u64 = 8;

impl Manager {
    pub fn new(limit: usize, budget: &Interrupt) -> Manager {
        Manager {
            nodes: vec![Node { label: 0, low: Bdd::FALSE, high: Bdd::FALSE }],
            free: Vec::new(),
            levels: vec![0],
            unique: FxHashMap::default(),
            computed: Cache::new(),
            products: Cache::new(),
            limit,
            steps: 0,
            budget: budget.clone(),
        }
    }

    pub fn nodes(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// Until they are reordered, variables with higher numbers are nearer to the root.
    pub fn variable(&mut self, number: u32) -> Option<Bdd> {
        self.levels.extend(self.levels.len() as u32..=number + 1);
        self.node(number + 1, Bdd::FALSE, Bdd::TRUE)
    }

    pub fn and(&mut self, a: Bdd, b: Bdd) -> Option<Bdd> {
        self.ite(a, b, Bdd::FALSE)
    }

    pub fn xor(&mut self, a: Bdd, b: Bdd) -> Option<Bdd> {
        self.ite(a, !b, b)
    }

    /// A gate's output, given the diagram `of` each edge that it reads. An input has none of its own.
    pub fn gate(&mut self, gate: Gate, of: impl Fn(Edge) -> Bdd) -> Option<Bdd> {
        match gate {
            Gate::False | Gate::Input(_) => Some(Bdd::FALSE),
            Gate::And([a, b]) => self.and(of(a), of(b)),
            Gate::Xor([a, b]) => self.xor(of(a), of(b)),
            Gate::Mux([select, a, b]) => self.ite(of(select), of(a), of(b)),
            Gate::Majority([a, b, c]) => {
                let differ = self.xor(of(a), of(b))?;
                self.ite(differ, of(c), of(a))
            }
        }
    }

    /// Recurses once for each variable.
    pub fn ite(&mut self, select: Bdd, then: Bdd, otherwise: Bdd) -> Option<Bdd> {
        if select.is_complemented() {
            return self.ite(!select, otherwise, then);
        } else if select == Bdd::FALSE {
            return Some(otherwise);
        }
        // Where a branch is taken, the value of `select` is known.
        let knowing = |branch: Bdd, value: Bdd| {
            if branch.index() == select.index() { value.complement_if(branch != select) } else { branch }
        };
        let then = knowing(then, Bdd::TRUE);
        let otherwise = knowing(otherwise, Bdd::FALSE);
        if then == otherwise {
            return Some(otherwise);
        } else if then == !otherwise && then.index() == 0 {
            return Some(select.complement_if(then == Bdd::FALSE));
        }
        let operands = [select, then, otherwise];
        if let Some(known) = self.computed.get(operands) {
            return Some(known);
        }
        self.count_step()?;
        let label = self.highest_label(&operands);
        let mut branches = [Bdd::FALSE; 2];
        for value in [false, true] {
            let [select, then, otherwise] = operands.map(|operand| self.cofactor(operand, label, value));
            branches[usize::from(value)] = self.ite(select, then, otherwise)?;
        }
        let result = self.node(label, branches[0], branches[1])?;
        self.computed.put(operands, result, self.nodes.len());
        Some(result)
    }

    fn count_step(&mut self) -> Option<()> {
        self.steps += 1;
        self.budget.spend(STEP_WORK).ok().filter(|()| self.steps <= STEPS_PER_NODE * self.limit)
    }

    fn top(&self, function: Bdd) -> Node {
        self.nodes[function.index()]
    }

    fn highest_label(&self, functions: &[Bdd]) -> u32 {
        let labels = functions.iter().map(|&function| self.top(function).label);
        labels.max_by_key(|&label| self.levels[label as usize]).unwrap_or(0)
    }

    fn cofactor(&self, function: Bdd, label: u32, value: bool) -> Bdd {
        let top = self.top(function);
        if top.label != label {
            return function;
        }
        let branch = if value { top.high } else { top.low };
        branch.complement_if(function.is_complemented())
    }

    fn node(&mut self, label: u32, low: Bdd, high: Bdd) -> Option<Bdd> {
        let found = self.node_past_limit(label, low, high);
        (self.nodes() <= self.limit).then_some(found)
    }

    fn node_past_limit(&mut self, label: u32, low: Bdd, high: Bdd) -> Bdd {
        if low == high {
            return low;
        }
        let complement = low.is_complemented();
        let node = Node { label, low: low.complement_if(complement), high: high.complement_if(complement) };
        let found = *self.unique.entry(node).or_insert_with(|| {
            let index = self.free.pop().unwrap_or_else(|| {
                self.nodes.push(node);
                self.nodes.len() as u32 - 1
            });
            self.nodes[index as usize] = node;
            Bdd(2 * index)
        });
        found.complement_if(complement)
    }
}
