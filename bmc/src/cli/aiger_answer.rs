//! Answers on standard output as the competition's checkers of AIGER do: `0` for a proof, `1` and a witness for a
//! failure, and `2` for a bound that was reached.

use super::output::{note, print, warn};
use super::{sby, source};
use crate::check::{Checker, News, Progress};
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::report::{Report, Status};
use crate::trace::Trace;
use std::path::Path;
use wordbmc_frontends::Format;

pub(super) struct Request {
    pub bound: Option<usize>,
    /// Those that the model has no property for are passed over.
    pub questions: &'static [Question],
    pub options: Options,
    pub shows_witnesses: bool,
    pub shows_frames: bool,
}

impl Request {
    pub fn answer(&self, path: &Path) -> Result<(), Error> {
        let model = source::load(path)?;
        if model.format != Format::Aiger {
            return Err(Error::Usage(format!("{} is BTOR2; use `wordbmc btormc` for it", model.name())));
        }
        let has_properties = |question: &Question| match question {
            Question::Liveness => !model.system.justice.is_empty(),
            _ => !model.system.properties.is_empty(),
        };
        let questions: Vec<Question> = self.questions.iter().copied().filter(has_properties).collect();
        let mut reports: Vec<Report> = Vec::new();
        for &question in &questions {
            // A `u` line says that no property at all fails up to its frame.
            let is_last_open = questions.last() == Some(&question) && reports.iter().all(|r| r.result == Status::Pass);
            reports.push(self.check(&model, question, self.shows_frames && is_last_open)?);
        }
        if reports.is_empty() {
            note("warning: the model has no property of this kind, so nothing was checked");
            return Ok(());
        }
        conclude(&reports)
    }

    /// Prints each failure as it is found.
    fn check(&self, model: &Model, question: Question, mut shows_frames: bool) -> Result<Report, Error> {
        let mut model = model.clone();
        // They get a check of their own, and so no warning.
        if self.questions.contains(&Question::Liveness) && !model.system.liveness.is_empty() {
            model = model.edited(|system| system.liveness.clear());
        }
        let mut checker = Checker::new(&model, Options { question, ..self.options.clone() })?;
        let problem = checker.problem();
        let mut logged = None;
        let mut written = Vec::new();
        let report = checker.run(self.bound, |news| match news {
            News::Failure(position, path) => {
                shows_frames = false;
                written.extend(problem.trace(position, path).and_then(|trace| self.show(question, &trace)).err());
            }
            News::Progress(Progress { checked: Some(frame), .. }) if Some(frame) > logged && shows_frames => {
                logged = Some(frame);
                written.extend(print(|out| writeln!(out, "u{frame}")).err());
            }
            _ => {}
        })?;
        written.into_iter().try_for_each(Err)?;
        warn(&report.warnings);
        Ok(report)
    }

    fn show(&self, question: Question, trace: &Trace) -> Result<(), Error> {
        match self.shows_witnesses {
            true => print(|out| trace.write_witness(out)),
            false => print(|out| writeln!(out, "1\n{}\n.", question.claim(trace.properties()[0]))),
        }
    }
}

/// What is left to say where nothing has failed.
fn conclude(reports: &[Report]) -> Result<(), Error> {
    let has = |status| reports.iter().any(|report| report.result == status);
    let properties = reports.iter().flat_map(|report| &report.properties);
    let claims: String = properties.map(|property| property.question.claim(property.index)).collect();
    match reports.iter().find_map(|report| report.stopped) {
        _ if has(Status::Fail) => Ok(()),
        _ if has(Status::Overconstrained) => reports.iter().try_for_each(sby::refuse_dead_end),
        Some(stop) => Err(Error::Usage(format!("the check stopped early ({stop})"))),
        None if has(Status::Unknown) => Err(Error::Usage("the check ended with no verdict".into())),
        None => print(|out| writeln!(out, "{}\n{claims}\n.", if has(Status::Pass) { 2 } else { 0 })),
    }
}
