//! Completes a group's failing path, so that it keeps the constraints that the group lacks too.

use super::Context;
use crate::options;
use crate::trace::{self, Frame, Simulator, states_in};
use crate::unroll::{Start, Unroller};
use std::convert::Infallible;
use wordbmc_engine::{Answer, Solver};
use wordbmc_frontends::{Assignments, System};
use wordbmc_runtime::Halt;
use wordbmc_terms::Term;

/// The path with other values for what lies outside the group's cone. `None` if there are none, or they take long to
/// find.
pub(super) fn completed(context: &Context, mut path: Vec<Assignments>) -> Result<Option<Vec<Assignments>>, Halt> {
    let model = &context.problem.model.system;
    let own_cone = context.scope.roots.cone(model);
    let is_lacking = |index: &usize| context.scope.roots.constraints.binary_search(index).is_err();
    let lacking: Vec<Term> = (0..model.constraints.len()).filter(is_lacking).map(|at| model.constraints[at]).collect();
    let cone = model.cone(lacking.iter().copied());
    let variables = cone.iter().copied().filter(|&term| model.terms.is_var(term));
    let (shared, outside): (Vec<Term>, Vec<Term>) = variables.partition(|term| own_cone.binary_search(term).is_ok());

    let work = context.options().tuning.completion_work.saturating_mul((cone.len() * path.len()) as u64);
    let budget = context.budget().limited(work);
    let mut solver = Solver::with_interrupt(&options::for_verifying(), budget.clone(), false);
    let mut unroller = Unroller::new(model.clone(), Start::Initial, context.budget());
    for (number, values) in values_on(model, &path, &shared).into_iter().enumerate() {
        for &constraint in &lacking {
            let holds = unroller.at(solver.terms(), constraint, number)?;
            solver.assert(holds)?;
        }
        for (variable, value) in values {
            let copy = unroller.at(solver.terms(), variable, number)?;
            let value = solver.terms().literal(&value);
            let stays = solver.terms().eq(copy, value);
            solver.assert(stays)?;
        }
    }
    if solver.check(&[])? != Answer::Sat {
        return context.budget().spend(0).map(|()| None);
    }
    for (number, given) in path.iter_mut().enumerate() {
        let mut found = Frame::default();
        for &variable in outside.iter().filter(|&&variable| model.is_free(variable, number)) {
            if let Some(copy) = unroller.existing(variable, number) {
                found.insert(variable, solver.value(copy)?);
            }
        }
        let found = trace::assignments(model, &found);
        given.inputs.extend(found.inputs);
        given.states.extend(found.states);
    }
    Ok(Some(path))
}

/// By frame: the values of those of these variables that are free in it. They must be a whole cone's.
fn values_on(model: &System, path: &[Assignments], variables: &[Term]) -> Vec<Frame> {
    let mut frames = Vec::new();
    let Ok(()) = Simulator::new(model, path, states_in(model, variables)).run::<Infallible>(|simulator, number| {
        let free = variables.iter().filter(|&&variable| model.is_free(variable, number));
        frames.push(free.map(|&variable| (variable, simulator.value(variable).clone())).collect());
        Ok(())
    });
    frames
}
