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

/// Counts the rounds of one justice property, each of which ends once all its signals have been 1 (Claessen and
/// Sörensson 2012). Property k fails where more than k rounds end. If any holds, so does the justice property.
pub(crate) fn count_rounds(system: &mut System, justice: usize, properties: usize) {
    let signals = system.recurring_signals(justice);
    let earlier: Vec<_> = signals.iter().map(|_| system.add_register(1)).collect();
    let seen: Vec<_> =
        signals.iter().zip(&earlier).map(|(&now, &before)| system.gate(Op::Or, &[before, now])).collect();
    let ends = system.all(seen.iter().copied());
    for (register, seen) in earlier.into_iter().zip(seen) {
        let next = system.unless(seen, ends);
        system.set_next(register, next);
    }
    system.properties.clear();
    let mut ends_again = ends;
    for _ in 0..properties {
        system.properties.push(Label::default().on(ends_again));
        let (has_ended, _) = system.remember(ends_again);
        ends_again = system.gate(Op::And, &[has_ended, ends]);
    }
}
