//! The thread of one engine in one role. It owns its solver, and lives as long as the checker.

use super::board::{Board, Reply, Role};
use super::bounded::Bounded;
use super::induction::Induction;
use super::job::Job;
use super::ledger::{Finding, Ledger, Search};
use crate::error::Error;
use crate::paths::{Halt, Paths};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use wordbmc_engine::{Engine, Interrupt, Stats};

pub(super) fn spawn(job: Arc<Job>, board: Arc<Board>, seat: usize) -> Result<(), Error> {
    let (role, engine, stop) = {
        let seat = &board.lock().seats[seat];
        (seat.role, seat.engine, seat.stop.clone())
    };
    let spawned = std::thread::Builder::new().name(engine.to_string()).spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&job, &board, seat, role, engine, &stop)));
        board.leave(
            seat,
            outcome.unwrap_or_else(|panic| Err(Error::panic(&format!("the {engine} engine"), &*panic))).err(),
        );
    });
    spawned.map(drop).map_err(|error| Error::Internal(format!("cannot start a thread: {error}")))
}

fn work(job: &Job, board: &Board, seat: usize, role: Role, engine: Engine, stop: &Interrupt) -> Result<(), Error> {
    // Tests have no other way to see what a panic does. Release builds do not have it.
    if cfg!(debug_assertions) && std::env::var("WORDBMC_PLANT_PANIC").is_ok_and(|name| name == engine.to_string()) {
        panic!("planted by a test");
    }
    let (mut bounded, mut induction) = (None, None);
    while role == Role::Search
        && let Some(search) = board.take(seat, Ledger::search)
    {
        let bounded = bounded.get_or_insert_with(|| Bounded::new(job, engine, stop));
        let place = if let Search::Frame { frame, .. } = search { Some(frame) } else { None };
        board.reply(seat, reply(bounded.answer(&search), place, bounded.stats(), &bounded.paths)?)?;
    }
    while let Some(step) = board.take(seat, Ledger::step) {
        let induction = induction.get_or_insert_with(|| Induction::new(job, engine, stop));
        board.reply(
            seat,
            reply(induction.answer(&step), Some(step.depth), induction.paths.solver.stats(), &induction.paths)?,
        )?;
    }
    Ok(())
}

fn reply(outcome: Result<Finding, Halt>, place: Option<usize>, stats: Stats, paths: &Paths) -> Result<Reply, Error> {
    match outcome {
        Err(Halt::Fault(error)) => Err(error),
        _ => Ok(Reply { finding: outcome.ok(), place, stats, size: paths.solver.size() }),
    }
}
