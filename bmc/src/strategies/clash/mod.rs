//! Where the constraints leave no path, finds some that do so together while each of them is needed.

use super::{Context, EVEN, Pace};
use crate::design::Design;
use crate::knowledge::{Finding, Knowledge, Readings};
use crate::options::Options;
use crate::strategies::unrolling::{Paths, Style};
use crate::unroll::Start;
use wordbmc_engine::quickxplain;
use wordbmc_frontends::{Label, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Term;

pub(super) fn pace(_: &Options, _: bool) -> Option<Pace> {
    Some(Pace::Steady(EVEN))
}

pub(super) fn wanted_for(known: &Knowledge) -> Option<Vec<usize>> {
    known.wants_clash().then(Vec::new)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let frame = context.wait_for(|known| known.all.dead_end())?;
    let work = context.options().tuning.second_proof_work.max(context.worker.total_work());
    let constraints = match minimal_clash(context, frame, &context.budget().limited(work)) {
        Err(Halt::Interrupted) => Vec::new(),
        outcome => outcome?,
    };
    context.report(Ok(Finding::Clash(constraints)), Readings::default())
}

fn minimal_clash(context: &Context, frame: usize, budget: &Interrupt) -> Result<Vec<usize>, Halt> {
    let (mut paths, kept_throughout) = unconstrained_paths(context, frame, budget)?;
    let mut halted = Ok(());
    let clashes = |chosen: &[usize]| {
        let assumptions: Vec<Term> = chosen.iter().map(|&index| kept_throughout[index]).collect();
        halted.is_ok() && paths.exists(&assumptions, &[]).map_err(|halt| halted = Err(halt)) == Ok(false)
    };
    let needed = quickxplain(&Vec::from_iter(0..kept_throughout.len()), clashes);
    halted.map(|()| needed)
}

/// All paths up to a frame, and by constraint whether a path keeps it.
fn unconstrained_paths(context: &Context, frame: usize, budget: &Interrupt) -> Result<(Paths, Vec<Term>), Halt> {
    let mut system = System::clone(&context.problem.model.system);
    system.properties = system.constraints.drain(..).map(|holds| Label::default().on(holds)).collect();
    let indices = Vec::from_iter(0..system.properties.len());
    let design = Design::of_own(system, context.options(), budget)?;
    let mut options = context.options().solver.clone();
    options.engine = context.engine;
    let mut paths = Paths::new(design, Style::Functional, Start::Initial, &options, budget);
    (0..=frame).try_for_each(|_| paths.extend())?;
    let mut kept_throughout = Vec::new();
    for index in indices {
        let in_frames = (0..=frame).map(|at| paths.bad(index, at)).collect::<Result<Vec<_>, _>>()?;
        kept_throughout.push(paths.solver.terms().all(in_frames));
    }
    Ok((paths, kept_throughout))
}
