//! Conflict analysis: resolution to the first unique implication point, then minimisation.
//!
//! Evaluated literals cannot be resolved away. If several remain at the conflict's level, the clause forces
//! nothing after backtracking, and one of them is decided instead: MCSAT's semantic split.

use super::clauses::Clauses;
use super::premises::Premises;
use super::reduce::TIER_ONE;
use super::trail::Trail;
use std::collections::BinaryHeap;
use wordbmc_bits::Lit;

pub(crate) struct Learnt {
    /// The literal to make true, then the one of the highest level among the rest.
    pub lits: Vec<Lit>,
    pub premises: Premises,
    /// The level to go back to.
    pub level: u32,
    pub(super) glue: u32,
    pub(super) is_split: bool,
}

impl Default for Learnt {
    fn default() -> Learnt {
        Learnt { lits: Vec::new(), premises: Premises::NONE, level: 0, glue: 0, is_split: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Unseen,
    /// In the clause, resolved away, or implied by the clause's literals.
    Seen,
    /// Not implied by the clause's literals.
    Needed,
}

#[derive(Default)]
pub(super) struct Analyzer {
    /// The variables that the last conflict's resolution touched.
    pub involved: Vec<u32>,
    pub marks: Vec<Mark>,
    pub probed: Vec<u32>,
    /// While a level is shrunk: its literals that are left, by their positions on the trail.
    pub open: BinaryHeap<(u32, Lit)>,
    /// By level: the last count that saw it.
    pub level_stamps: Vec<u64>,
    pub stamp: u64,
}

impl Analyzer {
    pub fn add_variable(&mut self) {
        self.marks.push(Mark::Unseen);
    }

    pub fn analyze(
        &mut self,
        trail: &Trail,
        clauses: &mut Clauses,
        conflict: &[Lit],
        from: Premises,
        out: &mut Learnt,
    ) {
        self.involved.clear();
        self.level_stamps.resize(self.level_stamps.len().max(trail.level() as usize + 1), 0);
        out.lits.clear();
        out.premises = from;
        let mut open: usize = conflict.iter().map(|&lit| self.visit(trail, lit, out)).sum();
        let mut at_top = 0;
        for &lit in trail.lits().iter().rev() {
            if self.marks[lit.var()] == Mark::Unseen || trail.level_of(lit) != trail.level() {
                continue;
            }
            open -= 1;
            match trail.reason(lit).as_clause().filter(|_| open + at_top > 0) {
                Some(reason) => {
                    out.premises = out.premises.join(clauses.premises(reason));
                    open += clauses.lits(reason).map(|lit| self.visit(trail, lit, out)).sum::<usize>();
                    clauses.mark_used(reason);
                    if clauses.glue(reason) > TIER_ONE {
                        let glue = self.count_levels(trail, clauses.lits(reason)).max(1);
                        clauses.set_glue(reason, glue.min(clauses.glue(reason)));
                    }
                }
                None => {
                    out.lits.push(!lit);
                    let last = out.lits.len() - 1;
                    out.lits.swap(at_top, last);
                    at_top += 1;
                }
            }
            if open == 0 {
                break;
            }
        }
        self.minimise(trail, clauses, at_top, out);
        if at_top == 1 {
            self.shrink(trail, clauses, out);
        }
        for var in self.probed.drain(..).chain(self.involved.iter().copied()) {
            self.marks[var as usize] = Mark::Unseen;
        }
        out.glue = self.count_levels(trail, out.lits.iter().copied());
        out.is_split = at_top > 1;
        if let Some(second) = (1..out.lits.len()).max_by_key(|&i| trail.level_of(out.lits[i])) {
            out.lits.swap(1, second);
        }
        out.level = out.lits.get(1).map_or(0, |&lit| trail.level_of(lit).min(trail.level() - 1));
    }

    /// Takes a false literal into the resolvent. Returns 1 if it is new and of the conflict's level.
    #[inline]
    fn visit(&mut self, trail: &Trail, lit: Lit, out: &mut Learnt) -> usize {
        if self.marks[lit.var()] != Mark::Unseen {
            return 0;
        }
        let level = trail.level_of(lit);
        if level == 0 {
            out.premises = out.premises.join(trail.premises(lit));
            return 0;
        }
        self.marks[lit.var()] = Mark::Seen;
        self.involved.push(lit.var() as u32);
        if level < trail.level() {
            out.lits.push(lit);
        }
        usize::from(level == trail.level())
    }

    pub(super) fn count_levels(&mut self, trail: &Trail, lits: impl Iterator<Item = Lit>) -> u32 {
        self.stamp += 1;
        let stamps = &mut self.level_stamps;
        lits.filter(|&lit| std::mem::replace(&mut stamps[trail.level_of(lit) as usize], self.stamp) != self.stamp)
            .count() as u32
    }
}
