//! Makes each property say that it also holds with its *spare* inputs all zeros, and all ones.
//!
//! An input is spare if only properties read it, as they may an `x`. What holds for one value of it then holds for all,
//! but a hypothesis of induction knows of one alone. No path comes back through this pass, as induction finds none.

use super::{SameVariables, Setting, Simplified};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Bv, Term, Terms};

pub(super) fn run(given: &System, _: &Setting) -> Result<Option<Simplified>, Halt> {
    let spare = spare_inputs(given);
    if spare.is_empty() {
        return Ok(None);
    }
    let mut system = given.clone();
    for extreme in [Bv::zero, Bv::ones] {
        let fix = |terms: &mut Terms, variable| match spare.contains(&variable) {
            true => terms.word(extreme(terms.width(variable))),
            false => variable,
        };
        let mut done = FxHashMap::default();
        for (property, original) in system.properties.iter_mut().zip(&given.properties) {
            let instance = system.terms.substitute(original.bad, &mut done, fix);
            property.bad = system.terms.any([property.bad, instance]);
        }
    }
    let found = format!("only properties read {} inputs", spare.len());
    Ok(Some(Simplified { system, way_back: Box::new(SameVariables(Vec::new())), found }))
}

fn spare_inputs(system: &System) -> FxHashSet<Term> {
    let values = system.states.iter().flat_map(|state| [state.init, state.next]).flatten();
    let steering: Vec<Term> = values.chain(system.constraints.iter().copied()).collect();
    let read = system.terms.cone(&steering, |_| false);
    let inputs = system.inputs.iter().map(|input| input.term);
    inputs.filter(|&input| !system.terms.is_array(input) && read.binary_search(&input).is_err()).collect()
}
