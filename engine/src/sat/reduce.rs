//! Drops learnt clauses that have stopped helping, since each one slows propagation.

use super::Core;

/// Clauses of this glue or less are never deleted.
pub(super) const TIER_ONE: u32 = 2;
/// Clauses of this glue or less survive two reductions without being used.
pub(super) const TIER_TWO: u32 = 6;

#[derive(Default)]
pub(super) struct Reductions {
    count: u64,
    last_at: u64,
    /// How many literals were fixed when the arena was last compacted.
    fixed: usize,
}

impl Reductions {
    pub fn is_due(&self, conflicts: u64, interval: f64) -> bool {
        let passed = (conflicts - self.last_at) as f64 / interval;
        passed * passed > (self.count + 1) as f64
    }
}

impl Core {
    /// Runs at level 0, where no clause is a reason.
    pub(super) fn reduce(&mut self) {
        self.reductions.count += 1;
        self.reductions.last_at = self.conflicts;
        if self.propagate().is_some() {
            self.refuted = true;
            return;
        }
        let clauses = &mut self.clauses;
        let mut candidates = clauses.learnts.clone();
        candidates.retain(|&clause| {
            let age = clauses.age(clause);
            let glue = clauses.glue(clause);
            !clauses.is_deleted(clause) && clauses.len(clause) > 2 && glue > TIER_ONE && (glue > TIER_TWO || age > 1)
        });
        candidates.sort_by_key(|&clause| (clauses.glue(clause), clauses.len(clause)));
        candidates[candidates.len() / 4..].iter().for_each(|&clause| clauses.delete(clause));
        let fixed = self.trail.lits().len();
        if !clauses.is_wasteful() && fixed - self.reductions.fixed < (self.trail.variables() - fixed) / 16 {
            return clauses.sweep();
        }
        self.reductions.fixed = fixed;
        let (trail, mut short) = (&self.trail, Vec::new());
        clauses.compact(|lits, premises| {
            if lits.iter().any(|&lit| trail.is_true(lit)) {
                return false;
            }
            for lit in lits.extract_if(.., |lit| trail.is_false(*lit)) {
                *premises = premises.join(trail.premises(lit));
            }
            // A clause that was learnt among words can be unit here without having been propagated.
            if lits.len() < 2 {
                short.push((lits.clone(), *premises));
            }
            lits.len() >= 2
        });
        for (lits, premises) in short {
            self.add(&lits, premises, true);
        }
    }
}
