//! The name of an entry's file. It says enough that a run can choose among thousands without opening any.

use super::colours::{Colour, mix};
use super::outline::Survey;
use std::fmt;

const SUFFIX: &str = ".wordbmc";
const FINGERPRINT_BYTES: usize = 12;
const KIND_BYTES: usize = 6;
const SKETCH_BYTES: usize = 32;

/// A MinHash of a set of colours. Two sets agree in about as many of its bytes as they have colours in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Sketch([u8; SKETCH_BYTES]);

impl Sketch {
    pub fn of(colours: impl Iterator<Item = Colour>) -> Sketch {
        let mut least = [Colour::MAX; SKETCH_BYTES];
        for colour in colours {
            let bin = &mut least[(colour % SKETCH_BYTES as u64) as usize];
            *bin = colour.min(*bin);
        }
        Sketch(least.map(|colour| mix(colour, 0) as u8))
    }
}

/// It only guides the choice. What an entry is about is decided by its contents.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Name {
    pub(super) fingerprint: [u8; FINGERPRINT_BYTES],
    /// The same for the runs that one line of a script makes, on whichever revision.
    pub(super) kind: [u8; KIND_BYTES],
    sketch: Sketch,
}

impl Name {
    pub fn new(survey: &Survey, kind_of_run: &str) -> Name {
        let kind = blake3::hash(kind_of_run.as_bytes());
        Name {
            fingerprint: std::array::from_fn(|at| survey.outline.fingerprint[at]),
            kind: std::array::from_fn(|at| kind.as_bytes()[at]),
            sketch: survey.sketch,
        }
    }

    /// `None` for a file that is no entry.
    pub(super) fn parse(text: &str) -> Option<Name> {
        let (fingerprint, rest) = text.strip_suffix(SUFFIX)?.split_once('-')?;
        let (kind, sketch) = rest.split_once('-')?;
        let name = Name { fingerprint: bytes(fingerprint)?, kind: bytes(kind)?, sketch: Sketch(bytes(sketch)?) };
        (name.to_string() == text).then_some(name)
    }

    /// In hundredths.
    pub(super) fn resemblance(&self, other: &Name) -> usize {
        let agreeing = self.sketch.0.iter().zip(other.sketch.0).filter(|&(&own, other)| own == other);
        agreeing.count() * 100 / SKETCH_BYTES
    }
}

fn bytes<const COUNT: usize>(digits: &str) -> Option<[u8; COUNT]> {
    hex::decode(digits).ok()?.try_into().ok()
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [&self.fingerprint[..], &self.kind, &self.sketch.0].map(hex::encode);
        write!(f, "{}{SUFFIX}", parts.join("-"))
    }
}
