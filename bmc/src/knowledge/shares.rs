//! Who gets the turns: more go to what is making progress.

use super::{Finding, GroupId, Knowledge};
use crate::options::Question;
use crate::problem::Constraints;
use crate::tuning::Tuning;

/// The turns of a worker that asks for no more and no less than others.
pub(crate) const EVEN: u64 = 100;
/// The base case tries to be this many times as deep as the step, so that the step need not wait.
const BASE_LEAD: usize = 2;
/// No forecast is more than this many times the work so far.
const FURTHEST_FORECAST: f64 = 16.0;

/// How a worker's share of the turns changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    /// It does not.
    Steady(u64),
    /// It is a half of this `share` after as much work as its `patience`, and a third after twice as much.
    Fading { share: u64, patience: u64 },
    /// It fades with the work that the worker has done in vain, and comes back as it is the first to find things.
    Racing,
    /// Like `Racing`. But a suite is most often inductive, so there the step on its first engine gets most of the turns.
    /// That fades with the work on steps that have proved nothing.
    Step,
    /// Like `Racing`, but with the share of the step while that may have to wait for its base case.
    Base,
    /// The worker may end a bounded check at once, or give nothing. So it begins with a high share, for as long as a
    /// budget lasts. After that it has this small one, unless it keeps up with the frames.
    Speculative(u64),
}

#[derive(Clone, Copy)]
pub(crate) struct Account {
    pub(super) pace: Pace,
    pub(super) work: u64,
    /// Its work when it last reported.
    reported_at: u64,
    in_vain: u64,
    /// Its work up to its last report, since that of its last proof by induction.
    since_proof: u64,
    /// Whether its last report was news, and how many frames that cleared.
    leads: bool,
    cleared: usize,
}

impl Account {
    pub fn new(pace: Pace) -> Account {
        Account { pace, work: 0, reported_at: 0, in_vain: 0, since_proof: 0, leads: false, cleared: 0 }
    }

    /// Its work on the task that it has now.
    fn unreported(&self) -> u64 {
        self.work - self.reported_at
    }

    pub(super) fn note_finding(&mut self, finding: &Finding) {
        match finding {
            Finding::Cleared { frames, .. } => self.cleared = *frames,
            Finding::Inductive { properties, .. } if properties.is_empty() => self.since_proof += self.unreported(),
            Finding::Inductive { .. } => self.since_proof /= 2,
            _ => {}
        }
    }

    pub(super) fn note_report(&mut self, is_news: bool) {
        let work = self.work - std::mem::replace(&mut self.reported_at, self.work);
        self.in_vain = if is_news { self.in_vain / 2 } else { self.in_vain + work };
        self.leads = is_news;
    }
}

impl Knowledge {
    /// Counts the work of a worker's turn, and gives its share from now on.
    pub(super) fn charge(&mut self, worker: usize, work: u64) -> u64 {
        let Some(record) = self.workers.get_mut(&worker) else { return EVEN };
        record.account.work += work;
        let (id, account) = (record.group, record.account);
        self.group_mut(id).work += work;
        let group = self.group(id);
        let is_hard = group.work > self.tuning.paths_after;
        self.wants_paths_early |= is_hard && group.scope.constraints == Constraints::Related;
        let tuning = &self.tuning;
        let faded = |patience: u64, work: u64| (EVEN * patience / (patience + work)).max(tuning.least_share);
        if self.head_start(worker).is_some_and(|head_start| account.work < head_start) {
            return tuning.favourite_share;
        }
        match account.pace {
            Pace::Steady(share) => share,
            // With no bound, clearing frames is no sign of being near a verdict, unless a failure has to be the first.
            Pace::Step | Pace::Base if let Some(share) = self.suite_share(worker) => share,
            Pace::Racing | Pace::Step | Pace::Base if account.leads && self.needs_first_failures() => {
                tuning.leading_share
            }
            // Who was first in the cheap frames says little of a costly one.
            Pace::Racing => faded(tuning.patience + account.unreported(), account.in_vain),
            Pace::Step | Pace::Base => faded(tuning.patience, account.in_vain),
            Pace::Fading { share, patience } => (share * patience / (patience + account.work)).max(tuning.least_share),
            Pace::Speculative(share) => self.speculative_share(id, &account, share),
        }
    }

