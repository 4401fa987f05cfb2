//! What the bounded check asks next.

use crate::evidence::Lemmas;
use crate::knowledge::Known;
use crate::strategies::Context;
use std::sync::Arc;
use wordbmc_runtime::Halt;

/// Is one of the goals bad in this frame?
#[derive(Clone)]
pub(in crate::strategies) struct Task {
    pub frame: usize,
    pub goals: Vec<usize>,
    /// By property: the frame before which it holds.
    pub cleared: Vec<usize>,
    pub lemmas: Vec<Arc<Lemmas>>,
}

/// The first frame in which some of this worker's goals are open, and those goals.
fn question(known: Known) -> Option<(usize, Vec<usize>)> {
    let mut goals = known.own_share(known.open());
    let frame = goals.iter().map(|&goal| known.property(goal).cleared).min()?;
    goals.retain(|&goal| known.property(goal).cleared == frame);
    Some((frame, goals))
}

impl Task {
    pub fn next(context: &Context) -> Result<Task, Halt> {
        context.task(Task::pick, Task::is_outdated)
    }

    pub fn pick(known: Known) -> Option<Task> {
        let (frame, goals) = question(known)?;
        let cleared = (0..known.group.scope.positions.len()).map(|place| known.property(place).cleared).collect();
        let products = &known.group.products;
        let lemmas = products.lemmas.iter().chain(&products.word_lemmas).cloned().collect();
        Some(Task { frame, goals, cleared, lemmas })
    }

    pub fn is_outdated(&self, known: Known) -> bool {
        question(known).is_none_or(|(frame, goals)| frame != self.frame || goals != self.goals)
    }
}
