//! The one scheduler: any number of workers share what they know, and at most `jobs` of them run at once.
//!
//! Each worker has a thread, so that its code is a plain loop and its solver never moves. It runs only while it has a
//! *turn*. A turn ends after a fixed amount of counted work, inside [`Interrupt::spend`], and the next goes to whoever
//! has had least for its share. So with one job nothing depends on the clock, and a run repeats exactly.

mod state;
#[cfg(test)]
mod tests;
mod worker;

pub use worker::Worker;

use crate::interrupt::{Halt, Interrupt};
use state::{Activity, Shared, State};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError};
use std::time::Duration;

/// The work in one turn of a worker, unless it is tuned.
pub const TURN_WORK: u64 = 200_000;

/// What the workers share.
pub trait Knowledge: Send + 'static {
    /// While this is true, no turn is given out.
    fn is_done(&self) -> bool;

    /// Told of a worker's turn and its work. Gives that worker's weight, to which its part of the turns is proportional.
    fn share(&mut self, _worker: usize, _work: u64) -> u64 {
        1
    }
}

/// The owner's side. Dropping it dismisses the workers, which end on their own: freeing a large solver takes long.
pub struct Scheduler<K: Knowledge> {
    shared: Arc<Shared<K>>,
    turn_work: u64,
}

/// What a panic said.
pub fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

impl<K: Knowledge> Scheduler<K> {
    /// Gives no turn before the first call to [`resume`](Self::resume).
    pub fn new(knowledge: K, jobs: usize, turn_work: u64) -> Scheduler<K> {
        Scheduler { shared: Arc::new(Shared::new(State::new(knowledge, jobs))), turn_work }
    }

    /// Adds a worker. They are numbered from 0, and the first added is the first to run.
    pub fn spawn(
        &self,
        name: &str,
        work: impl FnOnce(&Worker<K>) -> Result<(), Halt> + Send + 'static,
    ) -> Result<(), String> {
        let stop = Interrupt::new();
        let number = self.shared.lock().enrol(stop.clone());
        let worker = Worker::new(self.shared.clone(), number, &stop, self.turn_work);
        let label = name.to_string();
        let body = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| worker.begin().and_then(|()| work(&worker))));
            worker.end(match outcome {
                Ok(Ok(()) | Err(Halt::Interrupted)) => None,
                Ok(Err(Halt::Fault(cause))) => Some(cause),
                Err(payload) => Some(format!("{label} panicked: {}", panic_message(&*payload))),
            });
        };
        let spawned = std::thread::Builder::new().name(name.into()).spawn(body);
        spawned.map(drop).map_err(|error| format!("cannot start a thread: {error}"))
    }

    /// Changes what is known, and gives no turns until the next [`resume`](Self::resume).
    pub fn change<T>(&self, change: impl FnOnce(&mut K) -> T) -> T {
        let mut state = self.shared.lock();
        let result = change(&mut state.knowledge);
        state.is_paused = true;
        state.spread_news();
        result
    }

    /// Gives out turns until all is done.
    pub fn resume(&self) {
        let mut state = self.shared.lock();
        state.is_paused = false;
        state.spread_news();
    }

    /// Waits until all is done or `patience` is over, and says whether all is done. A worker's fault is an error.
    pub fn wait(&self, patience: Duration) -> Result<bool, String> {
        self.wait_for(patience, |state| state.is_halted());
        let state = self.shared.lock();
        state.fault.clone().map_or(Ok(state.is_done), Err)
    }

    /// After this much work the run stalls. With one job it does so at the same point each time.
    pub fn limit_work(&self, work: u64) {
        self.shared.lock().work_limit = work;
    }

    /// Whether all workers have ended or wait for news, so that none will come, or the work is spent.
    pub fn is_stalled(&self) -> bool {
        let state = self.shared.lock();
        let are_all_idle =
            state.workers.iter().all(|worker| matches!(worker.activity, Activity::Idle | Activity::Ended));
        !state.is_halted() && (are_all_idle || state.is_spent())
    }

    /// Calls off every task, and gives no more turns. Waits up to `patience` for the workers to stop.
    pub fn pause(&self, patience: Duration) {
        self.shared.lock().pause();
        self.wait_for(patience, |state| state.workers.iter().all(|worker| worker.activity != Activity::Running));
    }

    /// Ends these workers for good. Waits up to `patience` for them to free their memory.
    pub fn dismiss(&self, chosen: impl Fn(usize) -> bool, patience: Duration) {
        self.shared.lock().dismiss(chosen);
        let has_left = |worker: &state::Entry<K>| !worker.is_dismissed || worker.activity == Activity::Ended;
        self.wait_for(patience, |state| state.workers.iter().all(has_left));
    }

    /// The longest that any worker has run on after it lost its task, or after a pause.
    pub fn slowest_stop(&self) -> Duration {
        let state = self.shared.lock();
        let running = state.workers.iter().filter(|worker| worker.activity == Activity::Running);
        running.filter_map(|worker| Some(worker.told_to_stop?.elapsed())).fold(state.slowest_stop, Duration::max)
    }

    /// Looks at what is known. The workers wait meanwhile.
    pub fn read<T>(&self, look: impl FnOnce(&K) -> T) -> T {
        look(&self.shared.lock().knowledge)
    }

    fn wait_for(&self, patience: Duration, holds: impl Fn(&State<K>) -> bool) {
        let waited = self.shared.for_owner.wait_timeout_while(self.shared.lock(), patience, |state| !holds(state));
        drop(waited.unwrap_or_else(PoisonError::into_inner));
    }
}

impl<K: Knowledge> Drop for Scheduler<K> {
    fn drop(&mut self) {
        self.shared.lock().dismiss(|_| true);
    }
}
