//! `wordbmc suprove`: those arguments of suprove that SymbiYosys uses.

use super::aiger_answer::Request;
use super::output::{Exit, print};
use crate::error::Error;
use crate::options::{Options, Question};
use std::ffi::OsString;

const USAGE: &str = "\
usage: wordbmc suprove MODEL                      proves the safety properties, or finds a failure
       wordbmc suprove +simple_liveness MODEL     the same for the justice properties

With --allow-dead-ends, constraints that end every path are no error.
";

pub(super) fn run(arguments: &[OsString]) -> Result<Exit, Error> {
    let (allowing, arguments): (Vec<_>, Vec<_>) = arguments.iter().partition(|&word| word == "--allow-dead-ends");
    let options = Options { allow_dead_ends: !allowing.is_empty(), ..Options::default() };
    let (questions, model): (&[Question], _) = match arguments[..] {
        [flag] if flag == "-h" || flag == "--help" => {
            return print(|out| out.write_all(USAGE.as_bytes())).map(|()| Exit::Pass);
        }
        [model] => (&[Question::Safety], model),
        [method, model] if method == "+simple_liveness" => (&[Question::Liveness], model),
        _ => return Err(Error::Usage("these arguments are not expected; see `wordbmc suprove --help`".into())),
    };
    let request = Request { bound: None, questions, options, shows_witnesses: true, shows_frames: false };
    request.answer(model.as_ref()).map(|()| Exit::Pass)
}
