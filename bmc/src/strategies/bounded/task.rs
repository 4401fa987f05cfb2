//! What the bounded check asks next.

use crate::evidence::Lemmas;
use crate::knowledge::Knowledge;
use crate::strategies::{Context, Crew};
use std::sync::Arc;
use wordbmc_runtime::Halt;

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
    crew: Crew,
}

fn question(known: &Knowledge, crew: Crew) -> Option<Question> {
    let mut goals = crew.part_of(known.open(), known);
    let Some(frame) = goals.iter().map(|&goal| known.properties[goal].cleared).min() else {
        return known.unexplored().filter(|_| !known.is_unbounded).map(|frames| Question::AnyPath { frames });
    };
    goals.retain(|&goal| known.properties[goal].cleared == frame);
    Some(Question::Frame { frame, goals })
}

impl Task {
    pub fn next(context: &Context) -> Result<Task, Halt> {
        context.task(|known| Task::pick(known, context.crew), Task::is_outdated)
    }

    fn pick(known: &Knowledge, crew: Crew) -> Option<Task> {
        let cleared = known.properties.iter().map(|property| property.cleared).collect();
        let lemmas = known.lemmas.iter().chain(&known.word_lemmas).cloned().collect();
        question(known, crew).map(|question| Task { question, cleared, lemmas, crew })
    }

    fn is_outdated(&self, known: &Knowledge) -> bool {
        question(known, self.crew).as_ref() != Some(&self.question)
    }
}
