//! A prover's lemmas or sampled states, in a form that outlasts its design.
//!
//! They speak of a design after its passes, and many could not be said of the model. So each variable is given by its
//! [anchor](crate::design::Anchor), which the same passes give it again on the next revision.

use super::nodes::{Nodes, Writer};
use crate::design::{Anchors, Design};
use crate::trace::Frame;
use serde::{Deserialize, Serialize};
use wordbmc_terms::{Evaluator, Term, Terms, Value};

/// Values that some 1-bit terms do not have together.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Cube<T> {
    pub literals: Vec<(T, bool)>,
    /// Whether that was so in all frames, and not only in the first ones.
    pub is_invariant: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Lesson<V = Term> {
    /// A prover works on one design after another, each more exact or with a further invariant. This is the number of
    /// the one that it speaks of.
    pub stage: usize,
    nodes: Nodes<V>,
    cubes: Vec<Cube<u32>>,
    /// Each has some registers with their values.
    states: Vec<Vec<[u32; 2]>>,
}

impl<V: Copy> Lesson<V> {
    pub fn renamed<W>(&self, rename: impl Fn(V) -> Option<W>) -> Lesson<W> {
        let nodes = self.nodes.renamed(rename);
        Lesson { stage: self.stage, nodes, cubes: self.cubes.clone(), states: self.states.clone() }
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
        Lesson { stage: 0, nodes: writer.finish(), cubes, states: Vec::new() }
    }

    pub fn of_states<'a>(design: &Design, states: impl Iterator<Item = &'a Frame>) -> Lesson {
        let mut writer = Writer::new(design.anchors());
        let mut store = design.system.terms.clone();
        let mut pair = |(&register, value)| [register, store.literal(value)].map(|term| writer.place_of(&store, term));
        let states = states.map(|state| state.iter().map(&mut pair).collect()).collect();
        Lesson { stage: 0, nodes: writer.finish(), cubes: Vec::new(), states }
    }

    /// Whether its lemmas speak of more than the bits of variables.
    pub fn has_logic(&self) -> bool {
        self.nodes.have_logic()
    }

    /// How many lemmas it has.
    pub fn size(&self) -> usize {
        self.cubes.len()
    }

    /// The cubes that can be said of some variables of a store.
    pub fn cubes_about(&self, anchors: Anchors, store: &mut Terms) -> Vec<Cube<Term>> {
        let terms = self.nodes.terms(anchors, store);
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
        let terms = self.nodes.terms(design.anchors(), &mut store);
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
}
