//! `wordbmc certify`.

use super::args::Certify;
use super::output::{Exit, print};
use super::source;
use crate::error::Error;
use crate::evidence::Certificate;
use crate::options::{Options, Question};

pub(super) fn run(Certify { mut source, start }: Certify) -> Result<Exit, Error> {
    let certificate = source.take_last("certificate")?;
    let model = source.load()?.as_checked(&start.options(Options::default()))?;
    Certificate::verify(&model, &source::name(&certificate), &source::read(&certificate)?)?;
    let justice = model.system.justice.iter().enumerate();
    let uncovered: Vec<String> = justice.map(|(index, it)| Question::Liveness.label(it.label.name(), index)).collect();
    let verdict = match uncovered.is_empty() {
        true => "valid".into(),
        false => format!("valid for safety alone; these justice properties are not covered: {}", uncovered.join(", ")),
    };
    print(|out| writeln!(out, "{verdict}")).map(|()| Exit::Pass)
}
