//! What each mode of a task asks of its model.

use crate::check::{Checker, News, Progress};
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::report::Report;
use std::time::Instant;
use wordbmc_frontends::sby::{Settings, TaskStatus};
use wordbmc_frontends::{Label, Property, System};
use wordbmc_runtime::Interrupt;
use wordbmc_terms::Op;

/// What all the checks of one task share.
pub(super) struct Checks<'a> {
    pub settings: &'a Settings,
    pub options: Options,
    pub deadline: Option<Instant>,
    pub interrupt: Interrupt,
    pub tell: &'a dyn Fn(Progress),
}

impl Checks<'_> {
    pub fn bounded(&self, model: &Model) -> Result<Report, Error> {
        let mut report = self.safety(model, self.last_step(), self.asking(Question::Safety))?;
        self.append_steps(&mut report)?;
        Ok(report)
    }

    /// A task that expects no proof gets only the induction that it has asked for, since a search might never end.
    pub fn proof(&self, model: &Model) -> Result<Report, Error> {
        let options = self.asking(Question::Safety);
        let mut report = match self.settings.expected.contains(&TaskStatus::Unknown) {
            true => self.safety(model, self.last_step(), Options { prove: true, ..options })?,
            false => self.safety(model, None, options)?,
        };
        if report.dead_end.is_some_and(|frame| frame >= self.settings.depth) {
            report.conclude(false);
        }
        self.append_steps(&mut report)?;
        Ok(report)
    }

    pub fn cover(&self, model: &Model) -> Result<Report, Error> {
        let options = self.asking(Question::Cover);
        if model.covers.as_ref().is_none_or(|goals| goals.is_empty()) {
            return Ok(of_nothing(model, self.last_step(), &options, "the design has no goal"));
        }
        let mut report = self.check(model, self.last_step(), Options { allow_dead_ends: true, ..options })?;
        self.append_steps(&mut report)?;
        if self.settings.covers_assert {
            self.check_the_ways_to_goals(model, &mut report)?;
        }
        Ok(report)
    }

    pub fn live(&self, model: &Model) -> Result<Report, Error> {
        let options = self.asking(Question::Liveness);
        if model.system.justice.is_empty() {
            return Ok(of_nothing(model, None, &options, "the design has no liveness property"));
        }
        self.check(&model.edited(assume_plain_assertions), None, options)
    }

    /// With no assertion, assumptions that end every path are still an error.
    fn safety(&self, model: &Model, bound: Option<usize>, options: Options) -> Result<Report, Error> {
        if !model.system.properties.is_empty() {
            return self.check(model, bound, options);
        }
        let padded = model.edited(|system| {
            let never = system.terms.boolean(false);
            system.properties.push(Label::default().on(never));
        });
        let mut report = self.check(&padded, bound, Options { shard: None, ..options })?;
        report.properties.clear();
        report.warnings.push("the design has no assertion, so nothing was checked".into());
        Ok(report)
    }

    fn last_step(&self) -> Option<usize> {
        Some(self.settings.depth - 1)
    }

    fn asking(&self, question: Question) -> Options {
        Options {
            question,
            first_frame: if question == Question::Liveness { 0 } else { self.settings.skip },
            all: self.options.all || self.settings.keeps_going,
            allow_dead_ends: self.options.allow_dead_ends || self.settings.allows_dead_ends,
            ..self.options.clone()
        }
    }

    pub fn check(&self, model: &Model, bound: Option<usize>, options: Options) -> Result<Report, Error> {
        let timeout = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let mut checker = Checker::with_interrupt(model, Options { timeout, ..options }, self.interrupt.clone())?;
        checker.run(bound, |news| {
            if let News::Progress(progress) = news {
                (self.tell)(progress);
            }
        })
    }
}

fn of_nothing(model: &Model, bound: Option<usize>, options: &Options, cause: &str) -> Report {
    let mut report = Report::of_run(model.name(), bound, options);
    report.warnings.push(format!("{cause}, so nothing was checked"));
    report.conclude(false);
    report
}

/// The finite failures of a liveness property are part of its own verdict, and so are not ruled out.
fn assume_plain_assertions(system: &mut System) {
    for index in Vec::from_iter(system.plain_properties()) {
        let Property { bad, label, .. } = system.properties[index].clone();
        let holds = system.gate(Op::Not, &[bad]);
        system.add_constraint(holds, label);
    }
}
