//! Runs the engine's IC3 on a design, with its memories ever more exact until no failure is spurious.

use crate::design::{Design, Invariant};
use crate::knowledge::{Evidence, Finding, Lemmas};
use crate::passes::memories::{self, Precision};
use crate::strategies::Context;
use std::sync::Arc;
use wordbmc_bits::ic3::{Advance, Ic3, Lemma};
use wordbmc_runtime::{Halt, Interrupt};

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
    /// Those that have not been tried, the next last.
    precisions: Vec<Precision>,
    attempt: Option<Attempt>,
}

struct Attempt {
    design: Design,
    ic3: Ic3,
    is_exact: bool,
    cleared: usize,
}

impl<'a> Prover<'a> {
    /// If it `needs_way_back`, it uses no abstraction that would cost the certificate.
    pub fn new(context: &'a Context<'a>, base: Design, budget: Interrupt, needs_way_back: bool) -> Prover<'a> {
        let mut precisions = memories::precisions(&base.system, &context.options().tuning);
        precisions.retain(|&precision| !(needs_way_back && precision == Precision::Prophecy));
        precisions.reverse();
        Prover { context, base, budget, needs_way_back, narrows_down: false, precisions, attempt: None }
    }

    pub fn advance(&mut self, goals: &[usize]) -> Result<Verdict, Halt> {
        loop {
            self.begin_if_due()?;
            let Some(attempt) = &mut self.attempt else { return Ok(Verdict::Stuck) };
            if self.narrows_down {
                attempt.ic3.keep_to_shortest_paths();
            }
            match attempt.ic3.advance(goals)? {
                Advance::Cleared(frames) => {
                    attempt.cleared = frames;
                    return Ok(Verdict::Cleared(frames));
                }
                Advance::Proved => return attempt.evidence(self.context, &self.budget).map(Verdict::Proved),
                Advance::Failed(path) => {
                    match self.context.failure(&attempt.design, attempt.design.path_of_bits(path), goals) {
                        Err(Halt::Fault(_)) if !attempt.is_exact => self.attempt = None,
                        outcome => return outcome.map(Verdict::Failed),
                    }
                }
            }
        }
    }

    /// A proof of some goals, while others are still open.
    pub fn partial_proof(&mut self, goals: &[usize]) -> Result<Option<Finding>, Halt> {
        let Some(attempt) = self.attempt.as_mut().filter(|_| goals.len() > 1) else { return Ok(None) };
        let properties = attempt.ic3.proved_goals(goals)?;
        if properties.is_empty() {
            return Ok(None);
        }
        Ok(Some(Finding::Proved { properties, evidence: attempt.evidence(self.context, &self.budget)? }))
    }

    /// One step on a goal whose failure is not wanted, and so may be spurious. After a failure the next goal may follow.
    /// `None` if it is stuck.
    pub fn advance_for_proof(&mut self, goal: usize) -> Result<Option<Advance>, Halt> {
        self.begin_if_due()?;
        let Some(attempt) = &mut self.attempt else { return Ok(None) };
        let outcome = attempt.ic3.advance(&[goal])?;
        match outcome {
            Advance::Proved => drop(attempt.evidence(self.context, &self.budget)?),
            Advance::Failed(_) if !self.precisions.is_empty() => self.attempt = None,
            _ => {}
        }
        Ok(Some(outcome))
    }

    /// Goes on to the next precision, if there is no attempt and one is left.
    fn begin_if_due(&mut self) -> Result<(), Halt> {
        let Some(precision) = self.precisions.pop_if(|_| self.attempt.is_none()) else { return Ok(()) };
        let options = self.context.options();
        let design = self.context.flat_design(&self.base, precision, !self.needs_way_back, &self.budget)?;
        let ic3 = Ic3::new(&design.circuit(), &options.bit_tuning, options.solver.seed, &self.budget)?;
        self.attempt = Some(Attempt { design, ic3, is_exact: precision == Precision::EveryCell, cleared: 0 });
        Ok(())
    }

    /// The short lemmas that others can use.
    pub fn lemmas(&self) -> Option<Lemmas> {
        let attempt = self.attempt.as_ref()?;
        let mut lemmas = attempt.ic3.lemmas(attempt.cleared);
        lemmas.retain(|lemma| lemma.cube.len() as u64 <= self.context.options().tuning.shared_length);
        let invariant = attempt.design.lift_invariant_to(&self.base, attempt.stated(&lemmas)).ok()?;
        let last_frames = lemmas.iter().map(|lemma| lemma.last_frame).collect();
        Some(Lemmas { base: self.base.clone(), invariant, last_frames, evidence: attempt.invariants() })
    }

    pub fn work(&self) -> u64 {
        self.attempt.as_ref().map_or(0, |attempt| attempt.ic3.total_work())
    }

    pub fn size(&self) -> usize {
        self.attempt.as_ref().map_or(0, |attempt| attempt.ic3.size())
    }
}

fn stated(design: &Design, lemmas: &[Lemma]) -> Invariant {
    let mut invariant = Invariant::new(&design.system);
    let terms = &mut invariant.terms;
    for lemma in lemmas {
        let differs = |&((word, bit), value): &((_, u32), bool)| {
            let bit = terms.slice(word, bit, bit);
            terms.signed(bit, !value)
        };
        let clause: Vec<_> = lemma.cube.iter().map(differs).collect();
        invariant.parts.push(terms.any(clause));
    }
    invariant
}

impl Attempt {
    fn stated(&self, lemmas: &[Lemma]) -> Invariant {
        stated(&self.design, lemmas)
    }

    /// The lemmas that hold for good.
    fn invariants(&self) -> Evidence {
        let design = self.design.clone();
        let lemmas = self.ic3.lemmas(usize::MAX);
        Arc::new(move || Ok(vec![design.lift_invariant(stated(&design, &lemmas))?]))
    }

    fn evidence(&self, context: &Context, budget: &Interrupt) -> Result<Evidence, Halt> {
        if context.options().solver.self_check
            && !self.stated(&self.ic3.lemmas(usize::MAX)).is_inductive(&self.design.system, budget)?
        {
            return Err(Halt::Fault("self-check: the invariant of IC3 is not inductive".into()));
        }
        Ok(self.invariants())
    }
}
