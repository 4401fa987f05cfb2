//! Vivification: shortens the best learnt clauses by assuming their literals false, one by one, and propagating.
//!
//! Clauses learnt on an unrolled circuit often hold literals that the others imply through a few gates.

use super::reduce::TIER_TWO;
use super::{ClauseRef, Core, Premises};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use wordbmc_bits::Lit;

#[derive(Default)]
pub(super) struct Vivifier {
    /// The effort spent in all when the last round ended.
    visits: u64,
    seen: Vec<bool>,
}

impl Core {
    pub(super) fn vivify(&mut self) {
        let limit =
            self.clauses.visits + ((self.clauses.visits - self.vivifier.visits) as f64 * self.vivify_share) as u64;
        self.vivifier.seen.resize(self.trail.variables(), false);
        for (clause, lits) in self.vivification_schedule() {
            if self.clauses.visits > limit || self.refuted {
                break;
            }
            self.clauses.mark_vivified(clause);
            self.vivify_clause(clause, &lits);
        }
        self.undo(0);
        self.clauses.sweep();
        self.vivifier.visits = self.clauses.visits;
    }

    /// Frequent literals come first, and clauses that begin alike follow each other, so they share decisions.
    fn vivification_schedule(&self) -> Vec<(ClauseRef, Vec<Lit>)> {
        let clauses = &self.clauses;
        let wanted = |&&c: &&ClauseRef| clauses.glue(c) <= TIER_TWO && clauses.len(c) > 2 && !clauses.is_vivified(c);
        let mut schedule: Vec<(ClauseRef, Vec<Lit>)> =
            clauses.learnts.iter().filter(wanted).map(|&clause| (clause, clauses.lits(clause).collect())).collect();
        let mut counts = FxHashMap::<Lit, u32>::default();
        schedule.iter().flat_map(|(_, lits)| lits).for_each(|&lit| *counts.entry(lit).or_default() += 1);
        let key = |lit: &Lit| (Reverse(counts[lit]), *lit);
        schedule.iter_mut().for_each(|(_, lits)| lits.sort_by_cached_key(key));
        schedule.sort_by_cached_key(|(_, lits)| lits.iter().map(key).collect::<Vec<_>>());
        schedule
    }

    /// Backtracks without disturbing the saved phases.
    fn undo(&mut self, level: u32) {
        self.trail.backtrack(level, |lit| self.order.unassigned(lit, false));
    }

    fn vivify_clause(&mut self, clause: ClauseRef, lits: &[Lit]) {
        let mut level = 0;
        let mut implied = None;
        let mut conflict = None;
        for &lit in lits {
            if level < self.trail.level() {
                if self.trail.first_of(level + 1) == Some(!lit) {
                    level += 1;
                    continue;
                }
                if self.trail.is_false(lit) && self.trail.level_of(lit) <= level {
                    continue;
                }
                self.undo(level);
            }
            match self.trail.value(lit) {
                Some(false) => continue,
                Some(true) => implied = Some(lit),
                None => {
                    self.trail.decide(!lit);
                    level += 1;
                    conflict = self.propagate();
                }
            }
            if implied.is_some() || conflict.is_some() {
                break;
            }
        }
        let start = match implied {
            Some(lit) if self.trail.level_of(lit) == 0 => return self.clauses.delete(clause),
            Some(lit) => self.trail.reason(lit).as_clause(),
            None => conflict.or(Some(clause)),
        };
        let Some((shorter, premises)) = start.map(|start| self.decisions_behind(start, implied)) else { return };
        if shorter.len() < lits.len() {
            self.undo(0);
            self.clauses.delete(clause);
            let learnts = self.clauses.learnts.len();
            self.add(&shorter, premises, true);
            if let Some(&added) = self.clauses.learnts.get(learnts) {
                self.clauses.set_glue(added, self.clauses.glue(clause).min(shorter.len() as u32 - 1));
                self.clauses.mark_vivified(added);
            }
            self.refuted |= self.propagate().is_some();
        } else if conflict.is_some() {
            self.undo(level - 1);
        }
    }

    /// Resolves a clause, whose literals other than `implied` are false, until only decisions are left of those.
    fn decisions_behind(&mut self, start: ClauseRef, implied: Option<Lit>) -> (Vec<Lit>, Premises) {
        let mut found = Vec::from_iter(implied);
        let mut premises = Premises::NONE;
        let mut todo = vec![start];
        let mut marked = found.clone();
        marked.iter().for_each(|lit| self.vivifier.seen[lit.var()] = true);
        while let Some(clause) = todo.pop() {
            premises = premises.join(self.clauses.premises(clause));
            for lit in self.clauses.lits(clause) {
                if self.trail.level_of(lit) == 0 {
                    premises = premises.join(self.trail.premises(lit));
                } else if !std::mem::replace(&mut self.vivifier.seen[lit.var()], true) {
                    marked.push(lit);
                    match self.trail.reason(lit).as_clause() {
                        Some(reason) => todo.push(reason),
                        None => found.push(lit),
                    }
                }
            }
        }
        marked.iter().for_each(|lit| self.vivifier.seen[lit.var()] = false);
        (found, premises)
    }
}
