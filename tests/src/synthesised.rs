//! Random designs as synthesis writes them, for the passes on words: masks, lanes, and data that is only moved.
//!
//! Two registers take the same data in different spellings, and the property compares them. Most designs also have a
//! near miss, which must stop a pass or else show in the verdict.

use crate::netlist::{Id, Netlist, Node, Sort};
use crate::reference::Word;
use fastrand::Rng;

struct Builder {
    net: Netlist,
    rng: Rng,
    lanes: u32,
    lane_width: u32,
    /// One bit for each lane.
    enables: Id,
    data: Id,
}

pub fn netlist(seed: u64) -> Netlist {
    let mut rng = Rng::with_seed(seed);
    let (lanes, lane_width) = rng.choice([(1, 2), (1, 3), (1, 3), (2, 1), (2, 1), (3, 1), (2, 2)]).unwrap();
    let mut net = Netlist::default();
    let enables = net.push(Sort::word(lanes), Node::Input);
    let data = net.push(Sort::word(lanes * lane_width), Node::Input);
    let mut builder = Builder { net, rng, lanes, lane_width, enables, data };
    builder.design();
    builder.net
}

impl Builder {
    fn width(&self) -> u32 {
        self.lanes * self.lane_width
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn number(&mut self, width: u32, number: u32) -> Id {
        self.net.constant(Word::new(width, number))
    }

    fn any_constant(&mut self) -> Id {
        let number = if self.rng.bool() { 0 } else { self.rng.u32(..1 << self.width()) };
        self.number(self.width(), number)
    }

    fn state(&mut self, sort: Sort, init: Option<Id>) -> Id {
        self.net.push(sort, Node::State { init, next: None })
    }

    fn bits(&mut self, word: Id, low: u32, width: u32) -> Id {
        self.net.indexed("slice", &[word], &[low + width - 1, low])
    }

    fn joined(&mut self, count: u32, mut part: impl FnMut(&mut Builder, u32) -> Id) -> Id {
        let parts: Vec<Id> = (0..count).map(|at| part(self, at)).collect();
        parts.into_iter().reduce(|low, high| self.net.op("concat", &[high, low])).unwrap()
    }

    /// Now and then it is another lane's.
    fn enable(&mut self, lane: u32) -> Id {
        let lane = if self.one_in(12) { self.rng.u32(..self.lanes) } else { lane };
        self.bits(self.enables, lane, 1)
    }

    fn mask(&mut self) -> Id {
        self.joined(self.lanes, |builder, lane| {
            let enable = builder.enable(lane);
            builder.joined(builder.lane_width, |_, _| enable)
        })
    }

    /// The new word in the lanes that are enabled, and the old one in the others.
    fn merged(&mut self, new: Id, old: Id) -> Id {
        let lane_width = self.lane_width;
        match self.rng.u8(..4) {
            0 => {
                let mask = self.mask();
                let rest = self.net.op("not", &[mask]);
                let halves = [self.net.op("and", &[new, mask]), self.net.op("and", &[old, rest])];
                self.net.op("or", &halves)
            }
            1 => self.joined(self.width(), |builder, bit| {
                let operands = [builder.enable(bit / lane_width), builder.bits(new, bit, 1), builder.bits(old, bit, 1)];
                builder.net.op("ite", &operands)
            }),
            _ => self.joined(self.lanes, |builder, lane| {
                let [new, old] = [new, old].map(|word| builder.bits(word, lane * lane_width, lane_width));
                let enable = builder.enable(lane);
                builder.net.op("ite", &[enable, new, old])
            }),
        }
    }

    /// The data, or a near miss of it.
    fn source(&mut self, other: Id) -> Id {
        let constant = self.any_constant();
        match self.rng.u8(..24) {
            0 => self.net.op("add", &[self.data, other]),
            1 => self.net.op("xor", &[self.data, constant]),
            2 => self.net.op("or", &[self.data, other]),
            3 => self.joined(self.width(), |builder, bit| builder.bits(builder.data, (bit + 1) % builder.width(), 1)),
            4..=7 => {
                let compared = if self.rng.bool() { constant } else { other };
                let select = self.net.op("eq", &[self.data, compared]);
                let instead = self.any_constant();
                self.net.op("ite", &[select, instead, self.data])
            }
            8 | 9 => {
                let select = self.enable(0);
                let wide = self.net.indexed("uext", &[select], &[self.width() - 1]);
                let stride = self.number(self.width(), self.lane_width);
                let amount = self.net.op("mul", &[wide, stride]);
                let op = if self.rng.bool() { "srl" } else { "sll" };
                self.net.op(op, &[self.data, amount])
            }
            10 | 11 if self.lanes > 1 => self.one_hot(other),
            12 => other,
            _ => self.data,
        }
    }

    /// Two words under selects that mostly exclude each other.
    fn one_hot(&mut self, other: Id) -> Id {
        let halves = [self.data, other].map(|word| {
            let number = self.rng.u32(..4);
            let number = self.number(self.lanes, number);
            let select = self.net.op("eq", &[self.enables, number]);
            let mask = self.net.indexed("sext", &[select], &[self.width() - 1]);
            self.net.op("and", &[word, mask])
        });
        self.net.op("or", &halves)
    }

    /// A word that takes the source through the enables: a register, or the cell of a memory at a fixed address.
    fn store(&mut self, init: Option<Id>, other: Id, in_memory: bool) -> Id {
        let word = Sort::word(self.width());
        let new = self.source(other);
        if !in_memory {
            let register = self.state(word, init);
            let next = self.merged(new, register);
            self.net.set_next(register, next);
            return register;
        }
        let memory = self.state(Sort { index: 1, ..word }, init);
        let fixed = self.number(1, 1);
        let address = if self.one_in(4) { self.enable(0) } else { fixed };
        let old = self.net.op("read", &[memory, address]);
        let value = self.merged(new, old);
        let written = self.net.op("write", &[memory, address, value]);
        self.net.set_next(memory, written);
        self.net.op("read", &[memory, fixed])
    }

    /// A bit one frame later, or from then on for good.
    fn sampled(&mut self, bit: Id) -> Id {
        let zero = self.number(1, 0);
        let sample = self.state(Sort::word(1), Some(zero));
        let next = if self.one_in(3) { self.net.op("or", &[sample, bit]) } else { bit };
        self.net.set_next(sample, next);
        sample
    }

    /// A comparison of two of the words, or of one with a constant.
    fn comparison(&mut self, words: [Id; 2]) -> Id {
        let left = words[self.rng.usize(..2)];
        let right = if self.rng.bool() { self.data } else { self.any_constant() };
        let op = if self.one_in(3) { "eq" } else { "neq" };
        self.net.op(op, &[left, right])
    }

    fn design(&mut self) {
        let start = self.any_constant();
        let init = Some(start).filter(|_| self.width() > 3 || !self.one_in(8));
        let first = self.store(init, start, false);
        let init = if self.one_in(8) { self.any_constant() } else { start };
        let in_memory = self.width() < 3 && self.rng.bool();
        let words = [first, self.store(Some(init), first, in_memory)];
        for _ in 0..self.rng.usize(1..=2) {
            let mut bad = if self.one_in(4) { self.comparison(words) } else { self.net.op("neq", &words) };
            // Each of these may need a bit or a lane of its own.
            for _ in 0..self.rng.choice([0, 0, 1, 2, 3]).unwrap() {
                let more = match self.rng.u8(..4) {
                    0 => self.enable(self.lanes - 1),
                    1 if self.width() < 4 => self.sampled(bad),
                    _ => self.comparison(words),
                };
                let op = self.rng.choice(["and", "and", "and", "or", "xor"]).unwrap();
                bad = self.net.op(op, &[bad, more]);
            }
            let bad = if self.one_in(3) { self.sampled(bad) } else { bad };
            self.net.bads.push(bad);
        }
        if self.one_in(3) {
            let enable = self.enable(0);
            let off = self.net.op("not", &[enable]);
            let constraint = if self.one_in(3) { off } else { self.comparison(words) };
            let constraint = if self.rng.bool() { self.net.op("or", &[constraint, off]) } else { constraint };
            self.net.constraints.push(constraint);
        }
    }
}
