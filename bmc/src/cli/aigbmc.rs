//! `wordbmc aigbmc`: the arguments and the output of aigbmc.

use super::output::{Exit, note, print, warn};
use super::{sby, source};
use crate::check::{Checker, News, Progress};
use crate::error::Error;
use crate::model::Model;
use crate::options::Options;
use crate::trace::Trace;
use std::ffi::OsString;
use std::path::PathBuf;
use wordbmc_frontends::Format;

const USAGE: &str = "\
usage: wordbmc aigbmc [FLAGS] [MAXK] [MODEL]      checks frames 0 to MAXK (10); without a model, reads standard input

  -n    print no witness
  -q    print no `u<frame>` lines
  -m, -v, --lingeling, --picosat, --cadical
        accepted; outputs are always the properties of a model that has no others
";

struct Flags {
    bound: usize,
    witness: bool,
    quiet: bool,
}

pub(super) fn run(arguments: &[OsString]) -> Result<Exit, Error> {
    let mut flags = Flags { bound: 10, witness: true, quiet: false };
    let mut has_bound = false;
    let mut path = None;
    for argument in arguments {
        let word = argument.to_string_lossy();
        match &*word {
            "-h" | "--help" => return print(|out| out.write_all(USAGE.as_bytes())).map(|()| Exit::Pass),
            "-n" => flags.witness = false,
            "-q" => flags.quiet = true,
            "-m" | "-v" | "--lingeling" | "--picosat" | "--cadical" => {}
            _ if let (false, Ok(number)) = (has_bound, word.parse()) => (flags.bound, has_bound) = (number, true),
            _ if path.is_none() && (word == "-" || !word.starts_with('-')) => path = Some(PathBuf::from(argument)),
            _ => return Err(Error::Usage(format!("`{word}` is not expected; see `wordbmc aigbmc --help`"))),
        }
    }
    let model = source::load(&path.unwrap_or_else(|| "-".into()))?;
    if model.format != Format::Aiger {
        return Err(Error::Usage(format!("{} is BTOR2; use `wordbmc btormc` for it", model.name())));
    }
    match model.system.properties.is_empty() {
        true => note("warning: the model has no safety property, so nothing was checked"),
        false => flags.check(&model)?,
    }
    Ok(Exit::Pass)
}

impl Flags {
    fn check(&self, model: &Model) -> Result<(), Error> {
        let mut checker = Checker::new(model, Options { all: true, ..Options::default() })?;
        let problem = checker.problem();
        let mut logged = None;
        let mut has_failed = false;
        let mut written = Vec::new();
        let report = checker.run(Some(self.bound), |news| match news {
            News::Failure(position, path) => {
                has_failed = true;
                written.extend(problem.trace(position, path).and_then(|trace| self.show(&trace)).err());
            }
            // A `u` line says that no property fails up to its frame.
            News::Progress(Progress { checked: Some(frame), .. })
                if Some(frame) > logged && !has_failed && !self.quiet =>
            {
                logged = Some(frame);
                written.extend(print(|out| writeln!(out, "u{frame}")).err());
            }
            _ => {}
        })?;
        written.into_iter().try_for_each(Err)?;
        warn(&report.warnings);
        if report.dead_end.is_some() {
            sby::show_warnings(&report.warnings);
        }
        let unknown: String = report.properties.iter().map(|property| format!("b{}", property.index)).collect();
        match report.stopped {
            _ if has_failed => Ok(()),
            Some(stop) => Err(Error::Usage(format!("the check stopped early ({stop})"))),
            None => print(|out| writeln!(out, "2\n{unknown}\n.")),
        }
    }

    fn show(&self, trace: &Trace) -> Result<(), Error> {
        match self.witness {
            true => print(|out| trace.write_witness(out)),
            false => print(|out| writeln!(out, "1\nb{}\n.", trace.properties()[0])),
        }
    }
}
