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
        self.answer_on(&model)
    }

    pub fn answer_on(&self, model: &Model) -> Result<(), Error> {
        self.check_each(model).inspect_err(sby::leave_in_engine_log)
    }

    fn check_each(&self, model: &Model) -> Result<(), Error> {
        let has_properties = |question: &Question| match question {
            Question::Liveness => !model.system.justice.is_empty(),
            _ => !model.system.properties.is_empty(),
        };
        let questions: Vec<Question> = self.questions.iter().copied().filter(has_properties).collect();
        let mut reports: Vec<Report> = Vec::new();
        for &question in &questions {
            // A `u` line says that no property at all fails up to its frame.
            let is_last_open = questions.last() == Some(&question) && reports.iter().all(|r| r.result == Status::Pass);
            reports.push(self.check(model, question, self.shows_frames && is_last_open)?);
        }
        if reports.is_empty() {
            let kind = if self.questions == [Question::Liveness] { "liveness" } else { "safety" };
            let warning = format!("warning: the model has no {kind} property, so nothing was checked");
            sby::leave_in_engine_log(&warning);
            note(warning);
            return Ok(());
        }
        conclude(&reports)
    }

    /// Prints each failure as it is found.
    fn check(&self, model: &Model, question: Question, mut shows_frames: bool) -> Result<Report, Error> {
        let mut model = model.clone();
        // Those of the other kind get a check of their own, and so no warning.
        if question == Question::Safety && self.questions.contains(&Question::Liveness) {
            model = model.edited(|system| system.liveness.clear());
        } else if question == Question::Liveness && self.questions.contains(&Question::Safety) {
            model = model.edited(|system| system.properties.clear());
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
    if has(Status::Fail) {
        return Ok(());
    }
    require_verdicts(reports)?;
    print(|out| writeln!(out, "{}\n{claims}\n.", if has(Status::Pass) { 2 } else { 0 }))
}

/// Where nothing has failed, all that is no pass and no proof is an error.
pub(super) fn require_verdicts(reports: &[Report]) -> Result<(), Error> {
    reports.iter().try_for_each(sby::refuse_dead_end)?;
    match reports.iter().find_map(|report| report.stopped) {
        Some(stop) => Err(Error::Usage(format!("the check stopped early ({stop})"))),
        None if reports.iter().all(|report| report.result != Status::Unknown) => Ok(()),
        None => Err(Error::Usage("the check ended with no verdict".into())),
    }
}
