//! The lemmas, each kept in the last frame for which it is known. A lemma is a cube that no path reaches so soon.

use crate::lit::Lit;
use crate::sat::{FOREVER, Handle, Solver};
use std::rc::Rc;

/// Literals of latches, in rising order.
#[derive(Clone)]
pub(super) struct Cube {
    lits: Rc<[Lit]>,
    /// One bit for each literal, so that most pairs of cubes are told apart at once.
    signature: u128,
}

impl std::ops::Deref for Cube {
    type Target = [Lit];

    fn deref(&self) -> &[Lit] {
        &self.lits
    }
}

impl Cube {
    pub fn new(mut lits: Vec<Lit>) -> Cube {
        lits.sort_unstable();
        Cube {
            signature: lits.iter().fold(0, |bits, lit| bits | 1 << (lit.0.wrapping_mul(0x9e37_79b1) >> 25)),
            lits: lits.into(),
        }
    }

    /// Whether each of its literals is in the other too.
    pub fn covers(&self, other: &Cube) -> bool {
        let mut rest = other.iter();
        self.signature & !other.signature == 0 && self.iter().all(|lit| rest.find(|&other| other >= lit) == Some(lit))
    }
}

#[derive(Clone)]
pub(super) struct Lemma {
    pub cube: Cube,
    pub handle: Handle,
}

#[derive(Default)]
pub(super) struct Frames {
    /// Frame 0 is the initial state, and has none.
    pub finite: Vec<Vec<Lemma>>,
    pub forever: Vec<Lemma>,
}

impl Frames {
    pub fn top(&self) -> u32 {
        self.finite.len() as u32 - 1
    }

    /// The last frame, from this one on, in which a lemma rules a cube out.
    pub fn blocking(&self, cube: &Cube, from: u32) -> Option<u32> {
        let rules_out = |lemmas: &[Lemma]| lemmas.iter().any(|lemma| lemma.cube.covers(cube));
        if rules_out(&self.forever) {
            return Some(FOREVER);
        }
        (from..=self.top()).rev().find(|&frame| rules_out(&self.finite[frame as usize]))
    }

    /// Adds a lemma, in place of those that it makes needless.
    pub fn add(&mut self, cube: Cube, frame: u32, solver: &mut Solver) {
        let reach = frame.min(self.top()) as usize;
        for lemmas in &mut self.finite[..=reach] {
            lemmas.extract_if(.., |old| cube.covers(&old.cube)).for_each(|old| solver.remove_lemma(old.handle));
        }
        let lemma = Lemma { handle: solver.forbid(&cube, frame), cube };
        if frame == FOREVER { self.forever.push(lemma) } else { self.finite[reach].push(lemma) }
    }

    /// Gives all lemmas to a new solver.
    pub fn move_to(&mut self, solver: &mut Solver) {
        for (lemmas, frame) in self.finite.iter_mut().zip(0..).chain([(&mut self.forever, FOREVER)]) {
            lemmas.iter_mut().for_each(|lemma| lemma.handle = solver.forbid(&lemma.cube, frame));
        }
    }

    /// The lemmas from a frame on, each with its last frame.
    pub fn since(&self, frame: u32) -> impl Iterator<Item = (&Cube, u32)> {
        let finite = self.finite.iter().zip(0..).skip(frame as usize);
        finite
            .chain([(&self.forever, FOREVER)])
            .flat_map(|(lemmas, frame)| lemmas.iter().map(move |lemma| (&lemma.cube, frame)))
    }
}
