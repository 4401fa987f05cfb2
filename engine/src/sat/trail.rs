//! The assigned literals, in order, with their levels and reasons.
//!
//! A literal may carry a lower level than those before it: a lemma's atom belongs to the level of its last word,
//! however late it is made. Backtracking keeps such a literal and propagates it again.

use super::clauses::ClauseRef;
use super::premises::Premises;
use wordbmc_bits::Lit;

/// Why a literal above level 0 is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reason(u32);

impl Reason {
    pub const DECIDED: Reason = Reason(u32::MAX);
    /// By the values of the words in its atom.
    pub const EVALUATED: Reason = Reason(u32::MAX - 1);

    pub(super) fn clause(clause: ClauseRef) -> Reason {
        Reason(clause.0)
    }

    pub(super) fn as_clause(self) -> Option<ClauseRef> {
        (self.0 < Reason::EVALUATED.0).then_some(ClauseRef(self.0))
    }
}

#[derive(Clone, Copy)]
struct Assignment {
    level: u32,
    /// A [`Reason`], or at level 0 the literal's [`Premises`].
    cause: u32,
    /// Its place on the trail.
    position: u32,
}

#[derive(Default)]
pub(crate) struct Trail {
    /// By literal: 1 if true, -1 if false, 0 if unassigned.
    values: Vec<i8>,
    assignments: Vec<Assignment>,
    lits: Vec<Lit>,
    /// Where each level above 0 starts in `lits`.
    starts: Vec<u32>,
    /// How many of `lits` have been propagated.
    pub(super) propagated: usize,
    /// How many of `lits` have stayed in place since that was last asked.
    intact: usize,
}

impl Trail {
    pub(super) fn add_variable(&mut self) -> Lit {
        self.values.extend([0, 0]);
        self.assignments.push(Assignment { level: 0, cause: 0, position: 0 });
        Lit::positive(self.assignments.len() - 1)
    }

    pub fn variables(&self) -> usize {
        self.assignments.len()
    }

    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    pub fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    #[inline]
    pub(super) fn sign(&self, lit: Lit) -> i8 {
        self.values[lit.index()]
    }

    pub fn value(&self, lit: Lit) -> Option<bool> {
        (self.sign(lit) != 0).then(|| self.is_true(lit))
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.sign(lit) > 0
    }

    pub fn is_false(&self, lit: Lit) -> bool {
        self.sign(lit) < 0
    }

    pub fn level_of(&self, lit: Lit) -> u32 {
        self.assignments[lit.var()].level
    }

    pub(super) fn position(&self, lit: Lit) -> u32 {
        self.assignments[lit.var()].position
    }

    pub(super) fn reason(&self, lit: Lit) -> Reason {
        Reason(self.assignments[lit.var()].cause)
    }

    /// The premises of a literal of level 0.
    pub fn premises(&self, lit: Lit) -> Premises {
        Premises(self.assignments[lit.var()].cause)
    }

    /// Gives a literal of level 0 other premises that also imply it.
    pub fn set_premises(&mut self, lit: Lit, premises: Premises) {
        self.assignments[lit.var()].cause = premises.0;
    }

    /// The first literal of a level above 0, if it has one.
    pub(super) fn first_of(&self, level: u32) -> Option<Lit> {
        self.lits.get(self.starts[level as usize - 1] as usize).copied()
    }

    /// How many literals have stayed in place since the last call.
    pub fn take_intact_length(&mut self) -> usize {
        std::mem::replace(&mut self.intact, usize::MAX)
    }

    pub fn open_level(&mut self) {
        self.starts.push(self.lits.len() as u32);
    }

    pub fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.assign(lit, self.level(), Reason::DECIDED);
    }

    /// Makes a literal true at level 0.
    pub(super) fn fix(&mut self, lit: Lit, premises: Premises) {
        self.assign(lit, 0, Reason(premises.0));
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        debug_assert_eq!(self.sign(lit), 0);
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.assignments[lit.var()] = Assignment { level, cause: reason.0, position: self.lits.len() as u32 };
        self.lits.push(lit);
    }

    pub(super) fn backtrack(&mut self, level: u32, mut unassigned: impl FnMut(Lit)) {
        let Some(start) = self.starts.get(level as usize).map(|&start| start as usize) else { return };
        let mut kept = start;
        for at in start..self.lits.len() {
            let lit = self.lits[at];
            if self.level_of(lit) <= level {
                self.lits[kept] = lit;
                self.assignments[lit.var()].position = kept as u32;
                kept += 1;
            } else {
                self.values[lit.index()] = 0;
                self.values[(!lit).index()] = 0;
                unassigned(lit);
            }
        }
        self.lits.truncate(kept);
        self.starts.truncate(level as usize);
        self.propagated = self.propagated.min(start);
        self.intact = self.intact.min(start);
    }
}
