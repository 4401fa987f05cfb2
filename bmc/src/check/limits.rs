//! The time and memory limits of one call to the checker.

use super::{Checker, PATIENCE};
use crate::knowledge::Counters;
use crate::memory;
use crate::options::Options;
use crate::report::Stop;
use std::time::Instant;
use wordbmc_engine::Engine;

pub(super) struct Limits {
    deadline: Option<Instant>,
    memory_mib: u64,
}

impl Limits {
    pub fn start(options: &Options) -> Limits {
        let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Limits { deadline, memory_mib: memory::limit_mib(options.memory_mib) }
    }

    pub fn reached(&mut self, checker: &mut Checker) -> Option<Stop> {
        if checker.interrupt.is_raised() {
            return Some(Stop::Interrupt);
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Some(Stop::Timeout);
        } else if memory::resident_mib() <= self.memory_mib {
            return None;
        } else if !checker.end_larger_engine() {
            return Some(Stop::Memory);
        }
        // An allocator keeps some of what was freed, and the other engine will use that first.
        let most = self.memory_mib.saturating_add(self.memory_mib / 4);
        self.memory_mib = memory::resident_mib().clamp(self.memory_mib, most);
        None
    }
}

impl Checker {
    /// Ends the larger of two engines, so that the other gets its memory. False if that cannot be done.
    fn end_larger_engine(&mut self) -> bool {
        if !self.has_both_engines {
            return false;
        }
        // A worker tells its size only when it stops.
        self.scheduler.pause(3 * PATIENCE);
        // One that is making a design cannot be spared, as the others wait for that.
        if self.scheduler.read(|known| known.designs.values().any(Option::is_none)) {
            return false;
        }
        let counters: Vec<Counters> = self.scheduler.read(|known| known.counters.clone());
        let size = |engine| counters.iter().filter(|own| own.engine == engine).map(|own| own.size).sum::<usize>();
        let larger = if size(Engine::Mcsat) > size(Engine::Bitblast) { Engine::Mcsat } else { Engine::Bitblast };
        self.scheduler.dismiss(|worker| counters[worker].engine == larger, 5 * PATIENCE);
        self.has_both_engines = false;
        self.scheduler.resume();
        true
    }
}
