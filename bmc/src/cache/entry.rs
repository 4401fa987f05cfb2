//! The contents of an entry's file: a line with the format, a BLAKE3 hash of the rest, and an [`Entry`] in Postcard.
//!
//! Any change to the types that an entry consists of, or to how digests are made, needs a new format. So does the
//! mending of a wrong verdict, which would otherwise live on in users' caches.

use super::experience::{DepthHints, Source};
use super::invariant::StoredInvariant;
use super::lesson::Lesson;
use super::outline::{Outline, Survey};
use super::paths::StoredPath;
use serde::{Deserialize, Serialize};

const HEADING: &[u8] = b"wordbmc cache ";
const FORMAT: &[u8] = b"1\n";

/// No index in it is taken to be in range.
#[derive(Serialize, Deserialize)]
pub(crate) struct Entry {
    pub outline: Outline,
    pub setting: Setting,
    /// The search for a dead end has found none in so many frames.
    pub frames_with_paths: usize,
    /// By property of the outline.
    pub records: Vec<Record>,
    /// Each has indices among the constraints of the outline.
    pub constraint_sets: Vec<Vec<usize>>,
    /// If a certificate was made of all the properties.
    pub invariant: Option<StoredInvariant>,
    pub paths: Vec<StoredPath>,
    pub lessons: Vec<(Source, Lesson<u32>)>,
}

/// The options that give the records their meaning.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Setting {
    pub first_frame: usize,
    pub is_unbounded: bool,
    /// If induction was asked for under a bound: the passes that were left out, since they bear on what it proves.
    pub exact_induction: Option<Vec<String>>,
}

/// What was known of one property.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    /// It holds in the frames before this one, or with `None` in all,
    pub cleared: Option<usize>,
    /// under the set of constraints with this index.
    pub constraints: usize,
    /// Under a bound: the depth of the induction that proved it,
    pub induction: Option<usize>,
    /// and the least that has not been tried.
    pub next_depth: usize,
    pub depths: DepthHints,
    pub settled_by: Option<StoredCredit>,
    /// Those who should go first the next time.
    pub favourites: Vec<StoredCredit>,
    /// Whether it was found to fail. If not, its path is one that was handed on untried.
    pub has_failed: bool,
    /// Indices among the paths, and among the lessons.
    pub failure: Option<usize>,
    pub lessons: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredCredit {
    pub strategy: String,
    pub engine: String,
    pub is_on_words: bool,
    pub work: u64,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Flaw {
    #[error("it is damaged")]
    Damaged,
    #[error("it is in the format of another version")]
    OtherFormat,
}

impl Entry {
    /// Whether it has the very same variables, constraints and properties.
    pub fn is_about(&self, survey: &Survey) -> bool {
        self.outline.fingerprint == survey.outline.fingerprint
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let body = postcard::to_stdvec(self).expect("an entry has only lists of known length");
        [HEADING, FORMAT, blake3::hash(&body).as_bytes(), &body].concat()
    }

    pub(super) fn decode(bytes: &[u8]) -> Result<Entry, Flaw> {
        let versioned = bytes.strip_prefix(HEADING).filter(|rest| rest.contains(&b'\n')).ok_or(Flaw::Damaged)?;
        let sealed = versioned.strip_prefix(FORMAT).ok_or(Flaw::OtherFormat)?;
        let (checksum, body) = sealed.split_first_chunk::<{ blake3::OUT_LEN }>().ok_or(Flaw::Damaged)?;
        if blake3::hash(body) != *checksum {
            return Err(Flaw::Damaged);
        }
        postcard::from_bytes(body).map_err(|_| Flaw::Damaged)
    }
}
