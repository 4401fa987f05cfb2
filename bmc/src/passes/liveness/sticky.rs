//! Simplifies a system by the registers of one bit that never leave a value once they have it. Translators from
//! temporal logic make two kinds, and either brings far more states than those that matter.
//!
//! A *trap* is a value that shuts out a recurring signal, such as a note that a guess was wrong. A *switch* takes its
//! value from an input and can only help, as one that turns another property's logic off.

use super::Switches;
use super::window::{Window, even_if_interrupted};
use crate::options::Options;
use rustc_hash::FxHashMap;
use wordbmc_frontends::{Label, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Sort, Term};

#[derive(Clone, Copy)]
struct Stuck {
    register: Term,
    next: Term,
    value: bool,
}

#[derive(Default)]
struct Found {
    traps: Vec<Stuck>,
    harmless: Vec<Stuck>,
}

/// Keeps paths out of the traps, and may turn the switches on. The properties are the recurring signals.
pub(super) fn simplify(
    system: &mut System,
    wanted: Switches,
    options: &Options,
    budget: &Interrupt,
) -> Result<(), Halt> {
    let mut found = Found::default();
    even_if_interrupted(search(system, options, budget, &mut found))?;
    for Stuck { next, value, .. } in found.traps {
        let stays_out = if value { system.gate(Op::Not, &[next]) } else { next };
        system.add_constraint(stays_out, Label::default());
    }
    let mut switches = Vec::new();
    found.harmless.retain(|stuck| wanted == Switches::TurnedOn && system.input_of(stuck.next).is_some());
    even_if_interrupted(find_switches(system, &found.harmless, options, budget, &mut switches))?;
    let mut constants = FxHashMap::default();
    for Stuck { register, next, value } in switches {
        let constant = system.terms.boolean(value);
        constants.extend([(register, constant), (next, constant)]);
    }
    system.replace_variables(&constants);
    Ok(())
}

/// Each trap that is found is assumed away in the search for more.
fn search(system: &System, options: &Options, budget: &Interrupt, found: &mut Found) -> Result<(), Halt> {
    // The first frame only rules out the states that no step leads to.
    let mut window = Window::new(system, 3, options, budget)?;
    let mut candidates = candidates(system);
    loop {
        let known = found.traps.len();
        found.harmless.clear();
        for candidate in std::mem::take(&mut candidates) {
            let is_in = window.has(candidate.register, candidate.value, 1)?;
            let gets_out = window.has(candidate.register, !candidate.value, 2)?;
            let sticks = !window.is_possible(&[is_in, gets_out])?;
            if sticks && window.shuts_out_a_signal(is_in, 1)? {
                let is_out = window.solver.terms().not(is_in);
                window.solver.assert(is_out)?;
                window.solver.assert(gets_out)?;
                found.traps.push(candidate);
            } else {
                found.harmless.extend(sticks.then_some(candidate));
                candidates.push(candidate);
            }
        }
        if found.traps.len() == known {
            return Ok(());
        }
    }
}

/// Both values of each register of one bit.
fn candidates(system: &System) -> Vec<Stuck> {
    let bits = system.states.iter().filter(|state| system.terms.sort(state.term) == Sort::Bits(1));
    let registers = bits.filter_map(|state| Some((state.term, state.next?)));
    registers.flat_map(|(register, next)| [false, true].map(|value| Stuck { register, next, value })).collect()
}

/// Any step must stay one if the register and its input are given the value, with the same signals and the same next
/// values of all other registers.
fn find_switches(
    system: &System,
    candidates: &[Stuck],
    options: &Options,
    budget: &Interrupt,
    switches: &mut Vec<Stuck>,
) -> Result<(), Halt> {
    let mut window = Window::new(system, 1, options, budget)?;
    for &candidate in candidates {
        let others = system.states.iter().filter(|state| state.term != candidate.register);
        let signals = system.properties.iter().map(|property| property.bad);
        let roots = others.filter_map(|state| state.next).chain(signals).chain(system.constraints.iter().copied());
        let roots = roots.map(|root| window.at(root, 0)).collect::<Result<Vec<_>, _>>()?;
        let fixed = [window.at(candidate.register, 0)?, window.at(candidate.next, 0)?];
        let terms = window.solver.terms();
        let constant = terms.boolean(candidate.value);
        let mut done = FxHashMap::default();
        let mut unchanged = Vec::new();
        for root in roots {
            let image =
                terms.substitute(root, &mut done, |_, read| if fixed.contains(&read) { constant } else { read });
            unchanged.push(terms.eq(root, image));
        }
        let all_unchanged = terms.all(unchanged);
        let some_change = terms.not(all_unchanged);
        window.solver.interrupt().spend(10 * done.len() as u64)?;
        if !window.is_possible(&[some_change])? {
            switches.push(candidate);
        }
    }
    Ok(())
}
