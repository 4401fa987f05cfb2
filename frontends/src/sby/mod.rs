//! SymbiYosys's task files.
//!
//! A file is expanded for one task (`expand`), which may run its Python (`code`), and is then read (`sections`,
//! `settings`). The task's files are copied into a folder (`folder`). There its script is followed by our own reader
//! (`script`), or else by Yosys (`yosys`).

mod code;
mod commands;
mod expand;
mod folder;
mod macros;
mod script;
mod sections;
mod settings;
mod tags;
mod yosys;

pub use code::Python;
pub use expand::{Block, Interpreter};
pub use folder::Folder;
pub use script::{Route, route};
pub use sections::Task;
pub use settings::{Mode, Settings, TaskStatus};
pub use yosys::{Synthesized, Yosys};

use crate::InputError;
use crate::verilog::{Fault, text};
use std::path::Path;

/// A line of a task file. One that Python has written has the number of the line at which its block begins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub number: usize,
    pub text: String,
}

impl Line {
    /// A fault with no file is one of the task file.
    fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::Refused(None, InputError::at(self.number, cause))
    }
}

#[derive(Clone, Debug)]
pub struct TaskFile {
    text: String,
}

impl TaskFile {
    pub fn new(text: String) -> TaskFile {
        TaskFile { text }
    }

    pub fn read(path: &Path) -> Result<TaskFile, InputError> {
        text::read(path).map(TaskFile::new)
    }

    /// The tasks that run where none is named. A file with no `[tasks]` has none, and is one task with no name.
    pub fn default_tasks(&self, python: &mut dyn Interpreter) -> Result<Vec<String>, Fault> {
        Ok(expand::expand(&self.text, None, python)?.tags.into_default_tasks())
    }

    pub fn task(&self, name: Option<&str>, python: &mut dyn Interpreter) -> Result<Task, Fault> {
        let expansion = expand::expand(&self.text, name, python)?;
        expansion.tags.require_task()?;
        sections::read(&expansion.lines)
    }
}
