//! The command line. It lives in the library so that the Python package can offer it too.

mod aigbmc;
mod aiger_answer;
mod args;
mod btormc;
mod btorsim;
mod certify;
mod check;
mod equiv;
mod failure;
mod flags;
mod hwmcc;
mod info;
mod limits;
mod output;
mod progress;
mod replay;
mod ric3;
mod run;
mod sby;
mod signals;
mod solve;
mod solving;
mod source;
mod summary;
mod suprove;
mod task_summary;
mod traces;
mod unroll;
mod wrong_call;

use crate::error::Error;
use crate::options::Question;
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use output::{Exit, note, print};
use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};

const DROP_INS: [&str; 5] = ["btormc", "aigbmc", "btorsim", "ric3", "suprove"];

/// Runs the command with these arguments, the program's name first, and returns its exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    let is_drop_in = arguments.get(1).is_some_and(|name| DROP_INS.iter().any(|known| name == known));
    let command = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli.command,
        Err(error) => {
            let _ = error.print();
            if !error.use_stderr() {
                return Exit::Pass as u8;
            }
            wrong_call::remove_old_outputs(&arguments);
            return if is_drop_in { Exit::Fail } else { Exit::BadInput } as u8;
        }
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| run(command)));
    match outcome.unwrap_or_else(|panic| Err(Error::panic("the command", &*panic))) {
        Ok(exit) => exit as u8,
        Err(error) => {
            note(&error);
            (match error {
                // The tools that the drop-ins stand in for have one code for every error.
                _ if is_drop_in => Exit::Fail,
                Error::Replay(_) | Error::Certificate(_) => Exit::Fail,
                Error::Internal(_) => Exit::Internal,
                _ => Exit::BadInput,
            }) as u8
        }
    }
}

fn run(command: Command) -> Result<Exit, Error> {
    match command {
        Command::Check(args) => check::bounded(&args),
        Command::Prove(args) => check::unbounded(&args),
        Command::Live(args) => check::either(&args, Question::Liveness),
        Command::Cover(args) => check::either(&args, Question::Cover),
        Command::Equiv(args) => equiv::run(&args),
        Command::Run(args) => run::run(&args),
        Command::Certify(args) => certify::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Solve(args) => solve::run(&args),
        Command::Unroll(args) => unroll::run(&args),
        Command::Info(source) => info::run(&source),
        Command::Hwmcc(files) => hwmcc::run(&files),
        Command::Btormc { arguments } => btormc::run(&arguments),
        Command::Aigbmc { arguments } => aigbmc::run(&arguments),
        Command::Ric3(flags) => ric3::run(&flags),
        Command::Suprove { arguments } => suprove::run(&arguments),
        Command::Btorsim(flags) => btorsim::run(&flags),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wordbmc", &mut script);
            print(|out| out.write_all(&script)).map(|()| Exit::Pass)
        }
    }
}
