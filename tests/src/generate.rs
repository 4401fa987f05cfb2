//! Random designs in the shape of hardware: counters, enables, multiplexers, comparisons and memories.

use crate::netlist::{Id, Netlist, Node, Sort};
use crate::reference::{BINARY, COMPARISONS, OVERFLOWS, REDUCTIONS, UNARY, Word};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Shape {
    /// A system that is small enough for exhaustive search.
    Small,
    /// The same, with a memory.
    SmallMemory,
    /// No state, and small enough for exhaustive search.
    Formula,
    /// The same, with arrays.
    ArrayFormula,
    /// Masks, lanes and moved data, small enough for exhaustive search.
    Synthesised,
    /// Single bits and AND gates, written as AIGER.
    Gates,
    /// A few small parts that are joined loosely, small enough for exhaustive search.
    Parts,
    /// Multipliers beside the plain product, small enough for exhaustive search.
    Products,
    /// Wide and odd words, and perhaps a large memory. It needs an outside judge.
    Wide,
}

struct Generator {
    net: Netlist,
    rng: Rng,
    /// The nodes that later ones may read.
    pool: Vec<Id>,
    /// The width of most words.
    width: u32,
    /// How many bits of inputs and states are left to give out.
    budget: u64,
}

pub fn netlist(shape: Shape, seed: u64) -> Netlist {
    let mut rng = Rng::with_seed(seed);
    let (width, budget) = match shape {
        Shape::Synthesised => return crate::synthesised::netlist(seed),
        Shape::Gates => return crate::gates::netlist(seed),
        Shape::Parts => return crate::parts::netlist(seed),
        Shape::Products => return crate::products::netlist(seed),
        Shape::Wide => (rng.choice([9, 17, 18, 24, 31, 33, 63, 64, 65, 100]).unwrap(), u64::MAX),
        Shape::Small | Shape::Formula => (rng.u32(2..=4), 10),
        Shape::SmallMemory | Shape::ArrayFormula => (rng.u32(1..=2), 12),
    };
    let mut generator = Generator { net: Netlist::default(), rng, pool: Vec::new(), width, budget };
    generator.design(shape);
    generator.net
}

