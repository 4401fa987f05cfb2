//! The workers of one group.

use super::posts::Post;
use super::presets;
use crate::knowledge::{GroupId, Knowledge, Pace, Products, Record};
use crate::problem::Problem;
use crate::strategies::Context;
use std::sync::Arc;
use wordbmc_runtime::scheduler::{Roster, Worker};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// Only the bounded check and induction run, each on one engine.
    Opening,
    Full,
}

pub(super) struct Team {
    pub group: GroupId,
    pub phase: Phase,
    /// It makes way for the waiting groups once its group has had this much work.
    pub due_at: u64,
    /// After this much, it is asked again whether the group can be narrowed.
    pub next_narrowing: u64,
    /// By post: how many workers it has started.
    started: Vec<usize>,
    workers: Vec<usize>,
    problem: Arc<Problem>,
}

impl Team {
    pub fn new(problem: &Arc<Problem>, group: GroupId, posts: usize, due_at: u64) -> Team {
        let (started, workers, problem) = (vec![0; posts], Vec::new(), problem.clone());
        Team { group, phase: Phase::Opening, due_at, next_narrowing: 0, started, workers, problem }
    }

    /// Starts workers for the post with this number, until it has had so many. They go at this pace.
    pub fn fill(
        &mut self,
        number: usize,
        post: &Post,
        (count, pace): (usize, Pace),
        known: &mut Knowledge,
        roster: &mut Roster<Knowledge>,
    ) {
        while self.started[number] < count && known.can_afford(post.need(self.started[number])) {
            let replica = self.started[number];
            self.started[number] += 1;
            let Post { strategy, engine, .. } = *post;
            let problem = self.problem.clone();
            let scope = known.group(self.group).scope.clone();
            let is_unbounded = known.is_unbounded;
            let work = move |worker: &Worker<Knowledge>| {
                let options = presets::options(&problem.options, presets::of(strategy), replica);
                (strategy.run)(&Context { problem: &problem, scope: &scope, engine, is_unbounded, options, worker })
            };
            let worker = roster.start(&format!("{} on {engine}", strategy.name), work);
            known.workers.insert(worker, Record::new(self.group, strategy.name, engine, post.need(replica), pace));
            self.workers.push(worker);
        }
    }

    pub fn is_busy(&self, roster: &Roster<Knowledge>) -> bool {
        self.workers.iter().any(|&worker| roster.is_busy(worker))
    }

    pub fn has_ended(&self, known: &Knowledge) -> bool {
        !self.workers.iter().any(|worker| known.workers.contains_key(worker))
    }

    /// Ends all its workers but that of the induction step, if it has one. Says whether it has.
    pub fn keep_only_step(&mut self, known: &mut Knowledge, roster: &mut Roster<Knowledge>) -> bool {
        let is_step = |worker: &usize| known.workers.get(worker).is_some_and(|record| record.pace() == Pace::Step);
        let Some(step) = self.workers.iter().copied().find(is_step) else { return false };
        for worker in self.workers.extract_if(.., |worker| *worker != step) {
            roster.dismiss(worker);
            known.forget_worker(worker);
        }
        true
    }

    /// Ends its workers, and drops their designs. What they have found stays.
    pub fn dismiss(self, known: &mut Knowledge, roster: &mut Roster<Knowledge>) -> GroupId {
        for worker in self.workers {
            roster.dismiss(worker);
            known.forget_worker(worker);
        }
        known.group_mut(self.group).products = Products::default();
        self.group
    }
}
