//! Turns a proof by k-induction into an invariant, which speaks of copies of the last k - 1 frames.

use super::Lemmas;
use crate::design::Design;
use crate::invariant::Invariant;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wordbmc_frontends::State;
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
    fn follows(&self, states: &[State], terms: &mut Terms, from: &Past, source: fn(&State) -> Option<Term>) -> Term {
        let mut done = FxHashMap::default();
        let mut equations = Vec::new();
        for (state, value) in states.iter().filter_map(|state| Some((state.term, source(state)?))) {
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
    let mut invariant = Invariant::default();
    let mut quote = |term| invariant.quote(&system.terms, term);
    let variables: Vec<Term> =
        system.terms.since(0).filter(|&term| system.terms.is_var(term)).map(&mut quote).collect();
    let constraints: Vec<Term> = system.constraints.iter().map(|&term| quote(term)).collect();
    let bads: Vec<Term> = properties.iter().map(|&at| quote(system.properties[at].bad)).collect();
    let quote_state = |state: &State| State {
        term: quote(state.term),
        name: None,
        init: state.init.map(&mut quote),
        next: state.next.map(&mut quote),
    };
    let states: Vec<State> = system.states.iter().map(quote_state).collect();
    let mut holds: Vec<Term> = bads.into_iter().map(|bad| invariant.terms.not(bad)).collect();
    for lemmas in assumed {
        let (parts, variables) = lemmas.about(design);
        let mut copies = TermMap::default();
        variables.into_iter().for_each(|(theirs, own)| copies.insert(theirs, invariant.quote(&system.terms, own)));
        let unbounded = parts.into_iter().filter(|(_, last)| last.is_none());
        holds.extend(unbounded.map(|(part, _)| invariant.terms.import(&lemmas.invariant.terms, part, &mut copies)));
    }
    let terms = &mut invariant.terms;
    let holds = terms.all(holds);
    let was_fine = terms.all(constraints.into_iter().chain([holds]));
    invariant.parts.push(holds);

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
            later.follows(&states, terms, &past, |state| state.next),
        ];
        let stepped = terms.all(stepped);
        let is_initial = later.follows(&states, terms, &later, |state| state.init);
        let started = terms.implies(later.exists, is_initial);
        invariant.parts.push(terms.ite(past.exists, stepped, started));
        later = past;
    }
    invariant
}
