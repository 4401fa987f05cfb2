//! `wordbmc certify`.

use super::args::Source;
use super::output::{Exit, print};
use super::source;
use crate::certificate::Certificate;
use crate::error::Error;

pub(super) fn run(mut model: Source) -> Result<Exit, Error> {
    let certificate = model.take_last("certificate")?;
    Certificate::verify(&model.load()?, &source::name(&certificate), &source::read(&certificate)?)?;
    print(|out| writeln!(out, "valid")).map(|()| Exit::Pass)
}
