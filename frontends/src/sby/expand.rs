//! Leaves of a task file the lines that hold for one task, with those that its Python writes.

use super::Line;
use super::tags::Tags;
use crate::quoted;
use crate::verilog::Fault;

const CODE_BEGINS: &str = "--pycode-begin--";
const CODE_ENDS: &str = "--pycode-end--";
const BLOCK_ENDS: &str = "--";

/// A block of Python, and what it may know of the task.
pub struct Block<'a> {
    /// The line of the mark that begins it.
    pub line: usize,
    pub code: String,
    pub task: Option<&'a str>,
    pub tags: Vec<String>,
}

pub trait Interpreter {
    /// What the block hands to `output`.
    fn run(&mut self, block: &Block) -> Result<Vec<String>, Fault>;
}

pub struct Expansion {
    pub lines: Vec<Line>,
    pub tags: Tags,
    is_in_tasks: bool,
    /// Within the lines between `tag:` and `--`: whether they hold.
    block_holds: Option<bool>,
}

pub fn expand(text: &str, task: Option<&str>, python: &mut dyn Interpreter) -> Result<Expansion, Fault> {
    let mut expansion = Expansion { lines: Vec::new(), tags: Tags::of(task), is_in_tasks: false, block_holds: None };
    let mut lines = (1..).zip(text.lines()).map(|(number, text)| Line { number, text: text.into() });
    while let Some(line) = lines.next() {
        if line.text.trim_end() != CODE_BEGINS {
            expansion.take(line)?;
            continue;
        }
        let code = code_after(&line, &mut lines)?;
        let block = Block { line: line.number, code, task: expansion.tags.task(), tags: expansion.tags.active() };
        for text in python.run(&block)? {
            expansion.take(Line { number: line.number, text })?;
        }
    }
    Ok(expansion)
}

fn code_after(mark: &Line, lines: impl Iterator<Item = Line>) -> Result<String, Fault> {
    let mut code = String::new();
    for line in lines {
        if line.text.trim_end() == CODE_ENDS {
            return Ok(code);
        }
        code += &line.text;
        code.push('\n');
    }
    Err(mark.fault(format!("this block of Python has no `{CODE_ENDS}`")))
}

impl Expansion {
    fn take(&mut self, line: Line) -> Result<(), Fault> {
        self.is_in_tasks &= !line.text.starts_with('[');
        if self.block_holds.is_some() && line.text.trim() == BLOCK_ENDS {
            self.block_holds = None;
            return Ok(());
        } else if self.is_in_tasks {
            return if line.text.starts_with('#') { Ok(()) } else { self.tags.declare(&line) };
        }
        let Some(text) = self.without_tag(&line)?.filter(|_| self.block_holds != Some(false)) else { return Ok(()) };
        if text.trim_end() == "[tasks]" {
            self.is_in_tasks = true;
        } else {
            // Python may write several lines at once.
            self.lines.extend(text.split('\n').map(|text| Line { number: line.number, text: text.into() }));
        }
        Ok(())
    }

    /// What is left of a line, if it holds for the task. A tag with nothing after it begins a block.
    fn without_tag<'a>(&mut self, line: &'a Line) -> Result<Option<&'a str>, Fault> {
        let Some((condition, rest)) = line.text.split_once(':') else { return Ok(Some(&line.text)) };
        let Some(holds) = self.tags.holds(condition) else {
            let is_one_word = !condition.contains(char::is_whitespace) && !condition.starts_with('#');
            let is_meant_as_tag = is_one_word && rest.chars().next().is_none_or(char::is_whitespace);
            return match is_meant_as_tag && !self.tags.is_empty() {
                true => Err(line.fault(format!("{} is no task or tag of [tasks]", quoted(condition)))),
                false => Ok(Some(&line.text)),
            };
        };
        if rest.trim().is_empty() {
            self.block_holds = Some(holds);
            return Ok(None);
        }
        Ok(holds.then(|| rest.trim_start()))
    }
}
