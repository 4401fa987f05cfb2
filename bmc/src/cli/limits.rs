//! The time limit, the memory limit and the signals of one run of the command.

use super::signals::Catcher;
use crate::error::Error;
use crate::limits::Stop;
use std::cell::OnceCell;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};
use wordbmc_runtime::Interrupt;

/// After a limit, all outputs together get so long, since what has been found should be told.
const OUTPUT_GRACE: Duration = Duration::from_secs(1);

pub(super) struct Limits {
    /// Raised by SIGINT, SIGTERM and SIGHUP.
    pub signal: Interrupt,
    _catcher: Catcher,
    pub began: Instant,
    timeout: Option<Duration>,
    memory_mib: Option<u64>,
    /// When an output first met a limit.
    overdue_since: OnceCell<Instant>,
}

impl Limits {
    pub fn start(timeout: Option<Duration>, memory_mib: Option<u64>) -> Result<Limits, Error> {
        let catcher = Catcher::new()?;
        let (signal, began) = (catcher.interrupt(), Instant::now());
        Ok(Limits { signal, _catcher: catcher, began, timeout, memory_mib, overdue_since: OnceCell::new() })
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.timeout.map(|timeout| timeout.saturating_sub(self.began.elapsed()))
    }

    pub fn reached(&self, held_mib: u64) -> Option<Stop> {
        if self.signal.is_raised() {
            Some(Stop::Interrupt)
        } else if self.time_left() == Some(Duration::ZERO) {
            Some(Stop::Timeout)
        } else {
            (held_mib > crate::limits::limit_mib(self.memory_mib)).then_some(Stop::Memory)
        }
    }

    /// Runs work on an output.
    pub fn finish<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<Result<T, Stop>, Error> {
        let grace = OUTPUT_GRACE.saturating_sub(self.overdue_since.get().map_or(Duration::ZERO, Instant::elapsed));
        match self.reached(0) {
            Some(stop) if grace.is_zero() => Ok(Err(stop)),
            _ => self.run(grace, || _ = self.overdue_since.set(Instant::now()), work),
        }
    }

    /// Runs work that may block, such as reading a pipe. At a limit it calls `warn`, and after `grace` it leaves the
    /// work behind.
    pub fn run<T: Send + 'static>(
        &self,
        grace: Duration,
        warn: impl Fn(),
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<Result<T, Stop>, Error> {
        let (send, receive) = channel();
        let thread = std::thread::Builder::new().spawn(move || drop(send.send(work())));
        let thread = thread.map_err(|error| Error::Internal(format!("cannot start a thread: {error}")))?;
        loop {
            match receive.recv_timeout(Duration::from_millis(10)) {
                Ok(result) => return Ok(Ok(result)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::panic("the command", &*thread.join().err().unwrap_or_else(|| Box::new(()))));
                }
            }
            if let Some(stop) = self.reached(crate::limits::resident_mib()) {
                warn();
                return Ok(receive.recv_timeout(grace).map_err(|_| stop));
            }
        }
    }
}
