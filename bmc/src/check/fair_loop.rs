//! Whether the constraints and the fairness signals leave any infinite path. Without one, liveness holds for nothing.

use super::Checker;
use crate::error::Error;
use crate::limits::Stop;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::passes::{Roots, cone};
use crate::report::{Report, Status};
use std::time::Duration;
use wordbmc_frontends::{Format, Justice, Label, System};
use wordbmc_runtime::{Halt, Interrupt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FairLoop {
    /// One is found, or the work is spent.
    MayExist,
    Impossible,
    Stopped(Stop),
}

impl Checker {
    /// The verdict depends on the answer. So one job seeks it, with the default options, within a fixed count of work.
    pub(super) fn fair_loop(&self, timeout: Option<Duration>) -> Result<FairLoop, Error> {
        let system = &self.problem.with_resets;
        if system.constraints.is_empty() && system.fairness.is_empty() {
            return Ok(FairLoop::MayExist);
        }
        let system = match failing_on_any_fair_path(system, &self.interrupt) {
            Err(Halt::Interrupted) => return Ok(FairLoop::Stopped(Stop::Interrupt)),
            outcome => outcome.map_err(Error::halt)?,
        };
        let own = &self.problem.options;
        let options = Options {
            question: Question::Liveness,
            allow_dead_ends: true,
            jobs: Some(1),
            memory_mib: own.memory_mib,
            timeout,
            ..Options::default()
        };
        let model = Model::of(self.problem.model.name(), Format::Btor2, system);
        let mut checker = Checker::with_interrupt(&model, options, self.interrupt.clone())?;
        checker.scheduler.limit_work(own.tuning.fair_loop_work);
        Ok(match checker.prove()? {
            Report { result: Status::Proved, .. } => FairLoop::Impossible,
            Report { stopped: Some(stop), .. } => FairLoop::Stopped(stop),
            _ => FairLoop::MayExist,
        })
    }
}

/// Only what the constraints and the fairness signals depend on, since all else follows any path.
fn failing_on_any_fair_path(given: &System, budget: &Interrupt) -> Result<System, Halt> {
    let mut system = given.clone();
    let signals = given.fairness.iter().copied().chain([system.terms.boolean(true)]);
    system.properties = signals.map(|signal| Label::default().on(signal)).collect();
    let mut system = cone::copy(&system, &Roots::all(&system), false, budget)?.system;
    let signals = system.properties.drain(..).map(|signal| signal.bad).collect();
    system.justice = vec![Justice { signals, label: Label::default(), statement: None }];
    system.constraint_labels = vec![Label::default(); system.constraints.len()];
    Ok(system)
}
