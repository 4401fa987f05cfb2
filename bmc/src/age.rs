//! A register that counts the frames up to a given one, and then stays.

use wordbmc_frontends::{State, System};
use wordbmc_terms::{Op, Sort, Term, Terms};

pub(crate) struct Age {
    pub register: State,
    pub is_zero: Term,
    /// It is in the given frame, or a later one.
    pub has_arrived: Term,
    /// It has a value that it can reach.
    pub is_in_range: Term,
}

impl Age {
    /// The frame must not be 0.
    pub fn new(terms: &mut Terms, frame: usize) -> Age {
        let width = frame.ilog2() + 1;
        let [zero, most] = [0, frame as u64].map(|number| terms.number(width, number));
        let term = terms.fresh(&Sort::Bits(width));
        let has_arrived = terms.eq(term, most);
        let older = terms.make(Op::Inc, &[term]);
        let register = State { term, name: None, init: Some(zero), next: Some(terms.ite(has_arrived, most, older)) };
        Age { register, is_zero: terms.eq(term, zero), has_arrived, is_in_range: terms.make(Op::Ulte, &[term, most]) }
    }

    /// Adds one to a system, whose properties then cannot fail before that frame. Frame 0 needs none.
    pub fn delay_properties(system: &mut System, frame: usize) -> Option<Age> {
        let age = (frame > 0).then(|| Age::new(&mut system.terms, frame))?;
        for property in &mut system.properties {
            property.bad = system.terms.and(age.has_arrived, property.bad);
        }
        system.states.push(age.register.clone());
        Some(age)
    }
}
