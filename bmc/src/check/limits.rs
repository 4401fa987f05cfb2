//! The time and memory limits of one call to the checker.

use super::{Checker, PATIENCE};
use crate::knowledge::Knowledge;
use crate::limits::Stop;
use crate::options::Options;
use std::time::{Duration, Instant};

pub(super) struct Limits {
    deadline: Option<Instant>,
    /// Until it has passed.
    half_time: Option<Instant>,
    memory_mib: u64,
    poll: Duration,
}

impl Limits {
    pub fn start(options: &Options) -> Limits {
        let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let half_time = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout / 2));
        // A run with one job repeats exactly, and so does nothing by the clock.
        let half_time = half_time.filter(|_| options.job_count() > 1);
        let poll = Duration::from_micros(options.tuning.poll_microseconds);
        Limits { deadline, half_time, memory_mib: crate::limits::limit_mib(options.memory_mib), poll }
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Those of a search within this one, which may also be given less time.
    pub fn within(&self, timeout: Option<Duration>) -> Limits {
        let own_deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Limits { deadline: self.deadline.into_iter().chain(own_deadline).min(), half_time: None, ..*self }
    }

    /// True once.
    pub fn has_just_passed_half_time(&mut self) -> bool {
        self.half_time.take_if(|half_time| Instant::now() >= *half_time).is_some()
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
        let spared = self.scheduler.change(Knowledge::give_up_workers);
        if spared.is_empty() {
            return false;
        }
        self.scheduler.dismiss(&spared, 5 * PATIENCE);
        self.scheduler.resume();
        true
    }
}
