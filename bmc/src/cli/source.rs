//! Inputs by path, where `-` is standard input.

use crate::error::Error;
use crate::model::Model;
use std::path::Path;
use wordbmc_frontends::input;

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy().into() }
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let bytes = if is_stdin(path) { input::read_all(std::io::stdin().lock()) } else { input::read_file(path) };
    bytes.map_err(|error| Error::input(&name(path), error))
}

pub(super) fn load(path: &Path) -> Result<Model, Error> {
    Model::from_bytes(&name(path), &read(path)?)
}
