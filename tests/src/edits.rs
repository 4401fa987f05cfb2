//! The next revision of a design.

use crate::netlist::{Id, Netlist, Node, Reset, Sort};
use crate::reference::{BINARY, COMPARISONS, REDUCTIONS, UNARY, Word};
use fastrand::Rng;

const COMMUTATIVE: &[&str] = &["and", "nand", "or", "nor", "xor", "xnor", "eq", "neq", "add", "mul"];
/// A wider register would start in too many ways for exhaustive search.
const MOST_FREED_BITS: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Gate,
    Wire,
    InitialValue,
    Width,
    Constraint,
    Property,
    Reset,
}

impl Edit {
    pub const ALL: [Edit; 7] =
        [Edit::Gate, Edit::Wire, Edit::InitialValue, Edit::Width, Edit::Constraint, Edit::Property, Edit::Reset];

    /// `None` if the design has no place for it. One that AIGER can hold stays so if `is_aiger`.
    pub fn apply(self, given: &Netlist, is_aiger: bool, rng: &mut Rng) -> Option<Netlist> {
        let mut editor = Editor { net: given.clone(), is_aiger, rng };
        match self {
            Edit::Gate => editor.gate(),
            Edit::Wire => editor.wire(),
            Edit::InitialValue => editor.initial_value(),
            Edit::Width => editor.width(),
            Edit::Constraint => editor.root(|net| &mut net.constraints, 0),
            Edit::Property => editor.root(|net| &mut net.bads, 1),
            Edit::Reset => editor.reset(),
        }?;
        Some(renumbered(&editor.net, 0..editor.net.nodes.len()))
    }
}

struct Editor<'a> {
    /// A node may read later ones, until it is renumbered.
    net: Netlist,
    is_aiger: bool,
    rng: &'a mut Rng,
}

