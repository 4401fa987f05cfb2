//! Runs the blocks of Python in a task file, with the program beside this file.

use super::expand::{Block, Interpreter};
use crate::InputError;
use crate::child::{self, Scratch};
use crate::verilog::{Fault, Host};
use serde::Deserialize;
use serde_json::json;
use std::path::Path;

const REQUEST: &str = "request.json";
const ANSWER: &str = "answer.json";

pub struct Python<'a> {
    /// Without it, one is looked for.
    pub program: Option<&'a Path>,
    /// Where the blocks run.
    pub folder: &'a Path,
    pub host: &'a mut dyn Host,
}

#[derive(Deserialize)]
enum Answer {
    Lines(Vec<String>),
    /// Its line is counted within the block.
    Error {
        line: usize,
        cause: String,
    },
}

impl Interpreter for Python<'_> {
    fn run(&mut self, block: &Block) -> Result<Vec<String>, Fault> {
        let scratch = Scratch::new()?;
        let folder = self.folder.to_string_lossy();
        let request = json!({"code": block.code, "task": block.task, "tags": block.tags, "folder": folder});
        scratch.write(REQUEST, &request.to_string())?;
        scratch.write("__main__.py", include_str!("block.py"))?;
        let at = |line: usize, cause: String| Fault::Refused(None, InputError::at(block.line + line, cause));
        for python in child::pythons(self.program) {
            let Some(ended) = child::run(&mut scratch.python_program(&python), self.host)? else {
                continue;
            };
            return match serde_json::from_str(&scratch.read(ANSWER).unwrap_or_default()) {
                Ok(Answer::Lines(lines)) => Ok(lines),
                Ok(Answer::Error { line, cause }) => Err(at(line, cause)),
                Err(_) => Err(at(0, format!("Python ended with {}: {}", ended.status, ended.last_line()))),
            };
        }
        Err(Fault::Usage("the task file has a block of Python, and there is no `python3` on the PATH".into()))
    }
}
