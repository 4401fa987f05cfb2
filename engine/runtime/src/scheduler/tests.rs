use super::{Knowledge, Plan, Roster, Scheduler, Worker};
use crate::interrupt::Halt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

const LONG: Duration = Duration::from_secs(60);

/// Who wrote each entry, up to a length.
struct Log(Vec<usize>, usize);

impl Knowledge for Log {
    fn is_done(&self) -> bool {
        self.0.len() >= self.1
    }
}

/// The log of three workers whose entries cost 10, 20 and 40, and the most that ran at once.
fn run(jobs: usize) -> (Vec<usize>, usize) {
    let scheduler = Scheduler::new(Log(Vec::new(), 700), jobs, 40);
    let counters = Arc::new([AtomicUsize::new(0), AtomicUsize::new(0)]);
    for _ in 0..3 {
        let counters = counters.clone();
        let write = move |worker: &Worker<Log>| loop {
            worker.budget().spend(10 << worker.number())?;
            counters[1].fetch_max(counters[0].fetch_add(1, SeqCst) + 1, SeqCst);
            std::thread::yield_now();
            counters[0].fetch_sub(1, SeqCst);
            worker.publish(|log| log.0.push(worker.number()))?;
        };
        scheduler.spawn("writer", write);
    }
    scheduler.resume();
    assert_eq!(scheduler.wait(LONG), Ok(true));
    (scheduler.read(|log| log.0.clone()), counters[1].load(SeqCst))
}

#[test]
fn one_job_shares_work_evenly_and_repeats_exactly() {
    let (log, at_once) = run(1);
    let entries = [0, 1, 2].map(|worker| log.iter().filter(|&&entry| entry == worker).count());
    assert!(entries.iter().zip([400, 200, 100]).all(|(count, even)| count.abs_diff(even) < 5), "{entries:?}");
    assert_eq!((at_once, run(1).0), (1, log));
    assert!(run(2).1 <= 2);
}

#[test]
fn an_outdated_task_is_called_off() {
    let scheduler = Scheduler::new(Log(Vec::new(), 2), 1, 10);
    let endless = |worker: &Worker<Log>| {
        worker.take_task(|_| Some(()), |(), log| !log.0.is_empty())?;
        while worker.budget().spend(1).is_ok() {}
        worker.publish(|log| log.0.push(0))?;
        Ok(())
    };
    scheduler.spawn("endless", endless);
    let quick = |worker: &Worker<Log>| {
        worker.publish(|log| log.0.push(1))?;
        Ok(())
    };
    scheduler.spawn("quick", quick);
    scheduler.resume();
    assert_eq!((scheduler.wait(LONG), scheduler.read(|log| log.0.clone())), (Ok(true), vec![1, 0]));
}

#[test]
fn a_sleeper_wakes_if_nobody_else_wants_a_turn() {
    let scheduler = Scheduler::new(Log(Vec::new(), 1), 1, 10);
    let sleeper = |worker: &Worker<Log>| {
        worker.let_others_work(1000)?;
        worker.publish(|log| log.0.push(0))?;
        Ok(())
    };
    scheduler.spawn("sleeper", sleeper);
    scheduler.resume();
    assert_eq!(scheduler.wait(LONG), Ok(true));
}

#[test]
fn a_panic_is_a_fault() {
    let scheduler = Scheduler::new(Log(Vec::new(), 1), 2, 10);
    scheduler.spawn("broken", |_| -> Result<(), Halt> { panic!("planted") });
    scheduler.resume();
    assert_eq!(scheduler.wait(LONG), Err("broken panicked: planted".into()));
}

/// The work of two workers, of which the second has three times the share of the first.
struct Uneven([u64; 2]);

impl Knowledge for Uneven {
    fn is_done(&self) -> bool {
        self.0[0] + self.0[1] >= 40_000
    }

    fn share(&mut self, worker: usize, work: u64) -> u64 {
        self.0[worker] += work;
        [1, 3][worker]
    }
}

#[test]
fn turns_go_by_shares() {
    let scheduler = Scheduler::new(Uneven([0, 0]), 1, 10);
    for _ in 0..2 {
        let work = |worker: &Worker<Uneven>| loop {
            worker.budget().spend(10)?;
            worker.publish(|_| ())?;
        };
        scheduler.spawn("busy", work);
    }
    scheduler.resume();
    assert_eq!(scheduler.wait(LONG), Ok(true));
    assert!(scheduler.read(|work| work.0[0]).abs_diff(10_000) < 50);
}

/// Keeps one worker at a time, and puts a new one in its place once it has written.
#[derive(Default)]
struct Relay(Option<usize>);

impl Plan<Log> for Relay {
    fn review(&mut self, log: &mut Log, roster: &mut Roster<Log>) {
        if self.0 == log.0.last().copied() {
            self.0.iter().for_each(|&last| roster.dismiss(last));
            let write = |worker: &Worker<Log>| loop {
                worker.publish(|log| log.0.push(worker.number()))?;
            };
            self.0 = Some(roster.start("runner", write));
        }
    }
}

#[test]
fn a_plan_starts_workers_and_one_that_it_dismisses_writes_nothing_more() {
    let scheduler = Scheduler::new(Log(Vec::new(), 50), 2, 10);
    scheduler.follow(Relay::default());
    scheduler.resume();
    assert_eq!(scheduler.wait(LONG), Ok(true));
    assert_eq!(scheduler.read(|log| log.0.clone()), Vec::from_iter(0..50));
}
