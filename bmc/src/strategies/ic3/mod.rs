//! IC3, which carries lemmas from frame to frame until they are an invariant. The algorithm itself is in the engine.

mod prover;

pub(super) use prover::{Prover, Verdict};

use super::Context;
use crate::knowledge::{Finding, Knowledge};
use crate::options::Options;
use crate::passes::Stage;
use wordbmc_engine::{Halt, Stats};

pub(super) fn share(options: &Options, is_unbounded: bool) -> u64 {
    let tuning = &options.solver.tuning;
    match is_unbounded {
        _ if !options.solver.reuse => 0,
        true if options.allows("ic3") => tuning.ic3_share,
        true => 0,
        false => tuning.ic3_share_in_check,
    }
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    context.wait_for_dear_frames()?;
    adapt_share(context, 0);
    let in_lanes = context.design_in_lanes(Stage::Words)?;
    let base = context.simplified(&in_lanes, &[Stage::Shrink, Stage::Gates])?;
    if base.bits() > context.options().solver.tuning.ic3_bits && !context.worker.read(|known| known.is_unbounded) {
        return Ok(());
    }
    context.tell_of(&base);
    let mut prover = Prover::new(context, base, context.budget().clone(), false);
    let mut shared_at = 0;
    let mut goals: Vec<usize> = (0..context.problem.properties.len()).collect();
    loop {
        // A property that has failed stays a goal until the frames before its failure are cleared.
        let (unsettled, too_late) = (context.open_goals()?, context.worker.read(Knowledge::failures_to_narrow_down));
        goals.retain(|goal| unsettled.binary_search(goal).is_ok() || too_late.binary_search(goal).is_ok());
        prover.narrows_down |= !too_late.is_empty();
        if goals.is_empty() {
            return Ok(());
        }
        let finding = match prover.advance(&goals)? {
            Verdict::Cleared(frames) => {
                adapt_share(context, frames);
                Finding::Cleared { properties: goals.clone(), frames }
            }
            Verdict::Failed(finding) => finding,
            Verdict::Proved(evidence) => Finding::Proved { properties: goals.clone(), evidence },
            Verdict::Stuck => return Ok(()),
        };
        if prover.work() > 2 * shared_at + context.options().solver.tuning.invariants_after {
            shared_at = prover.work();
            if let Some(lemmas) = prover.lemmas() {
                context.share(lemmas, |known| &mut known.lemmas)?;
            }
        }
        context.report(Ok(finding), Stats::default(), prover.size())?;
    }
}

/// Under a bound it takes more turns for as long as it is the first to clear each frame. Otherwise its share fades.
fn adapt_share(context: &Context, cleared: usize) {
    let tuning = &context.options().solver.tuning;
    let leads = context.leads(cleared);
    context.worker.set_patience((!leads).then_some(tuning.ic3_patience));
    context.worker.set_share(if leads { tuning.ic3_share } else { tuning.ic3_share_in_check });
}
