//! `wordbmc certify`.

use super::args::Source;
use super::output::{Exit, print};
use super::source;
use crate::certificate::Certificate;
use crate::error::Error;
use std::path::Path;

pub(super) fn run(model: &Source, certificate: &Path) -> Result<Exit, Error> {
    if source::is_stdin(model.first()) && source::is_stdin(certificate) {
        return Err(Error::Usage("only one of the model and the certificate can come from standard input".into()));
    }
    Certificate::verify(&model.load()?, &source::name(certificate), &source::read(certificate)?)?;
    print(|out| writeln!(out, "valid")).map(|()| Exit::Pass)
}
