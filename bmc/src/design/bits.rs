//! A design as the strategies on bits see it.

use super::Design;
use crate::trace::Frame;
use wordbmc_bits::netlist::{Circuit, Values};
use wordbmc_terms::{Bv, Value};

impl Design {
    /// It must have no memory, and only constants as initial values.
    pub fn circuit(&self) -> Circuit<'_> {
        let system = &self.system;
        let init_of = |init| system.terms.as_const(init).cloned();
        let registers =
            system.states.iter().filter_map(|state| Some((state.term, (state.init.and_then(init_of), state.next?))));
        Circuit {
            terms: &system.terms,
            registers: registers.collect(),
            constraints: &system.constraints,
            bads: system.properties.iter().map(|property| property.bad).collect(),
        }
    }

    /// A path's free values, from its bits.
    pub fn path_of_bits(&self, path: &[Values]) -> Vec<Frame> {
        let system = &self.system;
        let frame = |(number, values): (usize, &Values)| {
            let mut frame = Frame::default();
            for &((word, bit), _) in values.iter().filter(|(_, value)| *value) {
                if system.is_free(word, number) {
                    let one = Bv::power_of_two(system.terms.width(word), bit);
                    let value = frame.get(&word).map_or(one.clone(), |known: &Value| known.bits().or(&one));
                    frame.insert(word, value.into());
                }
            }
            frame
        };
        path.iter().enumerate().map(frame).collect()
    }
}
