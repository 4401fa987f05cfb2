//! Who runs. A worker's flag is lowered only when it takes a task, and raised only when that task is called off. Both
//! happen under the lock, so no call-off is lost.

use super::Knowledge;
use crate::interrupt::Interrupt;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Work is multiplied by this before it is divided by a share, so that little is lost to rounding.
const SCALE: u64 = 1 << 10;
const NANOSECONDS_PER_WORK: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Activity {
    /// It has nothing to do until more is known.
    Idle,
    /// It waits for a turn.
    Ready,
    Running,
    Ended,
}

/// Says whether a task has lost its point.
pub(super) type Outdated<K> = Box<dyn Fn(&K) -> bool + Send>;

pub(super) struct Entry<K> {
    pub activity: Activity,
    pub is_dismissed: bool,
    /// Present while it is on a task that can be called off.
    pub is_outdated: Option<Outdated<K>>,
    pub stop: Interrupt,
    pub wake: Arc<Condvar>,
    /// Its work so far, divided by its share.
    pub served: u64,
    /// It gets no turn before all have done this much work, unless nobody else wants one.
    pub not_before: u64,
    /// When its turn began, and how long it has run in earlier turns that it left early.
    pub began: Instant,
    pub uncharged: Duration,
    /// When it was told to stop running. This is only measured, and decides nothing.
    pub told_to_stop: Option<Instant>,
}

pub(super) struct State<K> {
    pub knowledge: K,
    pub workers: Vec<Entry<K>>,
    pub is_paused: bool,
    pub is_done: bool,
    pub fault: Option<String>,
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

impl<K> Entry<K> {
    fn start_stopwatch(&mut self) {
        if self.activity == Activity::Running {
            self.told_to_stop.get_or_insert_with(Instant::now);
        }
    }

    /// Lets it run whether or not there is a free turn, only so that it can stop.
    fn call_off(&mut self) {
        self.stop.raise();
        if self.activity != Activity::Ended {
            self.activity = Activity::Running;
            self.wake.notify_one();
        }
    }
}

impl<K: Knowledge> State<K> {
    pub fn new(knowledge: K, jobs: usize) -> State<K> {
        State {
            knowledge,
            workers: Vec::new(),
            is_paused: true,
            is_done: false,
            fault: None,
            total_work: 0,
            work_limit: u64::MAX,
            slowest_stop: Duration::ZERO,
            jobs,
        }
    }

    pub fn enrol(&mut self, stop: Interrupt) -> usize {
        self.workers.push(Entry {
            activity: Activity::Ready,
            is_dismissed: false,
            is_outdated: None,
            stop,
            wake: Arc::default(),
            served: self.least_served(),
            not_before: 0,
            began: Instant::now(),
            uncharged: Duration::ZERO,
            told_to_stop: None,
        });
        self.workers.len() - 1
    }

    /// Counted work can be several times off, so the clock is asked instead where the run would not repeat anyway.
    pub fn charge(&mut self, number: usize, counted: u64) {
        let worker = &mut self.workers[number];
        let took =
            std::mem::take(&mut worker.uncharged) + std::mem::replace(&mut worker.began, Instant::now()).elapsed();
        let work = if self.jobs == 1 { counted } else { 1 + took.as_nanos() as u64 / NANOSECONDS_PER_WORK };
        self.total_work += work;
        self.workers[number].served += work * SCALE / self.knowledge.share(number, work).max(1);
    }

    pub fn is_spent(&self) -> bool {
        self.total_work > self.work_limit
    }

    pub fn is_halted(&self) -> bool {
        self.is_paused || self.is_done || self.fault.is_some()
    }

    /// After a change to the knowledge: calls off the outdated tasks, and has the idle workers look again.
    pub fn spread_news(&mut self) {
        self.is_done = self.knowledge.is_done();
        let least_served = self.least_served();
        for worker in &mut self.workers {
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

    /// Time spent idle or asleep earns no turns: such a worker starts again from here.
    pub fn least_served(&self) -> u64 {
        let is_busy = |worker: &&Entry<K>| {
            matches!(worker.activity, Activity::Ready | Activity::Running) && worker.not_before == 0
        };
        self.workers.iter().filter(is_busy).map(|worker| worker.served).min().unwrap_or(0)
    }

    pub fn note_stop(&mut self, number: usize) {
        let took = self.workers[number].told_to_stop.take().map(|told| told.elapsed());
        self.slowest_stop = self.slowest_stop.max(took.unwrap_or_default());
    }

    pub fn give_turns(&mut self) {
        let running = self.workers.iter().filter(|worker| worker.activity == Activity::Running).count();
        let free = if self.is_halted() || self.is_spent() { 0 } else { self.jobs.saturating_sub(running) };
        for given in 0..free {
            let is_early = |worker: &Entry<K>| worker.not_before > self.total_work;
            let ready = self.workers.iter_mut().filter(|worker| worker.activity == Activity::Ready);
            let next = ready.min_by_key(|worker| (is_early(worker), worker.served));
            let Some(worker) = next.filter(|worker| !is_early(worker) || running + given == 0) else { return };
            worker.activity = Activity::Running;
            worker.wake.notify_one();
        }
    }

    /// Work that is no task, and so cannot be taken up again, rests at the end of its turn.
    pub fn pause(&mut self) {
        self.is_paused = true;
        self.workers.iter_mut().for_each(Entry::start_stopwatch);
        self.workers.iter_mut().filter(|worker| worker.is_outdated.is_some()).for_each(Entry::call_off);
    }

    pub fn dismiss(&mut self, chosen: impl Fn(usize) -> bool) {
        for (_, worker) in self.workers.iter_mut().enumerate().filter(|(number, _)| chosen(*number)) {
            worker.is_dismissed = true;
            worker.call_off();
        }
    }
}
