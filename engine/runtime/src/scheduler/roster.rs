//! The workers that there are, and how they come and go.

use super::state::Shared;
use super::{Knowledge, Worker, panic_message};
use crate::interrupt::{Halt, Interrupt};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Weak};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Activity {
    /// It has nothing to do until more is known.
    Idle,
    /// It waits for a turn.
    Ready,
    Running,
    /// It runs only in order to end, and can change nothing.
    Dismissed,
}

/// Says whether a task has lost its point.
pub(super) type Outdated<K> = Box<dyn Fn(&K) -> bool + Send>;

pub(super) struct Entry<K> {
    pub activity: Activity,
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

impl<K> Entry<K> {
    pub fn is_busy(&self) -> bool {
        matches!(self.activity, Activity::Ready | Activity::Running) && self.not_before == 0
    }

    pub fn start_stopwatch(&mut self) {
        if self.activity == Activity::Running {
            self.told_to_stop.get_or_insert_with(Instant::now);
        }
    }

    /// Lets it run whether or not there is a free turn, only so that it can stop.
    pub fn call_off(&mut self, activity: Activity) {
        self.stop.raise();
        self.activity = activity;
        self.wake.notify_one();
    }
}

/// What a [`Plan`](super::Plan) sees of the scheduler.
pub struct Roster<K> {
    /// By number, each until its thread has ended.
    pub(super) workers: BTreeMap<usize, Entry<K>>,
    pub(super) fault: Option<String>,
    started: usize,
    turn_work: u64,
    shared: Weak<Shared<K>>,
}

impl<K: Knowledge> Roster<K> {
    pub(super) fn new(shared: Weak<Shared<K>>, turn_work: u64) -> Roster<K> {
        Roster { workers: BTreeMap::new(), fault: None, started: 0, turn_work, shared }
    }

    /// Adds a worker, and gives its number. They are numbered from 0, and of two the older is the first to run.
    pub fn start(&mut self, name: &str, work: impl FnOnce(&Worker<K>) -> Result<(), Halt> + Send + 'static) -> usize {
        let number = self.started;
        self.started += 1;
        let stop = Interrupt::new();
        let shared = self.shared.upgrade().expect("whoever holds the lock keeps it alive");
        let worker = Worker::new(shared, number, &stop, self.turn_work);
        let label = name.to_string();
        let body = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| worker.begin().and_then(|()| work(&worker))));
            worker.end(match outcome {
                Ok(Ok(()) | Err(Halt::Interrupted)) => None,
                Ok(Err(Halt::Fault(cause))) => Some(cause),
                Err(payload) => Some(format!("{label} panicked: {}", panic_message(&*payload))),
            });
        };
        match std::thread::Builder::new().name(name.into()).spawn(body) {
            Ok(_) => self.enrol(number, stop),
            Err(error) => self.fault = Some(format!("cannot start a thread: {error}")),
        }
        number
    }

    /// Ends a worker. Its thread may take a while to free its memory, but nobody hears of it again.
    pub fn dismiss(&mut self, number: usize) {
        if let Some(worker) = self.workers.get_mut(&number) {
            worker.is_outdated = None;
            worker.call_off(Activity::Dismissed);
        }
    }

    /// Whether a worker has a turn or wants one.
    pub fn is_busy(&self, number: usize) -> bool {
        self.workers.get(&number).is_some_and(Entry::is_busy)
    }

    /// How many workers are busy.
    pub fn busy(&self) -> usize {
        self.workers.values().filter(|worker| worker.is_busy()).count()
    }

    fn enrol(&mut self, number: usize, stop: Interrupt) {
        let entry = Entry {
            activity: Activity::Ready,
            is_outdated: None,
            stop,
            wake: Arc::default(),
            served: self.least_served(),
            not_before: 0,
            began: Instant::now(),
            uncharged: Duration::ZERO,
            told_to_stop: None,
        };
        self.workers.insert(number, entry);
    }
}

impl<K> Roster<K> {
    pub(super) fn entry(&mut self, number: usize) -> &mut Entry<K> {
        self.workers.get_mut(&number).expect("a worker is listed until it ends")
    }

    pub(super) fn count(&self, activity: Activity) -> usize {
        self.workers.values().filter(|worker| worker.activity == activity).count()
    }

    /// Time spent idle or asleep earns no turns: such a worker starts again from here.
    pub(super) fn least_served(&self) -> u64 {
        self.workers.values().filter(|worker| worker.is_busy()).map(|worker| worker.served).min().unwrap_or(0)
    }
}
