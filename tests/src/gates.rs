//! Random circuits of AND gates and inverters, with the multiplexers, XORs and counters that such circuits hide.

use crate::netlist::{Id, Netlist, Node, Sort};
use crate::reference::Word;
use fastrand::Rng;

struct Builder {
    net: Netlist,
    rng: Rng,
    /// The signals that later gates may read.
    pool: Vec<Id>,
}

pub fn netlist(seed: u64) -> Netlist {
    let mut builder = Builder { net: Netlist::default(), rng: Rng::with_seed(seed), pool: Vec::new() };
    builder.design();
    builder.net
}

impl Builder {
    fn design(&mut self) {
        let [zero, one] = [0, 1].map(|value| self.net.constant(Word::new(1, value)));
        for _ in 0..self.rng.usize(0..4) {
            self.pool.push(self.net.push(Sort::word(1), Node::Input));
        }
        let mut latches = Vec::new();
        for _ in 0..self.rng.usize(1..8) {
            let init = self.rng.choice([None, Some(one), Some(zero), Some(zero), Some(zero), Some(zero)]).unwrap();
            latches.push(self.net.push(Sort::word(1), Node::State { init, next: None }));
        }
        self.pool.extend(&latches);
        for _ in 0..self.rng.usize(0..12) {
            let gate = self.gate();
            self.pool.push(gate);
        }
        let (counter, others) = latches.split_at(self.rng.usize(..=latches.len().min(4)));
        let mut carry = self.signal();
        for &latch in counter {
            let next = self.xor(latch, carry);
            self.net.set_next(latch, next);
            carry = self.net.op("and", &[latch, carry]);
        }
        self.pool.push(carry);
        for &latch in others {
            let next = if self.rng.bool() { self.signal() } else { self.gate() };
            self.net.set_next(latch, next);
        }
        for _ in 0..self.rng.choice([0, 0, 1, 2]).unwrap() {
            let forbidden = self.conjunction(2);
            let constraint = self.net.op("not", &[forbidden]);
            self.net.constraints.push(constraint);
        }
        for _ in 0..self.rng.usize(1..4) {
            let length = self.rng.usize(1..4);
            let mut bad = self.conjunction(length);
            if self.rng.bool() {
                bad = self.net.op("and", &[bad, carry]);
            }
            self.net.bads.push(bad);
        }
    }

    fn signal(&mut self) -> Id {
        let id = self.pool[self.rng.usize(..self.pool.len())];
        if self.rng.bool() { self.net.op("not", &[id]) } else { id }
    }

    fn conjunction(&mut self, length: usize) -> Id {
        let signals: Vec<Id> = (0..length).map(|_| self.signal()).collect();
        signals.into_iter().reduce(|a, b| self.net.op("and", &[a, b])).unwrap()
    }

    fn gate(&mut self) -> Id {
        let [a, b, c] = [(); 3].map(|()| self.signal());
        match self.rng.u8(..4) {
            0 => self.xor(a, b),
            1 => self.mux(a, b, c),
            _ => self.net.op("and", &[a, b]),
        }
    }

    fn xor(&mut self, a: Id, b: Id) -> Id {
        let not_b = self.net.op("not", &[b]);
        self.mux(a, not_b, b)
    }

    fn mux(&mut self, select: Id, then: Id, otherwise: Id) -> Id {
        let unselected = self.net.op("not", &[select]);
        let halves = [self.net.op("and", &[select, then]), self.net.op("and", &[unselected, otherwise])];
        self.net.or(halves[0], halves[1])
    }
}

impl Netlist {
    /// By the gates that AIGER has.
    pub fn or(&mut self, a: Id, b: Id) -> Id {
        let inverted = [a, b].map(|id| self.op("not", &[id]));
        let neither = self.op("and", &inverted);
        self.op("not", &[neither])
    }
}
