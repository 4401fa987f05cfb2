//! Runs the Python program beside this file, which has slang elaborate a design.

use super::fault::{Fault, Outcome};
use super::request::request;
use super::tree::Tree;
use super::{Host, Sources};
use crate::InputError;
use serde::Deserialize;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

macro_rules! program {
    ($($name:literal),*) => { [$(($name, include_str!($name))),*] };
}

const PROGRAM: [(&str, &str); 17] = program!(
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
    "ranges.py",
    "statements.py",
    "system_calls.py",
    "tables.py"
);
const REQUEST: &str = "request.json";
const ANSWER: &str = "answer.json";
const MESSAGES: &str = "messages.txt";
/// The exit code of a Python that lacks pyslang.
const NO_SLANG: i32 = 3;
const POLL: Duration = Duration::from_millis(2);
const MISSING: &str = "reading Verilog needs a Python with pyslang 12: run `python3 -m pip install 'pyslang==12.*'`, \
                       or name such a Python in WORDBMC_PYTHON";

#[derive(Deserialize)]
enum Answer {
    Design(Box<Tree>),
    Refusal { file: Option<String>, line: Option<usize>, cause: String },
}

pub fn elaborate(sources: &Sources, host: &mut dyn Host) -> Outcome<Tree> {
    let request = request(sources)?;
    let unwritable =
        |error: io::Error| Fault::Usage(format!("cannot write to the folder for temporary files: {error}"));
    let folder = tempfile::Builder::new().prefix("wordbmc-").tempdir().map_err(unwritable)?;
    for (name, text) in PROGRAM.into_iter().chain([(REQUEST, request.to_string().as_str())]) {
        fs::write(folder.path().join(name), text).map_err(unwritable)?;
    }
    for python in pythons(sources) {
        let Ok(child) = start(&python, folder.path()) else { continue };
        match wait(child, host)? {
            status if status.code() == Some(NO_SLANG) => {}
            status if status.success() => return read_answer(&folder.path().join(ANSWER)),
            status => {
                let messages = fs::read_to_string(folder.path().join(MESSAGES)).unwrap_or_default();
                let last = messages.lines().last().unwrap_or_default();
                return Err(Fault::Refused(None, InputError::whole(format!("slang ended with {status}: {last}"))));
            }
        }
    }
    Err(Fault::Usage(MISSING.into()))
}

/// The one that is named, or else those beside this program and on the PATH.
fn pythons(sources: &Sources) -> Vec<PathBuf> {
    let named = std::env::var_os("WORDBMC_PYTHON").filter(|name| !name.is_empty()).map(PathBuf::from);
    if let Some(python) = sources.python.clone().or(named) {
        return vec![python];
    }
    let beside = std::env::current_exe().ok().map(|program| program.with_file_name("python3"));
    beside.into_iter().chain(["python3", "python"].map(PathBuf::from)).collect()
}

fn start(python: &Path, folder: &Path) -> io::Result<Child> {
    let messages = File::create(folder.join(MESSAGES))?;
    Command::new(python)
        .arg("-B")
        .arg(folder)
        .stdin(Stdio::null())
        .stdout(messages.try_clone()?)
        .stderr(messages)
        .spawn()
}

fn wait(mut child: Child, host: &mut dyn Host) -> Outcome<ExitStatus> {
    let lost = |error: io::Error| Fault::Internal(format!("cannot wait for slang: {error}"));
    loop {
        // Ctrl-C reaches the child too, and its end is then no error of the design's.
        let status = child.try_wait().map_err(lost)?;
        if host.is_stopped(Some(child.id())) {
            child.kill().and_then(|()| child.wait()).map_err(lost)?;
            return Err(Fault::Stopped);
        } else if let Some(status) = status {
            return Ok(status);
        }
        std::thread::sleep(POLL);
    }
}

fn read_answer(path: &Path) -> Outcome<Tree> {
    let unreadable = |cause: String| Fault::Internal(format!("cannot read what slang has elaborated: {cause}"));
    let text = fs::read_to_string(path).map_err(|error| unreadable(error.to_string()))?;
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
