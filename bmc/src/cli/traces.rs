//! The folder that gets a waveform and a witness for each failure.
//!
//! Each waveform starts with a mark that holds its own name. So those of an earlier run can be told from the user's
//! files, and from copies that the user has made.

use super::limits::Limits;
use super::output;
use crate::error::Error;
use crate::report::{PropertyReport, Report};
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The most characters of a property's name in that of a file.
const MAX_NAME: usize = 80;

/// Makes the folder, tests that it can be written to, and removes the traces of earlier runs.
pub(super) fn prepare_folder(folder: &Path) -> Result<(), Error> {
    let made = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    let cleared = made.and_then(|_| remove_old_traces(folder));
    cleared.map_err(|error| Error::Usage(format!("{}: cannot write there: {error}", folder.display())))
}

pub(super) fn remove_old_traces(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let waveform = entry?.path();
        let stem = waveform.file_stem().unwrap_or_default().to_string_lossy();
        if waveform.extension().is_some_and(|extension| extension == "vcd") && starts_with(&waveform, &mark(&stem)) {
            let witness = waveform.with_extension("wit");
            if ["sat\n", "1\n"].iter().any(|header| starts_with(&witness, header)) {
                fs::remove_file(witness)?;
            }
            fs::remove_file(waveform)?;
        }
    }
    Ok(())
}

fn mark(stem: &str) -> String {
    format!("$comment\n    the trace {stem} of wordbmc\n$end\n")
}

fn starts_with(path: &Path, text: &str) -> bool {
    let mut start = vec![0; text.len()];
    let is_plain = fs::symlink_metadata(path).is_ok_and(|found| found.is_file());
    is_plain
        && fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == text.as_bytes()
}

/// Writes them for each property that has a trace, until a limit ends that.
pub(super) fn write_each(report: &Report, folder: &Path, inputs: &[PathBuf], limits: &Limits) -> Result<(), Error> {
    for property in &report.properties {
        let Some(trace) = &property.trace else { continue };
        let stem = stem(property);
        let [vcd, witness] = ["vcd", "wit"].map(|extension| Some(folder.join(format!("{stem}.{extension}"))));
        let [vcd, witness] = output::prepare([&vcd, &witness], inputs)?.map(|file| file.expect("it has a name"));
        let (drawn, listed) = (trace.clone(), trace.clone());
        let draw =
            move |out: &mut dyn io::Write| out.write_all(mark(&stem).as_bytes()).and_then(|()| drawn.write_vcd(out));
        if vcd.write_within(limits, draw)?.is_err()
            || witness.write_within(limits, move |out| listed.write_witness(out))?.is_err()
        {
            break;
        }
    }
    Ok(())
}

fn stem(property: &PropertyReport) -> String {
    let harmless = |c: char| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' };
    let name =
        property.name.iter().map(|name| format!("-{}", String::from_iter(name.chars().take(MAX_NAME).map(harmless))));
    property.question.claim(property.index) + &name.collect::<String>()
}
