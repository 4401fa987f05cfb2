//! IC3's lemmas as the cache keeps them.

use crate::cache::{Cube, Lesson};
use crate::design::Design;
use rustc_hash::FxHashMap;
use wordbmc_bits::ic3::Lemma;
use wordbmc_bits::netlist::Bit;
use wordbmc_terms::{Op, Term, Terms};

pub(super) fn of_lemmas(design: &Design, lemmas: Vec<Lemma>) -> Lesson {
    let mut store = design.system.terms.clone();
    let mut slices = FxHashMap::<Bit, Term>::default();
    let mut literal = |((word, bit), value)| {
        let slice = slices.entry((word, bit)).or_insert_with(|| store.slice(word, bit, bit));
        (*slice, value)
    };
    let cube = |lemma: Lemma| Cube {
        is_invariant: lemma.last_frame.is_none(),
        literals: lemma.cube.into_iter().map(&mut literal).collect(),
    };
    let cubes = lemmas.into_iter().map(cube).collect();
    Lesson::of_cubes(design.anchors(), &store, cubes)
}

/// Those that can be said of a design. One that was no invariant claims only the first frame.
pub(super) fn lemmas_about(design: &Design, lesson: &Lesson) -> Vec<Lemma> {
    let mut store = design.system.terms.clone();
    let cubes = lesson.cubes_about(design.anchors(), &mut store);
    let lemma = |Cube { literals, is_invariant }: Cube<Term>| {
        let cube = literals.into_iter().map(|(term, value)| Some((bit_of(&store, term)?, value)));
        Some(Lemma { cube: cube.collect::<Option<_>>()?, last_frame: (!is_invariant).then_some(0) })
    };
    cubes.into_iter().filter_map(lemma).collect()
}

fn bit_of(store: &Terms, term: Term) -> Option<Bit> {
    match store.op(term) {
        Some(Op::Slice(bit, _)) => Some((store.args(term)[0], bit)),
        _ => store.is_var(term).then_some((term, 0)),
    }
}
