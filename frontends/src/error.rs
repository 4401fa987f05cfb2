//! Why an input was refused.

use crate::names::printable;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    /// Counted from 1.
    pub line: Option<usize>,
    pub cause: String,
}

impl InputError {
    pub fn at(line: usize, cause: impl fmt::Display) -> InputError {
        InputError { line: Some(line), ..InputError::whole(cause) }
    }

    /// A fault of the file as a whole.
    pub fn whole(cause: impl fmt::Display) -> InputError {
        InputError { line: None, cause: printable(&cause.to_string()) }
    }
}

/// A word of the input for a message, in backquotes and cut short.
pub fn quoted(word: &str) -> String {
    match word.char_indices().nth(40) {
        Some((end, _)) => format!("`{}...`", &word[..end]),
        None => format!("`{word}`"),
    }
}
