//! A design as a plain list of nodes, each after those that it reads.

use crate::reference::{COMPARISONS, OVERFLOWS, REDUCTIONS, Word};
use std::collections::BTreeSet;

pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sort {
    /// The width of an index; 0 for a word.
    pub index: u32,
    pub width: u32,
}

impl Sort {
    pub fn word(width: u32) -> Sort {
        Sort { index: 0, width }
    }
}

#[derive(Clone, Debug)]
pub enum Node {
    Input,
    /// Its initial value is an earlier node.
    State {
        init: Option<Id>,
        next: Option<Id>,
    },
    Constant(Word),
    Operator {
        op: &'static str,
        args: Vec<Id>,
        numbers: Vec<u32>,
    },
}

/// An input that is held at a value in the first frames. It is no part of the design's file.
#[derive(Clone, Copy, Debug)]
pub struct Reset {
    pub input: Id,
    pub value: u64,
    pub frames: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Netlist {
    pub nodes: Vec<(Sort, Node)>,
    pub constraints: Vec<Id>,
    pub bads: Vec<Id>,
    pub justice: Vec<Vec<Id>>,
    pub fairness: Vec<Id>,
    pub reset: Option<Reset>,
}

impl Netlist {
    pub fn push(&mut self, sort: Sort, node: Node) -> Id {
        self.nodes.push((sort, node));
        self.nodes.len() - 1
    }

    pub fn sort(&self, id: Id) -> Sort {
        self.nodes[id].0
    }

    pub fn constant(&mut self, word: Word) -> Id {
        self.push(Sort::word(word.width), Node::Constant(word))
    }

    pub fn op(&mut self, op: &'static str, args: &[Id]) -> Id {
        self.indexed(op, args, &[])
    }

    pub fn indexed(&mut self, op: &'static str, args: &[Id], numbers: &[u32]) -> Id {
        let first = self.sort(args[0]);
        let sort = match op {
            _ if [COMPARISONS, OVERFLOWS, REDUCTIONS].iter().any(|list| list.contains(&op)) => Sort::word(1),
            "concat" => Sort::word(first.width + self.sort(args[1]).width),
            "slice" => Sort::word(numbers[0] - numbers[1] + 1),
            "uext" | "sext" => Sort::word(first.width + numbers[0]),
            "read" => Sort::word(first.width),
            "ite" => self.sort(args[1]),
            _ => first,
        };
        self.push(sort, Node::Operator { op, args: args.to_vec(), numbers: numbers.to_vec() })
    }

    pub fn set_next(&mut self, state: Id, value: Id) {
        if let Node::State { next, .. } = &mut self.nodes[state].1 {
            *next = Some(value);
        }
    }

    pub fn reset_frames(&self) -> usize {
        self.reset.map_or(0, |reset| reset.frames)
    }

    /// Each place in a node that names one.
    pub fn links(&mut self) -> impl Iterator<Item = &mut Id> {
        self.nodes.iter_mut().flat_map(|(_, node)| match node {
            Node::State { init, next } => init.iter_mut().chain(next).collect(),
            Node::Operator { args, .. } => args.iter_mut().collect(),
            _ => Vec::new(),
        })
    }

    /// Each place outside the nodes that names one.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Id> {
        let lists = [&mut self.bads, &mut self.constraints, &mut self.fairness].into_iter().chain(&mut self.justice);
        lists.flatten().chain(self.reset.as_mut().map(|reset| &mut reset.input))
    }

    /// The nodes that the properties, the constraints and the reset depend on.
    pub fn cone(&self) -> BTreeSet<Id> {
        let mut found = BTreeSet::new();
        let mut todo = [&self.bads[..], &self.constraints, &self.fairness, &self.justice.concat()].concat();
        todo.extend(self.reset.map(|reset| reset.input));
        while let Some(id) = todo.pop() {
            match &self.nodes[id].1 {
                _ if !found.insert(id) => {}
                Node::State { init, next } => todo.extend(init.iter().chain(next)),
                Node::Operator { args, .. } => todo.extend(args),
                _ => {}
            }
        }
        found
    }

    /// The same design with each array as one register that holds all its cells.
    pub fn without_arrays(&self) -> Netlist {
        let mut flat = Netlist { nodes: Vec::new(), ..self.clone() };
        let mut copies = Vec::<Id>::new();
        for (sort, node) in &self.nodes {
            let packed = Sort::word(sort.width << sort.index);
            let copy = match node {
                Node::State { init, next } => {
                    let init = init.map(|init| {
                        let doublings = sort.index - self.sort(init).index;
                        (0..doublings).fold(copies[init], |half, _| flat.op("concat", &[half, half]))
                    });
                    flat.push(packed, Node::State { init, next: *next })
                }
                Node::Operator { op, args, numbers } => {
                    let args: Vec<Id> = args.iter().map(|&arg| copies[arg]).collect();
                    if matches!(*op, "read" | "write") {
                        flat.access(&args, sort.width)
                    } else {
                        flat.indexed(op, &args, numbers)
                    }
                }
                leaf => flat.push(packed, leaf.clone()),
            };
            copies.push(copy);
        }
        for (_, node) in &mut flat.nodes {
            if let Node::State { next: Some(next), .. } = node {
                *next = copies[*next];
            }
        }
        flat.roots().for_each(|id| *id = copies[*id]);
        flat
    }

    /// A read of a packed array, or with a third operand a write.
    fn access(&mut self, args: &[Id], width: u32) -> Id {
        let index_width = self.sort(args[1]).width;
        let mut result = None;
        for number in 0..1 << index_width {
            let cell = self.indexed("slice", &args[..1], &[(number + 1) * width - 1, number * width]);
            let at = self.constant(Word::new(index_width, number));
            let hit = self.op("eq", &[args[1], at]);
            result = Some(match args.get(2) {
                None => result.map_or(cell, |rest| self.op("ite", &[hit, cell, rest])),
                Some(&value) => {
                    let written = self.op("ite", &[hit, value, cell]);
                    result.map_or(written, |below| self.op("concat", &[written, below]))
                }
            });
        }
        result.unwrap()
    }
}
