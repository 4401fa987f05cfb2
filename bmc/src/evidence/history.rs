//! Turns a proof by k-induction into an invariant, which speaks of copies of the last k - 1 frames.

use super::Lemmas;
use crate::age::Age;
use crate::design::Design;
use crate::invariant::Invariant;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Sort, Term, TermMap, Terms};

/// The frames that are left out may add so many terms to the history.
const MAX_EARLY_TERMS: usize = 1 << 22;

/// A proof by induction.
pub(crate) struct Induction {
    pub design: Design,
    /// These follow from holding in `depth` frames, with the invariants among the `assumed` lemmas.
    pub properties: Vec<usize>,
    pub depth: usize,
    pub assumed: Vec<Arc<Lemmas>>,
    /// Whether some of the properties were taken as proved.
    pub has_facts: bool,
    /// Its base case begins here.
    pub first_frame: usize,
}

/// One frame of the past: whether there has been one so far back, and its copy of each variable.
struct Past {
    exists: Term,
    copies: FxHashMap<Term, Term>,
}

impl Past {
    fn present(terms: &mut Terms, variables: &[Term]) -> Past {
        Past { exists: terms.boolean(true), copies: variables.iter().map(|&term| (term, term)).collect() }
    }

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
///
/// If frames are left out, the properties count only after those, and the history reaches from the end of the base case
/// back to the start.
pub(super) fn invariant(proof: &Induction) -> Result<Invariant, String> {
    let Induction { design, properties, assumed, first_frame, .. } = proof;
    let depth = proof.depth + first_frame.saturating_sub(1);
    if (depth - proof.depth).saturating_mul(design.system.terms.len()) > MAX_EARLY_TERMS {
        return Err("the induction would need a copy of each frame that is left out, and those are too many".into());
    }
    let mut system = System::clone(&design.system);
    let age = Age::delay_properties(&mut system, *first_frame);
    let mut invariant = Invariant::default();
    invariant.leans_on_others = proof.has_facts || !assumed.is_empty();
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
    if let Some(age) = age {
        let [is_zero, is_in_range] = [age.is_zero, age.is_in_range].map(|term| invariant.quote(&system.terms, term));
        let terms = &mut invariant.terms;
        let now = Past::present(terms, &variables);
        let is_initial = now.follows(&states, terms, &now, |state| state.init);
        holds.extend([is_in_range, terms.implies(is_zero, is_initial)]);
        invariant.age = Some(invariant.adopt(&system.terms, &age.register));
    }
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

    let mut later = Past::present(terms, &variables);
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
    Ok(invariant)
}
