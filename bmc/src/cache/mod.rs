//! What one run leaves for the next, and how that is related to a design that may have changed.
//!
//! A run leaves one *entry*. Its *outline* has a cryptographic hash of what defines each variable, constraint and
//! property. The next run matches its variables with those by any means, and then hashes its own terms with the old
//! numbers. Where all hashes in a cone agree, it is the same cone, however the match came about.
//!
//! Only then does a verdict carry over. All else is *experience*, which is checked before it is used.

mod colours;
mod comparison;
mod digests;
mod entry;
mod experience;
mod folder;
mod invariant;
mod lesson;
mod matching;
mod name;
mod nodes;
mod outline;
mod paths;

pub(crate) use colours::canonical_ranks;
pub(crate) use comparison::Comparison;
pub(crate) use entry::{Entry, Record, Setting, StoredCredit};
pub(crate) use experience::{DepthHints, Experience, Source};
pub(crate) use folder::Folder;
pub(crate) use invariant::StoredInvariant;
pub(crate) use lesson::{Cube, Lesson};
pub(crate) use name::Name;
pub(crate) use outline::Survey;
pub(crate) use paths::StoredPath;
