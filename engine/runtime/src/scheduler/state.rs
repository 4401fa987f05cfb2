//! Who runs. A worker's flag is lowered only when it takes a task, and raised only when that task is called off. Both
//! happen under the lock, so no call-off is lost.

use super::roster::{Activity, Entry, Roster};
use super::{Knowledge, Plan};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Work is multiplied by this before it is divided by a share, so that little is lost to rounding.
const SCALE: u64 = 1 << 10;
pub(super) const NANOSECONDS_PER_WORK: u64 = 10;

pub(super) struct State<K> {
    pub knowledge: K,
    pub roster: Roster<K>,
    pub plan: Option<Box<dyn Plan<K>>>,
    pub is_paused: bool,
    pub is_done: bool,
    /// The work of all turns that have ended.
    pub total_work: u64,
    /// No turn begins after this much.
    pub work_limit: u64,
    /// The longest that a running worker took to stop.
    pub slowest_stop: Duration,
    jobs: usize,
}

pub(super) struct Shared<K> {
    state: Mutex<State<K>>,
    pub for_owner: Condvar,
}

impl<K> Shared<K> {
    pub fn new(state: State<K>) -> Shared<K> {
        Shared { state: Mutex::new(state), for_owner: Condvar::new() }
    }

    pub fn lock(&self) -> MutexGuard<'_, State<K>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<K: Knowledge> State<K> {
    pub fn new(knowledge: K, roster: Roster<K>, jobs: usize) -> State<K> {
        State {
            knowledge,
            roster,
            plan: None,
            is_paused: true,
            is_done: false,
            total_work: 0,
            work_limit: u64::MAX,
            slowest_stop: Duration::ZERO,
            jobs,
        }
    }

    /// Counted work can be several times off, so the clock is asked instead where the run would not repeat anyway.
    pub fn charge(&mut self, number: usize, counted: u64) {
        let worker = self.roster.entry(number);
        let took =
            std::mem::take(&mut worker.uncharged) + std::mem::replace(&mut worker.began, Instant::now()).elapsed();
        let work = if self.jobs == 1 { counted } else { 1 + took.as_nanos() as u64 / NANOSECONDS_PER_WORK };
        self.total_work += work;
        worker.served += work * SCALE / self.knowledge.share(number, work).max(1);
    }

    pub fn is_dismissed(&self, number: usize) -> bool {
        self.roster.workers[&number].activity == Activity::Dismissed
    }

    pub fn is_spent(&self) -> bool {
        self.total_work > self.work_limit
    }

    pub fn is_halted(&self) -> bool {
        self.is_paused || self.is_done || self.roster.fault.is_some()
    }

    /// After a change to the knowledge: calls off the outdated tasks, and has the idle workers look again.
    pub fn spread_news(&mut self) {
        self.is_done = self.knowledge.is_done();
        let least_served = self.roster.least_served();
        for worker in self.roster.workers.values_mut() {
            if worker.is_outdated.as_ref().is_some_and(|is_outdated| is_outdated(&self.knowledge)) {
                worker.stop.raise();
                worker.start_stopwatch();
            }
            if worker.activity == Activity::Idle {
                worker.activity = Activity::Ready;
                worker.served = worker.served.max(least_served);
            }
        }
        self.give_turns();
    }

    pub fn note_stop(&mut self, number: usize) {
        let took = self.roster.entry(number).told_to_stop.take().map(|told| told.elapsed());
        self.slowest_stop = self.slowest_stop.max(took.unwrap_or_default());
    }

    pub fn give_turns(&mut self) {
        if self.is_halted() || self.is_spent() {
            return;
        }
        if let Some(plan) = &mut self.plan {
            plan.review(&mut self.knowledge, &mut self.roster);
        }
        for running in self.roster.count(Activity::Running)..self.jobs {
            let is_early = |worker: &Entry<K>| worker.not_before > self.total_work;
            let ready = self.roster.workers.values_mut().filter(|worker| worker.activity == Activity::Ready);
            let next = ready.min_by_key(|worker| (is_early(worker), worker.served));
            let Some(worker) = next.filter(|worker| !is_early(worker) || running == 0) else { return };
            worker.activity = Activity::Running;
            worker.wake.notify_one();
        }
    }

    /// Work that is no task, and so cannot be taken up again, rests at the end of its turn.
    pub fn pause(&mut self) {
        self.is_paused = true;
        for worker in self.roster.workers.values_mut() {
            worker.start_stopwatch();
            if worker.is_outdated.is_some() {
                worker.call_off(Activity::Running);
            }
        }
    }
}
