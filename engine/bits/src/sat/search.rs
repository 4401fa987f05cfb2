//! One query. Level 1 holds the unit lemmas and all assumptions, so a conflict there is the answer.

use super::clauses::{Clause, DELETED, FLAGS, FOREVER, HEADER, LEARNT, NO_CLAUSE, TEMPORARY, USED};
use super::{Query, Solver, Truth};
use crate::lit::Lit;
use wordbmc_runtime::Halt;

const RESTART_INTERVAL: u64 = 100;

impl Solver {
    pub(super) fn search(&mut self, query: &Query) -> Result<bool, Halt> {
        self.starts.push(self.trail.len());
        if !self.assume(query.assumptions) {
            return Ok(false);
        }
        self.fill_order();
        let mut conflicts = 0;
        let mut lemma_variables = 0;
        loop {
            if let Some(conflict) = self.propagate() {
                if self.starts.len() == 1 {
                    self.find_core(conflict);
                    return Ok(false);
                }
                self.learn(conflict);
                conflicts += 1;
                lemma_variables = 0;
                if conflicts % RESTART_INTERVAL == 0 {
                    self.backtrack(1);
                    self.fill_order();
                }
                self.spend()?;
                continue;
            }
            let is_open = |var: &usize| self.truths[2 * var] == Truth::Open;
            let mut choice = std::iter::from_fn(|| self.order.pop()).find(is_open);
            if choice.is_none() && query.is_exact {
                lemma_variables +=
                    self.lemma_variables[lemma_variables..].iter().take_while(|var| !is_open(var)).count();
                choice = self.lemma_variables.get(lemma_variables).copied();
            }
            let Some(var) = choice else { return Ok(true) };
            self.starts.push(self.trail.len());
            self.assign(Lit::positive(var).negate_if(self.was_negative[var]), NO_CLAUSE);
        }
    }

    pub(super) fn search_by_wishes(&mut self, assumptions: &[Lit], wishes: &[Lit], mut conflicts_left: u64) -> bool {
        self.order.clear();
        self.starts.push(self.trail.len());
        if !self.assume(assumptions) {
            return false;
        }
        let mut open = wishes.iter();
        loop {
            if let Some(conflict) = self.propagate() {
                if self.starts.len() == 1 || conflicts_left == 0 {
                    return false;
                }
                self.learn(conflict);
                conflicts_left -= 1;
                open = wishes.iter();
                continue;
            }
            let Some(&wish) = open.find(|&&wish| self.truth(wish) == Truth::Open) else { return true };
            self.starts.push(self.trail.len());
            self.assign(wish, NO_CLAUSE);
        }
    }

    fn fill_order(&mut self) {
        self.order.clear();
        for &var in &self.cone {
            if self.truths[2 * var as usize] == Truth::Open {
                self.order.push(var as usize);
            }
        }
        self.work += self.cone.len() as u64 / 2;
    }

    /// Says whether the unit clauses and the assumptions propagate without a conflict.
    fn assume(&mut self, assumptions: &[Lit]) -> bool {
        let mut units = std::mem::take(&mut self.units);
        units.retain(|&unit| self.frame_of(unit) != DELETED);
        self.work += units.len() as u64;
        let conflict = units.iter().copied().find(|&unit| {
            let lit = Lit(self.arena[unit as usize + HEADER]);
            let applies = self.frame_of(unit) >= self.frame;
            if applies && self.truth(lit) == Truth::Open {
                self.assign(lit, unit);
            }
            applies && self.truth(lit) == Truth::False
        });
        self.units = units;
        let mut conflict = conflict.or_else(|| self.propagate());
        for &lit in assumptions {
            match self.truth(lit) {
                _ if conflict.is_some() => break,
                Truth::Open => self.assign(lit, NO_CLAUSE),
                Truth::False => {
                    self.trace_back(&[lit], FOREVER);
                    self.core.push(lit);
                    return false;
                }
                _ => {}
            }
            conflict = self.propagate();
        }
        conflict.inspect(|&conflict| self.find_core(conflict)).is_none()
    }

