//! Random simulation, which can only find failures. The algorithm itself is in `wordbmc-bits`.

use super::{Context, EVEN, Pace};
use crate::knowledge::{Known, Readings};
use crate::options::Options;
use crate::passes::Stage;
use crate::passes::memories::Memories;
use wordbmc_bits::simulation::{Goal, Simulation};
use wordbmc_runtime::Halt;

/// Under a bound it rests after so many searches in a row that found nothing.
const FRUITLESS_SEARCHES: usize = 3;

pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    if is_unbounded {
        options
            .allows("simulation")
            .then_some(Pace::Fading { share: EVEN, patience: options.tuning.simulation_patience })
    } else {
        options.all.then_some(Pace::Racing)
    }
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let options = context.options();
    // Under a bound the frames before a failure have to be cleared anyway, so it only saves each property's last query.
    if !context.is_unbounded && (context.scope.positions.len() as u64) < options.tuning.many_properties {
        return Ok(());
    }
    let base = context.simplified(&context.design_in_lanes(Stage::Words)?, &[Stage::Shrink, Stage::Gates])?;
    let Some(memories) = Memories::exact(&base.system, &options.tuning) else { return Ok(()) };
    context.tell_of(&base);
    let design = context.flat_design(&base, &memories, false, context.budget())?;
    let mut simulation =
        Simulation::new(&design.circuit(), &options.bit_tuning, options.solver.seed, context.budget())?;
    let mut fruitless = 0;
    while context.is_unbounded || fruitless < FRUITLESS_SEARCHES {
        let goals = context.wait_for(goals)?;
        let paths = simulation.search(goals)?;
        fruitless = if paths.is_empty() { fruitless + 1 } else { 0 };
        if paths.is_empty() {
            context.report_nothing(simulation.size())?;
        }
        // It has tried every goal in each frame itself.
        for (path, failing) in paths {
            let failure = context.failure_of(&design, design.path_of_bits(&path), &failing);
            context.report(failure, Readings::on_bits(simulation.size()))?;
        }
    }
    Ok(())
}

/// The failures that would be news, if there are any.
fn goals(known: Known) -> Option<Vec<Goal>> {
    let goals = known.open().iter().map(|&property| Goal { property, horizon: known.horizon(property) });
    Some(goals.collect::<Vec<_>>()).filter(|goals| !goals.is_empty())
}
