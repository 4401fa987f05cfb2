//! Refuses text in which Yosys would pass over statements without a word.
//!
//! This reads what Yosys's preprocessor has made of the sources, and so sees through includes, macros and `ifdef`.

use super::workspace::Workspace;
use crate::error::Error;
use wordbmc_frontends::input;

/// In Yosys's log, the text of each source follows this line.
const HEADING: &str = "-- Verilog code after preprocessor --\n";
/// These stand around the text of a file, each with a line feed of its own. The first is followed by a quoted path.
const FILE_BEGINS: &str = "`file_push";
const FILE_ENDS: &str = "`file_pop";

/// Where the text is from.
struct Place<'a> {
    file: &'a str,
    line: usize,
}

pub(super) fn refuse(log: &str, workspace: &Workspace) -> Result<(), Error> {
    log.split(HEADING).skip(1).try_for_each(|source| refuse_in_source(source, workspace))
}

fn refuse_in_source(source: &str, workspace: &Workspace) -> Result<(), Error> {
    let mut open_files: Vec<Place> = Vec::new();
    let mut tokens = tokens(source);
    while let Some(token) = tokens.next() {
        match (token, open_files.last_mut()) {
            (FILE_BEGINS, _) => {
                let file = tokens.find(|token| token.starts_with('"')).unwrap_or_default().trim_matches('"');
                refuse_odd_encoding(file, workspace)?;
                tokens.find(|&token| token == "\n");
                open_files.push(Place { file, line: 1 });
            }
            (FILE_ENDS, _) => {
                tokens.find(|&token| token == "\n");
                open_files.pop();
            }
            ("bind", Some(place)) => {
                let cause =
                    "Yosys passes over `bind`, and so over the assertions that it brings; instantiate the module";
                return Err(refusal(place, cause, workspace));
            }
            (_, Some(place)) => place.line += token.matches('\n').count(),
            (_, None) => break,
        }
    }
    Ok(())
}

/// A given file reaches Yosys as UTF-8 with line feeds, but an included one as it was saved.
fn refuse_odd_encoding(file: &str, workspace: &Workspace) -> Result<(), Error> {
    let path = workspace.working_folder.join(file);
    if !path.is_file() {
        return Ok(());
    }
    let saved = input::read_file(&path).map_err(|error| Error::input(&workspace.with_given_names(file), error))?;
    for (index, text) in saved.split(|&byte| byte == b'\n').enumerate() {
        let cause = if text.contains(&0) {
            "Yosys passes over the text after a zero byte, as in UTF-16; save the file as UTF-8, without any"
        } else if text.trim_ascii().contains(&b'\r') {
            "Yosys ends no line or comment at a lone CR; save the file with LF or CRLF"
        } else {
            continue;
        };
        return Err(refusal(&Place { file, line: index + 1 }, cause, workspace));
    }
    Ok(())
}

fn refusal(place: &Place, cause: &str, workspace: &Workspace) -> Error {
    Error::Input { file: workspace.with_given_names(place.file), line: Some(place.line), cause: cause.into() }
}

/// Words, strings and comments, and each other character alone. The preprocessor leaves only block comments.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |c: char| c.is_alphanumeric() || "_$`".contains(c);
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let length = match first {
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map(|inside| inside + "/**/".len()),
            '"' => string_length(rest),
            // An escaped identifier may hold any other character.
            '\\' => rest.find(char::is_whitespace),
            _ if is_in_word(first) => rest.find(|c| !is_in_word(c)),
            _ => Some(first.len_utf8()),
        };
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
        rest = after;
        Some(token)
    })
}

/// The length of the string with which `text` begins, with its quotes.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !is_escaped {
            return Some(at + 1);
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}
