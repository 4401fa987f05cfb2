//! `wordbmc aigbmc`: the arguments and the output of aigbmc.

use super::output::{Exit, print, warn};
use super::source;
use crate::check::Checker;
use crate::error::Error;
use crate::options::Options;
use std::ffi::OsString;
use std::path::PathBuf;
use wordbmc_frontends::Format;

const USAGE: &str = "\
usage: wordbmc aigbmc [FLAGS] [MAXK] [MODEL]      checks frames 0 to MAXK (10); without a model, reads standard input

  -n    print no witness
  -q    print no `u<frame>` lines
  -v    accepted
";

pub(super) fn run(arguments: &[OsString]) -> Result<Exit, Error> {
    let (mut bound, mut path, mut witness, mut quiet) = (None, None, true, false);
    for argument in arguments {
        let word = argument.to_string_lossy();
        match &*word {
            "-h" | "--help" => return print(|out| out.write_all(USAGE.as_bytes())).map(|()| Exit::Pass),
            "-n" => witness = false,
            "-q" => quiet = true,
            "-v" => {}
            _ if let (None, Ok(number)) = (bound, word.parse::<usize>()) => bound = Some(number),
            _ if path.is_none() && (word == "-" || !word.starts_with('-')) => path = Some(PathBuf::from(argument)),
            _ => return Err(Error::Usage(format!("`{word}` is not expected; see `wordbmc aigbmc --help`"))),
        }
    }
    let model = source::load(&path.unwrap_or_else(|| "-".into()))?;
    if model.format != Format::Aiger {
        return Err(Error::Usage(format!("{} is BTOR2; use `wordbmc btormc` for it", model.name())));
    }
    let (mut cleared, mut checker) = (Vec::new(), Checker::new(&model, Options::default())?);
    let report = checker.check_with_progress(bound.unwrap_or(10), |progress| {
        // A frame is also settled by a failure in it, so only the one before is sure to be clear.
        let sure = progress.checked.and_then(|frame| frame.checked_sub(1)).filter(|&frame| frame == cleared.len());
        cleared.extend(sure.filter(|_| !quiet).map(|frame| print(|out| writeln!(out, "u{frame}"))));
    })?;
    let clear = report.properties.iter().map(|property| property.checked.map_or(0, |frame| frame + 1)).min();
    print(|out| {
        (cleared.len()..clear.unwrap_or(0)).filter(|_| !quiet).try_for_each(|frame| writeln!(out, "u{frame}"))
    })?;
    cleared.into_iter().collect::<Result<(), Error>>()?;
    warn(&report.warnings);
    let unknown: String = report.properties.iter().map(|property| format!("b{}", property.index)).collect();
    match (report.traces().next(), report.stopped) {
        (Some(trace), _) if witness => print(|out| trace.write_witness(out)),
        (Some(trace), _) => print(|out| writeln!(out, "1\nb{}\n.", trace.properties()[0])),
        (None, Some(stop)) => Err(Error::Usage(format!("the check stopped early ({stop})"))),
        (None, None) => print(|out| writeln!(out, "2\n{unknown}\n.")),
    }?;
    Ok(Exit::Pass)
}
