//! What the bounded check asks next.

use crate::knowledge::{Knowledge, Lemmas};
use std::sync::Arc;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Question {
    /// Is one of the goals bad in this frame?
    Frame { frame: usize, goals: Vec<usize> },
    /// Do the constraints leave a path of this many frames?
    AnyPath { frames: usize },
}

#[derive(Clone)]
pub(super) struct Task {
    pub question: Question,
    /// By property: the frame before which it holds.
    pub cleared: Vec<usize>,
    pub lemmas: Vec<Arc<Lemmas>>,
}

fn question(known: &Knowledge) -> Option<Question> {
    let Some(frame) = known.frontier() else {
        // An early proof makes a shorter path enough, so this waits for induction.
        return known
            .unexplored()
            .filter(|_| !known.wants_induction() && !known.is_unbounded)
            .map(|frames| Question::AnyPath { frames });
    };
    let goals = known.open().into_iter().filter(|&at| known.properties[at].cleared == frame).collect();
    Some(Question::Frame { frame, goals })
}

impl Task {
    pub fn pick(known: &Knowledge) -> Option<Task> {
        let cleared = known.properties.iter().map(|property| property.cleared).collect();
        let lemmas = known.lemmas.iter().chain(&known.word_lemmas).cloned().collect();
        question(known).map(|question| Task { question, cleared, lemmas })
    }

    pub fn is_outdated(&self, known: &Knowledge) -> bool {
        question(known).as_ref() != Some(&self.question)
    }
}
