//! Merges the logic that SAT sweeping proves equal for all values of the inputs and registers.

use super::{SameVariables, Setting, Simplified};
use wordbmc_bits::sweep;
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::Term;

pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let mut system = given.clone();
    let (terms, roots) = system.roots_mut();
    let before: Vec<Term> = roots.iter().map(|root| **root).collect();
    let steps = setting.options.tuning.sweep_steps * 10u64.pow(setting.round);
    let images = sweep(terms, &before, steps, &setting.options.bit_tuning, setting.budget)?;
    roots.into_iter().for_each(|root| *root = images[*root]);
    let changed = before.iter().filter(|&&root| images[root] != root).count();
    let found = format!("equal logic under {changed} registers, constraints and properties");
    Ok((changed > 0).then(|| Simplified { system, way_back: Box::new(SameVariables(Vec::new())), found }))
}