impl Generator {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn pick(&mut self, ops: &[&'static str]) -> &'static str {
        ops[self.rng.usize(..ops.len())]
    }

    fn design(&mut self, shape: Shape) {
        let has_state = !matches!(shape, Shape::Formula | Shape::ArrayFormula);
        let memory = match shape {
            Shape::SmallMemory | Shape::ArrayFormula => {
                Some(Sort { index: self.rng.u32(1..=4 - self.width), width: self.width })
            }
            Shape::Wide if self.one_in(3) => {
                Some(Sort { index: self.rng.choice([2, 3, 5, 32]).unwrap(), width: self.width })
            }
            _ => None,
        };
        self.declare(Sort::word(1), false);
        let timer = (has_state && self.rng.bool()).then(|| self.timer());
        for sort in memory.into_iter().cycle().take(self.rng.usize(1..=2)) {
            let is_state = has_state && !self.one_in(6);
            self.declare(sort, is_state);
        }
        for count in 0..self.rng.usize(3..7) {
            let width = if self.one_in(4) { self.rng.u32(1..=self.width) } else { self.width };
            let is_state = has_state && (count == 0 || !self.one_in(4));
            self.declare(Sort::word(width), is_state);
        }
        for id in self.pool.clone() {
            if let Node::State { init, next: None } = self.net.nodes[id].1 {
                self.net.nodes[id].1 = Node::State { init, next: self.next_value(id) };
                self.tie(id);
            }
        }
        for _ in 0..self.rng.choice([0, 0, 1, 2]).unwrap() {
            let (a, b) = (self.condition(2), self.condition(1));
            let constraint = if self.one_in(3) { a } else { self.net.op("or", &[a, b]) };
            self.net.constraints.push(constraint);
        }
        for _ in 0..self.rng.usize(1..=4) {
            let first = self.condition(if has_state { 2 } else { 3 });
            let bad = (0..self.rng.u32(..3)).fold(first, |so_far, _| {
                let more = self.condition(1);
                self.net.op("and", &[so_far, more])
            });
            let bad = timer.filter(|_| !self.one_in(4)).map_or(bad, |timer| self.after(timer, bad));
            self.net.bads.push(bad);
        }
    }

    /// A counter that keeps failures from coming early. It adds few states, so it is outside the budget.
    fn timer(&mut self) -> Id {
        let width = 3;
        let zero = self.net.constant(Word::new(3, 0));
        let timer = self.net.push(Sort::word(width), Node::State { init: Some(zero), next: None });
        let mut next = self.net.op("inc", &[timer]);
        if self.rng.bool() {
            next = self.net.op("ite", &[self.pool[0], next, timer]);
        }
        self.net.nodes[timer].1 = Node::State { init: Some(zero), next: Some(next) };
        timer
    }

    fn after(&mut self, timer: Id, bad: Id) -> Id {
        let op = self.pick(&["eq", "ugte"]);
        let time = self.net.constant(Word::new(3, self.rng.u8(2..8)));
        let late = self.net.op(op, &[timer, time]);
        self.net.op("and", &[bad, late])
    }

    /// Sometimes makes a later register change along with this one, or nearly so.
    fn tie(&mut self, state: Id) {
        let (sort, Node::State { next: Some(next), .. }) = self.net.nodes[state] else { return };
        let is_later =
            |&id: &Id| id > state && matches!(self.net.nodes[id], (other, Node::State { .. }) if other == sort);
        let Some(twin) = self.pool.iter().copied().find(is_later).filter(|_| sort.index == 0 && self.one_in(3)) else {
            return;
        };
        let change = self.net.op("sub", &[next, state]);
        let op = self.pick(&["add", "sub"]);
        let mut follows = self.net.op(op, &[twin, change]);
        if self.one_in(3) {
            let enable = self.condition(1);
            follows = self.net.op("ite", &[enable, follows, twin]);
        }
        self.net.set_next(twin, follows);
    }

    fn declare(&mut self, sort: Sort, is_state: bool) {
        let Some(left) = self.budget.checked_sub(u64::from(sort.width) << sort.index) else { return };
        let init = match self.rng.u8(..10) {
            _ if !is_state => None,
            0 | 1 => None,
            2 | 3 if sort.index == 0 => Some(self.word(sort.width, 1)),
            2 => self.existing(|other| other == sort),
            4..=7 => Some(self.net.constant(Word::new(sort.width, 0))),
            _ => Some(self.constant(sort.width)),
        };
        self.budget = left;
        self.pool.push(self.net.push(sort, if is_state { Node::State { init, next: None } } else { Node::Input }));
    }

    fn next_value(&mut self, state: Id) -> Option<Id> {
        let sort = self.net.sort(state);
        let changed = match self.rng.u8(..16) {
            0 => return None,
            _ if sort.index > 0 => self.array(sort, 2),
            1 | 2 => return Some(state),
            3..=7 => {
                let op = self.pick(&["inc", "inc", "dec"]);
                self.net.op(op, &[state])
            }
            8..=10 => {
                let op = self.pick(&["add", "sub"]);
                let amount = self.word(sort.width, 0);
                self.net.op(op, &[state, amount])
            }
            11 | 12 => self.word(sort.width, 0),
            _ => self.word(sort.width, 2),
        };
        if self.one_in(3) {
            return Some(changed);
        }
        let enable = self.condition(1);
        Some(self.net.op("ite", &[enable, changed, state]))
    }

    fn constant(&mut self, width: u32) -> Id {
        self.net.constant(Word::random(width, &mut self.rng))
    }

    fn existing(&mut self, wanted: impl Fn(Sort) -> bool) -> Option<Id> {
        let found: Vec<Id> = self.pool.iter().copied().filter(|&id| wanted(self.net.sort(id))).collect();
        self.rng.choice(found)
    }

    fn shared(&mut self, id: Id) -> Id {
        if self.one_in(3) {
            self.pool.push(id);
        }
        id
    }

    fn array(&mut self, sort: Sort, depth: u32) -> Id {
        if depth == 0 || self.one_in(5) {
            return self.existing(|other| other == sort).unwrap();
        }
        let below = self.array(sort, depth - 1);
        let id = if self.one_in(4) {
            let select = self.condition(0);
            let other = self.array(sort, depth - 1);
            self.net.op("ite", &[select, below, other])
        } else {
            let index = self.word(sort.index, 0);
            let value = self.word(sort.width, depth - 1);
            self.net.op("write", &[below, index, value])
        };
        self.shared(id)
    }

    fn resized(&mut self, id: Id, width: u32) -> Id {
        let have = self.net.sort(id).width;
        if have == width {
            id
        } else if have > width {
            let low = if self.rng.bool() { 0 } else { self.rng.u32(..=have - width) };
            self.net.indexed("slice", &[id], &[low + width - 1, low])
        } else {
            let op = self.pick(&["uext", "uext", "sext"]);
            self.net.indexed(op, &[id], &[width - have])
        }
    }

    fn word(&mut self, width: u32, depth: u32) -> Id {
        if depth == 0 || self.one_in(4) {
            let any_width = self.one_in(6);
            let found = self.existing(|sort| sort.index == 0 && (any_width || sort.width == width));
            return match found.or_else(|| self.existing(|sort| sort.index == 0)) {
                Some(id) if !self.one_in(4) => self.resized(id, width),
                _ => self.constant(width),
            };
        }
        let memory = self.existing(|sort| sort.index > 0).map(|id| self.net.sort(id));
        let id = match (self.rng.u8(..12), memory) {
            (0..=5, Some(sort)) if !self.one_in(3) => {
                let array = self.array(sort, depth - 1);
                let index = self.word(sort.index, depth - 1);
                let read = self.net.op("read", &[array, index]);
                self.resized(read, width)
            }
            (0 | 1, _) => {
                let args = [self.condition(depth - 1), self.word(width, depth - 1), self.word(width, depth - 1)];
                self.net.op("ite", &args)
            }
            (2, _) if width > 1 => {
                let low = self.rng.u32(1..width);
                let args = [self.word(width - low, depth - 1), self.word(low, depth - 1)];
                self.net.op("concat", &args)
            }
            (3, _) => {
                let other = self.rng.u32(1..=self.width + 2);
                let inner = self.word(other, depth - 1);
                self.resized(inner, width)
            }
            (4, _) => {
                let op = self.pick(UNARY);
                let inner = self.word(width, depth - 1);
                self.net.op(op, &[inner])
            }
            (choice, _) => {
                // Wide products and quotients would be too hard for the judge.
                let op = self.pick(if choice < 9 {
                    &["add", "sub"]
                } else {
                    &BINARY[..if width > 9 { 13 } else { BINARY.len() }]
                });
                let args = [self.word(width, depth - 1), self.word(width, depth - 1)];
                self.net.op(op, &args)
            }
        };
        self.shared(id)
    }

    fn condition(&mut self, depth: u32) -> Id {
        if depth == 0 {
            return self.word(1, 0);
        }
        let width = if self.one_in(4) { self.rng.u32(1..=self.width + 1) } else { self.width };
        let memory = self.existing(|sort| sort.index > 0).map(|id| self.net.sort(id));
        let (op, args) = match (self.rng.u8(..16), memory) {
            (0..=2, Some(sort)) => (self.pick(&["eq", "neq"]), vec![self.array(sort, depth), self.array(sort, depth)]),
            (3 | 4, _) => (
                self.pick(&["and", "or", "xor", "implies", "iff"]),
                vec![self.condition(depth - 1), self.condition(depth - 1)],
            ),
            (5, _) => (self.pick(REDUCTIONS), vec![self.word(width, depth - 1)]),
            (6, _) => {
                (self.pick(&OVERFLOWS[..if width > 9 { 4 } else { 8 }]), vec![self.word(width, 0), self.word(width, 0)])
            }
            (7..=9, _) => ("eq", vec![self.word(width, depth - 1), self.constant(width)]),
            _ => (self.pick(COMPARISONS), vec![self.word(width, depth), self.word(width, depth - 1)]),
        };
        let id = self.net.op(op, &args);
        self.shared(id)
    }
}
