//! The sections of a task file, once it has been expanded for one task.

use super::Line;
use super::settings::{self, Settings};
use crate::quoted;
use crate::verilog::Fault;
use std::path::{Component, Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Task {
    pub settings: Settings,
    pub script: Vec<Line>,
    /// The tasks whose end makes this one needless.
    pub cancelled_by: Vec<String>,
    pub(super) copies: Vec<Copied>,
    pub(super) texts: Vec<Written>,
}

/// A line of `[files]`.
#[derive(Clone, Debug)]
pub(super) struct Copied {
    pub line: Line,
    pub name: PathBuf,
    pub source: String,
}

/// A section `[file NAME]`.
#[derive(Clone, Debug)]
pub(super) struct Written {
    pub line: Line,
    pub name: PathBuf,
    pub text: String,
}

#[derive(Clone, Copy)]
enum Section {
    Options,
    Engines,
    Script,
    Files,
    File,
    CancelledBy,
    Autotune,
}

#[derive(Default)]
struct Reader {
    section: Option<Section>,
    options: Vec<Line>,
    engines: Vec<Line>,
    script: Vec<Line>,
    cancelled_by: Vec<String>,
    copies: Vec<Copied>,
    texts: Vec<Written>,
}

pub fn read(lines: &[Line]) -> Result<Task, Fault> {
    let mut reader = Reader::default();
    lines.iter().try_for_each(|line| reader.take(line))?;
    let Reader { options, engines, script, cancelled_by, copies, texts, .. } = reader;
    Ok(Task { settings: settings::read(&options, &engines)?, script, cancelled_by, copies, texts })
}

impl Reader {
    fn take(&mut self, whole: &Line) -> Result<(), Fault> {
        let is_verbatim = matches!(self.section, Some(Section::Script | Section::File));
        let text = if is_verbatim { whole.text.trim() } else { without_comment(&whole.text) };
        let line = Line { number: whole.number, text: text.into() };
        if let Some(heading) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            self.section = Some(self.begin(heading, &line)?);
            return Ok(());
        }
        match self.section {
            Some(Section::File) => {
                let file = self.texts.last_mut().expect("its heading has added one");
                file.text += &whole.text;
                file.text.push('\n');
            }
            _ if text.is_empty() => {}
            None => return Err(line.fault("this stands before the first section, such as [options]")),
            Some(Section::Options) => self.options.push(line),
            Some(Section::Engines) => self.engines.push(line),
            Some(Section::Script) => self.script.push(line),
            Some(Section::Files) => self.copies.push(copied(line)?),
            Some(Section::CancelledBy) => self.cancelled_by.push(line.text),
            Some(Section::Autotune) => {}
        }
        Ok(())
    }

    fn begin(&mut self, heading: &str, line: &Line) -> Result<Section, Fault> {
        let words: Vec<&str> = heading.split_whitespace().collect();
        Ok(match words[..] {
            ["options"] if self.options.is_empty() => Section::Options,
            ["script"] if self.script.is_empty() => Section::Script,
            [name @ ("options" | "script")] => return Err(line.fault(format!("there is a section [{name}] already"))),
            ["engines"] | ["engines", "bmc" | "prove" | "cover" | "live"] => Section::Engines,
            ["files"] => Section::Files,
            ["cancelledby"] => Section::CancelledBy,
            ["autotune"] => Section::Autotune,
            ["file", name] => {
                let name = inner_path(name, line)?;
                if self.texts.iter().any(|other| other.name == name) {
                    return Err(line.fault("there is a section for this file already"));
                }
                self.texts.push(Written { line: line.clone(), name, text: String::new() });
                Section::File
            }
            _ => {
                let known = "[tasks], [options], [engines], [script], [files], [file NAME] and [cancelledby]";
                return Err(line.fault(format!("{} is no section; those are {known}", quoted(&line.text))));
            }
        })
    }
}

/// A comment begins with a `#` that begins a word.
fn without_comment(text: &str) -> &str {
    let begins_word = |&at: &usize| text[..at].chars().next_back().is_none_or(char::is_whitespace);
    let end = text.match_indices('#').map(|(at, _)| at).find(begins_word);
    text[..end.unwrap_or(text.len())].trim()
}

fn copied(line: Line) -> Result<Copied, Fault> {
    let words: Vec<&str> = line.text.split_whitespace().collect();
    let (name, source) = match words[..] {
        [source] => (Path::new(source).file_name().map(PathBuf::from).unwrap_or_default(), source),
        [name, source] => (inner_path(name, &line)?, source),
        _ => return Err(line.fault("expected a file, or a name and a file; neither can hold a space")),
    };
    Ok(Copied { name, source: source.into(), line })
}

/// A path that stays within the task's folder.
fn inner_path(name: &str, line: &Line) -> Result<PathBuf, Fault> {
    match Path::new(name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        true => Ok(name.into()),
        false => Err(line.fault(format!("{} would lie outside the task's folder", quoted(name)))),
    }
}
