//! §3, Algorithms 1 and 2: the E-graph with values, and conflicts with disequalities.

use super::Unit;
use super::slicing::{Pair, Piece, Slicing};
use crate::assignment::Assignment;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use wordbmc_terms::{Bv, Op, Term, Terms};

/// The classes of equal pieces under the constraints that are in the grammar of §3.
pub(crate) struct EGraph {
    nodes: Vec<(Piece, u32)>,
    numbers: FxHashMap<Piece, usize>,
    classes: UnionFind<usize>,
    /// By class: an evaluable member, with its value. All others have the same value.
    known: Vec<Option<(Term, Bv)>>,
    /// The literals of the interpolant for a conflict that needs more values than a slice has.
    crowded: Vec<Term>,
    interface: Vec<(Term, Bv)>,
}

/// An interpolant that the E-graph finds without being told that there is a conflict.
pub(crate) struct Clash(pub Vec<Term>);

/// Explains a conflict whose constraints are all in the grammar.
pub(super) fn explain(terms: &mut Terms, core: Unit) -> Option<Vec<Term>> {
    if core.constraints.iter().any(|constraint| constraint.sliced().is_none()) {
        return None;
    }
    Some(match EGraph::build(terms, core)? {
        Ok(graph) => graph.too_few_values(terms),
        Err(Clash(interpolant)) => interpolant,
    })
}

impl EGraph {
    /// Constraints outside the grammar are left out. `None` if the slices are too many.
    pub fn build(terms: &mut Terms, unit: Unit) -> Option<Result<EGraph, Clash>> {
        let sliced = || unit.constraints.iter().filter_map(|constraint| constraint.sliced());
        let all: Vec<Pair> = sliced().flat_map(|(equations, _)| equations.pairs.iter().copied()).collect();
        let slicing = Slicing::coarsest(&all)?;
        let mut graph = EGraph {
            nodes: Vec::new(),
            numbers: FxHashMap::default(),
            classes: UnionFind::new_empty(),
            known: Vec::new(),
            crowded: Vec::new(),
            interface: Vec::new(),
        };
        for equal in [true, false] {
            for (equations, _) in sliced().filter(|(_, hold)| *hold == equal) {
                let pairs = slicing.cut(terms, &equations.pairs);
                let outcome = match equal {
                    true => pairs.iter().try_for_each(|&pair| graph.merge(terms, unit.assignment, pair)),
                    false => graph.separate(terms, unit.assignment, &pairs),
                };
                if let Err(clash) = outcome {
                    return Some(Err(clash));
                }
            }
        }
        Some(Ok(graph))
    }

    fn classes_of(&mut self, terms: &Terms, assignment: &Assignment, pair: Pair) -> [usize; 2] {
        [pair.sides.0, pair.sides.1].map(|piece| {
            let number = *self.numbers.entry(piece).or_insert_with(|| {
                self.nodes.push((piece, pair.width));
                self.known.push(match piece {
                    Piece::Known(term) => Some((term, assignment.value(terms, term))),
                    Piece::Slice { .. } => None,
                });
                self.classes.new_set()
            });
            self.classes.find_mut(number)
        })
    }

    /// One step of Algorithm 1.
    fn merge(&mut self, terms: &mut Terms, assignment: &Assignment, pair: Pair) -> Result<(), Clash> {
        let [a, b] = self.classes_of(terms, assignment, pair);
        if let (Some((x, x_value)), Some((y, y_value))) = (&self.known[a], &self.known[b])
            && x_value != y_value
        {
            return Err(Clash(vec![terms.eq(*x, *y)]));
        }
        self.classes.union(a, b);
        let root = self.classes.find_mut(a);
        self.known[root] = self.known[a].take().or(self.known[b].take());
        Ok(())
    }

    /// One step of Algorithm 2, for the clause that some pair differs.
    fn separate(&mut self, terms: &mut Terms, assignment: &Assignment, pairs: &[Pair]) -> Result<(), Clash> {
        let mut false_by_values = Vec::new();
        let mut interface = Vec::new();
        let mut satisfiable = false;
        for &pair in pairs {
            let [a, b] = self.classes_of(terms, assignment, pair);
            match (&self.known[a], &self.known[b]) {
                _ if a == b => {}
                (Some((_, x)), Some((_, y))) if x != y => return Ok(()),
                (Some((x, _)), Some((y, _))) => false_by_values.push(terms.make(Op::Neq, &[*x, *y])),
                (x, y) => {
                    interface.extend(x.iter().chain(y).cloned());
                    satisfiable = true;
                }
            }
        }
        if !satisfiable {
            return Err(Clash(false_by_values));
        }
        self.crowded.extend(false_by_values);
        self.interface.extend(interface);
        Ok(())
    }

    /// The end of Algorithm 2: the conflict stays as long as the same interface terms are equal.
    fn too_few_values(mut self, terms: &mut Terms) -> Vec<Term> {
        self.interface.sort();
        self.interface.dedup();
        for (i, (x, x_value)) in self.interface.iter().enumerate() {
            for (y, y_value) in self.interface[..i].iter().filter(|(_, value)| value.width() == x_value.width()) {
                self.crowded.push(terms.make(if x_value == y_value { Op::Neq } else { Op::Eq }, &[*x, *y]));
            }
        }
        self.crowded
    }

    fn slices(&self) -> impl Iterator<Item = (u32, u32, usize)> {
        self.nodes.iter().enumerate().filter_map(|(number, &(piece, width))| match piece {
            Piece::Slice { low } => Some((low, width, self.classes.find(number))),
            Piece::Known(_) => None,
        })
    }

    /// How many bits of the word the equalities fix.
    pub fn fixed_bits(&self) -> u32 {
        self.slices().filter(|&(.., class)| self.known[class].is_some()).map(|(_, width, _)| width).sum()
    }

    /// The value nearest to `hint` that satisfies the equalities.
    pub fn complete(&self, hint: &Bv) -> Bv {
        self.slices().fold(hint.clone(), |value, (low, width, class)| {
            let wanted = match (&self.known[class], self.nodes[class].0) {
                (Some((_, known)), _) => known.clone(),
                (None, Piece::Slice { low }) => hint.extract(low + width - 1, low),
                (None, Piece::Known(_)) => unreachable!("a class with an evaluable member is known"),
            };
            value.xor(&wanted.xor(&hint.extract(low + width - 1, low)).resize(hint.width()).shl(low))
        })
    }
}
