//! Removes an earlier run's outputs after a call whose flags could not be read.

use super::{output, traces};
use crate::model::Model;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const FILE_FLAGS: [&str; 6] = ["--json", "--junit", "--witness", "--vcd", "--certificate", "--induction-vcd"];
const FOLDER_FLAG: &str = "--traces";
const COMMANDS: [&str; 7] = ["run", "check", "prove", "live", "cover", "equiv", "replay"];

pub(super) fn remove_old_outputs(arguments: &[OsString]) {
    if !arguments.get(1).is_some_and(|command| COMMANDS.iter().any(|known| command == known)) {
        return;
    }
    let (mut files, mut others) = (Vec::new(), Vec::new());
    let mut words = arguments[2..].iter().flat_map(split_at_equals).map(PathBuf::from);
    while let Some(word) = words.next() {
        match word.to_str() {
            Some(flag) if FILE_FLAGS.contains(&flag) => files.extend(words.next()),
            Some(FOLDER_FLAG) => words.next().into_iter().for_each(|folder| _ = traces::remove_old_traces(&folder)),
            _ => others.push(word),
        }
    }
    // In `check --vcd design.btor2` the name of the waveform was forgotten, and the model stands in its place.
    let has_input = others.iter().any(|other| other.is_file());
    for file in files.into_iter().filter(|file| file.is_file() && (has_input || !is_model(file))) {
        _ = output::prepare([&Some(file)], &others);
    }
}

fn split_at_equals(word: &OsString) -> Vec<OsString> {
    match word.to_str().filter(|word| word.starts_with("--")).and_then(|word| word.split_once('=')) {
        Some((flag, value)) => vec![flag.into(), value.into()],
        None => vec![word.clone()],
    }
}

fn is_model(file: &Path) -> bool {
    std::fs::read(file).is_ok_and(|bytes| Model::from_bytes("", &bytes).is_ok())
}
