//! Decides whether the constraints leave a path to the bound. Without one, a pass means nothing.

use super::unrolling::{Paths, Style, finds_path};
use super::{Context, EVEN, Pace};
use crate::design::Design;
use crate::knowledge::{Finding, Knowledge, Readings};
use crate::options::Options;
use crate::passes::Stage;
use crate::unroll::Start;
use wordbmc_runtime::Halt;

pub(super) fn pace(_: &Options, is_unbounded: bool) -> Option<Pace> {
    (!is_unbounded).then_some(Pace::Steady(EVEN))
}

/// It needs no property.
pub(super) fn wanted_for(known: &Knowledge) -> Option<Vec<usize>> {
    known.wants_paths().then(Vec::new)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let plain = context.design(&[])?;
    let mut simplified = None;
    loop {
        let frames = context.task(
            |known| known.all.unexplored().filter(|_| known.all.wants_paths()),
            |&frames, known| known.all.unexplored() != Some(frames),
        )?;
        let outcome = match &simplified {
            Some(design) => dead_end(context, design, frames),
            None => match has_walk(context, &plain, frames) {
                Ok(false) => {
                    let in_lanes = context.design_in_lanes(Stage::Words)?;
                    simplified = Some(context.simplified(&in_lanes, &[Stage::Shrink, Stage::Gates])?);
                    continue;
                }
                outcome => outcome.map(|_| None),
            },
        };
        context.report(outcome.map(|dead_end| Finding::Explored { frames, dead_end }), Readings::default())?;
    }
}

fn has_walk(context: &Context, design: &Design, frames: usize) -> Result<bool, Halt> {
    finds_path(design, frames, context.budget(), |start| paths(context, design, start))
}

fn dead_end(context: &Context, design: &Design, frames: usize) -> Result<Option<usize>, Halt> {
    let mut whole = paths(context, design, Start::Initial);
    (0..frames).try_for_each(|_| whole.extend())?;
    if whole.exists(&[], &[])? { Ok(None) } else { paths(context, design, Start::Initial).dead_end(frames) }
}

fn paths(context: &Context, design: &Design, start: Start) -> Paths {
    context.paths(design, Style::Functional, start)
}
