//! Where the threads of a checker take their questions and leave their answers.
//!
//! A worker's flag is lowered only when it takes a question, and raised only when its question is outdated. Both
//! happen under the lock, so no call-off is lost.

use super::ledger::{Finding, Ledger, Place};
use crate::error::Error;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use wordbmc_engine::{Engine, Interrupt, Stats};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Search,
    Induction,
}

pub(super) struct Seat {
    pub engine: Engine,
    pub role: Role,
    pub stop: Interrupt,
    /// The worker is to drop its solver and end.
    pub dismissed: bool,
    pub ended: bool,
    pub busy: bool,
    pub size: usize,
    /// The solver's counters after each frame or depth that it worked on.
    pub stats: Vec<(Place, Stats)>,
}

pub(super) struct State {
    pub ledger: Ledger,
    pub seats: Vec<Seat>,
    /// Present while a check runs.
    pub bound: Option<usize>,
    /// The engine that settled the last frame, failure or proof.
    pub engine: Option<Engine>,
    pub fault: Option<Error>,
}

pub(super) struct Board {
    state: Mutex<State>,
    for_workers: Condvar,
    for_caller: Condvar,
}

/// What a worker has to say after a question, answered or not.
pub(super) struct Reply {
    pub finding: Option<Finding>,
    /// The frame or depth, unless the question was about paths alone.
    pub place: Option<usize>,
    pub stats: Stats,
    pub size: usize,
}

impl State {
    /// Ends the check that is running.
    pub fn pause(&mut self) {
        self.bound = None;
        self.seats.iter().for_each(|seat| seat.stop.raise());
    }
}

impl Board {
    pub fn new(ledger: Ledger, seats: impl Iterator<Item = (Role, Engine)>) -> Board {
        let seat = |(role, engine)| {
            let (stop, stats) = (Interrupt::new(), Vec::new());
            Seat { engine, role, stop, dismissed: false, ended: false, busy: false, size: 0, stats }
        };
        let state = State { ledger, seats: seats.map(seat).collect(), bound: None, engine: None, fault: None };
        Board { state: Mutex::new(state), for_workers: Condvar::new(), for_caller: Condvar::new() }
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn begin(&self, bound: usize) {
        let mut state = self.lock();
        state.bound = Some(bound).filter(|_| state.fault.is_none() && !state.ledger.is_done(bound));
        self.for_workers.notify_all();
    }

    /// Waits for `done`, but no longer than `patience`.
    pub fn wait(&self, patience: Duration, done: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let waited = self.for_caller.wait_timeout_while(self.lock(), patience, |state| !done(state));
        waited.unwrap_or_else(PoisonError::into_inner).0
    }

    pub fn dismiss(&self, chosen: impl Fn(&Seat) -> bool) {
        for seat in self.lock().seats.iter_mut().filter(|seat| chosen(seat)) {
            seat.dismissed = true;
            seat.stop.raise();
        }
        self.for_workers.notify_all();
    }

    /// Waits for a question. `None` once the worker is dismissed.
    pub fn take<T>(&self, seat: usize, question: impl Fn(&Ledger, usize) -> Option<T>) -> Option<T> {
        let mut state = self.lock();
        while !state.seats[seat].dismissed {
            if let Some(task) = state.bound.and_then(|bound| question(&state.ledger, bound)) {
                state.seats[seat].stop.clear();
                state.seats[seat].busy = true;
                return Some(task);
            }
            state = self.for_workers.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    pub fn reply(&self, number: usize, reply: Reply) -> Result<(), Error> {
        let state = &mut *self.lock();
        let seat = &mut state.seats[number];
        (seat.busy, seat.size) = (false, reply.size);
        if let Some(frame) = reply.place {
            let place = Place { frame, is_last: !matches!(reply.finding, Some(Finding::Failed { .. })) };
            seat.stats.pop_if(|(last, _)| *last == place);
            seat.stats.push((place, reply.stats));
        }
        let (role, engine) = (seat.role, seat.engine);
        let proves = matches!(&reply.finding, Some(Finding::Inductive { slots, .. }) if !slots.is_empty());
        if reply.finding.map_or(Ok(false), |finding| state.ledger.enter(finding)).map_err(Error::Internal)? {
            if proves || (role == Role::Search && reply.place.is_some()) {
                state.engine = Some(engine);
            }
            let has_rivals = state.seats.iter().any(|seat| seat.engine != engine);
            let ends_search = proves && (has_rivals || state.ledger.open() == 0);
            state.seats.iter().filter(|seat| seat.role == role || ends_search).for_each(|seat| seat.stop.raise());
            if state.bound.is_some_and(|bound| state.ledger.is_done(bound)) {
                state.pause();
            }
            self.for_workers.notify_all();
        }
        if state.bound.is_none() {
            self.for_caller.notify_all();
        }
        Ok(())
    }

    /// A worker's last word, after it has dropped its solver.
    pub fn leave(&self, seat: usize, fault: Option<Error>) {
        let mut state = self.lock();
        (state.seats[seat].ended, state.seats[seat].busy) = (true, false);
        if let Some(fault) = fault {
            state.fault.get_or_insert(fault);
            state.pause();
        }
        self.for_caller.notify_all();
    }
}
