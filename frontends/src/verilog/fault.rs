//! Why a design was not read.

use super::tree::{At, Tree};
use crate::InputError;
use std::fmt::Display;

pub type Outcome<T> = Result<T, Fault>;

#[derive(Debug)]
pub enum Fault {
    /// The design is wrong, or has no sure meaning. Without a file it is that of the design as a whole.
    Refused(Option<String>, InputError),
    /// A setting is wrong, or slang is missing.
    Usage(String),
    Internal(String),
    /// The host has asked for it.
    Stopped,
}

impl Fault {
    pub(super) fn at(tree: &Tree, at: At, cause: impl Display) -> Fault {
        Fault::in_file(&tree.files[tree[at].file], InputError::at(tree[at].line, cause))
    }

    pub(super) fn in_file(name: &str, error: InputError) -> Fault {
        Fault::Refused(Some(name.into()), error)
    }
}
