//! A path on which induction fails. Its first state is one that no run reaches, and an invariant has to rule it out.
//!
//! The step's own path has no way back through the passes, so this asks for one again, as a bounded check.

use super::Checker;
use crate::design::Design;
use crate::error::Error;
use crate::invariant::Invariant;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::passes::Stage;
use crate::report::{Report, Status};
use crate::trace::Trace;
use std::time::Duration;
use wordbmc_frontends::{Label, System};
use wordbmc_runtime::Halt;
use wordbmc_terms::Op;

impl Checker {
    /// `None` if no step has failed, or a limit comes first.
    pub(super) fn induction_trace(&self, report: &Report, timeout: Option<Duration>) -> Result<Option<Trace>, Error> {
        let having = |status| Vec::from_iter(report.properties.iter().filter(|p| p.status == status).map(|p| p.index));
        let unproved = having(Status::Pass);
        let proved = having(Status::Proved);
        let depth = self.scheduler.read(|known| known.groups().map(|group| group.depth - 1).max().unwrap_or(0));
        let own = &self.problem.options;
        if unproved.is_empty() || depth == 0 || !own.prove || own.question != Question::Safety {
            return Ok(None);
        }
        let model = match self.with_known_relations() {
            Err(Halt::Interrupted) => return Ok(None),
            outcome => outcome.map_err(Error::halt)?.edited(|system| make_step(system, &unproved, &proved)),
        };
        let options = Options {
            solver: own.solver.clone(),
            tuning: own.tuning.clone(),
            skipped_passes: own.skipped_passes.clone(),
            jobs: own.jobs,
            memory_mib: own.memory_mib,
            first_frame: depth,
            allow_dead_ends: true,
            timeout,
            ..Options::default()
        };
        let step = Checker::with_interrupt(&model, options, self.interrupt.clone())?.check(depth)?;
        let restated = |trace: &Trace| {
            let path = self.problem.traced_path(&model.system, trace.path.clone());
            Trace::found(&self.problem.traced.edited(start_anywhere), unproved[trace.properties[0]], path)
        };
        step.traces().next().map(restated).transpose()
    }

    /// The model, with what induction knew of its registers as constraints. Nobody has to state those.
    fn with_known_relations(&self) -> Result<Model, Halt> {
        let model = &self.problem.model;
        let options = &self.problem.options;
        let design = Design::new(&model.system, &self.problem.roots(), options, &self.interrupt)?;
        let design = design.simplified(Stage::Relations, options, &self.interrupt)?;
        let known = design.lift_invariant(Invariant::default()).ok().filter(|known| known.history.is_empty());
        let Some(known) = known else { return Ok(model.clone()) };
        Ok(model.edited(|system| {
            known.install(system).into_iter().for_each(|part| system.add_constraint(part, Label::default()));
        }))
    }
}

fn start_anywhere(system: &mut System) {
    system.states.iter_mut().for_each(|state| state.init = None);
}

/// Leaves one property for each unproved one, which fails where that does after all have held.
fn make_step(system: &mut System, unproved: &[usize], proved: &[usize]) {
    start_anywhere(system);
    let given = std::mem::take(&mut system.properties);
    for &index in proved {
        let holds = system.gate(Op::Not, &[given[index].bad]);
        system.add_constraint(holds, Label::default());
    }
    let fails = system.any(unproved.iter().map(|&index| given[index].bad));
    let (has_failed, _) = system.remember(fails);
    for &index in unproved {
        let bad = system.unless(given[index].bad, has_failed);
        system.properties.push(Label::default().on(bad));
    }
}
