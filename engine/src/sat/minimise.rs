//! Makes a learnt clause shorter, by the reasons of its literals.

use super::analyze::{Analyzer, Learnt, Mark};
use super::clauses::Clauses;
use super::premises::Premises;
use super::trail::Trail;
use std::cmp::Reverse;
use wordbmc_bits::Lit;

const MAX_DEPTH: u32 = 200;

impl Analyzer {
    /// Drops the literals, after the first `fixed`, that the others imply.
    pub(super) fn minimise(&mut self, trail: &Trail, clauses: &Clauses, fixed: usize, out: &mut Learnt) {
        self.count_levels(trail, out.lits.iter().copied());
        let mut kept = fixed;
        for i in fixed..out.lits.len() {
            let lit = out.lits[i];
            if !self.is_implied(trail, clauses, lit, 0, &mut out.premises) {
                out.lits[kept] = lit;
                kept += 1;
            }
        }
        out.lits.truncate(kept);
    }

    /// Replaces the literals of each lower level by one that implies them all, where that brings in nothing from other
    /// levels (Fleury and Biere 2021).
    pub(super) fn shrink(&mut self, trail: &Trail, clauses: &Clauses, out: &mut Learnt) {
        let mut lits = out.lits.split_off(1);
        // A level may lean on those below it, whose literals stay implied when they are replaced in their turn.
        lits.sort_unstable_by_key(|&lit| Reverse(trail.level_of(lit)));
        for block in lits.chunk_by(|&a, &b| trail.level_of(a) == trail.level_of(b)) {
            match (block.len() > 1).then(|| self.dominator(trail, clauses, block, &mut out.premises)).flatten() {
                Some(lit) => {
                    out.lits.push(lit);
                    if self.marks[lit.var()] == Mark::Unseen {
                        self.probed.push(lit.var() as u32);
                    }
                    self.marks[lit.var()] = Mark::Seen;
                }
                None => out.lits.extend(block),
            }
        }
    }

    /// The false literal whose complement implies those of a block, together with the clause's lower levels.
    fn dominator(&mut self, trail: &Trail, clauses: &Clauses, block: &[Lit], premises: &mut Premises) -> Option<Lit> {
        let level = trail.level_of(block[0]);
        let mut open = std::mem::take(&mut self.open);
        open.clear();
        open.extend(block.iter().map(|&lit| (trail.position(lit), lit)));
        let found = loop {
            let (position, lit) = open.pop().expect("a literal has a reason or ends the search");
            while open.peek().is_some_and(|&(other, _)| other == position) {
                open.pop();
            }
            if open.is_empty() {
                break Some(lit);
            }
            let Some(reason) = trail.reason(lit).as_clause() else { break None };
            *premises = premises.join(clauses.premises(reason));
            let mut others = clauses.lits(reason).filter(|other| other.var() != lit.var());
            let is_resolved = others.all(|other| match trail.level_of(other) {
                own if own == level => {
                    open.push((trail.position(other), other));
                    true
                }
                _ => self.follows(trail, clauses, other, 0, premises),
            });
            if !is_resolved {
                break None;
            }
        };
        self.open = open;
        found
    }

    /// Whether a false literal is in the clause, or is implied by those that are.
    #[inline]
    fn follows(&mut self, trail: &Trail, clauses: &Clauses, lit: Lit, depth: u32, premises: &mut Premises) -> bool {
        let level = trail.level_of(lit);
        if level == 0 {
            *premises = premises.join(trail.premises(lit));
            return true;
        } else if self.marks[lit.var()] == Mark::Unseen {
            let implied = self.level_stamps[level as usize] == self.stamp
                && self.is_implied(trail, clauses, lit, depth + 1, premises);
            self.marks[lit.var()] = if implied { Mark::Seen } else { Mark::Needed };
            self.probed.push(lit.var() as u32);
        }
        self.marks[lit.var()] == Mark::Seen
    }

    /// Whether the literal's reason lies wholly in the clause, directly or through other reasons.
    fn is_implied(&mut self, trail: &Trail, clauses: &Clauses, lit: Lit, depth: u32, premises: &mut Premises) -> bool {
        let Some(reason) = trail.reason(lit).as_clause().filter(|_| depth < MAX_DEPTH) else { return false };
        let mut others = clauses.lits(reason).filter(|other| other.var() != lit.var());
        let is_implied = others.all(|other| self.follows(trail, clauses, other, depth, premises));
        // Counted even if the outer attempt fails: a later one may lean on this literal's mark.
        if is_implied {
            *premises = premises.join(clauses.premises(reason));
        }
        is_implied
    }
}