    /// For a favourite: the work up to which it goes first.
    pub(super) fn head_start(&self, worker: usize) -> Option<u64> {
        let own = &self.workers[&worker];
        let earlier = self.group(own.group).favourites.earlier_work(own.strategy, own.engine)?;
        Some(earlier.saturating_mul(self.tuning.head_start).saturating_add(self.tuning.least_head_start))
    }

    /// The share of the step or its base case, while that is more than even.
    fn suite_share(&self, worker: usize) -> Option<u64> {
        // Induction seldom proves that there is no lasso.
        if self.question == Question::Liveness {
            return None;
        }
        let own = &self.workers[&worker];
        let group = self.group(own.group);
        let first =
            |pace: Pace| self.workers.values().find(|other| other.group == own.group && other.account.pace == pace);
        let step = first(Pace::Step)?;
        let is_base_behind =
            group.agenda.frontier.is_some_and(|frame| frame < self.first_frame + BASE_LEAD * group.depth);
        let is_due =
            own.engine == first(own.account.pace)?.engine && (own.account.pace == Pace::Step || is_base_behind);
        let Tuning { suite_share, suite_patience, .. } = self.tuning;
        let share = suite_share * suite_patience / (suite_patience + step.account.since_proof);
        (is_due && group.is_suite(&self.tuning) && share > EVEN).then_some(share)
    }

    fn speculative_share(&self, id: GroupId, account: &Account, small_share: u64) -> u64 {
        let tuning = &self.tuning;
        let frontier = self.group(id).agenda.frontier.unwrap_or(self.bound).max(1);
        // A prover may spend its small share of the forecast cost at a high priority, since most proofs come early.
        let forecast = self.forecast(id, frontier);
        let budget = (forecast + forecast.min(tuning.quick_check)) * small_share / EVEN;
        let is_stalled = account.unreported() > account.reported_at + tuning.patience;
        if account.leads && account.cleared >= frontier && !is_stalled {
            tuning.leading_share
        } else if account.in_vain + account.unreported() < budget {
            tuning.speculative_share
        } else if account.cleared as f64 >= frontier as f64 * tuning.keeping_up as f64 / 100.0 && !is_stalled {
            EVEN
        } else {
            small_share
        }
    }

    /// What the bounded check of a group may cost in all, if each frame costs a little more than the one before.
    fn forecast(&self, id: GroupId, frontier: usize) -> u64 {
        let racers =
            self.workers.values().filter(|worker| worker.group == id && matches!(worker.account.pace, Pace::Racing));
        let work = racers.map(|worker| worker.account.work).max().unwrap_or(0);
        let begun = frontier.saturating_sub(self.first_frame) as f64 + 1.0;
        let wanted = self.bound.saturating_sub(self.first_frame) as f64 + 1.0;
        (work as f64 * (wanted / begun).powi(2).min(FURTHEST_FORECAST)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::knowledge::tests::{check_to_frame_100, cleared};

    fn clear(known: &mut Knowledge, worker: usize, frames: usize) {
        known.take_report(worker, Some(cleared(frames)), Default::default()).unwrap();
    }

    #[test]
    fn a_racer_that_loses_fades_and_one_that_wins_comes_back() {
        let Tuning { patience, least_share, leading_share, .. } = Tuning::DEFAULT;
        let mut known = check_to_frame_100(&[Pace::Racing, Pace::Racing]);
        let mut lose_frame = |frames| {
            known.charge(1, patience);
            clear(&mut known, 0, frames);
            known.take_report(1, None, Default::default()).unwrap();
            [known.charge(0, 0), known.charge(1, 0)]
        };
        assert_eq!(lose_frame(1), [leading_share, EVEN / 2]);
        assert_eq!((2..50).map(lose_frame).last(), Some([leading_share, least_share]));
        clear(&mut known, 1, 50);
        assert_eq!(known.charge(1, 0), leading_share);
    }

    #[test]
    fn a_speculative_share_runs_out_unless_it_keeps_up() {
        let Tuning { speculative_share, leading_share, quick_check, .. } = Tuning::DEFAULT;
        let mut known = check_to_frame_100(&[Pace::Racing, Pace::Speculative(10)]);
        known.charge(0, quick_check);
        clear(&mut known, 0, 20);
        assert_eq!([known.charge(1, 1), known.charge(1, 10 * quick_check)], [speculative_share, 10]);
        clear(&mut known, 1, 19);
        assert_eq!(known.charge(1, 0), EVEN);
        clear(&mut known, 1, 21);
        assert_eq!(known.charge(1, 0), leading_share);
    }
}
