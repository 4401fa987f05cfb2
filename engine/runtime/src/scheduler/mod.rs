//! The one scheduler: any number of workers share what they know, and at most `jobs` of them run at once.
//!
//! Each worker has a thread, so that its code is a plain loop and its solver never moves. It runs only while it has a
//! *turn*. A turn ends after a fixed amount of counted work, inside `Interrupt::spend`, and the next goes to whoever
//! has had least for its share. So with one job nothing depends on the clock, and a run repeats exactly.

mod roster;
mod state;
#[cfg(test)]
mod tests;
mod worker;

pub use roster::Roster;
pub use worker::Worker;

use crate::interrupt::Halt;
use roster::Activity;
use state::{Shared, State};
use std::any::Any;
use std::sync::{Arc, PoisonError, Weak};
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

    /// Told that a worker has ended by itself.
    fn note_end(&mut self, _worker: usize) {}
}

/// Starts and dismisses workers as a run goes on.
pub trait Plan<K>: Send + 'static {
    /// Called under the lock before turns are given out, and so very often. It must not change whether all is done.
    fn review(&mut self, knowledge: &mut K, roster: &mut Roster<K>);
}

/// The owner's side. Dropping it dismisses the workers, which end on their own: freeing a large solver takes long.
pub struct Scheduler<K: Knowledge> {
    shared: Arc<Shared<K>>,
}

/// The time that counts as so much work, where there are several jobs.
pub fn time_for(work: u64) -> Duration {
    Duration::from_nanos(work.saturating_mul(state::NANOSECONDS_PER_WORK))
}

/// What a panic said.
pub fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

impl<K: Knowledge> Scheduler<K> {
    /// Gives no turn before the first call to [`resume`](Self::resume).
    pub fn new(knowledge: K, jobs: usize, turn_work: u64) -> Scheduler<K> {
        let shared = |own: &_| Shared::new(State::new(knowledge, Roster::new(Weak::clone(own), turn_work), jobs));
        Scheduler { shared: Arc::new_cyclic(shared) }
    }

    /// Leaves it to a plan which workers there are.
    pub fn follow(&self, plan: impl Plan<K>) {
        self.shared.lock().plan = Some(Box::new(plan));
    }

    /// Adds a worker, as [`Roster::start`] does.
    pub fn spawn(&self, name: &str, work: impl FnOnce(&Worker<K>) -> Result<(), Halt> + Send + 'static) {
        self.shared.lock().roster.start(name, work);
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
        state.roster.fault.clone().map_or(Ok(state.is_done), Err)
    }

    /// After this much work the run stalls. With one job it does so at the same point each time.
    pub fn limit_work(&self, work: u64) {
        self.shared.lock().work_limit = work;
    }

    /// That of all turns that have ended.
    pub fn total_work(&self) -> u64 {
        self.shared.lock().total_work
    }

    /// Whether all workers have ended or wait for news, so that none will come, or the work is spent.
    pub fn is_stalled(&self) -> bool {
        let state = self.shared.lock();
        let are_all_idle = state.roster.count(Activity::Ready) + state.roster.count(Activity::Running) == 0;
        !state.is_halted() && (are_all_idle || state.is_spent())
    }

    /// Calls off every task, and gives no more turns. Waits up to `patience` for the workers to stop.
    pub fn pause(&self, patience: Duration) {
        self.shared.lock().pause();
        self.wait_for(patience, |state| state.roster.count(Activity::Running) == 0);
    }

    /// Ends these workers. Waits up to `patience` for them to free their memory.
    pub fn dismiss(&self, chosen: &[usize], patience: Duration) {
        let mut state = self.shared.lock();
        chosen.iter().for_each(|&number| state.roster.dismiss(number));
        drop(state);
        self.wait_for(patience, |state| state.roster.count(Activity::Dismissed) == 0);
    }

    /// The longest that any worker has run on after it lost its task, or after a pause.
    pub fn slowest_stop(&self) -> Duration {
        let state = self.shared.lock();
        let running = state.roster.workers.values().filter(|worker| worker.activity == Activity::Running);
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
        let mut state = self.shared.lock();
        state.is_paused = true;
        for number in Vec::from_iter(state.roster.workers.keys().copied()) {
            state.roster.dismiss(number);
        }
    }
}
