//! After a proof, looks for a frame that the constraints let no path reach. There is no bound to go up to, so it goes
//! as far as a small share of the work takes it.

use super::{Context, EVEN, Pace};
use crate::knowledge::Finding;
use crate::options::Options;
use crate::passes::Stage;
use crate::unroll::{Start, Style};
use wordbmc_engine::{Halt, Stats};

/// Each of its two searches may add this part of the work so far.
const SHARE: u64 = 10;
/// The self-check verifies each lemma on the same budget, so that it cannot outlast the search. This is a margin for it.
const SELF_CHECK_COST: u64 = 10;

pub(super) fn pace(_: &Options, is_unbounded: bool) -> Option<Pace> {
    is_unbounded.then_some(Pace::Steady(EVEN))
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let frames = context.worker.wait_for(|known| known.unexplored().filter(|_| known.frontier().is_none()))?;
    let options = &context.options().solver;
    let least_work = options.tuning.paths_work.saturating_mul(if options.self_check { SELF_CHECK_COST } else { 1 });
    let work = least_work.max(context.worker.total_work() / SHARE);
    let design = context.simplified(&context.design_in_lanes(Stage::Words)?, &[Stage::Shrink, Stage::Gates])?;
    let dead_end = match context.finds_path(&design, frames, &context.budget().limited(work)) {
        Ok(true) => Ok(None),
        // The walk looks far ahead, and so can use up its work even where no path has a second frame.
        Ok(false) | Err(Halt::Interrupted) => {
            let budget = context.budget().limited(work);
            context.paths_within(&design, Style::Functional, Start::Initial, &budget).dead_end(frames)
        }
        Err(fault) => Err(fault),
    };
    let dead_end = match dead_end {
        Err(Halt::Interrupted) => None,
        outcome => outcome?,
    };
    context.report(Ok(Finding::Explored { frames, dead_end }), Stats::default(), 0)
}
