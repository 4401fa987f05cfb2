//! Splits a script into commands and words, as Yosys does.

use super::Line;

pub struct Command<'a> {
    pub line: &'a Line,
    /// There is at least one.
    pub words: Vec<&'a str>,
}

/// A word that ends in `;` ends its command, and one that begins with `#` the line.
pub fn split(script: &[Line]) -> Vec<Command<'_>> {
    let mut commands = Vec::new();
    let mut open: Option<Command> = None;
    for line in script {
        let continued = line.text.strip_suffix('\\');
        for word in words(continued.unwrap_or(&line.text)).take_while(|word| !word.starts_with('#')) {
            let bare = word.trim_end_matches(';');
            if !bare.is_empty() {
                open.get_or_insert_with(|| Command { line, words: Vec::new() }).words.push(bare);
            }
            commands.extend(open.take_if(|_| word.ends_with(';')));
        }
        commands.extend(open.take_if(|_| continued.is_none()));
    }
    commands.extend(open);
    commands
}

/// One that begins with a quote goes on to the next quote.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let quoted = text.strip_prefix('"').and_then(|rest| rest.find('"')).map_or(0, |end| end + 1);
        let length = text[quoted..].find(char::is_whitespace).map_or(text.len(), |end| quoted + end);
        let word;
        (word, text) = text.split_at(length);
        Some(word).filter(|word| !word.is_empty())
    })
}

pub fn unquoted(word: &str) -> &str {
    word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(word)
}
