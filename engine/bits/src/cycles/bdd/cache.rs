//! The results of recent operations. A new one takes the place of an old one, which keeps the table small and quick.

use super::Bdd;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const FIRST_SIZE: usize = 64;

pub(super) struct Cache {
    /// No operation is looked up whose first operand is false.
    entries: Vec<([Bdd; 3], Bdd)>,
}

impl Cache {
    const EMPTY: ([Bdd; 3], Bdd) = ([Bdd::FALSE; 3], Bdd::FALSE);

    pub fn new() -> Cache {
        Cache { entries: vec![Cache::EMPTY; FIRST_SIZE] }
    }

    pub fn get(&self, operands: [Bdd; 3]) -> Option<Bdd> {
        let (known, result) = self.entries[self.place(operands)];
        (known == operands).then_some(result)
    }

    /// The table grows with the number of `nodes`.
    pub fn put(&mut self, operands: [Bdd; 3], result: Bdd, nodes: usize) {
        if nodes > self.entries.len() {
            // Each entry is then in both of the places that it can have.
            self.entries.extend_from_within(..);
        }
        let place = self.place(operands);
        self.entries[place] = (operands, result);
    }

    pub fn clear(&mut self) {
        self.entries.fill(Cache::EMPTY);
    }

    fn place(&self, [a, b, c]: [Bdd; 3]) -> usize {
        FxBuildHasher.hash_one((a, b, c)) as usize & (self.entries.len() - 1)
    }
}
