//! Proves a justice property by finding with decision diagrams that it has no fair cycle. That suits control logic of
//! up to some hundred registers. The algorithm itself is in the engine.

use super::{Context, Pace};
use crate::design::Design;
use crate::knowledge::Finding;
use crate::options::{Options, Question};
use crate::passes::liveness::{self, Switches};
use crate::passes::memories::{self, Precision};
use crate::passes::start;
use std::sync::Arc;
use wordbmc_bits::cycles::has_fair_cycle;
use wordbmc_engine::Stats;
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
                context.report(Ok(Finding::proof_of_liveness(goal)), Stats::default(), 0)?;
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
    let justice = context.problem.properties[goal];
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
    let every_property = Vec::from_iter(0..system.properties.len());
    let mut design = Design::new(&Arc::new(system), &every_property, options, budget)?;
    if design.has_arrays() {
        if memories::precisions(&design.system, &options.tuning) != [Precision::EveryCell] {
            return Ok(None);
        }
        let flat = memories::flatten(&design.system, Precision::EveryCell, &options.tuning, budget)?;
        design = design.changed_by(memories::NAME, flat, options, budget)?;
    }
    match start::with_constant_inits(&design.system, 0) {
        Some(plain) => design.changed_by(start::NAME, plain, options, budget).map(Some),
        None => Ok(Some(design)),
    }
}
