//! The text of a design's files, and the words of those that are only lists.

use crate::{InputError, input};
use std::path::Path;

/// The text with LF at the end of each line, however it was saved.
pub fn read(path: &Path) -> Result<String, InputError> {
    let bytes = input::read_file(path)?;
    let bytes = input::unpack(&bytes)?;
    let text = String::from_utf8_lossy(bytes.strip_suffix(b"\x1a").unwrap_or(&bytes));
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    Verilog,
    /// Also `#`. A comment starts only where a word could, since paths have such marks. Quotes hold a word together.
    FileList,
}

/// Each word with its line.
pub fn words(text: &str, comments: Comments) -> Result<Vec<(usize, String)>, InputError> {
    let is_list = comments == Comments::FileList;
    let (mut words, mut line, mut rest) = (Vec::new(), 1, text);
    while let Some(first) = rest.chars().next() {
        let length = if first.is_whitespace() {
            first.len_utf8()
        } else if rest.starts_with("//") || (is_list && first == '#') {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").ok_or_else(|| InputError::at(line, "this comment does not end"))? + "/**/".len()
        } else {
            let length = if is_list { quoted_length(rest, line)? } else { plain_length(rest) };
            words.push((line, rest[..length].into()));
            length
        };
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    Ok(words)
}

fn plain_length(text: &str) -> usize {
    let mut ends = text.char_indices().skip(1).filter(|&(_, letter)| letter.is_whitespace() || "/@".contains(letter));
    ends.next().map_or(text.len(), |(end, _)| end)
}

fn quoted_length(text: &str, line: usize) -> Result<usize, InputError> {
    let mut is_quoted = false;
    let mut ends_word = |letter: char| {
        is_quoted ^= letter == '"';
        letter == '\n' || (letter.is_whitespace() && !is_quoted)
    };
    let length = text.find(&mut ends_word).unwrap_or(text.len());
    if is_quoted { Err(InputError::at(line, "this quote does not end")) } else { Ok(length) }
}
