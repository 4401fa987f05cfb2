//! What the readers of designs and of task files need from us: our limits, and a solver.

use crate::error::Error;
use crate::limits::{self, Stop};
use crate::options;
use std::time::{Duration, Instant};
use wordbmc_engine::{Answer, Solver};
use wordbmc_frontends::verilog::{Fault, Host};
use wordbmc_runtime::Interrupt;
use wordbmc_terms::{Term, TermMap, Terms};

/// The work for one question of the reader's, such as whether a block is a latch. It takes about a second.
const QUESTION_WORK: u64 = 100_000_000;
/// Looking at the limits costs calls to the system.
const BETWEEN_LOOKS: Duration = Duration::from_millis(5);
/// Measuring other processes costs a pass over all that the system has.
const BETWEEN_CENSUSES: Duration = Duration::from_millis(50);

/// Is asked every few milliseconds, with the MiB that this process and those that work for it hold together.
pub(crate) type Limit<'a> = &'a mut dyn FnMut(u64) -> Option<Stop>;

/// Reads unless the limit ends that. An error that names no file is one of the file `name`.
pub(crate) fn until<T>(
    name: &str,
    limit: Limit,
    read: impl FnOnce(&mut dyn Host) -> Result<T, Fault>,
) -> Result<Result<T, Stop>, Error> {
    let mut host = Reading { limit, stop: None, last_look: None, children_mib: 0, last_census: Instant::now() };
    match (read(&mut host), host.stop) {
        (_, Some(stop)) => Ok(Err(stop)),
        (Ok(found), _) => Ok(Ok(found)),
        (Err(Fault::Refused(file, error)), _) => Err(Error::input(file.as_deref().unwrap_or(name), error)),
        (Err(Fault::Usage(cause)), _) => Err(Error::Usage(cause)),
        (Err(Fault::Internal(cause)), _) => Err(Error::Internal(cause)),
        (Err(Fault::Stopped), _) => Err(Error::Internal("reading was stopped for no reason".into())),
    }
}

struct Reading<'a> {
    limit: Limit<'a>,
    stop: Option<Stop>,
    last_look: Option<Instant>,
    /// What the processes that work for the reader held when they were last measured, and when that was.
    children_mib: u64,
    last_census: Instant,
}

impl Host for Reading<'_> {
    fn is_stopped(&mut self, child: Option<u32>) -> bool {
        if child.is_none() {
            self.children_mib = 0;
        } else if self.last_census.elapsed() >= BETWEEN_CENSUSES {
            self.children_mib = child.map_or(0, limits::resident_mib_of_family);
            self.last_census = Instant::now();
        }
        let is_due = self.last_look.is_none_or(|last| last.elapsed() >= BETWEEN_LOOKS);
        if self.stop.is_none() && is_due {
            self.stop = (self.limit)(limits::resident_mib() + self.children_mib);
            self.last_look = Some(Instant::now());
        }
        self.stop.is_some()
    }

    fn can_be_true(&mut self, terms: &Terms, bit: Term) -> bool {
        let budget = Interrupt::new().limited(QUESTION_WORK);
        let mut solver = Solver::with_interrupt(&options::for_verifying(), budget, false);
        let question = solver.terms().import(terms, bit, &mut TermMap::default());
        solver.check(&[question]) != Ok(Answer::Unsat)
    }
}
