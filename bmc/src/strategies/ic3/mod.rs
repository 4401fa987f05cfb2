//! IC3, which carries lemmas from frame to frame until they are an invariant. The algorithm itself is in `wordbmc-bits`.

mod lesson;
mod prover;

pub(super) use prover::{Prover, Verdict};

use super::{Context, Pace};
use crate::cache::Source;
use crate::design::Design;
use crate::knowledge::{Finding, Known, Readings};
use crate::options::Options;
use crate::passes::Stage;
use wordbmc_runtime::Halt;

pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let tuning = &options.tuning;
    let pace = if is_unbounded { Pace::Steady(tuning.leading_share) } else { Pace::Speculative(tuning.ic3_share) };
    (options.solver.reuse && (!is_unbounded || options.allows("ic3"))).then_some(pace)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    context.wait_for_expensive_frames()?;
    let in_lanes = context.design_in_lanes(Stage::Words)?;
    let base = context.simplified(&in_lanes, &[Stage::Shrink, Stage::Gates])?;
    if base.bits() > context.options().tuning.ic3_bits && !context.is_unbounded {
        return Ok(());
    }
    // Building its clauses costs as much as several frames.
    context.wait_for_work(base.bits() * context.options().tuning.ic3_work_per_bit)?;
    context.tell_of(&base);
    try_blockers(context, &base)?;
    loop {
        let goals = context.read(|known| known.own_share(&wanted(known)))?;
        if goals.is_empty() || !work_on(context, Prover::new(context, base.clone(), context.budget().clone()), goals)? {
            return Ok(());
        }
    }
}

/// Works for a while on the few properties that keep a suite from being inductive, if their cone is small.
fn try_blockers(context: &Context, base: &Design) -> Result<(), Halt> {
    let blockers = context.read(|known| known.group.products.blockers.clone())?;
    let tuning = &context.options().tuning;
    if blockers.is_empty() {
        return Ok(());
    }
    let focused = base.focused(&blockers, context.options(), context.budget())?;
    if focused.bits() * 100 > base.bits() * tuning.narrowing_gain {
        return Ok(());
    }
    let budget = context.budget().limited(tuning.blocker_work + tuning.ic3_work_per_bit * focused.bits());
    match work_on(context, Prover::new(context, focused, budget), blockers) {
        Ok(_) | Err(Halt::Interrupted) => context.budget().spend(0),
        Err(fault) => Err(fault),
    }
}

/// A property that has failed stays a goal until the frames before its failure are cleared.
fn wanted(known: Known) -> Vec<usize> {
    let mut goals = known.undecided();
    goals.extend(known.open().iter().filter(|&&goal| known.property(goal).failure.is_some()));
    goals.sort_unstable();
    goals
}

/// The proved properties. Under a bound there are none, since a certificate would have to cover them.
fn facts(known: Known) -> Vec<usize> {
    known.places(|property| property.is_proved && known.all.is_unbounded)
}

/// Works until none of these goals is wanted, or it has to take over those of a replica. False if it is stuck,
/// or if it has no job of its own and has become too like the first.
fn work_on(context: &Context, mut prover: Prover, mut goals: Vec<usize>) -> Result<bool, Halt> {
    let (place, replicas) = context.read(|known| known.rank())?;
    prover.facts = context.read(facts)?;
    prover.use_cache(context.lessons(Source::Ic3, &goals)?);
    let mut shared_at = 0;
    loop {
        let has_lost_replica = context.read(|known| {
            let wanted = wanted(known);
            goals.retain(|goal| wanted.binary_search(goal).is_ok());
            prover.narrows_down |= wanted.iter().any(|&goal| known.property(goal).failure.is_some());
            known.rank().1 < replicas && known.own_share(&wanted) != goals
        })?;
        if goals.is_empty() || has_lost_replica {
            return Ok(true);
        } else if prover.hides_too_little() && context.read(|known| known.is_fading())? {
            return Ok(false);
        }
        let finding = match prover.advance(&goals)? {
            Verdict::Cleared(frames) => Finding::Cleared { properties: goals.clone(), frames },
            Verdict::Failed(finding) => finding,
            Verdict::Proved(evidence) => Finding::Proved { properties: goals.clone(), evidence },
            Verdict::Stuck => return Ok(false),
        };
        // The lemmas of one replica would only push out those of another.
        if place == 0 && prover.work() > 2 * shared_at + context.options().bit_tuning.invariants_after {
            shared_at = prover.work();
            if let Some(lemmas) = prover.lemmas() {
                context.share(lemmas, |products| &mut products.lemmas)?;
            }
        }
        let proof = if matches!(finding, Finding::Cleared { .. }) { prover.partial_proof(&goals)? } else { None };
        for finding in [finding].into_iter().chain(proof) {
            context.report(Ok(finding), Readings::on_bits(prover.size()))?;
        }
    }
}
