//! The Boolean core: a CDCL solver whose trail leaves room for words.
//!
//! It differs from a plain one in three ways. A level may be opened for a word's value instead of a literal. A
//! literal may be *evaluated*: true by the words' values, with no clause as its reason. And every clause carries
//! its [`Premises`].

mod analyze;
mod clauses;
mod minimise;
mod order;
mod premises;
mod propagate;
mod reduce;
mod restart;
mod trail;
mod vivify;

pub(crate) use analyze::Learnt;
pub(crate) use clauses::ClauseRef;
pub(crate) use premises::Premises;
pub(crate) use trail::{Reason, Trail};

use crate::tuning::Tuning;
use analyze::Analyzer;
use clauses::Clauses;
use order::Order;
use reduce::Reductions;
use restart::Restarts;
use rustc_hash::FxHashSet;
use vivify::Vivifier;
use wordbmc_bits::Lit;
use wordbmc_bits::circuit::ClauseSink;

pub(crate) struct Core {
    pub trail: Trail,
    pub conflicts: u64,
    /// The clauses have no solution.
    pub refuted: bool,
    clauses: Clauses,
    order: Order,
    analyzer: Analyzer,
    restarts: Restarts,
    reductions: Reductions,
    vivifier: Vivifier,
    scratch: Vec<Lit>,
    reduce_interval: f64,
    vivify_share: f64,
}

impl Core {
    pub fn new(tuning: &Tuning) -> Core {
        let mut core = Core {
            trail: Trail::default(),
            conflicts: 0,
            refuted: false,
            clauses: Clauses::default(),
            order: Order::default(),
            analyzer: Analyzer::default(),
            restarts: Restarts::new(tuning.restart_margin as f64 / 100.0),
            reductions: Reductions::default(),
            vivifier: Vivifier::default(),
            scratch: Vec::new(),
            reduce_interval: tuning.reduce_interval as f64,
            vivify_share: tuning.vivify_share as f64 / 100.0,
        };
        let truth = core.add_variable(false);
        core.trail.fix(truth, Premises::NONE);
        core
    }

    /// A new variable. One that is not `decidable` gets a value only by propagation or evaluation.
    pub fn add_variable(&mut self, decidable: bool) -> Lit {
        let lit = self.trail.add_variable();
        self.clauses.add_variable();
        self.analyzer.add_variable();
        self.order.add_variable(decidable);
        lit
    }

    /// Adds a clause at level 0. A `redundant` one follows from the others, and may be dropped again.
    pub fn add(&mut self, clause: &[Lit], mut premises: Premises, redundant: bool) {
        debug_assert_eq!(self.trail.level(), 0);
        self.scratch.clear();
        for &lit in clause {
            if self.trail.is_true(lit) || self.scratch.contains(&!lit) {
                return;
            } else if self.trail.is_false(lit) {
                premises = premises.join(self.trail.premises(lit));
            } else if !self.scratch.contains(&lit) {
                self.scratch.push(lit);
            }
        }
        match self.scratch[..] {
            [] => self.refuted = true,
            [unit] => self.trail.fix(unit, premises),
            _ => drop(self.clauses.add(&self.scratch, premises, redundant.then_some(self.scratch.len() as u32))),
        }
    }

    /// Keeps a theory lemma. Its first two literals must be the last to have become false.
    pub fn keep_lemma(&mut self, clause: &[Lit], premises: Premises) {
        self.clauses.add(clause, premises, Some(reduce::TIER_TWO));
    }

    /// Keeps a theory lemma whose literals are all false but the first, and makes that one true.
    pub fn imply(&mut self, clause: &mut [Lit], premises: Premises) {
        if self.trail.level() == 0 {
            return self.add(clause, premises, true);
        }
        clause[1..].sort_by_key(|&lit| std::cmp::Reverse(self.trail.level_of(lit)));
        let reason = self.clauses.add(clause, premises, Some(reduce::TIER_TWO));
        self.trail.assign(clause[0], self.trail.level(), Reason::clause(reason));
    }

    pub fn propagate(&mut self) -> Option<ClauseRef> {
        propagate::propagate(&mut self.trail, &mut self.clauses)
    }

