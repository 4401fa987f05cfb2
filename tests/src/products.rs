//! Random multipliers beside the plain product of their operands, which are extended or sliced.
//!
//! A multiplier adds up products of halves, in one frame or in several, and may correct an unsigned product for the
//! signs. Every second design has a near miss at one of its operators.

use crate::netlist::{Id, Netlist, Node, Sort};
use crate::reference::Word;
use fastrand::Rng;

/// A near miss is at one of so many first chances, if there are that many.
const CHANCES: u32 = 12;

struct Builder {
    net: Netlist,
    rng: Rng,
    /// That of the product.
    width: u32,
    /// How many chances of a near miss are let pass before it comes.
    miss_after: Option<u32>,
}

#[derive(Clone, Copy)]
struct Operand {
    word: Id,
    /// A bit, which may be a constant.
    is_signed: Id,
}

pub fn netlist(seed: u64) -> Netlist {
    let mut rng = Rng::with_seed(seed);
    let widths = rng.choice([[2, 2], [3, 2], [2, 3], [3, 3], [4, 2], [4, 4]]).unwrap();
    let width = widths[0] + widths[1] + rng.u32(..3) - 1;
    let miss_after = rng.bool().then(|| rng.u32(..CHANCES));
    let mut builder = Builder { net: Netlist::default(), rng, width, miss_after };
    builder.design(widths);
    builder.net
}

impl Builder {
    fn design(&mut self, widths: [u32; 2]) {
        let mode = self.net.push(Sort::word(1), Node::Input);
        let operands = widths.map(|width| self.operand(width, mode));
        let [a, b] = operands.map(|operand| self.extended(operand, self.width));
        let expected = self.net.op("mul", &[a, b]);
        let parts = if self.rng.u8(..3) == 0 { self.corrected(operands) } else { self.by_halves(operands) };
        // Exhaustive search tries every input in every state.
        let is_small = widths[0] + widths[1] <= 5;
        let (product, expected, is_due) = match self.rng.u8(..3) {
            0 if is_small => (self.pipelined(&parts), self.register(expected), self.number(1, 1)),
            1 if is_small => self.accumulated(&parts, expected, [mode, operands[0].word, operands[1].word]),
            _ => (self.sum(&parts), expected, self.number(1, 1)),
        };
        for _ in 0..self.rng.usize(1..=2) {
            let low = self.rng.choice([0, self.width / 2, self.width - 1]).unwrap();
            let width = self.rng.u32(1..=self.width - low).max(self.rng.u32(..=self.width - low));
            let sides = [product, expected].map(|word| self.bits(word, low, width));
            let relation = self.rng.choice(["neq", "neq", "neq", "ult", "sgt"]).unwrap();
            let differ = self.net.op(relation, &sides);
            let bad = self.net.op("and", &[is_due, differ]);
            self.net.bads.push(bad);
        }
    }

    fn misses(&mut self) -> bool {
        let is_now = self.miss_after == Some(0);
        self.miss_after = self.miss_after.and_then(|chances| chances.checked_sub(1));
        is_now
    }

    fn number(&mut self, width: u32, number: u32) -> Id {
        self.net.constant(Word::new(width, number))
    }

    fn bits(&mut self, word: Id, low: u32, width: u32) -> Id {
        self.net.indexed("slice", &[word], &[low + width - 1, low])
    }

    fn operand(&mut self, width: u32, mode: Id) -> Operand {
        let word = self.net.push(Sort::word(width), Node::Input);
        let choices = [self.number(1, 0), self.number(1, 1), mode];
        Operand { word, is_signed: self.rng.choice(choices).unwrap() }
    }

    fn is_negative(&mut self, Operand { word, is_signed }: Operand) -> Id {
        let top = self.bits(word, self.net.sort(word).width - 1, 1);
        self.net.op("and", &[top, is_signed])
    }

    /// At least one bit longer at first, and then cut to the width.
    fn extended(&mut self, operand: Operand, width: u32) -> Id {
        let more = width.saturating_sub(self.net.sort(operand.word).width).max(1);
        let long = if self.rng.bool() {
            let [signed, unsigned] = ["sext", "uext"].map(|op| self.net.indexed(op, &[operand.word], &[more]));
            self.net.op("ite", &[operand.is_signed, signed, unsigned])
        } else {
            let sign = self.is_negative(operand);
            let with_sign = self.net.op("concat", &[sign, operand.word]);
            self.net.indexed("sext", &[with_sign], &[more - 1])
        };
        self.bits(long, 0, width)
    }

    /// A word in the product's width, moved up.
    fn placed(&mut self, word: Id, extension: &'static str, by: u32) -> Id {
        let by = by + u32::from(self.misses());
        let long = self.net.indexed(extension, &[word], &[self.width]);
        let zeros = self.number(by + 1, 0);
        let moved = self.net.op("concat", &[long, zeros]);
        self.bits(moved, 1, self.width)
    }

