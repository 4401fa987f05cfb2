//! The options of a task that ask more of a path than its failure or its goal: `append` and `cover_assert`.

use super::modes::Checks;
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::report::{PropertyReport, Report, Status};
use crate::trace::{Path, Trace};
use std::collections::BTreeMap;
use wordbmc_frontends::{Assignments, Label, Property, System};
use wordbmc_terms::Term;

impl Checks<'_> {
    /// Lets each trace go on. A goal after which the assumptions leave no way on does not count as reached.
    pub fn append_steps(&self, report: &mut Report) -> Result<(), Error> {
        let steps = self.settings.append;
        for (frame, places) in by_frame(report).into_iter().filter(|_| steps > 0) {
            let traces: Vec<Trace> = places.iter().filter_map(|&at| report.properties[at].trace.clone()).collect();
            let found = self.longer_paths(&traces, frame + steps)?;
            report.stopped = report.stopped.or(found.stopped);
            for ((place, trace), longer) in places.into_iter().zip(traces).zip(found.properties) {
                let property = &mut report.properties[place];
                if let Some(longer) = longer.trace {
                    let mut path = within(&trace.model.system, &longer.path);
                    path.resize(frame + steps + 1, Assignments::default());
                    property.trace = Some(trace.continued(path.into())?);
                } else if longer.status == Status::Pass {
                    let (name, steps) =
                        (property.label(), if steps == 1 { "step".into() } else { format!("{steps} steps") });
                    report.warnings.push(format!("after {name} the assumptions do not allow the {steps} of `append`"));
                    if property.question == Question::Cover {
                        (property.status, report.result) = (Status::Fail, Status::Fail);
                    }
                }
            }
        }
        Ok(())
    }

    /// For traces of one length: a report whose properties fail where they do, and go on under the assumptions.
    fn longer_paths(&self, traces: &[Trace], last: usize) -> Result<Report, Error> {
        let delay = if self.settings.append_assumes { self.settings.append } else { 0 };
        let model = with_closed_gates(&traces[0].model).edited(|system| {
            let bads: Vec<Term> = traces.iter().map(|trace| system.properties[trace.properties[0]].bad).collect();
            system.properties = bads.into_iter().map(|bad| Label::default().on(delayed(system, bad, delay))).collect();
        });
        let frame = last + delay - self.settings.append;
        self.check(&model, Some(frame), self.for_frame(frame))
    }

    /// Adds to the report each assertion that a shortest path to some goal breaks.
    pub fn check_the_ways_to_goals(&self, model: &Model, report: &mut Report) -> Result<(), Error> {
        let goals = model.covers.clone().unwrap_or_default();
        let mut broken: BTreeMap<usize, PropertyReport> = BTreeMap::new();
        for (frame, places) in by_frame(report).into_iter().filter(|_| !model.system.properties.is_empty()) {
            let reached = places.iter().map(|&place| goals[report.properties[place].index].bad);
            let ways = model.edited(|system| break_on_the_way(system, reached, self.settings.append));
            let last = frame + self.settings.append;
            let found = self.check(&ways, Some(last), self.for_frame(last))?;
            report.stopped = report.stopped.or(found.stopped);
            for property in found.properties.into_iter().filter(|property| property.trace.is_some()) {
                broken.entry(property.index).or_insert(as_own_failure(model, property)?);
            }
        }
        if !broken.is_empty() {
            report.result = Status::Fail;
        }
        report.properties.extend(broken.into_values());
        Ok(())
    }

    fn for_frame(&self, frame: usize) -> Options {
        Options { first_frame: frame, all: true, allow_dead_ends: true, shard: None, ..self.options.clone() }
    }
}

/// The places of the properties that have traces, by their last frames.
fn by_frame(report: &Report) -> BTreeMap<usize, Vec<usize>> {
    let mut places: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (place, property) in report.properties.iter().enumerate() {
        property.trace.iter().for_each(|trace| places.entry(trace.frames() - 1).or_default().push(place));
    }
    places
}

/// The model of a trace leaves its gates to the path. A task has no reset, so they stay 0.
fn with_closed_gates(model: &Model) -> Model {
    model.edited(|system| {
        let zero = system.terms.boolean(false);
        for gate in &model.gates {
            let position = system.state_of(gate.state).expect("a gate is a state");
            (system.states[position].init, system.states[position].next) = (Some(zero), Some(zero));
        }
    })
}

fn delayed(system: &mut System, bit: Term, frames: usize) -> Term {
    (0..frames).fold(bit, |bit, _| {
        let register = system.add_register(1);
        system.set_next(register, bit);
        register
    })
}

/// Lets each assertion fail where it has failed so far, some frames after one of the goals.
fn break_on_the_way(system: &mut System, goals: impl Iterator<Item = Term>, frames: usize) {
    let is_reached = system.any(goals);
    let is_at_end = delayed(system, is_reached, frames);
    for index in 0..system.properties.len() {
        let (_, has_failed) = system.remember(system.properties[index].bad);
        let bad = system.all([has_failed, is_at_end]);
        system.properties[index] = Property { bad, statement: None, ..system.properties[index].clone() };
    }
}

/// Ends the trace of an assertion that is broken on the way to a goal where it is broken.
fn as_own_failure(model: &Model, property: PropertyReport) -> Result<PropertyReport, Error> {
    let model = model.with_free_gates();
    let assertion = &model.system.properties[property.index];
    let path = within(&model.system, &property.trace.as_ref().expect("it has failed").path);
    let values = crate::trace::rows(&model.system, &path, &[assertion.bad]).remove(0);
    let frame = values.iter().position(|value| value.is_true()).expect("it has failed on this path");
    let trace = Trace::found(&model, property.index, path[..=frame].into())?.continued(path.into())?;
    let text = assertion.statement.as_ref().and_then(|statement| statement.text.clone());
    Ok(PropertyReport { frame: Some(frame), checked: None, shortest: None, text, trace: Some(trace), ..property })
}

/// A path of a system that adds to this one, with only the variables of this one.
fn within(system: &System, path: &Path) -> Vec<Assignments> {
    let mut frames = path.to_vec();
    frames.iter_mut().for_each(|frame| frame.states.retain(|&position, _| position < system.states.len()));
    frames
}
