//! The checker: engines race on threads of their own, and the caller's thread keeps the limits.

mod board;
mod bounded;
mod induction;
mod job;
mod ledger;
mod plan;
mod verdicts;
mod worker;

use crate::error::Error;
use crate::memory;
use crate::model::Model;
use crate::options::Options;
use crate::report::{Report, Stop};
use crate::trace::Trace;
use board::{Board, Role};
use job::Job;
use ledger::{Ledger, Standing};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};
use wordbmc_engine::{Engine, Interrupt};

/// How often the limits are looked at.
const POLL: Duration = Duration::from_millis(10);
/// The longest time between two reports of progress.
const HEARTBEAT: Duration = Duration::from_millis(100);

/// How far a running check is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The last frame that is settled for every property.
    pub checked: Option<usize>,
    /// How many properties have neither failed nor been proved.
    pub open: usize,
    /// The time since this check began.
    pub elapsed: Duration,
}

/// Checks one model, to a bound that can be raised without starting again.
pub struct Checker {
    job: Arc<Job>,
    board: Arc<Board>,
    interrupt: Interrupt,
}

impl Checker {
    /// A checker of the model as it is now. Later changes to the model do not reach it.
    pub fn new(model: &Model, options: Options) -> Result<Checker, Error> {
        Checker::with_interrupt(model, options, Interrupt::new())
    }

    pub(crate) fn with_interrupt(model: &Model, options: Options, interrupt: Interrupt) -> Result<Checker, Error> {
        let properties = model.select(&options.properties)?;
        let engines = match options.solver.engine {
            Engine::Portfolio => vec![Engine::Mcsat, Engine::Bitblast],
            engine => vec![engine],
        };
        let roles = [Role::Search, Role::Induction].into_iter().take(1 + usize::from(options.prove));
        let seats: Vec<_> = roles.flat_map(|role| engines.iter().map(move |&engine| (role, engine))).collect();
        let ledger = Ledger::new(properties.len(), !model.system.constraints.is_empty(), &options);
        let board = Arc::new(Board::new(ledger, seats.iter().copied()));
        let checker = Checker { job: Arc::new(Job::new(model.clone(), options, properties)), board, interrupt };
        (0..seats.len()).try_for_each(|seat| worker::spawn(checker.job.clone(), checker.board.clone(), seat))?;
        Ok(checker)
    }

    /// The flag that stops this checker, from any thread. Clear it to check on.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// Checks frames 0 to `bound`, both included. A check that is stopped still gives a report.
    pub fn check(&mut self, bound: usize) -> Result<Report, Error> {
        self.check_with_progress(bound, |_| {})
    }

    /// Like [`check`](Self::check). `follow` is called on this thread, for each settled frame and about ten times a
    /// second in between.
    pub fn check_with_progress(&mut self, bound: usize, mut follow: impl FnMut(Progress)) -> Result<Report, Error> {
        self.run(bound, |progress, _| follow(progress))
    }

    /// Like [`check_with_progress`](Self::check_with_progress). `follow` also gets each failure once, when it is
    /// final, by frame and then by index.
    pub(crate) fn check_with_failures(
        &mut self,
        bound: usize,
        mut follow: impl FnMut(Progress, &[Trace]),
    ) -> Result<Report, Error> {
        let (job, board) = (self.job.clone(), self.board.clone());
        let mut told = FxHashSet::default();
        let mut last = Progress { checked: None, open: 0, elapsed: Duration::ZERO };
        let mut tell = |progress, mut traces: Vec<Trace>| {
            traces.sort_by_key(Trace::frames);
            follow(progress, &traces);
        };
        let report = self.run(bound, |progress, is_heartbeat| {
            let is_due = |path: &[_]| is_heartbeat || progress.checked >= Some(path.len() - 1);
            let standings = if job.options.all { board.lock().ledger.standings.clone() } else { Vec::new() };
            let due = standings.into_iter().zip(&job.properties).filter_map(|(standing, &index)| match standing {
                Standing::Failed(path) if is_due(&path) && told.insert(index) => {
                    Trace::found(&job.model, index, path).ok()
                }
                _ => None,
            });
            tell(progress, due.collect());
            last = progress;
        })?;
        tell(last, report.traces().filter(|trace| !told.contains(&trace.properties[0])).cloned().collect());
        Ok(report)
    }

