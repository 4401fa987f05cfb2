//! The operations that step through a transition relation.

use super::{Bdd, Manager};
use rustc_hash::{FxHashMap, FxHashSet};

impl Manager {
    /// Whether `a` and `b` hold for some values of the variables whose conjunction is `cube`.
    pub fn and_exists(&mut self, a: Bdd, b: Bdd, mut cube: Bdd) -> Option<Bdd> {
        if a == Bdd::FALSE || b == Bdd::FALSE || a == !b {
            return Some(Bdd::FALSE);
        } else if a == Bdd::TRUE && b == Bdd::TRUE {
            return Some(Bdd::TRUE);
        }
        let label = self.highest_label(&[a, b]);
        while self.levels[self.top(cube).label as usize] > self.levels[label as usize] {
            cube = self.cofactor(cube, self.top(cube).label, true);
        }
        let operands = if a.0 < b.0 { [a, b, cube] } else { [b, a, cube] };
        if cube == Bdd::TRUE {
            return self.and(operands[0], operands[1]);
        }
        if let Some(known) = self.products.get(operands) {
            return Some(known);
        }
        self.count_step()?;
        let branch = |manager: &mut Manager, value| {
            manager.and_exists(manager.cofactor(a, label, value), manager.cofactor(b, label, value), cube)
        };
        let low = branch(self, false)?;
        let result = match self.top(cube).label == label {
            true if low == Bdd::TRUE => low,
            true => branch(self, true).and_then(|high| self.ite(low, Bdd::TRUE, high))?,
            false => branch(self, true).and_then(|high| self.node(label, low, high))?,
        };
        self.products.put(operands, result, self.nodes.len());
        Some(result)
    }

    /// The function with the variables 2n and 2n + 1 in each other's places, for every n.
    pub fn swap_partners(&mut self, function: Bdd) -> Option<Bdd> {
        self.swap_partners_with(function, &mut FxHashMap::default())
    }

    fn swap_partners_with(&mut self, function: Bdd, done: &mut FxHashMap<usize, Bdd>) -> Option<Bdd> {
        if function.index() == 0 {
            return Some(function);
        } else if let Some(known) = done.get(&function.index()) {
            return Some(known.complement_if(function.is_complemented()));
        }
        self.count_step()?;
        let top = self.top(function);
        let low = self.swap_partners_with(top.low, done)?;
        let high = self.swap_partners_with(top.high, done)?;
        let partner = self.variable((top.label - 1) ^ 1)?;
        let result = self.ite(partner, high, low)?;
        done.insert(function.index(), result);
        Some(result.complement_if(function.is_complemented()))
    }

    /// The variable of each node of a function.
    pub fn tested_variables(&self, function: Bdd) -> Vec<u32> {
        let mut seen = FxHashSet::from_iter([0]);
        let mut variables = Vec::new();
        let mut todo = vec![function];
        while let Some(next) = todo.pop() {
            if seen.insert(next.index()) {
                let top = self.top(next);
                variables.push(top.label - 1);
                todo.extend([top.low, top.high]);
            }
        }
        variables
    }
}
