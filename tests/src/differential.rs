//! One seeded case: a design, its judge, and a checker under random settings and calls.

use crate::case::{self, Case};
use crate::commands::{self, Program};
use crate::generate::Shape;
use crate::netlist::Netlist;
use crate::tally::Tally;
use crate::{calls, revisions, shards, shrink};
use fastrand::Rng;

/// A process costs more than a call, so only one case in this many goes through the command too.
const COMMANDS_EVERY: u32 = 25;
/// Of the shapes that are one part, a case in so many is checked in shards too.
const SHARDS_EVERY: u32 = 20;
/// A case in so many begins a chain of revisions.
const REVISIONS_EVERY: u32 = 50;

#[derive(Debug)]
pub struct Fault {
    pub cause: String,
    /// The smallest design found that still has a fault.
    pub model: String,
}

/// The seed chooses the question, the settings and the calls.
pub fn examine(net: &Netlist, shape: Shape, seed: u64, program: Program, tally: &mut Tally) -> Result<(), String> {
    let mut rng = Rng::with_seed(!seed);
    let Some(case) = Case::new(net, shape, &mut rng) else {
        tally.count("designs with no verdict from Z3");
        return Ok(());
    };
    tally.count("cases");
    tally.count(format!("cases of the shape {shape:?}"));
    calls::examine(&case, &mut rng, tally)?;
    if shape == Shape::Parts || (shape != Shape::Wide && rng.u32(..SHARDS_EVERY) == 0) {
        shards::examine(&case, &mut rng, tally)?;
    }
    if shape != Shape::Wide && rng.u32(..COMMANDS_EVERY) == 0 {
        commands::examine(&case, program, &mut rng, tally)?;
    }
    if shape != Shape::Wide && rng.u32(..REVISIONS_EVERY) == 0 {
        revisions::examine(&case, &mut rng, tally)?;
    }
    Ok(())
}

pub fn run(shape: Shape, seed: u64, program: Program, tally: &mut Tally) -> Result<(), Fault> {
    let net = case::design(shape, seed);
    examine(&net, shape, seed, program, tally).map_err(|mut cause| {
        // Each attempt at shrinking a hang would take the whole time limit.
        let can_shrink = !cause.contains(calls::ENDLESS);
        let small = shrink::shrink(net, |net| {
            can_shrink && examine(net, shape, seed, program, &mut Tally::default()).map_err(|new| cause = new).is_err()
        });
        Fault { cause: format!("{shape:?} seed {seed}: {cause}"), model: shape.text(&small) }
    })
}
