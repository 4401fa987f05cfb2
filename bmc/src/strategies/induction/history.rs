//! Turns a proof by k-induction into an invariant, which speaks of copies of the last k - 1 frames.

use crate::design::{Design, Invariant};
use crate::knowledge::Lemmas;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Sort, Term, TermMap, Terms};

/// One frame of the past: whether there has been one so far back, and its copy of each variable.
struct Past {
    exists: Term,
    copies: FxHashMap<Term, Term>,
}

impl Past {
    fn of(&self, terms: &mut Terms, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        terms.substitute(term, done, |_, variable| self.copies[&variable])
    }

    /// That each state has the value which `source` gives it in the frame `from`.
    fn follows(&self, system: &System, terms: &mut Terms, from: &Past, source: fn(&State) -> Option<Term>) -> Term {
        let mut done = FxHashMap::default();
        let mut equations = Vec::new();
        for (state, value) in system.states.iter().filter_map(|state| Some((state.term, source(state)?))) {
            let value = from.of(terms, value, &mut done);
            equations.push(terms.eq(self.copies[&state], value));
        }
        terms.all(equations)
    }
}

/// It says that the properties held in each of the last `depth` frames that there have been, and that those frames
/// are a path, from the start if they are fewer. It is inductive together with the `assumed` lemmas.
pub(super) fn invariant(design: &Design, properties: &[usize], depth: usize, assumed: &[Arc<Lemmas>]) -> Invariant {
    let system = &design.system;
    let mut invariant = Invariant::new(system);
    let terms = &mut invariant.terms;
    let mut holds: Vec<Term> = properties.iter().map(|&at| terms.not(system.properties[at].bad)).collect();
    for lemmas in assumed {
        let (parts, variables) = lemmas.about(design);
        let mut copies = TermMap::default();
        variables.into_iter().for_each(|(theirs, own)| copies.insert(theirs, own));
        let invariants = parts.into_iter().filter(|(_, last)| last.is_none());
        holds.extend(invariants.map(|(part, _)| terms.import(&lemmas.invariant.terms, part, &mut copies)));
    }
    let holds = terms.all(holds);
    let was_fine = terms.all(system.constraints.iter().copied().chain([holds]));
    invariant.parts.push(holds);

    let variables: Vec<Term> = system.terms.since(0).filter(|&term| system.terms.is_var(term)).collect();
    let mut later = Past { exists: terms.boolean(true), copies: variables.iter().map(|&term| (term, term)).collect() };
    for _ in 1..depth {
        let mut past = Past { exists: terms.fresh(&Sort::Bits(1)), copies: FxHashMap::default() };
        let register = |term, init, next| State { term, name: None, init, next: Some(next) };
        invariant.history.push(register(past.exists, Some(terms.boolean(false)), later.exists));
        for &variable in &variables {
            let copy = terms.fresh(&terms.sort(variable));
            past.copies.insert(variable, copy);
            invariant.history.push(register(copy, None, later.copies[&variable]));
        }
        let stepped = [
            later.exists,
            past.of(terms, was_fine, &mut FxHashMap::default()),
            later.follows(system, terms, &past, |state| state.next),
        ];
        let stepped = terms.all(stepped);
        let is_initial = later.follows(system, terms, &later, |state| state.init);
        let started = terms.implies(later.exists, is_initial);
        invariant.parts.push(terms.ite(past.exists, stepped, started));
        later = past;
    }
    invariant
}