    /// The low half and the high one, each with the place of its lowest bit.
    fn halves(&mut self, operand: Operand) -> [(Operand, u32); 2] {
        let width = self.net.sort(operand.word).width;
        let cut = self.rng.u32(1..width);
        let unsigned = self.number(1, 0);
        let low_sign = if self.misses() { operand.is_signed } else { unsigned };
        let high_sign = if self.misses() { unsigned } else { operand.is_signed };
        let low = Operand { word: self.bits(operand.word, 0, cut), is_signed: low_sign };
        let high = Operand { word: self.bits(operand.word, cut, width - cut), is_signed: high_sign };
        [(low, 0), (high, cut)]
    }

    fn by_halves(&mut self, [a, b]: [Operand; 2]) -> Vec<Id> {
        let left = if self.rng.bool() { self.halves(a).to_vec() } else { vec![(a, 0)] };
        let right = self.halves(b);
        let mut parts = Vec::new();
        for (&(x, x_place), &(y, y_place)) in left.iter().flat_map(|x| right.iter().map(move |y| (x, y))) {
            let needed = self.net.sort(x.word).width + self.net.sort(y.word).width + 1;
            let width = needed + self.rng.u32(..2) - 2 * u32::from(self.misses());
            let factors = [x, y].map(|half| self.extended(half, width));
            let part = self.net.op("mul", &factors);
            parts.push(self.placed(part, "sext", x_place + y_place));
        }
        parts
    }

    /// The unsigned product, and what each sign takes from it.
    fn corrected(&mut self, [a, b]: [Operand; 2]) -> Vec<Id> {
        let factors = [a, b].map(|operand| self.placed(operand.word, "uext", 0));
        let mut parts = vec![self.net.op("mul", &factors)];
        let whole_b = self.extended(b, self.width);
        for (operand, other) in [(a, whole_b), (b, factors[0])] {
            let negated = if self.misses() { self.net.op("not", &[other]) } else { self.net.op("neg", &[other]) };
            let correction = self.placed(negated, "uext", self.net.sort(operand.word).width);
            let choice = [self.is_negative(operand), correction, self.number(self.width, 0)];
            parts.push(self.net.op("ite", &choice));
        }
        parts
    }

    /// A sum, which may be made of two with a carry between them.
    fn add(&mut self, a: Id, b: Id) -> Id {
        if self.rng.bool() {
            let op = if self.misses() { "xor" } else { "add" };
            return self.net.op(op, &[a, b]);
        }
        let cut = self.rng.u32(1..self.width);
        let rest = self.width - cut;
        let lows = [a, b].map(|word| self.bits(word, 0, cut));
        let lows = lows.map(|low| self.net.indexed("uext", &[low], &[rest]));
        let low_sum = self.net.op("add", &lows);
        let carry = if self.misses() { self.number(rest, 0) } else { self.bits(low_sum, cut, rest) };
        let highs = [a, b].map(|word| self.bits(word, cut, rest));
        let high_sum = self.net.op("add", &highs);
        let halves = [self.net.op("add", &[high_sum, carry]), self.bits(low_sum, 0, cut)];
        self.net.op("concat", &halves)
    }

    fn sum(&mut self, parts: &[Id]) -> Id {
        parts.iter().copied().reduce(|so_far, part| self.add(so_far, part)).unwrap()
    }

    fn state(&mut self, width: u32) -> Id {
        let init = Some(self.number(width, 0));
        self.net.push(Sort::word(width), Node::State { init, next: None })
    }

    fn register(&mut self, word: Id) -> Id {
        let register = self.state(self.net.sort(word).width);
        self.net.set_next(register, word);
        register
    }

    /// The sum, a frame later.
    fn pipelined(&mut self, parts: &[Id]) -> Id {
        let registers: Vec<Id> = parts.iter().map(|&part| self.register(part)).collect();
        self.sum(&registers)
    }

    /// Adds the first part in even frames and the others in odd ones, in which the inputs have to stay as they were.
    /// Gives the sum, what it should be, and when.
    fn accumulated(&mut self, parts: &[Id], expected: Id, inputs: [Id; 3]) -> (Id, Id, Id) {
        let is_odd = self.state(1);
        let is_even = self.net.op("not", &[is_odd]);
        self.net.set_next(is_odd, is_even);
        for input in inputs {
            let before = self.register(input);
            let stays = self.net.op("eq", &[input, before]);
            let constraint = self.net.op("implies", &[is_odd, stays]);
            if !self.misses() {
                self.net.constraints.push(constraint);
            }
        }
        let total = self.state(self.width);
        let whole = self.sum(&[&[total], &parts[1..]].concat());
        let next = self.net.op("ite", &[is_odd, whole, parts[0]]);
        self.net.set_next(total, next);
        (total, self.register(expected), is_even)
    }
}
