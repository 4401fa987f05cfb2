//! How a report's statuses follow from what was found for each property.

use super::{Report, Status};
use crate::options::Question;

impl Report {
    /// Whether it is known that no property fails in an earlier frame.
    pub(crate) fn is_clear_before(&self, frame: usize) -> bool {
        let mut open = self.properties.iter().filter(|property| property.found == Status::Unknown);
        open.all(|property| property.checked.map_or(self.first_frame, |last| last + 1) >= frame)
    }

    /// Sets each status and the result. Where the report `is_overconstrained`, nothing else is said.
    pub(crate) fn conclude(&mut self, is_overconstrained: bool) {
        for property in &mut self.properties {
            // A goal is reached where a property would fail.
            property.status = match (property.question, property.found) {
                _ if is_overconstrained => Status::Overconstrained,
                (Question::Cover, Status::Fail) => Status::Reached,
                (Question::Cover, Status::Pass) => Status::Unreached,
                (Question::Cover, Status::Proved) => Status::Unreachable,
                (_, found) => found,
            };
            property.vacuous = property.vacuous.filter(|_| matches!(property.status, Status::Pass | Status::Proved));
        }
        let worst_first = [
            Status::Overconstrained,
            Status::Fail,
            Status::Unreachable,
            Status::Unreached,
            Status::Unknown,
            Status::Pass,
            Status::Proved,
            Status::Reached,
        ];
        let has = |status: &Status| self.properties.iter().any(|property| property.status == *status);
        // A shard may have no property.
        let empty = match self.question {
            Question::Cover => Status::Reached,
            _ if self.is_unbounded => Status::Proved,
            _ => Status::Pass,
        };
        self.result = worst_first.into_iter().find(has).unwrap_or(empty);
    }
}
