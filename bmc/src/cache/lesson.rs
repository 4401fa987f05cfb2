//! A prover's lemmas or sampled states, in a form that outlasts its design.
//!
//! They speak of a design after its passes, and many could not be said of the model. So each variable is given by its
//! [`Anchor`], which the same passes give it again on the next revision.

use super::digests::numbers_of;
use crate::design::{Anchor, Anchors, Design};
use crate::trace::Frame;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use wordbmc_terms::{Bv, Evaluator, Op, Sort, Term, Terms, Value};

/// Values that some 1-bit terms do not have together.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Cube<T> {
    pub literals: Vec<(T, bool)>,
    /// Whether that was so in all frames, and not only in the first ones.
    pub is_invariant: bool,
}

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
    /// A variable that the model no longer has.
    Lost,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Lesson<V = Term> {
    /// How often the prover had changed its design before: by a more exact abstraction, or by an invariant.
    pub refinements: usize,
    /// Operands come first, and are given by their places in here.
    nodes: Vec<Node<V>>,
    cubes: Vec<Cube<u32>>,
    /// Each has some registers with their values.
    states: Vec<Vec<[u32; 2]>>,
}

impl<V: Copy> Lesson<V> {
    pub fn renamed<W>(&self, rename: impl Fn(V) -> Option<W>) -> Lesson<W> {
        let node = |node: &Node<V>| match node.clone() {
            Node::Variable { stem: None, piece } => Node::Variable { stem: None, piece },
            Node::Variable { stem: Some(stem), piece } => {
                rename(stem).map_or(Node::Lost, |stem| Node::Variable { stem: Some(stem), piece })
            }
            Node::Constant { width, bytes } => Node::Constant { width, bytes },
            Node::Operator { name, numbers, operands } => Node::Operator { name, numbers, operands },
            Node::Lost => Node::Lost,
        };
        let nodes = self.nodes.iter().map(node).collect();
        Lesson { refinements: self.refinements, nodes, cubes: self.cubes.clone(), states: self.states.clone() }
    }
}

impl Lesson {
    /// A cube that reads a variable with no anchor is of no use later.
    pub fn of_cubes(anchors: Anchors, store: &Terms, cubes: Vec<Cube<Term>>) -> Lesson {
        let mut writer = Writer::new(anchors);
        let cube = |Cube { literals, is_invariant }: Cube<Term>| {
            let literals = literals.into_iter().map(|(term, value)| (writer.place_of(store, term), value)).collect();
            Cube { literals, is_invariant }
        };
        let cubes = cubes.into_iter().map(cube).collect();
        Lesson { refinements: 0, nodes: writer.nodes, cubes, states: Vec::new() }
    }

    pub fn of_states<'a>(design: &Design, states: impl Iterator<Item = &'a Frame>) -> Lesson {
        let mut writer = Writer::new(design.anchors());
        let mut store = design.system.terms.clone();
        let mut pair = |(&register, value)| [register, store.literal(value)].map(|term| writer.place_of(&store, term));
        let states = states.map(|state| state.iter().map(&mut pair).collect()).collect();
        Lesson { refinements: 0, nodes: writer.nodes, cubes: Vec::new(), states }
    }

    /// How many lemmas it has.
    pub fn size(&self) -> usize {
        self.cubes.len()
    }

    /// The cubes that can be said of some variables of a store.
    pub fn cubes_about(&self, anchors: Anchors, store: &mut Terms) -> Vec<Cube<Term>> {
        let terms = self.terms(anchors, store);
        let literal = |&(place, value): &(u32, bool)| {
            let term = (*terms.get(place as usize)?)?;
            (store.width(term) == 1).then_some((term, value))
        };
        let cube = |cube: &Cube<u32>| {
            let literals = cube.literals.iter().map(literal).collect::<Option<_>>()?;
            Some(Cube { literals, is_invariant: cube.is_invariant })
        };
        self.cubes.iter().filter_map(cube).collect()
    }

    /// The states, each with a value for every register of a design. One that had none is 0.
    pub fn states_of(&self, design: &Design) -> Vec<Frame> {
        let mut store = design.system.terms.clone();
        let terms = self.terms(design.anchors(), &mut store);
        let zero = |variable: Term| Value::zero(&store.sort(variable));
        let registers = design.system.states.iter().filter(|state| state.next.is_some());
        let blank: Frame = registers.map(|state| (state.term, zero(state.term))).collect();
        let mut values = Evaluator::default();
        let state = |pairs: &Vec<[u32; 2]>| {
            let mut state = blank.clone();
            for places in pairs {
                if let [Some(register), Some(value)] = places.map(|place| *terms.get(place as usize)?)
                    && store.sort(register) == store.sort(value)
                {
                    state.entry(register).and_modify(|slot| *slot = values.value(&store, value, zero).clone());
                }
            }
            state
        };
        self.states.iter().map(state).collect()
    }

    /// By node.
    fn terms(&self, anchors: Anchors, store: &mut Terms) -> Vec<Option<Term>> {
        let variables = anchors.into_iter().map(|(variable, anchor)| (anchor, variable)).collect();
        let mut terms = Vec::new();
        for node in &self.nodes {
            terms.push(term(store, node, &variables, &terms));
        }
        terms
    }
}

/// Makes nodes of the terms of one store.
struct Writer {
    anchors: Anchors,
    places: FxHashMap<Term, u32>,
    nodes: Vec<Node<Term>>,
}

impl Writer {
    fn new(anchors: Anchors) -> Writer {
        Writer { anchors, places: FxHashMap::default(), nodes: Vec::new() }
    }

    fn place_of(&mut self, store: &Terms, root: Term) -> u32 {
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
        Node::Lost => None,
    }
}
