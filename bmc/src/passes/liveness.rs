//! Two ways to state liveness as safety. Both only add to a system, and replace its properties.

use wordbmc_engine::{Op, Sort};
use wordbmc_frontends::{Label, System};

/// Gives each justice property a safety property that fails in the last frame of each lasso for it (Biere, Artho and
/// Schuppan 2002). A new input chooses the frame in which the loop starts, and every register is saved there.
pub(crate) fn to_safety(system: &mut System) {
    let registers: Vec<_> = system.states.iter().filter_map(|state| Some((state.term, state.next?))).collect();
    let starts = system.add_input(&Sort::Bits(1), None);
    let (has_started, is_in_loop) = system.remember(starts);
    let mut closing = vec![is_in_loop];
    for (register, next) in registers {
        let saved = system.add_state(&system.terms.sort(register), None);
        let at_start = system.gate(Op::Ite, &[has_started, saved, register]);
        system.set_next(saved, at_start);
        closing.push(system.gate(Op::Eq, &[next, at_start]));
    }
    let closes = system.all(closing);
    let seen_in_loop = |system: &mut System, signal| {
        let counts = system.gate(Op::And, &[is_in_loop, signal]);
        system.remember(counts).1
    };
    let fair: Vec<_> = system.fairness.clone().into_iter().map(|signal| seen_in_loop(system, signal)).collect();
    let is_fair_loop = system.all(fair.into_iter().chain([closes]));
    system.properties.clear();
    for justice in system.justice.clone() {
        let seen: Vec<_> = justice.signals.into_iter().map(|signal| seen_in_loop(system, signal)).collect();
        let bad = system.all(seen.into_iter().chain([is_fair_loop]));
        system.properties.push(justice.label.on(bad));
    }
}
