//! `wordbmc aigbmc`: the arguments and the output of aigbmc.

use super::aiger_answer::Request;
use super::output::{Exit, print};
use crate::error::Error;
use crate::options::{Options, Question};
use std::ffi::OsString;
use std::path::PathBuf;

const USAGE: &str = "\
usage: wordbmc aigbmc [FLAGS] [MAXK] [MODEL]      checks frames 0 to MAXK (10); without a model, reads standard input

  -n    print no witness
  -q    print no `u<frame>` lines
  --allow-dead-ends
        constraints that end every path are no error
  -m, -v, --lingeling, --picosat, --cadical
        accepted; outputs are always the properties of a model that has no others
";

pub(super) fn run(arguments: &[OsString]) -> Result<Exit, Error> {
    let mut request = Request {
        bound: None,
        questions: &[Question::Safety, Question::Liveness],
        options: Options { all: true, ..Options::default() },
        shows_witnesses: true,
        shows_frames: true,
    };
    let mut path = None;
    for argument in arguments {
        let word = argument.to_string_lossy();
        match &*word {
            "-h" | "--help" => return print(|out| out.write_all(USAGE.as_bytes())).map(|()| Exit::Pass),
            "-n" => request.shows_witnesses = false,
            "-q" => request.shows_frames = false,
            "--allow-dead-ends" => request.options.allow_dead_ends = true,
            "-m" | "-v" | "--lingeling" | "--picosat" | "--cadical" => {}
            _ if let (None, Ok(number)) = (request.bound, word.parse()) => request.bound = Some(number),
            _ if path.is_none() && (word == "-" || !word.starts_with('-')) => path = Some(PathBuf::from(argument)),
            _ => return Err(Error::Usage(format!("`{word}` is not expected; see `wordbmc aigbmc --help`"))),
        }
    }
    request.bound.get_or_insert(10);
    request.answer(&path.unwrap_or_else(|| "-".into())).map(|()| Exit::Pass)
}
