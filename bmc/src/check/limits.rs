//! The time and memory limits of one call to the checker.

use super::{Checker, PATIENCE};
use crate::knowledge::{Counters, Need};
use crate::limits::Stop;
use crate::options::Options;
use std::time::{Duration, Instant};
use wordbmc_engine::Engine;

pub(super) struct Limits {
    deadline: Option<Instant>,
    memory_mib: u64,
    poll: Duration,
}

impl Limits {
    pub fn start(options: &Options) -> Limits {
        let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let poll = Duration::from_micros(options.tuning.poll_microseconds);
        Limits { deadline, memory_mib: crate::limits::limit_mib(options.memory_mib), poll }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn until_next_look(&self) -> Duration {
        self.time_left().map_or(self.poll, |left| left.min(self.poll))
    }

    pub fn reached(&mut self, checker: &mut Checker) -> Option<Stop> {
        if checker.interrupt.is_raised() {
            return Some(Stop::Interrupt);
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Some(Stop::Timeout);
        } else if crate::limits::resident_mib() <= self.memory_mib {
            return None;
        } else if !checker.end_some_workers() {
            return Some(Stop::Memory);
        }
        // An allocator keeps some of what was freed, and the other engine will use that first.
        let most = self.memory_mib.saturating_add(self.memory_mib / 4);
        self.memory_mib = crate::limits::resident_mib().clamp(self.memory_mib, most);
        None
    }
}

impl Checker {
    /// Ends some workers, so that the others get their memory. False if none can be spared.
    fn end_some_workers(&mut self) -> bool {
        // A worker tells its size only when it stops.
        self.scheduler.pause(3 * PATIENCE);
        // One that is making a design cannot be spared, as the others wait for that.
        let spared = self.scheduler.change(|known| {
            let is_making_design = known.designs.values().any(Option::is_none);
            let spared = if is_making_design { Vec::new() } else { least_needed(&known.counters) };
            spared.iter().for_each(|&worker| known.counters[worker].need = Need::Ended);
            spared
        });
        if spared.is_empty() {
            return false;
        }
        self.scheduler.dismiss(|worker| spared.contains(&worker), 5 * PATIENCE);
        self.scheduler.resume();
        true
    }
}

/// The workers that only help, or else those of the larger of two engines.
fn least_needed(workers: &[Counters]) -> Vec<usize> {
    let those = |is_chosen: &dyn Fn(&Counters) -> bool| {
        Vec::from_iter((0..workers.len()).filter(|&at| is_chosen(&workers[at])))
    };
    let helpers = those(&|worker| worker.need == Need::Helps);
    let engines = [Engine::Mcsat, Engine::Bitblast]
        .map(|engine| those(&|worker| worker.need == Need::OneEngine && worker.engine == engine));
    if !helpers.is_empty() || engines.iter().any(Vec::is_empty) {
        return helpers;
    }
    let size = |engine: &Vec<usize>| engine.iter().map(|&at| workers[at].size).sum::<usize>();
    engines.into_iter().max_by_key(size).unwrap_or_default()
}
