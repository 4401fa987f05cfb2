//! Work on other threads, which Ctrl-C has to get past, and which a `fork` leaves behind.

use crate::convert::{InternalError, usage};
use pyo3::prelude::*;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use wordbmc::Interrupt;

pub const POLL: Duration = Duration::from_millis(20);

/// At a signal this raises at once. The work gets its flag raised, and is left to end by itself.
pub fn until_signal<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Interrupt) -> T + Send + 'static,
) -> PyResult<T> {
    let (send, receive) = channel();
    let interrupt = Interrupt::new();
    let flag = interrupt.clone();
    std::thread::Builder::new().spawn(move || drop(send.send(work(&flag))))?;
    py.detach(move || {
        loop {
            match receive.recv_timeout(POLL) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Disconnected) => return Err(InternalError::new_err("a thread panicked")),
                Err(RecvTimeoutError::Timeout) => {
                    Python::attach(|py| py.check_signals()).inspect_err(|_| interrupt.raise())?
                }
            }
        }
    })
}

/// The process that has some object's threads.
pub struct Home(u32);

impl Home {
    pub fn here() -> Home {
        Home(std::process::id())
    }

    pub fn require(&self, object: &str) -> PyResult<()> {
        match self.0 == std::process::id() {
            true => Ok(()),
            false => {
                Err(usage(format!("this {object} has lost its threads in a fork; make a new one in this process")))
            }
        }
    }
}
