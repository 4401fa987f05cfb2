//! The search loop of one query: propagate, analyse a conflict, decide a literal, or assign a word.

use super::Root;
use super::atoms::Blame;
use super::congruence::Outcome;
use super::encoding::Encoding;
use super::phase::Phase;
use super::reuse::Reuse;
use super::theory::{Lemma, Opening, Step, Theory};
use crate::sat::{Core, Learnt, Premises};
use std::cmp::Reverse;
use wordbmc_bits::Lit;
use wordbmc_bits::circuit::Edge;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Terms;

pub(super) struct Search<'a> {
    /// Present while the trail holds words.
    pub phase: Option<Phase>,
    core: &'a mut Core,
    encoding: &'a mut Encoding,
    theory: &'a mut Theory,
    reuse: Option<&'a mut Reuse>,
    /// The lemmas against sketches. The words have to respect them, or the same sketch could come again.
    pub product_lemmas: &'a [Vec<Edge>],
    /// The facts and the assumptions.
    roots: [&'a [Root]; 2],
    assumptions: &'a [Lit],
    conflict: Vec<Lit>,
    learnt: Learnt,
    /// The word-level effort that has been charged to operators.
    charged: u64,
    first_conflict: u64,
}

impl<'a> Search<'a> {
    pub fn new(
        core: &'a mut Core,
        encoding: &'a mut Encoding,
        theory: &'a mut Theory,
        reuse: Option<&'a mut Reuse>,
        roots: [&'a [Root]; 2],
        assumptions: &'a [Lit],
    ) -> Search<'a> {
        let conflict = Vec::new();
        let learnt = Learnt::default();
        let charged = theory.effort();
        let first_conflict = core.conflicts;
        Search {
            first_conflict,
            phase: None,
            product_lemmas: &[],
            core,
            encoding,
            theory,
            reuse,
            roots,
            assumptions,
            conflict,
            learnt,
            charged,
        }
    }

    /// Whether the query is satisfiable, unless that takes more than the work that is `left`.
    pub fn run(&mut self, terms: &mut Terms, interrupt: &Interrupt, left: &mut u64) -> Result<Option<bool>, Halt> {
        let mut counted = self.work();
        while !self.core.refuted {
            let work = self.work().saturating_sub(std::mem::replace(&mut counted, self.work()));
            interrupt.spend(work)?;
            *left = left.saturating_sub(work);
            if *left == 0 {
                return Ok(None);
            }
            if let Some(clause) = self.core.propagate() {
                let premises = self.core.conflict_clause(clause, &mut self.conflict);
                self.resolve(premises);
            } else if let Some(phase) = &mut self.phase {
                let (base, floor) = (phase.base, phase.floor);
                match self.theory.step(terms, self.core, phase)? {
                    Step::Assigned => {}
                    Step::Conflict(lemma) => self.learn_lemma(terms, lemma)?,
                    Step::Rebound => self.backtrack(base),
                    Step::Complete if floor == 0 => return Ok(Some(true)),
                    Step::Complete => {
                        // The last few steps are consistent, so look twice as far back.
                        self.backtrack(base);
                        self.begin_words(terms, (2 * floor).saturating_sub(self.top_step()))?;
                    }
                }
            } else if self.equate(terms, false)? || self.core.housekeep(self.assumptions.len() as u32) {
                continue;
            } else if let Some(&assumption) = self.assumptions.get(self.core.trail.level() as usize) {
                match self.core.trail.value(assumption) {
                    Some(true) => self.core.trail.open_level(),
                    None => self.core.trail.decide(assumption),
                    Some(false) => {
                        self.offer_refuted(assumption);
                        return Ok(Some(false));
                    }
                }
            } else if self.core.decide(self.works_back()) {
                continue;
            } else if self.encoding.atoms.is_empty() {
                return Ok(Some(true));
            } else if !self.theory.is_prepared(self.encoding) {
                self.backtrack(0);
                self.core.in_background(|core| self.theory.prepare(terms, self.encoding, core))?;
            } else if !self.equate(terms, true)? {
                let has_steps = !self.encoding.definitions.is_empty();
                self.begin_words(terms, if has_steps { self.top_step().saturating_sub(1) } else { 0 })?;
            }
        }
        Ok(Some(false))
    }

    /// Runs congruence closure, and says whether that has changed the trail.
    fn equate(&mut self, terms: &mut Terms, complete: bool) -> Result<bool, Halt> {
        let outcome = self.theory.equate(terms, self.encoding, self.core, complete)?;
        for (lits, premises) in self.theory.congruence.iter_mut().flat_map(|congruence| congruence.lemmas.drain(..)) {
            self.reuse.iter_mut().for_each(|reuse| reuse.offer(&lits, premises));
        }
        match outcome {
            Outcome::Nothing => return Ok(false),
            Outcome::Implied => {}
            Outcome::Conflict((lits, premises)) => {
                self.learn_lemma(terms, Lemma { lits, premises, blame: Blame::new() })?
            }
        }
        Ok(true)
    }

