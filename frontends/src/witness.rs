//! A path through a system, in no particular format.

use crate::listing::Listing;
use crate::system::System;
use std::collections::BTreeMap;

/// Values by position among the states and among the inputs. A free value that is left out is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assignments {
    pub states: BTreeMap<usize, Listing>,
    pub inputs: BTreeMap<usize, Listing>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Witness {
    /// The properties that it claims are bad in its last frame.
    pub properties: Vec<usize>,
    /// The justice properties that it claims to be a lasso for.
    pub justice: Vec<usize>,
    pub frames: Vec<Assignments>,
}

impl Witness {
    /// A witness with no frame yet, for the properties in a list such as `b0 b2` or `b0j1`.
    pub(crate) fn claiming(line: &str, system: &System) -> Result<Witness, String> {
        const EXPECTED: &str = "expected the failing properties, such as `b0`";
        let packed: String = line.split_ascii_whitespace().collect();
        if !packed.starts_with(['b', 'j']) {
            return Err(EXPECTED.into());
        }
        let mut witness = Witness::default();
        for (letter, digits) in packed.matches(['b', 'j']).zip(packed.split(['b', 'j']).skip(1)) {
            let position: usize = crate::input::unsigned(digits).ok_or(EXPECTED)?;
            match letter {
                "b" if position < system.properties.len() => witness.properties.push(position),
                "j" if position < system.justice.len() => witness.justice.push(position),
                _ => return Err(format!("the model has no property {letter}{position}")),
            }
        }
        Ok(witness)
    }

    /// Each property that it claims, as in `b0` or `j1`.
    pub fn claims(&self) -> Vec<String> {
        let bad = self.properties.iter().map(|position| format!("b{position}"));
        bad.chain(self.justice.iter().map(|position| format!("j{position}"))).collect()
    }
}
