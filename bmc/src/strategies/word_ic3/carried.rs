//! The design's atoms, carried forward onto the registers that store their words.
//!
//! If `length` is loaded into `left` and `address` into `at`, the check `length <= end - address` suggests
//! `left <= end - at`. If `a * b` is loaded beside `a` and `b`, one register is the product of two others.

use super::footprint::{MAX_ATOM_SIZE, is_atom, next_of};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use wordbmc_frontends::System;
use wordbmc_terms::{Op, Term, Terms};

/// How many of a register's sources are looked at, and how many of the registers that store one variable.
const MAX_SOURCES: usize = 16;
const MAX_LOADERS: usize = 3;

/// Atoms over registers alone, the design's own among them.
pub(super) fn atoms(system: &System, store: &mut Terms) -> BTreeSet<Term> {
    let mut patterns: Vec<Term> = system.terms.since(0).filter(|&term| is_atom(store, term)).collect();
    let mut loaders = FxHashMap::<Term, Vec<Term>>::default();
    for state in system.states.iter().filter(|state| system.terms.width(state.term) > 1) {
        for source in state.next.into_iter().flat_map(|next| sources(&system.terms, next)) {
            if store.is_var(source) && source != state.term {
                loaders.entry(source).or_default().push(state.term);
            } else if store.size(source) <= MAX_ATOM_SIZE && !store.mentions(source, state.term) {
                patterns.push(store.eq(state.term, source));
            }
        }
    }
    patterns.retain(|&pattern| store.size(pattern) <= MAX_ATOM_SIZE);
    let is_register = |variable| next_of(system, variable).is_some();
    let mut found = BTreeSet::new();
    for (choice, moves_registers) in (0..MAX_LOADERS).flat_map(|choice| [(choice, false), (choice, true)]) {
        let mut done = FxHashMap::default();
        let stored = |_: &mut Terms, variable| match loaders.get(&variable) {
            Some(registers) if moves_registers || !is_register(variable) => registers[choice % registers.len()],
            _ => variable,
        };
        found.extend(patterns.iter().map(|&pattern| store.substitute(pattern, &mut done, stored)));
    }
    found.retain(|&atom| store.op(atom).is_some() && store.variables_of(atom).into_iter().all(is_register));
    found
}

/// The words that the multiplexers at the top of a term choose among.
fn sources(terms: &Terms, root: Term) -> BTreeSet<Term> {
    let mut found = BTreeSet::new();
    let mut todo = vec![root];
    for _ in 0..2 * MAX_SOURCES {
        let Some(term) = todo.pop() else { break };
        match terms.as_op(term, Op::Ite) {
            Some([_, then, otherwise]) => todo.extend([then, otherwise]),
            None => drop(found.insert(term)),
        }
    }
    found
}
