//! The values of a path in any order of frames. It keeps the registers of each frame, and the logic of only one.

use super::simulate::{Simulator, states_in};
use std::convert::Infallible;
use wordbmc_frontends::{Assignments, System};
use wordbmc_terms::{Term, Value};

pub(crate) struct Cursor<'a> {
    simulator: Simulator<'a>,
    /// By frame: the registers that got their values from the frame before.
    registers: Vec<Vec<(Term, Value)>>,
}

impl<'a> Cursor<'a> {
    /// Only terms in the cone of the `roots` may be asked for.
    pub fn new(system: &'a System, path: &'a [Assignments], roots: impl IntoIterator<Item = Term>) -> Cursor<'a> {
        let states = states_in(system, &system.cone(roots));
        let driven = states.iter().map(|&at| &system.states[at]).filter(|state| state.next.is_some());
        let driven: Vec<Term> = driven.map(|state| state.term).collect();
        let mut simulator = Simulator::new(system, path, states);
        let mut registers = Vec::new();
        let Ok(()) = simulator.run::<Infallible>(|simulator, frame| {
            let kept = driven.iter().filter(|_| frame > 0);
            registers.push(kept.map(|&term| (term, simulator.value(term).clone())).collect());
            Ok(())
        });
        Cursor { simulator, registers }
    }

    pub fn value(&mut self, term: Term, frame: usize) -> &Value {
        if frame != self.simulator.frame() {
            self.simulator.enter(frame, self.registers[frame].iter().cloned());
        }
        self.simulator.value(term)
    }
}
