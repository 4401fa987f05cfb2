//! A worker's side of the scheduler.

use super::Knowledge;
use super::roster::Activity;
use super::state::{Shared, State};
use crate::interrupt::{Halt, Interrupt, Meter};
use std::sync::{Arc, MutexGuard, PoisonError};
use std::time::Instant;

/// Each call that gives [`Halt::Interrupted`] means that the worker has been dismissed.
pub struct Worker<K> {
    shared: Arc<Shared<K>>,
    number: usize,
    budget: Interrupt,
}

type Guard<'a, K> = MutexGuard<'a, State<K>>;

fn await_turn<K>(mut state: Guard<K>, number: usize) -> Guard<K> {
    let wake = state.roster.entry(number).wake.clone();
    while !matches!(state.roster.entry(number).activity, Activity::Running | Activity::Dismissed) {
        state = wake.wait(state).unwrap_or_else(PoisonError::into_inner);
    }
    state.roster.entry(number).began = Instant::now();
    state
}

/// Gives the turn back, and returns with the next one.
fn step_aside<'a, K: Knowledge>(
    shared: &Shared<K>,
    mut state: Guard<'a, K>,
    number: usize,
    to: Activity,
) -> Guard<'a, K> {
    if state.is_dismissed(number) {
        return state;
    }
    state.note_stop(number);
    let worker = state.roster.entry(number);
    worker.activity = to;
    worker.uncharged += worker.began.elapsed();
    state.give_turns();
    if state.is_halted() {
        shared.for_owner.notify_all();
    }
    await_turn(state, number)
}

impl<K: Knowledge> Worker<K> {
    pub(super) fn new(shared: Arc<Shared<K>>, number: usize, stop: &Interrupt, turn: u64) -> Worker<K> {
        let scheduler = shared.clone();
        let end_turn = move |work: u64| {
            let mut state = scheduler.lock();
            if !state.is_dismissed(number) {
                state.charge(number, work);
            }
            if !state.roster.entry(number).stop.is_raised() {
                drop(step_aside(&scheduler, state, number, Activity::Ready));
            }
        };
        let budget = stop.metered(Meter { turn, spent: 0.into(), end_turn: Box::new(end_turn) });
        Worker { shared, number, budget }
    }

    pub(super) fn begin(&self) -> Result<(), Halt> {
        drop(await_turn(self.shared.lock(), self.number));
        self.budget.spend(0)
    }

    pub(super) fn end(&self, fault: Option<String>) {
        let mut state = self.shared.lock();
        let was_dismissed = state.is_dismissed(self.number);
        state.roster.workers.remove(&self.number);
        state.roster.fault = state.roster.fault.take().or(fault);
        if !was_dismissed {
            state.knowledge.note_end(self.number);
            state.give_turns();
        }
        self.shared.for_owner.notify_all();
    }

    /// What the roster calls it.
    pub fn number(&self) -> usize {
        self.number
    }

    /// What all its work must be counted on.
    pub fn budget(&self) -> &Interrupt {
        &self.budget
    }

    /// The work of all workers so far.
    pub fn total_work(&self) -> u64 {
        self.shared.lock().total_work
    }

    /// Sleeps until the others have done this much more.
    pub fn let_others_work(&self, work: u64) -> Result<(), Halt> {
        let mut state = self.shared.lock();
        let waking = state.total_work + work;
        state.roster.entry(self.number).not_before = waking;
        state = step_aside(&self.shared, state, self.number, Activity::Ready);
        let least_served = state.roster.least_served();
        let own = state.roster.entry(self.number);
        own.not_before = 0;
        own.served = own.served.max(least_served);
        drop(state);
        self.budget.spend(0)
    }

    /// Looks at what is known.
    pub fn read<T>(&self, look: impl FnOnce(&K) -> T) -> T {
        look(&self.shared.lock().knowledge)
    }

    /// Waits until `pick` finds something. What the worker does next is never called off, only made to rest.
    pub fn wait_for<T>(&self, pick: impl FnMut(&mut K) -> Option<T>) -> Result<T, Halt> {
        self.picked(pick).map(|(found, _)| found)
    }

    /// Waits until `pick` finds a task. The budget's flag is raised once that is outdated, or at a pause.
    pub fn take_task<T: Clone + Send + 'static>(
        &self,
        pick: impl FnMut(&mut K) -> Option<T>,
        is_outdated: impl Fn(&T, &K) -> bool + Send + 'static,
    ) -> Result<T, Halt> {
        let (task, mut state) = self.picked(pick)?;
        let watched = task.clone();
        state.roster.entry(self.number).is_outdated = Some(Box::new(move |knowledge| is_outdated(&watched, knowledge)));
        Ok(task)
    }

    fn picked<T>(&self, mut pick: impl FnMut(&mut K) -> Option<T>) -> Result<(T, Guard<'_, K>), Halt> {
        let mut state = self.shared.lock();
        state.roster.entry(self.number).is_outdated = None;
        state.note_stop(self.number);
        while !state.is_dismissed(self.number) {
            self.budget.clear();
            if !state.is_halted()
                && let Some(found) = pick(&mut state.knowledge)
            {
                return Ok((found, state));
            }
            state = step_aside(&self.shared, state, self.number, Activity::Idle);
        }
        Err(Halt::Interrupted)
    }

    /// Changes what is known, for all to see.
    pub fn publish<T>(&self, change: impl FnOnce(&mut K) -> T) -> Result<T, Halt> {
        let mut state = self.shared.lock();
        if state.is_dismissed(self.number) {
            return Err(Halt::Interrupted);
        }
        let result = change(&mut state.knowledge);
        state.spread_news();
        if state.is_halted() {
            self.shared.for_owner.notify_all();
        }
        if state.is_done {
            drop(step_aside(&self.shared, state, self.number, Activity::Ready));
        }
        Ok(result)
    }
}
