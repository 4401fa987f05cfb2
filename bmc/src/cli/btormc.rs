//! `wordbmc btormc`: the flags of btormc, and the lines of its output that other tools read.

use super::flags::Flag;
use super::output::{Exit, note, print, warn};
use super::{sby, source};
use crate::check::{Checker, News, Progress};
use crate::error::Error;
use crate::model::Model;
use crate::options::Options;
use crate::report::Status;
use crate::trace::{Detail, Trace};
use std::ffi::OsString;
use std::path::PathBuf;

const USAGE: &str = "\
usage: wordbmc btormc [FLAGS] [MODEL]      without a model, reads standard input

  -kmax, --bound-max N    the last frame to check (20)
  -kmin, --bound-min N    the first frame to check (0)
  --stop-first            stop at the first failure (on)
  --trace-gen             print witnesses (on)
  --trace-gen-full        print every state in every frame
  --kind                  also try k-induction
  --allow-dead-ends       constraints that end every path are no error
  --simple-path, --checkall, --btor-stats
                          accepted, with no effect
  -v, --verbosity [N]     say what is being done
  -V, --version           print the version

A flag takes one dash or two. `--flag=0`, `--flag 0` and `--no-flag` turn it off.
";

struct Flags {
    model: Option<PathBuf>,
    bound: usize,
    trace: bool,
    detail: Detail,
    verbose: bool,
    options: Options,
}

enum Request {
    Check(Box<Flags>),
    Print(String),
}

fn parse(arguments: &[OsString]) -> Result<Request, Error> {
    let options = Options::default();
    let mut flags = Flags { model: None, bound: 20, trace: true, detail: Detail::Needed, verbose: false, options };
    let mut rest = arguments.iter().peekable();
    while let Some(argument) = rest.next() {
        let wrong =
            |cause: &str| Error::Usage(format!("`{}` {cause}; see `wordbmc btormc --help`", argument.display()));
        let Some(word) = argument.to_str().filter(|word| word.starts_with('-') && *word != "-") else {
            if flags.model.replace(argument.into()).is_some() {
                return Err(wrong("is a second model"));
            }
            continue;
        };
        let (flag, took_value) = Flag::read(word, rest.peek().and_then(|word| word.to_str())).map_err(wrong)?;
        rest.next_if(|_| took_value);
        let number = || flag.value.ok_or_else(|| wrong("needs a number"));
        match flag.name {
            "h" | "help" => return Ok(Request::Print(USAGE.into())),
            "V" | "version" => return Ok(Request::Print(format!("{}\n", env!("CARGO_PKG_VERSION")))),
            "c" | "copyright" => return Ok(Request::Print(format!("wordbmc, under {}\n", env!("CARGO_PKG_LICENSE")))),
            "kmax" | "bound-max" => flags.bound = number()?,
            "kmin" | "bound-min" => flags.options.first_frame = number()?,
            "stop-first" => flags.options.all = !flag.is_on(),
            "trace-gen" => flags.trace = flag.is_on(),
            "trace-gen-full" => flags.detail = if flag.is_on() { Detail::EveryState } else { Detail::Needed },
            "kind" => flags.options.prove = flag.is_on(),
            "allow-dead-ends" => flags.options.allow_dead_ends = flag.is_on(),
            "simple-path" | "checkall" | "ca" | "btor-stats" => {}
            "v" | "verbosity" => flags.verbose = flag.is_on(),
            _ => return Err(wrong("is not a known flag")),
        }
    }
    Ok(Request::Check(Box::new(flags)))
}

pub(super) fn run(arguments: &[OsString]) -> Result<Exit, Error> {
    let flags = match parse(arguments)? {
        Request::Check(flags) => flags,
        Request::Print(text) => return print(|out| out.write_all(text.as_bytes())).map(|()| Exit::Pass),
    };
    let model = source::load(flags.model.as_deref().unwrap_or("-".as_ref()))?;
    let count = model.system.properties.len();
    let first = flags.options.first_frame;
    flags
        .log(format!("calling BMC on {count} properties from bound {first} up-to maximum bound k = {}", flags.bound))?;
    if count == 0 {
        note("warning: the model has no safety property, so nothing was checked");
    } else if first > flags.bound {
        note("warning: -kmin is past -kmax, so nothing was checked");
    } else {
        flags.check(&model)?;
    }
    flags.log(format!("deleting model checker: {count} bad, {} constraints", model.system.constraints.len()))?;
    Ok(Exit::Pass)
}

impl Flags {
    fn log(&self, text: String) -> Result<(), Error> {
        if self.verbose { print(|out| writeln!(out, "[btor>mc] {text}")) } else { Ok(()) }
    }

    fn check(&self, model: &Model) -> Result<(), Error> {
        let mut checker = Checker::new(model, self.options.clone())?;
        let problem = checker.problem();
        let mut logged = None;
        let mut written = Vec::new();
        let report = checker.run(Some(self.bound), |news| match news {
            News::Failure(position, path) => {
                written.extend(problem.trace(position, path).and_then(|trace| self.show(&trace)).err())
            }
            News::Progress(Progress { checked: Some(frame), .. }) if Some(frame) > logged => {
                logged = Some(frame);
                written.extend(self.log(format!("checked bad state properties at bound k = {frame}")).err());
            }
            _ => {}
        })?;
        written.into_iter().try_for_each(Err)?;
        for property in report.properties.iter().filter(|property| property.status == Status::Proved) {
            print(|out| writeln!(out, "unsat\nb{}", property.index))?;
        }
        warn(&report.warnings);
        if let Some(frame) = report.dead_end {
            // SymbiYosys shows a line that has this last word, and hides the warning.
            self.log(format!("warning: no path reaches frame {frame}, as the constraints are UNSATISFIABLE"))?;
        }
        sby::refuse_dead_end(&report)?;
        // Silence means a pass here, so a check that did not end must be an error.
        report.stopped.map_or(Ok(()), |stop| Err(Error::Usage(format!("the check stopped early ({stop})"))))
    }

    fn show(&self, trace: &Trace) -> Result<(), Error> {
        let index = trace.properties()[0];
        let frame = trace.frames() - 1;
        self.log(format!("bad state property {index} reachable at bound k = {frame} SATISFIABLE"))?;
        if !self.trace && self.detail == Detail::Needed {
            return Ok(());
        }
        let mut witness = trace.witness(self.detail);
        self.model.iter().for_each(|path| sby::keep_within_memories(path, &mut witness));
        print(|out| trace.model.format.write_witness(&trace.model.system, &witness, out))
    }
}
