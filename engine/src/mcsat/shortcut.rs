//! When a word has no value, the demands around it are first put to integer arithmetic as a whole.
//!
//! A refutation ends the phase with one lemma, and a solution leads the words past every conflict. But such a lemma
//! has no new atom, and so may serve one path only. Hence it gets no more effort than the explainers do, beyond a credit
//! for each query, and waits ever longer while it fails.

use super::phase::Phase;
use super::words::Words;
use crate::integers::{self, Decision, MAX_CONSTRAINTS};
use crate::tuning::Tuning;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use wordbmc_terms::{Term, Terms};

/// What a step of integer arithmetic is worth, in nodes visited.
const STEP_EFFORT: u64 = 3;
/// More solutions than this in one query show that they do not lead to its end.
const FEW_SOLUTIONS: u64 = 8;

pub(super) struct Shortcut {
    pub effort: u64,
    credit: u64,
    most_steps: u64,
    /// Its own effort and that of the explainers when this query began.
    at_start: [u64; 2],
    /// Those in this query.
    solutions: u64,
    /// The conflicts to let pass now, and after the next failure.
    waiting: u64,
    next_wait: u64,
}

impl Shortcut {
    pub fn new(tuning: &Tuning) -> Shortcut {
        let credit = tuning.integer_credit;
        let most_steps = tuning.integer_steps;
        Shortcut { effort: 0, credit, most_steps, at_start: [0; 2], solutions: 0, waiting: 0, next_wait: 0 }
    }

    pub fn begin_query(&mut self, other_effort: u64) {
        self.at_start = [self.effort, other_effort];
        self.solutions = 0;
    }

    /// Called at each conflict.
    pub fn is_due(&mut self, other_effort: u64) -> bool {
        let has_waited = self.waiting == 0;
        self.waiting = self.waiting.saturating_sub(1);
        has_waited && self.effort - self.at_start[0] <= self.credit + other_effort - self.at_start[1]
    }

    /// The positions in a refutation are those of the phase's demands.
    pub fn decide(&mut self, terms: &mut Terms, words: &mut Words, phase: &Phase, word: Term) -> Decision {
        let positions = nearest_demands(terms, words, phase, word);
        let constraints: Vec<Term> = positions.iter().map(|&at| phase.demands[at].term).collect();
        let hint = |word: Term| words[word].saved.clone();
        let (decision, steps) = integers::decide(terms, &constraints, hint, self.most_steps);
        self.effort += STEP_EFFORT * steps + phase.demands.len() as u64;
        let decision = match decision {
            Decision::Refuted(core) => Decision::Refuted(core.into_iter().map(|at| positions[at]).collect()),
            // Values that suit only a part of the demands would replace hints that suit more.
            Decision::Solved(_) if positions.len() == MAX_CONSTRAINTS => Decision::Unknown,
            other => other,
        };
        self.solutions += u64::from(matches!(decision, Decision::Solved(_)));
        match decision {
            Decision::Refuted(_) => self.next_wait /= 2,
            Decision::Solved(_) if self.solutions <= FEW_SOLUTIONS => self.next_wait /= 2,
            _ => (self.waiting, self.next_wait) = (self.next_wait, 2 * self.next_wait + 1),
        }
        decision
    }
}

/// The positions of the demands that a word is tied to through shared words, the nearest first.
fn nearest_demands(terms: &Terms, words: &mut Words, phase: &Phase, word: Term) -> Vec<usize> {
    let mut readers = FxHashMap::<Term, Vec<usize>>::default();
    for (position, demand) in phase.demands.iter().enumerate() {
        words.support(terms, demand.term).iter().for_each(|&read| readers.entry(read).or_default().push(position));
    }
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut todo = VecDeque::from([word]);
    while let Some(word) = todo.pop_front().filter(|_| found.len() < MAX_CONSTRAINTS) {
        for position in readers.remove(&word).into_iter().flatten().filter(|&position| seen.insert(position)) {
            found.push(position);
            todo.extend(words.support(terms, phase.demands[position].term).iter());
        }
    }
    found.truncate(MAX_CONSTRAINTS);
    found
}
