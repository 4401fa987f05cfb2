//! Verdicts in words.

use super::{Constraint, PropertyReport, Status};
use crate::options::Question;

impl Constraint {
    pub(crate) fn describe(&self) -> String {
        match (&self.name, &self.source) {
            (Some(name), Some(source)) if !name.ends_with(source) => format!("{name} ({source})"),
            (Some(name), _) => name.clone(),
            (None, _) => format!("c{}", self.index),
        }
    }
}

pub(crate) fn describe_lasso(loop_start: usize, last: usize) -> String {
    match loop_start == last {
        true => format!("fails if frame {last} repeats for ever"),
        false => format!("fails if frames {loop_start} to {last} repeat for ever"),
    }
}

impl PropertyReport {
    pub(crate) fn label(&self) -> String {
        self.question.label(self.name.as_deref(), self.index)
    }

    pub(crate) fn describe(&self, first_frame: usize) -> String {
        let vacuity = if self.vacuous == Some(true) { "; vacuous, as it never has anything to check" } else { "" };
        self.describe_verdict(first_frame) + vacuity
    }

    fn describe_verdict(&self, first_frame: usize) -> String {
        let unless_first = if self.shortest == Some(false) { ", and perhaps before" } else { "" };
        match (self.question, self.status, self.frame, self.checked) {
            (_, Status::Overconstrained, ..) => "the constraints leave nothing to check".into(),
            (Question::Safety, ..) => self.describe_safety(first_frame),
            (Question::Cover, _, Some(frame), _) => format!("is reached in frame {frame}{unless_first}"),
            (Question::Cover, Status::Unreachable, ..) => "is never reached".into(),
            (Question::Cover, .., Some(checked)) => format!("is not reached up to frame {checked}"),
            (Question::Liveness, _, Some(frame), _) => describe_lasso(self.loop_start.unwrap_or(0), frame),
            (Question::Liveness, Status::Proved, ..) => "holds on every path".into(),
            (Question::Liveness, .., Some(checked)) => format!("no failing loop closes by frame {checked}"),
            (.., None) => "no frame was checked".into(),
        }
    }

    fn describe_safety(&self, first_frame: usize) -> String {
        match (self.status, self.frame, self.checked) {
            (_, Some(frame), _) if self.shortest == Some(false) => {
                format!("fails in frame {frame}, and perhaps before")
            }
            (_, Some(frame), _) => format!("fails in frame {frame}"),
            (Status::Proved, ..) if first_frame > 0 => format!("holds in every frame from {first_frame} on"),
            (.., Some(checked)) if first_frame > 0 => format!("holds in frames {first_frame} to {checked}"),
            (Status::Proved, ..) => "holds in every frame".into(),
            (.., Some(checked)) => format!("holds up to frame {checked}"),
            (.., None) => "no frame was checked".into(),
        }
    }
}
