//! Takes in the lemmas of a run on another revision of the circuit, as far as they hold on this one (after Chockler and
//! others, FMCAD 2011).

use super::frames::Cube;
use super::machine::Role;
use super::{Ic3, Lemma};
use crate::lit::Lit;
use crate::netlist::{Bit, Equality};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_runtime::Halt;

impl Ic3 {
    /// Those that claim all frames and are inductive together hold in all. Any other that holds in frame 1 starts
    /// there, and is pushed like one of its own. Frame 0 must be cleared. Returns how many it has taken.
    pub fn adopt(&mut self, lemmas: &[Lemma]) -> Result<usize, Halt> {
        let literals = self.literals();
        let mut seen = FxHashSet::default();
        let (mut invariants, mut others) = (Vec::new(), Vec::new());
        let mut known = 0;
        for lemma in lemmas {
            match cube_of(lemma, &literals) {
                Restated::Cube(cube) if self.machine.has_initial_state(&cube) => {}
                Restated::Cube(cube) if !seen.insert(cube.to_vec()) => known += 1,
                Restated::Cube(cube) if lemma.last_frame.is_none() => invariants.push(cube),
                Restated::Cube(cube) => others.push(cube),
                Restated::Empty => known += 1,
                Restated::Foreign => {}
            }
        }
        let count = invariants.len() + others.len();
        let mut broken = 0;
        others.extend(self.keep_inductive(invariants, u64::MAX)?);
        for cube in others {
            self.focus(&cube);
            let goal: Vec<Lit> = cube.iter().map(|&lit| self.machine.next(lit)).collect();
            if self.can_hold(0, &goal, &[], true)? {
                broken += 1;
            } else {
                self.frames.add(cube, 1, &mut self.solver);
            }
        }
        self.lowest_changed = 1;
        Ok(known + count - broken)
    }

    /// By latch: the literal that says that it is 1. One that has been merged has that of another, or a constant.
    fn literals(&self) -> FxHashMap<Bit, Lit> {
        let latch = |(var, role): (usize, &Role)| match *role {
            Role::Latch { bit, .. } => Some((bit, Lit::positive(var))),
            _ => None,
        };
        let mut literals: FxHashMap<Bit, Lit> = self.machine.roles.iter().enumerate().filter_map(latch).collect();
        for &Equality { bit, other, inverted } in &self.equalities {
            let same = other.map_or(Some(!Lit::TRUE), |other| literals.get(&other).copied());
            literals.extend(same.map(|same| (bit, same.negate_if(inverted))));
        }
        literals
    }
}

enum Restated {
    Cube(Cube),
    /// No state is in it, given the latches that are constant or equal.
    Empty,
    /// It speaks of a bit that is no latch here.
    Foreign,
}

fn cube_of(lemma: &Lemma, literals: &FxHashMap<Bit, Lit>) -> Restated {
    let lits = lemma.cube.iter().map(|(bit, value)| Some(literals.get(bit)?.negate_if(!value)));
    let Some(mut lits) = lits.collect::<Option<Vec<Lit>>>() else { return Restated::Foreign };
    lits.retain(|&lit| lit != Lit::TRUE);
    lits.sort_unstable();
    lits.dedup();
    let is_empty = lits.contains(&!Lit::TRUE) || lits.windows(2).any(|pair| pair[0] == !pair[1]);
    if is_empty { Restated::Empty } else { Restated::Cube(Cube::new(lits)) }
}