    fn work(&self) -> u64 {
        let congruence = self.theory.congruence.as_ref().map_or(0, |congruence| congruence.effort);
        self.core.work() + 5 * self.theory.effort() + congruence
    }

    /// Whether to decide the latest step first. Lemmas then carry the goal back one step at a time, and what is learnt
    /// speaks of one step's words and not of whole paths. Hard control logic needs the usual order, so the two take turns.
    fn works_back(&self) -> bool {
        let turn = (self.core.conflicts - self.first_conflict) / self.theory.options.tuning.decision_period + 1;
        let has_equated = self.theory.congruence.as_ref().is_some_and(|congruence| congruence.lemma_atoms() > 0);
        let is_word_level =
            (has_equated || self.theory.atoms.has_invented()) && self.encoding.escalation.escalated == 0;
        is_word_level && !self.encoding.definitions.is_empty() && turn.ilog2().is_multiple_of(2)
    }

    fn top_step(&self) -> u32 {
        self.roots.iter().flat_map(|roots| roots.iter()).map(|root| root.step).max().unwrap_or(0)
    }

    fn begin_words(&mut self, terms: &mut Terms, floor: u32) -> Result<(), Halt> {
        self.phase = None;
        let roots = self.roots.iter().flat_map(|roots| roots.iter());
        let recent = roots.filter(|root| root.step == 0 || root.step >= floor).map(|root| root.edge);
        let is_true = |edge: &&Edge| self.core.trail.is_true(self.encoding.lit_of(**edge));
        let chosen = self.product_lemmas.iter().filter_map(|lemma| lemma.iter().find(is_true));
        let edges = self.encoding.adopted.iter().chain(chosen).copied().filter(|_| floor == 0).chain(recent).collect();
        match self.theory.begin(terms, self.encoding, self.core, edges, floor)? {
            Opening::Consistent(phase) => self.phase = Some(phase),
            Opening::Refuted(lemma) => self.learn_lemma(terms, lemma)?,
        }
        Ok(())
    }

    fn backtrack(&mut self, level: u32) {
        self.core.backtrack(level);
        self.phase.take_if(|phase| level < phase.base);
        if let Some(phase) = &mut self.phase {
            phase.backtrack(level);
        }
    }

    fn learn_lemma(&mut self, terms: &Terms, lemma: Lemma) -> Result<(), Halt> {
        self.conflict = lemma.lits;
        self.conflict.sort_by_key(|&lit| Reverse(self.core.trail.level_of(lit)));
        // With one literal of the highest level, analysis learns the lemma itself.
        if let [first, second, ..] = self.conflict[..]
            && self.core.trail.level_of(first) == self.core.trail.level_of(second)
            && self.core.trail.level_of(first) > 0
        {
            self.core.keep_lemma(&self.conflict, lemma.premises);
            self.reuse.iter_mut().for_each(|reuse| reuse.offer(&self.conflict, lemma.premises));
        }
        self.resolve(lemma.premises);
        let effort = self.theory.effort() - std::mem::replace(&mut self.charged, self.theory.effort());
        if self.encoding.escalation.charge(&lemma.blame, effort) {
            self.phase = None;
            self.backtrack(0);
            self.core.in_background(|core| self.encoding.apply_escalation(terms, core))?;
        }
        Ok(())
    }

    /// Learns from the false clause in `conflict`.
    fn resolve(&mut self, premises: Premises) {
        let level = self.conflict.iter().map(|&lit| self.core.trail.level_of(lit)).max().unwrap_or(0);
        if level == 0 {
            self.core.refuted = true;
            return;
        }
        self.backtrack(level);
        self.core.analyze(&self.conflict, premises, &mut self.learnt);
        // Among words, only the last one goes: jumping further would throw the Boolean assignment away.
        self.phase.take_if(|phase| level <= phase.base);
        // Nor does a long jump pay, as the same decisions would be made again (Nadel and Ryvchin 2018).
        let is_far = u64::from(level - self.learnt.level) > self.theory.options.tuning.longest_jump;
        let is_far = is_far && self.learnt.lits.len() > 1;
        self.backtrack(if self.phase.is_some() || is_far { level - 1 } else { self.learnt.level });
        self.core.learn(&self.learnt);
        if let Some(reuse) = &mut self.reuse {
            reuse.offer(&self.learnt.lits, self.learnt.premises);
        }
    }

    /// The refutation of a whole query is the best clause to shift.
    fn offer_refuted(&mut self, assumption: Lit) {
        if let Some(reuse) = self.reuse.as_mut().filter(|_| self.core.trail.level_of(assumption) == 0) {
            reuse.offer(&[!assumption], self.core.trail.premises(assumption));
        }
    }
}