    fn find_core(&mut self, conflict: Clause) {
        let lits: Vec<Lit> = self.lits(conflict).collect();
        self.arena[conflict as usize + FLAGS] |= USED;
        self.trace_back(&lits, self.frame_of(conflict));
    }

    /// Finds the assumptions and the frames that make these literals false.
    fn trace_back(&mut self, lits: &[Lit], frame: u32) {
        self.core.clear();
        self.core_frame = frame;
        let mut seen = std::mem::take(&mut self.scratch);
        seen.clear();
        lits.iter().for_each(|&lit| self.mark(lit, &mut seen));
        let mut next = 0;
        while let Some(&lit) = seen.get(next) {
            next += 1;
            match self.reasons[lit.var()] {
                NO_CLAUSE => self.core.push(!lit),
                reason => {
                    self.core_frame = self.core_frame.min(self.frame_of(reason));
                    self.mark_clause(reason, &mut seen);
                }
            }
        }
        self.work += 3 * seen.len() as u64;
        seen.iter().for_each(|lit| self.is_marked[lit.var()] = false);
        self.scratch = seen;
    }

    #[inline]
    fn mark(&mut self, lit: Lit, seen: &mut Vec<Lit>) {
        if self.levels[lit.var()] > 0 && !std::mem::replace(&mut self.is_marked[lit.var()], true) {
            seen.push(lit);
        }
    }

    fn mark_clause(&mut self, clause: Clause, seen: &mut Vec<Lit>) {
        let start = clause as usize + HEADER;
        if self.arena[clause as usize + FLAGS] & LEARNT != 0 {
            self.arena[clause as usize + FLAGS] |= USED;
        }
        for at in start..start + self.arena[clause as usize] as usize {
            self.mark(Lit(self.arena[at]), seen);
        }
    }

    /// Learns the first unique implication point's clause. It holds in the frames in which all behind it do.
    fn learn(&mut self, conflict: Clause) {
        let level = self.starts.len() as u32;
        let mut seen = Vec::new();
        let mut frame = FOREVER;
        let mut flags = LEARNT | USED;
        let mut open = 0;
        let mut position = self.trail.len();
        let mut clause = conflict;
        let asserted = loop {
            frame = frame.min(self.frame_of(clause));
            flags |= self.arena[clause as usize + FLAGS] & TEMPORARY;
            let before = seen.len();
            self.mark_clause(clause, &mut seen);
            open += seen[before..].iter().filter(|lit| self.levels[lit.var()] == level).count();
            position = self.trail[..position].iter().rposition(|lit| self.is_marked[lit.var()]).expect("one is open");
            open -= 1;
            if open == 0 {
                break !self.trail[position];
            }
            clause = self.reasons[self.trail[position].var()];
        };
        let mut learnt = vec![asserted];
        for &lit in seen.iter().filter(|lit| self.levels[lit.var()] < level) {
            let reason = self.reasons[lit.var()];
            let is_harmless =
                || self.frame_of(reason) >= frame && self.arena[reason as usize + FLAGS] & TEMPORARY & !flags == 0;
            let is_covered = |other: Lit| self.is_marked[other.var()] || self.levels[other.var()] == 0;
            if reason == NO_CLAUSE || !is_harmless() || !self.lits(reason).all(is_covered) {
                learnt.push(lit);
            }
        }
        self.order.count_conflict();
        for lit in &seen {
            self.is_marked[lit.var()] = false;
            self.order.bump(lit.var());
        }
        self.work += 20 + 5 * seen.len() as u64;
        if let Some(second) = (1..learnt.len()).max_by_key(|&at| self.levels[learnt[at].var()]) {
            learnt.swap(1, second);
        }
        self.backtrack(learnt.get(1).map_or(1, |lit| self.levels[lit.var()] as usize));
        let reason = self.attach(&learnt, frame, flags);
        self.assign(asserted, reason);
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.starts.get(level) else { return };
        for lit in self.trail.drain(start..) {
            self.truths[lit.index()] = Truth::Open;
            self.truths[(!lit).index()] = Truth::Open;
            self.was_negative[lit.var()] = lit.is_negative();
            if level > 0 && self.is_in_cone[lit.var()] {
                self.order.push(lit.var());
            }
        }
        self.starts.truncate(level);
        self.propagated = start;
    }
}
