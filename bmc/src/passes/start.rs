//! Gives a system the plain start that IC3 needs: each register starts from a constant or from anything, and the
//! properties count from frame 0.

use super::{Simplified, WayBack};
use crate::invariant::Invariant;
use crate::trace::Frame;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Op, Sort, Term, Terms};

pub(crate) const NAME: &str = "start";

struct Start {
    /// It counts the frames, up to the first that is checked or else to 1.
    age: State,
    /// The states whose initial values have become a constraint, and that constraint.
    freed: Vec<Term>,
    constraint: Term,
    skips_frames: bool,
}

/// Whether the initial state restricts what is free in later frames. A loop back to frame 0 cannot be cut out then.
pub(crate) fn is_special(system: &System) -> bool {
    let inits: Vec<Term> = system.states.iter().filter_map(|state| state.init).collect();
    let is_register = |term| system.state_of(term).is_some_and(|at| system.states[at].next.is_some());
    system.states.iter().any(|state| state.init.is_some() && state.next.is_none())
        || system.terms.cone(&inits, |_| false).into_iter().any(|term| system.terms.is_var(term) && !is_register(term))
}

/// `None` if the start is plain already.
pub(crate) fn with_constant_inits(given: &System, first_frame: usize) -> Option<Simplified> {
    let is_odd =
        |state: &State| state.init.is_some_and(|init| state.next.is_none() || given.terms.as_const(init).is_none());
    if first_frame == 0 && !given.states.iter().any(is_odd) {
        return None;
    }
    let mut system = given.clone();
    let terms = &mut system.terms;
    let width = first_frame.max(1).ilog2() + 1;
    let [zero, most] = [0, first_frame.max(1) as u64].map(|number| terms.number(width, number));
    let age = terms.fresh(&Sort::Bits(width));
    let has_arrived = terms.eq(age, most);
    let older = terms.make(Op::Inc, &[age]);
    let age = State { term: age, name: None, init: Some(zero), next: Some(terms.ite(has_arrived, most, older)) };

    let mut freed = Vec::new();
    let mut equations = Vec::new();
    for state in system.states.iter_mut().filter(|state| is_odd(state)) {
        equations.extend(state.init.take().map(|init| terms.eq(state.term, init)));
        freed.push(state.term);
    }
    let [is_first, starts_right] = [terms.eq(age.term, zero), terms.all(equations)];
    let constraint = terms.implies(is_first, starts_right);
    for property in system.properties.iter_mut().filter(|_| first_frame > 0) {
        property.bad = terms.and(has_arrived, property.bad);
    }
    system.constraints.push(constraint);
    system.states.push(age.clone());
    let found = format!("{} initial values are constraints", freed.len());
    let way_back = Start { age, freed, constraint, skips_frames: first_frame > 0 };
    Some(Simplified { system, way_back: Box::new(way_back), found })
}

impl WayBack for Start {
    fn path(&self, _: &Terms, number: usize, mut frame: Frame) -> Frame {
        frame.retain(|variable, _| number > 0 || !self.freed.contains(variable));
        frame
    }

    fn invariant(&self, terms: &Terms, invariant: &mut Invariant) -> Result<(), String> {
        if self.skips_frames {
            return Err("leaves out the first frames, of which a certificate would have to speak".into());
        }
        invariant.add_fact(terms, self.constraint);
        invariant.adopt(terms, &self.age);
        Ok(())
    }
}
