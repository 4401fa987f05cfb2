//! Gives a system the plain start that IC3 needs: each register starts from a constant or from anything, and the
//! properties count from frame 0.

use super::{Simplified, WayBack};
use crate::age::Age;
use crate::invariant::Invariant;
use crate::trace::Frame;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Term, Terms};

pub(crate) const NAME: &str = "start";

struct Start {
    /// It counts the frames, up to the first that is checked or else to 1.
    age: State,
    /// The states whose initial values have become a constraint, and that constraint.
    freed: Vec<Term>,
    constraint: Term,
    /// Without this the age could wrap, and the constraint would be asked of a later frame.
    is_in_range: Term,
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
    let delayed = Age::delay_properties(&mut system, first_frame);
    let Age { register: age, is_zero: is_first, is_in_range, .. } = delayed.unwrap_or_else(|| {
        let age = Age::new(&mut system.terms, 1);
        system.states.push(age.register.clone());
        age
    });

    let terms = &mut system.terms;
    let mut freed = Vec::new();
    let mut equations = Vec::new();
    for state in system.states[..given.states.len()].iter_mut().filter(|state| is_odd(state)) {
        equations.extend(state.init.take().map(|init| terms.eq(state.term, init)));
        freed.push(state.term);
    }
    let starts_right = terms.all(equations);
    let constraint = terms.implies(is_first, starts_right);
    system.constraints.push(constraint);
    let found = format!("{} initial values are constraints", freed.len());
    let way_back = Start { age, freed, constraint, is_in_range, skips_frames: first_frame > 0 };
    Some(Simplified { system, way_back: Box::new(way_back), found })
}

impl WayBack for Start {
    fn path(&self, _: &Terms, number: usize, mut frame: Frame) -> Frame {
        frame.retain(|variable, _| number > 0 || !self.freed.contains(variable));
        frame
    }

    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String> {
        let terms = &edited.terms;
        invariant.add_fact(terms, self.constraint);
        invariant.add_fact(terms, self.is_in_range);
        let age = invariant.adopt(terms, &self.age);
        invariant.age = self.skips_frames.then_some(age);
        Ok(())
    }
}
