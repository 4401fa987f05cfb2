//! Random simulation, which can only find failures. The algorithm itself is in the engine.

use super::{Context, Pace};
use crate::options::Options;
use crate::passes::Stage;
use crate::passes::memories::{self, Precision};
use wordbmc_engine::simulation::Simulation;
use wordbmc_engine::{Halt, Stats};

/// Under a bound the frames before a failure have to be cleared anyway, and that is nearly all the work.
pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    (is_unbounded && options.allows("simulation")).then_some(Pace::Racing)
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let options = &context.options().solver;
    let base = context.simplified(&context.design_in_lanes(Stage::Words)?, &[Stage::Shrink, Stage::Gates])?;
    if !memories::precisions(&base.system, &options.tuning).contains(&Precision::EveryCell) {
        return Ok(());
    }
    context.tell_of(&base);
    let design = context.flat_design(&base, Precision::EveryCell, false, context.budget())?;
    let mut goals = context.open_goals()?;
    let mut simulation = Simulation::new(&design.circuit(), &goals, options, context.budget())?;
    while !goals.is_empty() {
        for path in simulation.round()? {
            let failure = context.failure(&design, design.path_of_bits(path), &goals);
            context.report(failure, Stats::default(), simulation.size())?;
        }
        context.report_nothing(simulation.size())?;
        goals = context.open_goals()?;
        simulation.keep_goals(&goals);
    }
    Ok(())
}
