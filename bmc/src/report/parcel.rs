//! A shard's report as text, so that it can come from another process to be merged. It has no traces.

use super::{Constraint, PropertyReport, Report, Status};
use crate::error::Error;
use crate::knowledge::SolverKind;
use crate::limits::Stop;
use crate::options::{Question, Shard};
use serde_json::{Value, json};
use std::fmt::Display;
use std::time::Duration;
use wordbmc_engine::Stats;

const QUESTIONS: [Question; 3] = [Question::Safety, Question::Cover, Question::Liveness];
const FINDINGS: [Status; 4] = [Status::Fail, Status::Pass, Status::Proved, Status::Unknown];

#[doc(hidden)]
impl Report {
    /// What a merge needs beside the JSON report, if this is a shard's.
    pub fn label_for_merging(&self) -> Option<String> {
        let shard = self.shard?;
        let label = json!({
            "shard": [shard.number(), shard.count()],
            "question": QUESTIONS.iter().position(|&question| question == self.question),
            "all": self.all,
            "seconds": self.elapsed.as_secs_f64(),
            "found": self.properties.iter().map(|property| property.found.to_string()).collect::<Vec<_>>(),
        });
        Some(label.to_string())
    }

    /// A shard's report, from its JSON and its label.
    pub fn from_parcel(json: &str, label: &str) -> Result<Report, Error> {
        let [json, label] = [json, label].map(|text| serde_json::from_str(text).unwrap_or_default());
        read(&json, &label).ok_or_else(|| Error::Usage("that is not the report of a shard".into()))
    }
}

fn read(json: &Value, label: &Value) -> Option<Report> {
    let question = *QUESTIONS.get(number(&label["question"])?)?;
    let bound = number(&json["bound"]);
    let stopped = named(&[Stop::Timeout, Stop::Memory, Stop::Interrupt], &json["stopped"]);
    let engine = json["engine"].as_str()?.parse().ok()?;
    let properties = list(&json["properties"]).zip(list(&label["found"]));
    let mut report = Report {
        question,
        is_unbounded: bound.is_none(),
        all: label["all"].as_bool()?,
        shard: Some(Shard::new(number(&label["shard"][0])?, number(&label["shard"][1])?).ok()?),
        elapsed: Duration::try_from_secs_f64(label["seconds"].as_f64().unwrap_or_default()).ok()?,
        first_frame: number(&json["first_frame"])?,
        properties: properties.map(|(json, found)| property(json, found, question)).collect::<Option<_>>()?,
        stats: stats(&json["stats"])?,
        warnings: list(&json["warnings"]).filter_map(text).collect(),
        unchecked: list(&json["unchecked"]).filter_map(text).collect(),
        abstracted: list(&json["abstracted"]).filter_map(text).collect(),
        reuse: serde_json::from_value(json["reuse"].clone()).ok()?,
        uncertified: text(&json["uncertified"]),
        conflicting_constraints: list(&json["conflicting_constraints"]).map(constraint).collect::<Option<_>>()?,
        ..Report::unknown(json["model"].as_str()?, bound.unwrap_or(usize::MAX), engine, stopped)
    };
    if json["result"] != Status::Unknown.to_string() || !report.properties.is_empty() {
        report.conclude(json["result"] == Status::Overconstrained.to_string());
    }
    Some(report)
}

fn property(json: &Value, found: &Value, question: Question) -> Option<PropertyReport> {
    let found = named(&FINDINGS, found)?;
    Some(PropertyReport {
        index: number(&json["index"])?,
        name: text(&json["name"]),
        source: text(&json["source"]),
        text: text(&json["text"]),
        status: found,
        began: number(&json["began"]),
        vacuous: json["vacuous"].as_bool(),
        frame: number(&json["frame"]),
        loop_start: number(&json["loop"]),
        checked: number(&json["checked"]),
        strategy: text(&json["strategy"]),
        solver: named(&[SolverKind::Mcsat, SolverKind::Bits], &json["solver"]),
        cached: json["cached"] == true,
        shortest: json["shortest"].as_bool(),
        trace: None,
        question,
        found,
    })
}

fn constraint(json: &Value) -> Option<Constraint> {
    Some(Constraint { index: number(&json["index"])?, name: text(&json["name"]), source: text(&json["source"]) })
}

fn stats(json: &Value) -> Option<Stats> {
    let mut stats = Stats::default();
    stats.conflicts = json["conflicts"].as_u64()?;
    stats.word_decisions = json["word_decisions"].as_u64()?;
    stats.word_propagations = json["word_propagations"].as_u64()?;
    stats.equality_explanations = json["explanations"]["equality"].as_u64()?;
    stats.arithmetic_explanations = json["explanations"]["arithmetic"].as_u64()?;
    stats.bitblast_explanations = json["explanations"]["bitblast"].as_u64()?;
    stats.reused_lemmas = json["reused_lemmas"].as_u64()?;
    stats.escalated_operators = json["escalated_operators"].as_u64()?;
    stats.word_operators = json["word_operators"].as_u64()?;
    Some(stats)
}

fn named<T: Copy + Display>(choices: &[T], name: &Value) -> Option<T> {
    choices.iter().copied().find(|choice| *name == choice.to_string())
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn number(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(String::from)
}
