//! The section `[tasks]`: which tasks there are, and which tags one of them has.

use super::Line;
use crate::names::is_active;
use crate::quoted;
use crate::verilog::Fault;
use indexmap::IndexSet;
use regex_lite::Regex;
use std::collections::BTreeSet;

/// If any task has this tag, only those that have it run by default.
const DEFAULT: &str = "default";
/// A word with one of these is a regular expression.
const PATTERN_MARKS: [char; 8] = ['(', '?', '*', '.', '[', ']', '|', ')'];

#[derive(Default)]
pub struct Tags {
    task: Option<String>,
    tasks: IndexSet<String>,
    defaults: IndexSet<String>,
    /// The name of a task is a tag too.
    known: BTreeSet<String>,
    active: BTreeSet<String>,
}

impl Tags {
    pub fn of(task: Option<&str>) -> Tags {
        Tags { task: task.map(String::from), ..Tags::default() }
    }

    /// Takes a line such as `prove fast` or `small large : prove fast`.
    pub fn declare(&mut self, line: &Line) -> Result<(), Fault> {
        // Such a tag would look like one that it is not, and the task would lose its lines.
        if let Some(hidden) = line.text.chars().find(|&letter| is_invisible(letter)) {
            return Err(line.fault(format!("a name has the invisible character {}", hidden.escape_unicode())));
        }
        let mut words: Vec<Vec<&str>> = line.text.split(':').map(|side| side.split_whitespace().collect()).collect();
        let (names, mut tags) = match &mut words[..] {
            [words] => (Vec::from_iter(words.drain(..words.len().min(1))), words.clone()),
            [names, tags] => (names.clone(), tags.clone()),
            _ => return Err(line.fault("a line of [tasks] has at most one colon")),
        };
        let is_default = tags.contains(&DEFAULT);
        tags.retain(|&tag| tag != DEFAULT);
        self.known.extend(tags.iter().filter(|tag| !is_pattern(tag)).map(|&tag| tag.into()));
        for name in names {
            if !is_pattern(name) {
                self.tasks.insert(name.into());
                self.defaults.extend(is_default.then(|| name.into()));
                self.known.insert(name.into());
            }
            if !matching(name, &self.task, line)?.is_empty() {
                self.active.insert(name.into());
                for tag in &tags {
                    self.active.extend(matching(tag, &self.known, line)?);
                }
            }
        }
        Ok(())
    }

    pub fn task(&self) -> Option<&str> {
        self.task.as_deref()
    }

    pub fn active(&self) -> Vec<String> {
        self.active.iter().cloned().collect()
    }

    pub fn is_empty(&self) -> bool {
        self.known.is_empty()
    }

    /// Whether `tag` or `~tag` holds for the task. `None` if there is no such tag.
    pub fn holds(&self, condition: &str) -> Option<bool> {
        match condition.strip_prefix('~') {
            _ if self.known.contains(condition) => Some(self.active.contains(condition)),
            Some(tag) if self.known.contains(tag) => Some(!self.active.contains(tag)),
            _ => None,
        }
    }

    /// Fails unless some line has declared the task.
    pub fn require_task(&self) -> Result<(), Fault> {
        let Some(task) = self.task().filter(|_| self.active.is_empty()) else { return Ok(()) };
        let known = match Vec::from_iter(self.tasks.iter().cloned()).join(", ") {
            names if names.is_empty() => "it names no tasks".into(),
            names => format!("it has {names}"),
        };
        Err(Fault::Usage(format!("the file has no task {}; {known}", quoted(task))))
    }

    pub fn into_default_tasks(self) -> Vec<String> {
        Vec::from_iter(if self.defaults.is_empty() { self.tasks } else { self.defaults })
    }
}

fn is_invisible(letter: char) -> bool {
    let has_no_width = matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    has_no_width || (is_active(letter) && !letter.is_whitespace())
}

fn is_pattern(word: &str) -> bool {
    word.contains(PATTERN_MARKS)
}

/// The names that a word stands for.
fn matching<'a>(word: &str, names: impl IntoIterator<Item = &'a String>, line: &Line) -> Result<Vec<String>, Fault> {
    if !is_pattern(word) {
        return Ok(names.into_iter().filter(|&name| name == word).cloned().collect());
    }
    let wrong = |error| line.fault(format!("{} is no regular expression: {error}", quoted(word)));
    let pattern = Regex::new(&format!("^(?:{word})$")).map_err(wrong)?;
    Ok(names.into_iter().filter(|name| pattern.is_match(name)).cloned().collect())
}
