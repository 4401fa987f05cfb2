//! After a proof, looks for a frame that the constraints let no path reach. There is no bound to go up to, so it goes
//! as far as a small share of the work takes it.

use super::{Context, EVEN, Pace};
use crate::knowledge::Finding;
use crate::options::Options;
use crate::passes::Stage;
use crate::unroll::{Start, Style};
use wordbmc_engine::{Halt, Stats};

/// It may add this part of the work so far.
const SHARE: u64 = 10;

pub(super) fn pace(_: &Options, is_unbounded: bool) -> Option<Pace> {
    is_unbounded.then_some(Pace::Steady(EVEN))
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let frames = context
        .worker
        .wait_for(|known| known.unexplored().filter(|_| known.is_unbounded && known.frontier().is_none()))?;
    let work = context.options().solver.tuning.paths_work.max(context.worker.total_work() / SHARE);
    let design = context.simplified(&context.design_in_lanes(Stage::Words)?, &[Stage::Shrink, Stage::Gates])?;
    let budget = context.budget().limited(work);
    let search = || match context.finds_path(&design, frames, &budget)? {
        true => Ok(None),
        false => context.paths_within(&design, Style::Functional, Start::Initial, &budget).dead_end(frames),
    };
    let dead_end = match search() {
        Err(Halt::Interrupted) => None,
        outcome => outcome?,
    };
    context.report(Ok(Finding::Explored { frames, dead_end }), Stats::default(), 0)
}
