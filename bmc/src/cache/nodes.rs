//! Terms as plain data, apart from their store.

use super::digests::numbers_of;
use crate::design::{Anchor, Anchors};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use wordbmc_terms::{Bv, MAX_NESTING, Op, Sort, Term, Terms};

/// `V` names a variable of the model.
#[derive(Clone, Serialize, Deserialize)]
enum Node<V> {
    Variable {
        stem: Option<V>,
        piece: u64,
    },
    Constant {
        width: u32,
        bytes: Vec<u8>,
    },
    Operator {
        name: String,
        numbers: [u32; 2],
        operands: Vec<u32>,
    },
    /// A register that only watches the model. It has the widths of its indices, if any, and last that of a word.
    History {
        widths: Vec<u32>,
    },
    /// A variable that the model no longer has.
    Lost,
}

/// Operands come first, and are given by their places in here.
#[derive(Serialize, Deserialize)]
pub(super) struct Nodes<V>(Vec<Node<V>>);

impl<V: Copy> Nodes<V> {
    pub fn renamed<W>(&self, rename: impl Fn(V) -> Option<W>) -> Nodes<W> {
        let node = |node: &Node<V>| match node.clone() {
            Node::Variable { stem: None, piece } => Node::Variable { stem: None, piece },
            Node::Variable { stem: Some(stem), piece } => {
                rename(stem).map_or(Node::Lost, |stem| Node::Variable { stem: Some(stem), piece })
            }
            Node::Constant { width, bytes } => Node::Constant { width, bytes },
            Node::Operator { name, numbers, operands } => Node::Operator { name, numbers, operands },
            Node::History { widths } => Node::History { widths },
            Node::Lost => Node::Lost,
        };
        Nodes(self.0.iter().map(node).collect())
    }
}

impl Nodes<Term> {
    /// Whether they do more than take bits out of variables.
    pub fn have_logic(&self) -> bool {
        self.0.iter().any(|node| matches!(node, Node::Operator { name, .. } if name != Op::Slice(0, 0).name()))
    }

    /// By node: its term in a store, unless it cannot be said of the variables there.
    pub fn terms(&self, anchors: Anchors, store: &mut Terms) -> Vec<Option<Term>> {
        let variables = anchors.into_iter().map(|(variable, anchor)| (anchor, variable)).collect();
        let mut terms = Vec::new();
        for node in &self.0 {
            terms.push(term(store, node, &variables, &terms));
        }
        terms
    }
}

/// Makes nodes of the terms of one store.
pub(super) struct Writer {
    anchors: Anchors,
    places: FxHashMap<Term, u32>,
    nodes: Vec<Node<Term>>,
}

impl Writer {
    pub fn new(anchors: Anchors) -> Writer {
        Writer { anchors, places: FxHashMap::default(), nodes: Vec::new() }
    }

    /// Comes before any term that reads the register.
    pub fn add_history(&mut self, store: &Terms, register: Term) {
        let sort = store.sort(register);
        let nested = std::iter::successors(Some(&sort), |sort| match sort {
            Sort::Array(_, element) => Some(element),
            _ => None,
        });
        let width = |sort: &Sort| if let Sort::Array(index, _) = sort { *index } else { sort.width().unwrap_or(0) };
        self.places.insert(register, self.nodes.len() as u32);
        self.nodes.push(Node::History { widths: nested.map(width).collect() });
    }

    pub fn finish(self) -> Nodes<Term> {
        Nodes(self.nodes)
    }

    pub fn place_of(&mut self, store: &Terms, root: Term) -> u32 {
        for term in store.cone(&[root], |term| self.places.contains_key(&term)) {
            self.places.insert(term, self.nodes.len() as u32);
            self.nodes.push(self.node(store, term));
        }
        self.places[&root]
    }

    fn node(&self, store: &Terms, term: Term) -> Node<Term> {
        if let Some(op) = store.op(term) {
            let operands = store.args(term).iter().map(|operand| self.places[operand]).collect();
            Node::Operator { name: op.name().into(), numbers: numbers_of(op), operands }
        } else if let Some(value) = store.as_const(term) {
            Node::Constant { width: value.width(), bytes: value.to_le_bytes() }
        } else {
            self.anchors.get(&term).map_or(Node::Lost, |&Anchor { stem, piece }| Node::Variable { stem, piece })
        }
    }
}

/// `None` where a variable is gone, or has a sort that no longer fits.
fn term(
    store: &mut Terms,
    node: &Node<Term>,
    variables: &FxHashMap<Anchor, Term>,
    earlier: &[Option<Term>],
) -> Option<Term> {
    match node {
        &Node::Variable { stem, piece } => variables.get(&Anchor { stem, piece }).copied(),
        Node::Constant { width, bytes } => {
            Sort::Bits(*width).validate().ok()?;
            Some(store.word(Bv::from_le_bytes(*width, bytes)))
        }
        Node::Operator { name, numbers: [first, second], operands } => {
            let numbered = [Op::Slice(*first, *second), Op::Uext(*first), Op::Sext(*first), Op::Fill(*first)];
            let op = numbered.into_iter().find(|op| op.name() == name).or_else(|| Op::from_name(name))?;
            let operands = operands.iter().map(|&place| *earlier.get(place as usize)?);
            store.apply(op, &operands.collect::<Option<SmallVec<[Term; 3]>>>()?).ok()
        }
        Node::History { widths } => {
            let (&word, indices) = widths.split_last().filter(|_| widths.len() <= MAX_NESTING + 1)?;
            store.variable(&indices.iter().rfold(Sort::Bits(word), |element, &index| Sort::array(index, element))).ok()
        }
        Node::Lost => None,
    }
}