    fn run(&mut self, bound: usize, mut follow: impl FnMut(Progress, bool)) -> Result<Report, Error> {
        let first = self.job.options.first_frame;
        if bound < first {
            return Err(Error::Usage(format!(
                "the first frame, {first}, is past the bound, {bound}, so nothing would be checked"
            )));
        }
        let (began, mut reported) = (Instant::now(), self.board.lock().ledger.frame);
        let (mut heartbeat, mut limit) = (HEARTBEAT, memory::limit_mib(self.job.options.memory_mib));
        if !self.interrupt.is_raised() {
            self.board.begin(bound);
        }
        let stopped = loop {
            let state = self.board.wait(POLL, |state| state.bound.is_none());
            let (running, settled, open) = (state.bound.is_some(), state.ledger.frame, state.ledger.open());
            let (done, elapsed) = (state.fault.is_some() || state.ledger.is_done(bound), began.elapsed());
            drop(state);
            if reported < settled || elapsed >= heartbeat {
                for frames in settled.min(reported + 1)..=settled {
                    let checked = frames.checked_sub(1).filter(|&frame| frame >= first);
                    follow(Progress { checked, open, elapsed }, reported == settled);
                }
                (reported, heartbeat) = (settled, elapsed + HEARTBEAT);
            }
            if done {
                break None;
            } else if self.interrupt.is_raised() || !running {
                break Some(Stop::Interrupt);
            } else if self.job.options.timeout.is_some_and(|timeout| began.elapsed() >= timeout) {
                break Some(Stop::Timeout);
            } else if memory::resident_mib() > limit {
                if !self.end_larger_engine() {
                    break Some(Stop::Memory);
                }
                // An allocator keeps some of what was freed, and the other engine will use that first.
                limit = memory::resident_mib().clamp(limit, limit.saturating_add(limit / 4));
                self.board.begin(bound);
            }
        };
        self.board.lock().pause();
        // The engines leave their counters when they stop. One that is slow to stop is not waited for.
        let state = self.board.wait(HEARTBEAT, |state| stopped.is_none() || state.seats.iter().all(|seat| !seat.busy));
        match &state.fault {
            Some(fault) => Err(fault.clone()),
            None => verdicts::report(&self.job, &state, bound, stopped.filter(|_| !state.ledger.is_done(bound))),
        }
    }

    /// At the memory limit the larger of two engines ends, and the other gets its memory. False if only one is left.
    fn end_larger_engine(&self) -> bool {
        if self.job.options.solver.engine != Engine::Portfolio || self.board.lock().seats.iter().any(|s| s.dismissed) {
            return false;
        }
        // An engine tells its size only when it stops.
        self.board.lock().pause();
        let state = self.board.wait(3 * HEARTBEAT, |state| state.seats.iter().all(|seat| !seat.busy));
        let size = |engine| state.seats.iter().filter(|s| s.engine == engine).map(|seat| seat.size).sum::<usize>();
        let larger = if size(Engine::Mcsat) > size(Engine::Bitblast) { Engine::Mcsat } else { Engine::Bitblast };
        drop(state);
        self.board.dismiss(|seat| seat.engine == larger);
        drop(self.board.wait(5 * HEARTBEAT, |state| state.seats.iter().all(|seat| seat.ended == seat.dismissed)));
        true
    }
}

/// The threads end on their own, so that dropping a large solver does not hold the caller up.
impl Drop for Checker {
    fn drop(&mut self) {
        self.board.dismiss(|_| true);
    }
}
