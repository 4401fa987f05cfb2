//! Runs IC3 on a design, with its products and memories ever more exact until no failure is spurious.

use super::lesson;
use crate::cache::{Lesson, Source};
use crate::design::Design;
use crate::evidence::{self, Evidence, Lemmas};
use crate::invariant::Invariant;
use crate::knowledge::Finding;
use crate::options::Options;
use crate::passes::memories::Memories;
use crate::passes::{Abstraction, products};
use crate::strategies::Context;
use crate::unroll::is_inductive;
use std::sync::Arc;
use wordbmc_bits::ic3::{Advance, Ic3};
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Term;

pub(in crate::strategies) enum Verdict {
    Cleared(usize),
    Failed(Finding),
    Proved(Evidence),
    /// A failure is spurious, and the memories are too large to be made more exact.
    Stuck,
}

pub(in crate::strategies) struct Prover<'a> {
    context: &'a Context<'a>,
    base: Design,
    budget: Interrupt,
    needs_way_back: bool,
    /// Once set, each failure that it finds is the first.
    pub narrows_down: bool,
    /// The places of properties that are proved, and that it may assume.
    pub facts: Vec<usize>,
    /// Whether wide products are unknown functions, if the design has any.
    hides_products: bool,
    /// `None` once it is stuck.
    memories: Option<Memories>,
    /// How often a failure has been spurious. To have no products to hide counts as the first time.
    refinements: usize,
    /// Those of earlier runs, if it uses the cache.
    lessons: Option<Vec<Arc<Lesson>>>,
    attempt: Option<Attempt>,
}

/// IC3 on the design as exact as it is now.
struct Attempt {
    design: Design,
    ic3: Ic3,
    /// The `bad` of each fact.
    facts: Vec<Term>,
    cleared: usize,
    /// Its work when it next leaves a lesson. It leaves none before it has taken in the old ones.
    next_lesson_at: u64,
}

