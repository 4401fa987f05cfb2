//! IC3, which carries lemmas from frame to frame until they are an invariant. The algorithm itself is in the engine.

mod prover;

pub(super) use prover::{Prover, Verdict};

use super::{Context, Pace};
use crate::knowledge::{Finding, Knowledge};
use crate::options::Options;
use crate::passes::Stage;
use wordbmc_engine::Stats;
use wordbmc_runtime::Halt;

pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let tuning = &options.tuning;
    let pace = if is_unbounded { Pace::Steady(tuning.leading_share) } else { Pace::Wagering(tuning.ic3_share) };
    (options.solver.reuse && (!is_unbounded || options.allows("ic3"))).then_some(pace)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    context.wait_for_dear_frames()?;
    let in_lanes = context.design_in_lanes(Stage::Words)?;
    let base = context.simplified(&in_lanes, &[Stage::Shrink, Stage::Gates])?;
    if base.bits() > context.options().tuning.ic3_bits && !context.is_unbounded {
        return Ok(());
    }
    // Building its clauses costs as much as several frames.
    context.wait_for_work(base.bits() * context.options().tuning.ic3_work_per_bit)?;
    context.tell_of(&base);
    loop {
        let goals = context.worker.wait_for(|known| Some(context.crew.part_of(wanted(known), known)))?;
        if goals.is_empty()
            || !work_on(context, Prover::new(context, base.clone(), context.budget().clone(), false), goals)?
        {
            return Ok(());
        }
    }
}

/// A property that has failed stays a goal until the frames before its failure are cleared.
fn wanted(known: &Knowledge) -> Vec<usize> {
    let mut goals = known.undecided();
    goals.extend(known.failures_to_narrow_down());
    goals.sort_unstable();
    goals.dedup();
    goals
}

/// Works until none of these goals is wanted, or it has to take over those of other copies. False if it is stuck.
fn work_on(context: &Context, mut prover: Prover, mut goals: Vec<usize>) -> Result<bool, Halt> {
    let mut shared_at = 0;
    let is_left_alone = |known: &Knowledge| context.crew.copies > 1 && known.has_lost_workers();
    let was_alone = context.worker.read(is_left_alone);
    loop {
        let is_alone = context.worker.wait_for(|known| {
            let wanted = wanted(known);
            goals.retain(|goal| wanted.binary_search(goal).is_ok());
            prover.narrows_down |= wanted.iter().any(|&goal| known.properties[goal].failure.is_some());
            Some(is_left_alone(known))
        })?;
        if goals.is_empty() || is_alone != was_alone {
            return Ok(true);
        }
        let finding = match prover.advance(&goals)? {
            Verdict::Cleared(frames) => Finding::Cleared { properties: goals.clone(), frames },
            Verdict::Failed(finding) => finding,
            Verdict::Proved(evidence) => Finding::Proved { properties: goals.clone(), evidence: evidence.into() },
            Verdict::Stuck => return Ok(false),
        };
        // The lemmas of one copy would only push out those of another.
        if context.crew.copy == 0 && prover.work() > 2 * shared_at + context.options().bit_tuning.invariants_after {
            shared_at = prover.work();
            if let Some(lemmas) = prover.lemmas() {
                context.share(lemmas, |known| &mut known.lemmas)?;
            }
        }
        let proof = if matches!(finding, Finding::Cleared { .. }) { prover.partial_proof(&goals)? } else { None };
        for finding in [finding].into_iter().chain(proof) {
            context.report(Ok(finding), Stats::default(), prover.size())?;
        }
    }
}
