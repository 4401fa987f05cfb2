//! Writes the traces of a report to the places that the user has named.

use super::output::{self, Output};
use crate::error::Error;
use crate::report::{PropertyReport, Report};
use std::path::{Path, PathBuf};

/// The most characters of a property's name in that of a file.
const MAX_NAME: usize = 80;

/// Makes the folder, and tests that it can be written to.
pub(super) fn prepare_folder(folder: &Path) -> Result<(), Error> {
    let made = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    made.map(drop).map_err(|error| Error::Usage(format!("{}: cannot write there: {error}", folder.display())))
}

/// A waveform and a witness for each property that has a trace.
pub(super) fn write_each(report: &Report, folder: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    for property in &report.properties {
        let Some(trace) = &property.trace else { continue };
        let [vcd, witness] =
            ["vcd", "wit"].map(|extension| Some(folder.join(format!("{}.{extension}", stem(property)))));
        let [vcd, witness] = output::prepare([&vcd, &witness], inputs)?;
        vcd.iter().try_for_each(|file: &Output| file.write(|out| trace.write_vcd(out)))?;
        witness.iter().try_for_each(|file| file.write(|out| trace.write_witness(out)))?;
    }
    Ok(())
}

fn stem(property: &PropertyReport) -> String {
    let harmless = |c: char| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' };
    let name =
        property.name.iter().map(|name| format!("-{}", String::from_iter(name.chars().take(MAX_NAME).map(harmless))));
    property.question.claim(property.index) + &name.collect::<String>()
}