impl Editor<'_> {
    fn pick(&mut self, fits: impl Fn(Id, Sort, &Node) -> bool) -> Option<Id> {
        let fitting = self.net.cone().into_iter().filter(|&id| fits(id, self.net.sort(id), &self.net.nodes[id].1));
        self.rng.choice(Vec::from_iter(fitting))
    }

    fn pick_operator(&mut self) -> Option<(Id, &'static str, Vec<Id>)> {
        let id = self.pick(|_, _, node| matches!(node, Node::Operator { .. }))?;
        let Node::Operator { op, args, .. } = &self.net.nodes[id].1 else { return None };
        Some((id, op, args.clone()))
    }

    fn set_operator(&mut self, id: Id, new_op: &'static str, new_args: Vec<Id>) {
        if let Node::Operator { op, args, .. } = &mut self.net.nodes[id].1 {
            (*op, *args) = (new_op, new_args);
        }
    }

    /// Another operator, other bits of a slice, or the operands the other way round.
    fn gate(&mut self) -> Option<()> {
        let (id, op, mut args) = self.pick_operator().filter(|(_, _, args)| self.net.sort(args[0]).index == 0)?;
        let width = self.net.sort(args[0]).width;
        if let Node::Operator { op: "slice", numbers, .. } = &mut self.net.nodes[id].1 {
            let low = self.rng.u32(..width - (numbers[0] - numbers[1]));
            *numbers = vec![low + numbers[0] - numbers[1], low];
        } else if self.is_aiger {
            args[0] = self.net.op("not", &args[..1]);
            self.set_operator(id, op, args);
        } else if self.rng.u8(..3) == 0 && args.len() > 1 {
            args[usize::from(op == "ite")..].reverse();
            self.set_operator(id, op, args);
        } else {
            let family = [UNARY, REDUCTIONS, BINARY, COMPARISONS].into_iter().find(|family| family.contains(&op))?;
            let other = self.rng.choice(family)?;
            self.set_operator(id, other, args);
        }
        Some(())
    }

    /// An operand becomes another signal of its sort.
    fn wire(&mut self) -> Option<()> {
        let (id, op, mut args) = self.pick_operator()?;
        let position = self.rng.usize(..args.len());
        let wanted = self.net.sort(args[position]);
        args[position] = self.pick(|other, sort, _| other < id && sort == wanted)?;
        self.set_operator(id, op, args);
        Some(())
    }

    fn initial_value(&mut self) -> Option<()> {
        let id = self.pick(|_, sort, node| matches!(node, Node::State { .. }) && sort.index == 0)?;
        let width = self.net.sort(id).width;
        let value = self.net.constant(Word::random(width, self.rng));
        let value = (width > MOST_FREED_BITS || self.rng.u8(..3) > 0).then_some(value);
        if let Node::State { init, .. } = &mut self.net.nodes[id].1 {
            *init = value;
        }
        Some(())
    }

    /// A register or an input loses its highest bit.
    fn width(&mut self) -> Option<()> {
        let reset = self.net.reset.map(|reset| reset.input);
        let is_variable = |node: &Node| matches!(node, Node::State { .. } | Node::Input);
        let id =
            self.pick(|id, sort, node| is_variable(node) && sort.index == 0 && sort.width > 1 && Some(id) != reset)?;
        let (Sort { width, .. }, node) = self.net.nodes[id].clone();
        let mut cut = |value: Option<Id>| Some(self.net.indexed("slice", &[value?], &[width - 2, 0]));
        let narrow = match node {
            Node::State { init, next } => Node::State { init: cut(init), next: cut(next) },
            input => input,
        };
        let narrow = self.net.push(Sort::word(width - 1), narrow);
        self.net.nodes[id].1 = Node::Operator { op: "uext", args: vec![narrow], numbers: vec![1] };
        Some(())
    }

    /// One more, one less or another. There stay at least so many.
    fn root(&mut self, list: fn(&mut Netlist) -> &mut Vec<Id>, least: usize) -> Option<()> {
        let bit = self.pick(|_, sort, _| sort == Sort::word(1))?;
        let roots = list(&mut self.net);
        let (adds, removes) = self.rng.choice([(true, false), (false, true), (true, true)])?;
        if removes && roots.len() + usize::from(adds) > least && !roots.is_empty() {
            roots.remove(self.rng.usize(..roots.len()));
        }
        roots.extend(adds.then_some(bit));
        Some(())
    }

    fn reset(&mut self) -> Option<()> {
        let input = self.pick(|_, sort, node| matches!(node, Node::Input) && sort.index == 0)?;
        let input = self.net.reset.map_or(input, |reset| reset.input);
        let reset =
            Reset { input, value: self.rng.u64(..1 << self.net.sort(input).width), frames: self.rng.usize(1..4) };
        self.net.reset = (self.net.reset.is_none() || self.rng.bool()).then_some(reset);
        Some(())
    }
}

/// The same design with its lines in another order. Its names follow their places, and so now belong to other signals.
pub fn disguised(given: &Netlist, rng: &mut Rng) -> Netlist {
    let mut net = given.clone();
    for (_, node) in &mut net.nodes {
        if let Node::Operator { op, args, .. } = node
            && COMMUTATIVE.contains(op)
        {
            rng.shuffle(args);
        }
    }
    rng.shuffle(&mut net.bads);
    rng.shuffle(&mut net.constraints);
    rng.shuffle(&mut net.fairness);
    let mut order = Vec::from_iter(0..net.nodes.len());
    rng.shuffle(&mut order);
    renumbered(&net, order)
}

/// The nodes in this order, except that each comes after its operands and its initial value.
fn renumbered(given: &Netlist, order: impl IntoIterator<Item = Id>) -> Netlist {
    let mut places: Vec<Option<Id>> = vec![None; given.nodes.len()];
    let mut net = Netlist { nodes: Vec::new(), ..given.clone() };
    let mut todo = Vec::from_iter(order);
    todo.reverse();
    while let Some(&id) = todo.last() {
        let earlier = match &given.nodes[id].1 {
            Node::Operator { args, .. } => &args[..],
            Node::State { init, .. } => init.as_slice(),
            _ => &[],
        };
        if let Some(&unplaced) = earlier.iter().find(|&&other| places[other].is_none()) {
            todo.push(unplaced);
            continue;
        }
        todo.pop();
        places[id].get_or_insert_with(|| net.push(given.sort(id), given.nodes[id].1.clone()));
    }
    net.links().for_each(|id| *id = places[*id].unwrap());
    net.roots().for_each(|id| *id = places[*id].unwrap());
    net
}