impl<'a> Prover<'a> {
    pub fn new(context: &'a Context<'a>, base: Design, budget: Interrupt) -> Prover<'a> {
        let memories = Memories::coarse(&base.system, &context.options().tuning);
        let (facts, refinements, lessons, attempt) = Default::default();
        Prover {
            context,
            base,
            budget,
            needs_way_back: false,
            narrows_down: false,
            hides_products: true,
            facts,
            memories,
            refinements,
            lessons,
            attempt,
        }
    }

    /// One that uses no abstraction that would cost the certificate.
    pub fn certifying(context: &'a Context<'a>, base: Design, budget: Interrupt) -> Prover<'a> {
        let memories = Memories::certifiable(&base.system, &context.options().tuning);
        Prover { memories, needs_way_back: true, ..Prover::new(context, base, budget) }
    }

    /// It starts as exact as those lessons were, takes them in, and leaves its own.
    pub fn use_cache(&mut self, lessons: Vec<Arc<Lesson>>) {
        let refinements = lessons.iter().map(|lesson| lesson.stage).max().unwrap_or(0);
        while self.refinements < refinements && self.refine() {}
        self.lessons = Some(lessons);
    }

    pub fn advance(&mut self, goals: &[usize]) -> Result<Verdict, Halt> {
        loop {
            self.begin_if_due()?;
            let Some(attempt) = &mut self.attempt else { return Ok(Verdict::Stuck) };
            if self.narrows_down {
                attempt.ic3.keep_to_shortest_paths();
            }
            let mut outcome = attempt.ic3.advance_until(goals, attempt.next_lesson_at)?;
            if let Some((Advance::Cleared(1), lessons)) = outcome.as_ref().zip(self.lessons.as_ref()) {
                outcome = Some(attempt.adopt(lessons, goals, self.context)?);
            }
            let Some(outcome) = outcome else {
                attempt.next_lesson_at = self.context.next_lesson_at(attempt.ic3.total_work());
                self.leave_lesson(goals, 0)?;
                continue;
            };
            match outcome {
                Advance::Cleared(frames) => {
                    attempt.cleared = frames;
                    return Ok(Verdict::Cleared(frames));
                }
                Advance::Proved => {
                    let evidence = attempt.checked_evidence(self.context, &self.budget)?;
                    return self.leave_lesson(goals, usize::MAX).map(|()| Verdict::Proved(evidence));
                }
                Advance::Failed(path) => {
                    match self.context.failure_unless_spurious(
                        &attempt.design,
                        attempt.design.path_of_bits(&path),
                        goals,
                    )? {
                        Some(finding) => return Ok(Verdict::Failed(finding)),
                        None => {
                            if !self.refine() {
                                (self.attempt, self.memories) = (None, None);
                            }
                        }
                    }
                }
            }
        }
    }

    /// A proof of some goals, while others are still open.
    pub fn partial_proof(&mut self, goals: &[usize]) -> Result<Option<Finding>, Halt> {
        let Some(attempt) = self.attempt.as_mut().filter(|_| goals.len() > 1) else { return Ok(None) };
        let properties = if attempt.ic3.has_new_invariants() { attempt.ic3.proved_goals(goals)? } else { Vec::new() };
        if properties.is_empty() {
            return Ok(None);
        }
        let evidence = attempt.checked_evidence(self.context, &self.budget)?;
        self.leave_lesson(&properties, usize::MAX)?;
        Ok(Some(Finding::Proved { properties, evidence }))
    }

    /// Leaves the lemmas that hold at least up to a frame in the cache.
    fn leave_lesson(&self, goals: &[usize], frame: usize) -> Result<(), Halt> {
        let Some(attempt) = self.attempt.as_ref().filter(|_| self.lessons.is_some()) else { return Ok(()) };
        self.context.leave(Source::Ic3, goals, || {
            let mut lesson = lesson::of_lemmas(&attempt.design, &attempt.ic3, frame);
            lesson.stage = self.refinements;
            lesson
        })
    }

    /// One step on a goal whose failure is not wanted, and so may be spurious. After a failure the next goal may follow.
    /// `None` if it is stuck.
    pub fn advance_for_proof(&mut self, goal: usize) -> Result<Option<Advance>, Halt> {
        self.begin_if_due()?;
        let Some(attempt) = &mut self.attempt else { return Ok(None) };
        let outcome = attempt.ic3.advance(&[goal])?;
        match outcome {
            Advance::Proved => drop(attempt.checked_evidence(self.context, &self.budget)?),
            Advance::Failed(_) => drop(self.refine()),
            Advance::Cleared(_) => {}
        }
        Ok(Some(outcome))
    }

    /// Ends the attempt, if a more exact one is possible. Says whether it is.
    fn refine(&mut self) -> bool {
        let is_finer = std::mem::take(&mut self.hides_products) || self.memories.as_mut().is_some_and(Memories::refine);
        self.attempt.take_if(|_| is_finer);
        self.refinements += usize::from(is_finer);
        is_finer
    }

    /// Starts an attempt if there is none, unless it is stuck.
    fn begin_if_due(&mut self) -> Result<(), Halt> {
        let Some(memories) = self.memories.as_ref().filter(|_| self.attempt.is_none()) else { return Ok(()) };
        let options = self.context.options();
        let mut base = self.base.clone();
        let hidden =
            self.hides_products.then(|| products::as_unknowns(&base.system, options.tuning.unknown_width)).flatten();
        self.hides_products = hidden.is_some();
        self.refinements = self.refinements.max(hidden.is_none().into());
        if let Some(hidden) = hidden {
            base = base.changed_by(products::NAME, hidden, options, &self.budget)?;
            base.is_shared = false;
        }
        let design = self.context.flat_design(&base, memories, !self.needs_way_back, &self.budget)?;
        let facts: Vec<Term> = self.facts.iter().map(|&place| design.system.properties[place].bad).collect();
        let mut tuning = options.bit_tuning.clone();
        tuning.internal_signals |= u64::from(self.lessons.iter().flatten().any(|lesson| lesson.has_logic()));
        let ic3 = Ic3::new(&design.circuit(), &self.facts, &tuning, options.solver.seed, &self.budget)?;
        self.attempt = Some(Attempt { design, ic3, facts, cleared: 0, next_lesson_at: u64::MAX });
        Ok(())
    }

    /// The short lemmas that others can use.
    pub fn lemmas(&self) -> Option<Lemmas> {
        let attempt = self.attempt.as_ref()?;
        let mut lemmas = attempt.ic3.lemmas(attempt.cleared);
        lemmas.retain(|lemma| lemma.cube.len() as u64 <= self.context.options().tuning.shared_length);
        let invariant =
            attempt.design.lift_invariant_to(&self.base, evidence::clauses(attempt.ic3.terms(), &lemmas)).ok()?;
        let last_frames = lemmas.iter().map(|lemma| lemma.last_frame).collect();
        Some(Lemmas { base: self.base.clone(), invariant, last_frames, evidence: Some(attempt.evidence(self.context)) })
    }

    /// Whether it is meant to localise, and has come to see most of the design.
    pub fn hides_too_little(&self) -> bool {
        let Options { tuning, bit_tuning, .. } = self.context.options();
        let hides_little = |attempt: &Attempt| attempt.ic3.hidden_share() < tuning.least_hidden;
        bit_tuning.localises == 1 && self.attempt.as_ref().is_some_and(hides_little)
    }

    pub fn work(&self) -> u64 {
        self.attempt.as_ref().map_or(0, |attempt| attempt.ic3.total_work())
    }

    pub fn size(&self) -> usize {
        self.attempt.as_ref().map_or(0, |attempt| attempt.ic3.size())
    }
}

impl Attempt {
    /// Takes in old lemmas, once frame 0 is cleared.
    fn adopt(&mut self, lessons: &[Arc<Lesson>], goals: &[usize], context: &Context) -> Result<Advance, Halt> {
        let lemmas = Vec::from_iter(lessons.iter().flat_map(|old| lesson::lemmas_about(&self.design, &self.ic3, old)));
        let mut outcome = Advance::Cleared(1);
        if !lessons.is_empty() {
            let kept = self.ic3.adopt(&lemmas)?;
            context.count_reuse(|reuse| reuse.add_lemmas(lessons.iter().map(|old| old.size()).sum(), kept))?;
            outcome = if self.ic3.proved_goals(goals)? == goals { Advance::Proved } else { outcome };
        }
        self.next_lesson_at = context.next_lesson_at(self.ic3.total_work());
        Ok(outcome)
    }

    /// The lemmas that hold in all frames.
    fn invariant(&self) -> Invariant {
        let mut invariant = evidence::clauses(self.ic3.terms(), &self.ic3.lemmas(usize::MAX));
        invariant.leans_on_others = !self.facts.is_empty();
        invariant
    }

    fn evidence(&self, context: &Context) -> Evidence {
        context.evidence(|| Evidence::Invariant(self.design.clone(), self.invariant().into()))
    }

    fn checked_evidence(&self, context: &Context, budget: &Interrupt) -> Result<Evidence, Halt> {
        if context.options().solver.self_check {
            let mut system = System::clone(&self.design.system);
            system.constraints.extend(self.facts.iter().map(|&bad| system.terms.not(bad)));
            if !is_inductive(&self.invariant(), &system, budget)? {
                return Err(Halt::Fault("self-check: the invariant of IC3 is not inductive".into()));
            }
        }
        Ok(self.evidence(context))
    }
}
