//! A path through a system, in no particular format.

use crate::listing::Listing;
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
    pub frames: Vec<Assignments>,
}

/// The positions in a list such as `b0 b2` or `b0b2`.
pub(crate) fn claimed_properties(line: &str, count: usize) -> Result<Vec<usize>, String> {
    let packed: String = line.split_ascii_whitespace().collect();
    if packed.starts_with('j') || (packed.starts_with('b') && packed.contains('j')) {
        return Err("the witness is for a liveness property, which cannot be replayed".into());
    }
    let numbers = packed.strip_prefix('b').and_then(|list| list.split('b').map(crate::input::unsigned).collect());
    let positions: Vec<usize> = numbers.ok_or("expected the failing properties, such as `b0`")?;
    match positions.iter().find(|&&position| position >= count) {
        Some(position) => Err(format!("the model has no property b{position}")),
        None => Ok(positions),
    }
}
