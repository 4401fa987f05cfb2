//! Two ways to state liveness as safety, and what makes a proof of it easier.

pub(crate) mod settling;
mod sticky;
mod window;

use super::{Roots, cone};
use crate::options::Options;
use settling::Settled;
use wordbmc_frontends::{Label, Property, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Sort, Term};

/// Gives each justice property a safety property that fails in the last frame of each lasso for it (Biere, Artho and
/// Schuppan 2002). A new input chooses the frame in which the loop starts, and every register is saved there.
///
/// Registers and fairness signals are taken by their `rank`, and those of equal rank in the order of the model.
pub(crate) fn to_safety(system: &mut System, rank: impl Fn(Term) -> u64) {
    let mut registers: Vec<_> = system.states.iter().filter_map(|state| Some((state.term, state.next?))).collect();
    registers.sort_by_key(|&(register, _)| rank(register));
    let mut fairness = system.fairness.clone();
    fairness.sort_by_key(|&signal| rank(signal));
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
    let fair: Vec<_> = fairness.into_iter().map(|signal| seen_in_loop(system, signal)).collect();
    let is_fair_loop = system.all(fair.into_iter().chain([closes]));
    system.properties.clear();
    for justice in system.justice.clone() {
        let seen: Vec<_> = justice.signals.into_iter().map(|signal| seen_in_loop(system, signal)).collect();
        let bad = system.all(seen.into_iter().chain([is_fair_loop]));
        system.properties.push(Property { statement: justice.statement, ..justice.label.on(bad) });
    }
}

/// What becomes of the switches that can only help a path (see [`sticky`]).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Switches {
    /// That removes the logic behind them, but may add paths, and so stand in the way of a proof.
    TurnedOn,
    Kept,
}

/// A system whose properties are the signals that have to recur for one justice property to fail. They can all recur
/// there if they can in the given one, so it serves for proofs.
pub(crate) fn recurring(
    given: &System,
    justice: usize,
    switches: Switches,
    options: &Options,
    budget: &Interrupt,
) -> Result<System, Halt> {
    let mut system = given.clone();
    system.properties =
        given.recurring_signals(justice).into_iter().map(|signal| Label::default().on(signal)).collect();
    system = cone::copy(&system, &Roots::all(&system), false, budget)?.system;
    sticky::simplify(&mut system, switches, options, budget)?;
    Ok(cone::copy(&system, &Roots::all(&system), false, budget)?.system)
}

/// Counts the rounds of the [`recurring`] signals, each of which ends once all its signals have been 1 (Claessen and
/// Sörensson 2012). Property k fails where more than k rounds end. If any holds, so does the justice property.
/// A new input chooses the frame from which rounds count, and from which the `facts` hold.
pub(crate) fn count_rounds(system: &mut System, facts: &[Settled], properties: usize) {
    let settles = system.add_input(&Sort::Bits(1), None);
    let (had_settled, has_settled) = system.remember(settles);
    let facts_hold = settling::hold(system, facts, had_settled);
    let is_unsettled = system.gate(Op::Not, &[has_settled]);
    let is_right = system.gate(Op::Or, &[is_unsettled, facts_hold]);
    system.add_constraint(is_right, Label::default());
    let signals = std::mem::take(&mut system.properties);
    let signals: Vec<_> = signals.iter().map(|signal| system.gate(Op::And, &[has_settled, signal.bad])).collect();
    let earlier: Vec<_> = signals.iter().map(|_| system.add_register(1)).collect();
    let seen: Vec<_> =
        signals.iter().zip(&earlier).map(|(&now, &before)| system.gate(Op::Or, &[before, now])).collect();
    let ends = system.all(seen.iter().copied());
    for (register, seen) in earlier.into_iter().zip(seen) {
        let next = system.unless(seen, ends);
        system.set_next(register, next);
    }
    let mut ends_again = ends;
    for _ in 0..properties {
        system.properties.push(Label::default().on(ends_again));
        let (has_ended, _) = system.remember(ends_again);
        ends_again = system.gate(Op::And, &[has_ended, ends]);
    }
}
