//! Runs the Python program beside this file, which has slang elaborate a design.

use super::fault::{Fault, Outcome};
use super::request::request;
use super::tree::Tree;
use super::{Host, Sources};
use crate::InputError;
use crate::child::{self, Scratch};
use serde::Deserialize;

macro_rules! program {
    ($($name:literal),*) => { [$(($name, include_str!($name))),*] };
}

const PROGRAM: [(&str, &str); 19] = program!(
    "__main__.py",
    "black_boxes.py",
    "checkers.py",
    "defaults.py",
    "dialect.py",
    "edits.py",
    "elaborate.py",
    "events.py",
    "expressions.py",
    "formulas.py",
    "gates.py",
    "hierarchy.py",
    "keywords.py",
    "leniency.py",
    "operators.py",
    "ranges.py",
    "statements.py",
    "system_calls.py",
    "tables.py"
);
const REQUEST: &str = "request.json";
const ANSWER: &str = "answer.json";
/// The exit code of a Python that lacks pyslang.
const NO_SLANG: i32 = 3;
const MISSING: &str = "reading Verilog needs a Python with pyslang 12: run `python3 -m pip install 'pyslang==12.*'`, \
                       or name such a Python in WORDBMC_PYTHON";

#[derive(Deserialize)]
enum Answer {
    Design(Box<Tree>),
    Refusal { file: Option<String>, line: Option<usize>, cause: String },
}

pub fn elaborate(sources: &Sources, host: &mut dyn Host) -> Outcome<Tree> {
    let request = request(sources)?;
    let scratch = Scratch::new()?;
    for (name, text) in PROGRAM.into_iter().chain([(REQUEST, request.to_string().as_str())]) {
        scratch.write(name, text)?;
    }
    for python in child::pythons(sources.python.as_deref()) {
        let Some(ended) = child::run(&mut scratch.python_program(&python), host)? else { continue };
        if ended.status.success() {
            return read_answer(&scratch);
        } else if ended.status.code() != Some(NO_SLANG) {
            let cause = format!("slang ended with {}: {}", ended.status, ended.last_line());
            return Err(Fault::Refused(None, InputError::whole(cause)));
        }
    }
    Err(Fault::Usage(MISSING.into()))
}

fn read_answer(scratch: &Scratch) -> Outcome<Tree> {
    let unreadable = |cause: String| Fault::Internal(format!("cannot read what slang has elaborated: {cause}"));
    let text = scratch.read(ANSWER).map_err(|error| unreadable(error.to_string()))?;
    let mut reader = serde_json::Deserializer::from_str(&text);
    // The program has a limit of its own.
    reader.disable_recursion_limit();
    match Answer::deserialize(&mut reader).map_err(|error| unreadable(error.to_string()))? {
        Answer::Design(tree) => Ok(*tree),
        Answer::Refusal { file, line, cause } => {
            Err(Fault::Refused(file, InputError { line, ..InputError::whole(cause) }))
        }
    }
}
