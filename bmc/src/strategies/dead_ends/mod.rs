//! With no bound, looks for a frame that the constraints let no path reach.
//!
//! The verdict depends on what it finds. So its work is limited by a fixed count, and its solver takes no option.

use super::{Context, EVEN, Pace};
use crate::knowledge::{Finding, Knowledge, Readings};
use crate::options::{self, Options};
use crate::strategies::unrolling::{self, Paths, Style};
use crate::unroll::Start;
use wordbmc_runtime::{Halt, Interrupt};

pub(super) fn pace(_: &Options, is_unbounded: bool) -> Option<Pace> {
    is_unbounded.then_some(Pace::Steady(EVEN))
}

/// It needs no property, and so its work is the same for any groups and shards.
pub(super) fn wanted_for(known: &Knowledge) -> Option<Vec<usize>> {
    known.wants_paths().then(Vec::new)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let frames = context.wait_for(|known| known.all.unexplored())?;
    let design = context.design(&[])?;
    let solver = options::for_verifying();
    let paths = |start, budget: &Interrupt| Paths::new(design.clone(), Style::Functional, start, &solver, budget);
    let work = context.options().tuning.paths_work;
    let [of_walk, of_search] = [(); 2].map(|()| context.budget().limited(work));
    let dead_end = match unrolling::finds_path(&design, frames, &of_walk, |start| paths(start, &of_walk)) {
        Ok(true) => Ok(None),
        // The walk looks far ahead, and so can use up its work even where no path has a second frame.
        Ok(false) | Err(Halt::Interrupted) => paths(Start::Initial, &of_search).dead_end(frames),
        Err(fault) => Err(fault),
    };
    let dead_end = match dead_end {
        Err(Halt::Interrupted) if of_search.is_used_up() => None,
        outcome => outcome?,
    };
    context.report(Ok(Finding::Explored { frames, dead_end }), Readings::default())
}
