//! Proves a justice property by finding with decision diagrams that it has no fair cycle. That suits control logic of
//! up to some hundred registers. The algorithm itself is in `wordbmc-bits`.

use super::{Context, Pace};
use crate::design::Design;
use crate::knowledge::{Finding, Readings};
use crate::options::{Options, Question};
use crate::passes::liveness::{self, Switches};
use crate::passes::memories::Memories;
use crate::passes::{Abstraction, start};
use wordbmc_bits::cycles::has_fair_cycle;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};

pub(super) fn pace(options: &Options, is_unbounded: bool) -> Option<Pace> {
    let is_wanted = is_unbounded && options.question == Question::Liveness && options.allows("cycles");
    is_wanted.then_some(Pace::Steady(options.tuning.cycles_share))
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    let mut goals = context.open_goals()?;
    let mut work = context.options().tuning.first_cycles_work;
    // A goal for which the work runs out starts again after the others, with more.
    while !goals.is_empty() {
        for goal in std::mem::take(&mut goals) {
            let budget = context.budget().limited(work);
            if context.open_goals()?.contains(&goal) && is_proved(context, goal, &budget)? {
                context.report(Ok(Finding::proof_of_liveness(goal)), Readings::default())?;
            } else if budget.is_used_up() {
                goals.push(goal);
            }
        }
        work = work.saturating_mul(4);
    }
    Ok(())
}

/// Where there is a fair cycle, it is left to the bounded check to find a lasso.
fn is_proved(context: &Context, goal: usize, budget: &Interrupt) -> Result<bool, Halt> {
    let options = context.options();
    let justice = context.scope.roots.properties[goal];
    let system =
        liveness::recurring(&context.problem.with_resets, justice, Switches::TurnedOn, options, context.budget())?;
    let Some(design) = exact_circuit(context, system)? else { return Ok(false) };
    match has_fair_cycle(&design.circuit(), &options.bit_tuning, budget) {
        Err(Halt::Interrupted) => Ok(false),
        outcome => outcome.map(|has_cycle| !has_cycle),
    }
}

/// The passes keep only the frames in which a property can fail, and not the cycles. These steps keep every path.
fn exact_circuit(context: &Context, system: System) -> Result<Option<Design>, Halt> {
    let options = context.options();
    let budget = context.budget();
    let mut design = Design::of_own(system, options, budget)?;
    let is_small = Memories::are_small(&design.system, &options.tuning);
    let Some(memories) = Memories::exact(&design.system, &options.tuning).filter(|_| is_small) else { return Ok(None) };
    if let Some(flat) = memories.apply(&design.system, options, budget)? {
        design = design.changed_by(memories.name(), flat, options, budget)?;
    }
    match start::with_constant_inits(&design.system, 0) {
        Some(plain) => design.changed_by(start::NAME, plain, options, budget).map(Some),
        None => Ok(Some(design)),
    }
}