    /// The literals propagated so far, roughly: each costs a few visits.
    pub fn effort(&self) -> u64 {
        self.clauses.visits / 4
    }

    /// The same in the units of a budget.
    pub fn work(&self) -> u64 {
        6 * self.effort()
    }

    /// Runs something that encodes more of the old logic. Its variables are decided last, until a conflict needs them.
    pub fn in_background<T>(&mut self, encode: impl FnOnce(&mut Core) -> T) -> T {
        self.order.entry = order::Entry::Back;
        let outcome = encode(self);
        self.order.entry = order::Entry::Front;
        outcome
    }

    pub fn backtrack(&mut self, level: u32) {
        self.trail.backtrack(level, |lit| self.order.unassigned(lit, true));
    }

    /// Decides the newest or else the foremost variable. False if every decidable one has a value.
    pub fn decide(&mut self, newest: bool) -> bool {
        let choice = if newest { self.order.pick_newest(&self.trail) } else { self.order.pick(&self.trail) };
        choice.map(|lit| self.trail.decide(lit)).is_some()
    }

    /// Copies a clause that propagation found false.
    pub fn conflict_clause(&mut self, conflict: ClauseRef, into: &mut Vec<Lit>) -> Premises {
        into.clear();
        into.extend(self.clauses.lits(conflict));
        self.clauses.mark_used(conflict);
        self.clauses.premises(conflict)
    }

    /// Learns from a false clause whose highest level is the current one, and that is not 0.
    pub fn analyze(&mut self, conflict: &[Lit], premises: Premises, learnt: &mut Learnt) {
        self.conflicts += 1;
        self.analyzer.analyze(&self.trail, &mut self.clauses, conflict, premises, learnt);
        self.order.bump(&mut self.analyzer.involved);
        self.restarts.note(learnt.glue);
    }

    /// The assumptions that make one of them false. `None` if the trail has other decisions behind that.
    pub fn needed_assumptions(&self, assumptions: &[Lit]) -> Option<Vec<Lit>> {
        if self.refuted {
            return Some(Vec::new());
        }
        let broken = assumptions.iter().copied().find(|&lit| self.trail.is_false(lit))?;
        let mut needed = vec![broken];
        let mut todo = vec![!broken];
        let mut seen = FxHashSet::default();
        while let Some(lit) = todo.pop() {
            if self.trail.level_of(lit) == 0 || !seen.insert(lit.var()) {
                continue;
            }
            match self.trail.reason(lit).as_clause() {
                Some(reason) => {
                    todo.extend(self.clauses.lits(reason).filter(|&other| other != lit).map(|other| !other))
                }
                None if assumptions.get(self.trail.level_of(lit) as usize - 1) == Some(&lit) => needed.push(lit),
                None => return None,
            }
        }
        Some(needed)
    }

    /// Adds a learnt clause after backtracking, and makes its first literal true.
    pub fn learn(&mut self, learnt: &Learnt) {
        let first = learnt.lits[0];
        if learnt.lits.len() == 1 {
            return self.trail.fix(first, learnt.premises);
        }
        let clause = self.clauses.add(&learnt.lits, learnt.premises, Some(learnt.glue));
        if learnt.is_split {
            self.trail.decide(first);
        } else {
            self.trail.assign(first, learnt.level, Reason::clause(clause));
        }
    }

    /// Restarts and tidies the clauses when that is due. The first `assumed` levels hold assumptions. Says whether
    /// the trail may have changed.
    pub fn housekeep(&mut self, assumed: u32) -> bool {
        if self.reductions.is_due(self.conflicts, self.reduce_interval) {
            self.backtrack(0);
            self.reduce();
            self.vivify();
            return true;
        }
        let restart = self.restarts.take_due();
        if restart {
            let keep = self.order.reusable_levels(&self.trail, assumed);
            self.backtrack(keep);
        }
        restart
    }
}

/// Takes the clauses that define gates, which are valid on their own.
impl ClauseSink for Core {
    fn new_variable(&mut self) -> Lit {
        self.add_variable(true)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.add(clause, Premises::NONE, false);
    }
}
