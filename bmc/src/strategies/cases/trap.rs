//! States that are never left and in which nothing fails. Many models keep their assumptions so, in a register that says
//! whether all steps so far were valid. Nothing else is worth knowing of those states, and random runs end up there.

use rustc_hash::FxHashMap;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Term, Terms};

/// The most literals of a property that are tried.
const MAX_TRIED: usize = 8;

/// A term that holds in such states alone, and that every step keeps.
pub(super) fn find(system: &System, store: &mut Terms) -> Option<Term> {
    let needed = |bad| store.conjuncts(bad);
    let needs: Vec<Vec<Term>> = system.properties.iter().map(|property| property.bad).map(needed).collect();
    let common = needs.first()?.iter().copied().filter(|literal| needs.iter().all(|own| own.contains(literal)));
    // These have their values from the second frame on.
    let settled = |state: &State| Some((state.term, state.next.filter(|&next| store.as_const(next).is_some())?));
    let settled: Vec<(Term, Term)> = system.states.iter().filter_map(settled).collect();
    common.take(MAX_TRIED).find_map(|literal| {
        let (register, is_positive) = store.strip_not(literal);
        let next = system.states[system.state_of(register)?].next?;
        let value = store.boolean(!is_positive);
        let values = [&settled[..], &[(register, value)]].concat();
        let stays = store.substitute(next, &mut FxHashMap::from_iter(values.clone()), |_, other| other) == value;
        let equations = Vec::from_iter(values.into_iter().map(|(register, value)| store.eq(register, value)));
        stays.then(|| store.all(equations))
    })
}
