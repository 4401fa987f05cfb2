//! IC3 on words. Its lemmas are clauses over comparisons, so the size of a proof does not depend on the width.

mod carried;
mod footprint;
mod frames;
mod prover;
mod refine;
mod templates;
mod trial;

use super::{Context, Pace};
use crate::cache::Source;
use crate::design::Design;
use crate::evidence::{Evidence, Lemmas};
use crate::knowledge::{Finding, Readings, SolverKind};
use crate::options::Options;
use crate::passes::{Stage, start};
use crate::strategies::unrolling::Style;
use crate::unroll::is_inductive;
use prover::{Prover, Verdict};
use wordbmc_runtime::Halt;

pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let tuning = &options.tuning;
    let pace = if is_unbounded {
        Pace::Steady(tuning.unbounded_word_ic3_share)
    } else {
        Pace::Speculative(tuning.word_ic3_share)
    };
    (options.solver.reuse && !options.solver.bits_only && (!is_unbounded || options.allows("word-ic3"))).then_some(pace)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    context.wait_for_expensive_frames()?;
    if !may_pay(context)? {
        return Ok(());
    }
    let design = design(context)?;
    loop {
        let goals = context.open_goals()?;
        if goals.is_empty() || !work_on(context, Prover::new(context, &design, goals)?)? {
            return Ok(());
        }
    }
}

/// Unless it was asked for by name, it runs only where words are computed with. Under a bound those must also be wide,
/// and most of the design.
fn may_pay(context: &Context) -> Result<bool, Halt> {
    let options = context.options();
    if context.is_unbounded && !context.options().strategies.is_empty() {
        return Ok(true);
    }
    let in_lanes = context.design_in_lanes(Stage::Words)?;
    let shrunk = context.simplified(&in_lanes, &[Stage::Shrink])?;
    let is_datapath = || Style::suiting(&shrunk, context.engine, options) == Style::Named;
    let width = shrunk.widest_data();
    Ok(if context.is_unbounded {
        width > options.tuning.cube_bits
    } else {
        width > options.solver.tuning.narrow_width && is_datapath()
    })
}

/// Nothing is narrowed and every lane stays, so each proof has its way back.
fn design(context: &Context) -> Result<Design, Halt> {
    let in_lanes = context.design_in_lanes(Stage::WordsInEveryLane)?;
    let design = context.simplified(&in_lanes, &[Stage::Gates, Stage::Relations])?;
    let first_frame = context.options().first_frame;
    let needs_plain_start = first_frame > 0 || start::is_special(&design.system);
    let Some(plain) = needs_plain_start.then(|| start::with_constant_inits(&design.system, first_frame)).flatten()
    else {
        return Ok(design);
    };
    // That is no pass of which the user is told.
    let mut changed = design.changed_by(start::NAME, plain, context.options(), context.budget())?;
    changed.notes = design.notes;
    Ok(changed)
}

/// Works until the goals are proved, or one of them fails and so is no longer a hypothesis. False if it is stuck.
fn work_on(context: &Context, mut prover: Prover) -> Result<bool, Halt> {
    let (mut shared_at, mut next_lesson_at) = (0, 0);
    for old in context.lessons(Source::WordIc3, &prover.goals)? {
        let kept = prover.adopt(&old)?;
        context.count_reuse(|reuse| reuse.add_lemmas(old.size(), kept))?;
    }
    loop {
        let properties = prover.goals.clone();
        let verdict = prover.advance()?;
        let first_level = if let Verdict::Proved(level) = verdict { level } else { 0 };
        if !matches!(verdict, Verdict::Cleared(_)) || context.worker.total_work() >= next_lesson_at {
            next_lesson_at = context.next_lesson_at(context.worker.total_work());
            context.leave(Source::WordIc3, &properties, || prover.lesson(first_level))?;
        }
        let finding = match verdict {
            Verdict::Cleared(frames) => Finding::Cleared { properties, frames },
            Verdict::Proved(level) => Finding::Proved { properties, evidence: evidence(context, &prover, level)? },
            Verdict::Failed(finding) => finding,
            Verdict::Stuck => return Ok(false),
        };
        let goes_on = matches!(finding, Finding::Cleared { .. });
        if goes_on && context.worker.total_work() > 2 * shared_at {
            shared_at = context.worker.total_work();
            share_lemmas(context, &prover)?;
        }
        let readings = Readings { stats: prover.frames.stats(), size: prover.frames.size(), solver: SolverKind::Mcsat };
        context.report(Ok(finding), readings)?;
        if !goes_on || context.open_goals()? != prover.goals {
            return Ok(true);
        }
    }
}

fn evidence(context: &Context, prover: &Prover, level: usize) -> Result<Evidence, Halt> {
    let design = prover.frames.design.clone();
    let mut invariant = prover.stated(level);
    let bad = invariant.quote(&prover.frames.store, prover.frames.bad);
    invariant.parts.push(invariant.terms.not(bad));
    if context.options().solver.self_check && !is_inductive(&invariant, &design.system, context.budget())? {
        return Err(Halt::Fault("self-check: the invariant of IC3 on words is not inductive".into()));
    }
    Ok(context.evidence(|| Evidence::Invariant(design, invariant.into())))
}

/// Offers the lemmas to the bounded check, each for the frames up to its level.
fn share_lemmas(context: &Context, prover: &Prover) -> Result<(), Halt> {
    let base = context.design(&[])?;
    let Ok(mut invariant) = prover.frames.design.lift_invariant_to(&base, prover.stated(0)) else { return Ok(()) };
    let last_frames: Vec<_> = prover.frames.lemmas.iter().map(|lemma| Some(lemma.level)).collect();
    invariant.parts.truncate(last_frames.len());
    let lemmas = Lemmas { base, invariant, last_frames, evidence: None };
    context.share(lemmas, |products| &mut products.word_lemmas)
}
