//! Drops the nodes that nothing reads, and reorders the variables by sifting (Rudell 1993): each in turn is moved
//! through the order, and left where the diagrams were smallest. A node keeps its number and its function.
//!
//! The variables 2n and 2n + 1 stay side by side, and move as one *pair*.

use super::{Bdd, Manager, Node};
use std::cmp::Reverse;
use wordbmc_runtime::Halt;

/// A pair goes no further once the diagrams have grown by one part in so many.
const TOLERATED_GROWTH: usize = 30;
/// The work of rebuilding a node, where looking at one is 1.
const REBUILD_WORK: usize = 12;

impl Manager {
    /// Keeps only what the roots read. Returns how many nodes and roots read each node.
    pub(super) fn collect(&mut self, roots: impl Iterator<Item = Bdd>) -> Vec<u32> {
        let mut readers = vec![0; self.nodes.len()];
        readers[0] = 1;
        let mut todo = Vec::from_iter(roots);
        while let Some(function) = todo.pop() {
            readers[function.index()] += 1;
            if readers[function.index()] == 1 {
                todo.extend([self.top(function).low, self.top(function).high]);
            }
        }
        let (used, free) = (1..self.nodes.len() as u32).rev().partition(|&index| readers[index as usize] > 0);
        self.free = free;
        self.unique = used.into_iter().map(|index| (self.nodes[index as usize], Bdd(2 * index))).collect();
        self.computed.clear();
        self.products.clear();
        readers
    }

    /// Follows `collect`, with its result. Both variables of every pair must have been made. Returns the work.
    pub(super) fn sift(&mut self, readers: Vec<u32>) -> Result<u64, Halt> {
        let mut order = vec![0; self.levels.len()];
        self.levels.iter().zip(0..).for_each(|(&level, label)| order[level as usize] = label);
        let mut members = vec![Vec::new(); order.len()];
        self.unique.iter().for_each(|(node, function)| members[node.label as usize].push(function.index()));
        let mut pairs: Vec<usize> = (1..order.len()).step_by(2).collect();
        pairs.sort_by_key(|&label| Reverse(members[label].len() + members[label + 1].len()));
        let mut sifter = Sifter { manager: self, readers, order, members, work: 0 };
        pairs.into_iter().try_for_each(|label| sifter.sift_pair(label))?;
        Ok(sifter.work)
    }
}

struct Sifter<'a> {
    manager: &'a mut Manager,
    /// By node.
    readers: Vec<u32>,
    /// By level: the label.
    order: Vec<u32>,
    /// By label: the nodes.
    members: Vec<Vec<usize>>,
    work: u64,
}

impl Sifter<'_> {
    /// Moves the pair whose lower variable has this label.
    fn sift_pair(&mut self, label: usize) -> Result<(), Halt> {
        let start = self.manager.levels[label] as usize;
        let mut best = (self.manager.nodes(), start);
        for end in [1, self.order.len() - 2] {
            self.move_pair(label, start)?;
            while self.manager.nodes() <= best.0 + best.0 / TOLERATED_GROWTH
                && let Some(level) = self.step_towards(label, end)?
            {
                best = std::cmp::min_by_key(best, (self.manager.nodes(), level), |&(nodes, _)| nodes);
            }
        }
        self.move_pair(label, best.1)
    }

    fn move_pair(&mut self, label: usize, target: usize) -> Result<(), Halt> {
        while self.step_towards(label, target)?.is_some() {}
        Ok(())
    }

    /// Moves a pair past its neighbour and gives its new level, unless it is at the target.
    fn step_towards(&mut self, label: usize, target: usize) -> Result<Option<usize>, Halt> {
        let level = self.manager.levels[label] as usize;
        if level == target {
            return Ok(None);
        }
        let lowest = if target > level { level } else { level - 2 };
        let work: usize = [1, 0, 2, 1].into_iter().map(|offset| self.swap(lowest + offset)).sum();
        self.work += work as u64;
        self.manager.budget.spend(work as u64)?;
        Ok(Some(self.manager.levels[label] as usize))
    }

    /// Swaps the variables at this level and the next higher one. Returns the work.
    fn swap(&mut self, level: usize) -> usize {
        let [lower, upper] = [self.order[level], self.order[level + 1]];
        self.order.swap(level, level + 1);
        self.manager.levels.swap(lower as usize, upper as usize);
        let manager = &*self.manager;
        let reads_lower = |&mut index: &mut usize| {
            let Node { low, high, .. } = manager.nodes[index];
            manager.top(low).label == lower || manager.top(high).label == lower
        };
        let entangled: Vec<usize> = self.members[upper as usize].extract_if(.., reads_lower).collect();
        if !entangled.is_empty() {
            entangled.iter().for_each(|&index| self.turn_over(index, lower));
            self.drop_unread(lower);
        }
        self.members[lower as usize].extend(&entangled);
        1 + self.members[upper as usize].len() / 2 + REBUILD_WORK * entangled.len()
    }

    /// Makes a node test first the variable that its branches tested.
    fn turn_over(&mut self, index: usize, label: u32) {
        let old = self.manager.nodes[index];
        let [low, high] = [false, true].map(|value| {
            let [low, high] = [old.low, old.high].map(|branch| self.manager.cofactor(branch, label, value));
            self.read(old.label, low, high)
        });
        self.forget(old);
        self.manager.nodes[index] = Node { label, low, high };
        self.manager.unique.insert(Node { label, low, high }, Bdd(2 * index as u32));
    }

    /// A node, which has one more reader now.
    fn read(&mut self, label: u32, low: Bdd, high: Bdd) -> Bdd {
        let before = self.manager.nodes();
        let function = self.manager.node_past_limit(label, low, high);
        if self.manager.nodes() > before {
            self.readers.resize(self.manager.nodes.len(), 0);
            self.readers[low.index()] += 1;
            self.readers[high.index()] += 1;
            self.members[label as usize].push(function.index());
        }
        self.readers[function.index()] += 1;
        function
    }

    /// What these nodes read is still read by those that took their places.
    fn drop_unread(&mut self, label: u32) {
        let unread: Vec<usize> =
            self.members[label as usize].extract_if(.., |index| self.readers[*index] == 0).collect();
        for index in unread {
            self.forget(self.manager.nodes[index]);
            self.manager.free.push(index as u32);
        }
    }

    fn forget(&mut self, node: Node) {
        self.manager.unique.remove(&node);
        self.readers[node.low.index()] -= 1;
        self.readers[node.high.index()] -= 1;
    }
}
