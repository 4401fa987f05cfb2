//! Random systems of a few small parts that are joined loosely or not at all, as groups have to find them.

use crate::netlist::{Id, Netlist, Node, Sort};
use crate::reference::Word;
use fastrand::Rng;

const WIDTH: u32 = 2;

struct Generator {
    net: Netlist,
    rng: Rng,
}

pub fn netlist(seed: u64) -> Netlist {
    let mut generator = Generator { net: Netlist::default(), rng: Rng::with_seed(seed) };
    let hub = generator.hub();
    let registers: Vec<Id> = (0..generator.rng.usize(2..=4)).map(|_| generator.part(hub)).collect();
    generator.join(hub, &registers);
    generator.rng.shuffle(&mut generator.net.bads);
    generator.net
}

impl Generator {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn input(&mut self) -> Id {
        self.net.push(Sort::word(1), Node::Input)
    }

    fn register(&mut self, width: u32) -> Id {
        let init = (!self.one_in(8)).then(|| self.net.constant(Word::new(width, 0)));
        self.net.push(Sort::word(width), Node::State { init, next: None })
    }

    fn comparison(&mut self, word: Id) -> Id {
        let width = self.net.sort(word).width;
        let value = self.net.constant(Word::new(width, self.rng.u8(1..1 << width)));
        let op = self.rng.choice(["eq", "eq", "ugte", "ugt"]).unwrap();
        self.net.op(op, &[word, value])
    }

    /// A bit that any part may read: an input, as a reset is, or a register of it.
    fn hub(&mut self) -> Id {
        let input = self.input();
        if self.rng.bool() {
            return input;
        }
        let register = self.register(1);
        self.net.set_next(register, input);
        register
    }

    /// A counter, perhaps with a copy that follows it, and their properties and constraints. Returns the counter.
    fn part(&mut self, hub: Id) -> Id {
        let enable = self.input();
        let count = self.register(WIDTH);
        let zero = self.net.constant(Word::new(WIDTH, 0));
        let [more, wraps] = [self.net.op("inc", &[count]), self.comparison(count)];
        let stepped = self.net.op("ite", &[wraps, zero, more]);
        let mut next = self.net.op("ite", &[enable, stepped, count]);
        if self.rng.bool() {
            next = self.net.op("ite", &[hub, zero, next]);
        }
        self.net.set_next(count, next);
        let mut watched = vec![count; self.rng.usize(..3)];
        if self.one_in(3) || self.net.bads.is_empty() {
            let copy = self.register(WIDTH);
            self.net.set_next(copy, count);
            watched.push(copy);
        }
        for word in watched {
            let bad = self.comparison(word);
            self.net.bads.push(bad);
        }
        if self.one_in(3) {
            let condition = [self.comparison(count), hub, self.net.op("not", &[enable])][self.rng.usize(..3)];
            let constraint = self.net.op("or", &[condition, enable]);
            let constraint = if self.one_in(3) { enable } else { constraint };
            self.net.constraints.push(constraint);
        }
        count
    }

    /// Constraints that tie two parts, that restrict the hub, or that end every path after some frames.
    fn join(&mut self, hub: Id, registers: &[Id]) {
        if self.one_in(4) {
            let op = self.rng.choice(["ulte", "eq"]).unwrap();
            let tie = self.net.op(op, &self.rng.choose_multiple(registers.iter().copied(), 2));
            self.net.constraints.push(tie);
        }
        if self.one_in(3) {
            let timer = self.register(3);
            let later = self.net.op("inc", &[timer]);
            self.net.set_next(timer, later);
            let is_due = self.comparison(timer);
            let escape = if self.rng.bool() { hub } else { self.net.constant(Word::new(1, 0)) };
            let constraint = self.net.op("implies", &[is_due, escape]);
            self.net.constraints.push(constraint);
        }
    }
}
