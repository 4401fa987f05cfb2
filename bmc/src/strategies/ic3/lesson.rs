//! IC3's lemmas as the cache keeps them.

use crate::cache::{Cube, Lesson};
use crate::design::Design;
use wordbmc_bits::ic3::{Ic3, Lemma};

/// Those that hold at least up to a frame.
pub(super) fn of_lemmas(design: &Design, ic3: &Ic3, frame: usize) -> Lesson {
    let cube = |lemma: Lemma| Cube { literals: lemma.cube, is_invariant: lemma.last_frame.is_none() };
    Lesson::of_cubes(design.anchors(), ic3.terms(), ic3.lemmas(frame).into_iter().map(cube).collect())
}

/// Those that can be said of a design. One that was no invariant claims only the first frame.
pub(super) fn lemmas_about(design: &Design, ic3: &Ic3, lesson: &Lesson) -> Vec<Lemma> {
    let cubes = lesson.cubes_about(design.anchors(), &mut ic3.terms().clone());
    let lemma = |Cube { literals, is_invariant }| Lemma { cube: literals, last_frame: (!is_invariant).then_some(0) };
    cubes.into_iter().map(lemma).collect()
}
