//! The signals that end a run. They are caught only while some part of the command looks for them.

use crate::error::Error;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::flag;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use wordbmc_runtime::Interrupt;

struct Flags {
    has_come: Arc<AtomicBool>,
    /// Whether a signal ends the process, as it would with no handler.
    is_fatal: Arc<AtomicBool>,
}

/// While it lives, a signal only raises its flag.
pub(super) struct Catcher(&'static Flags);

impl Catcher {
    pub fn new() -> Result<Catcher, Error> {
        static FLAGS: OnceLock<io::Result<Flags>> = OnceLock::new();
        let flags = FLAGS.get_or_init(register).as_ref();
        let flags = flags.map_err(|error| Error::Internal(format!("cannot catch signals: {error}")))?;
        flags.is_fatal.store(false, Ordering::SeqCst);
        Ok(Catcher(flags))
    }

    pub fn interrupt(&self) -> Interrupt {
        self.0.has_come.clone().into()
    }
}

impl Drop for Catcher {
    fn drop(&mut self) {
        // After one signal the command is about to end with its own exit code, which a second must not change.
        self.0.is_fatal.store(!self.0.has_come.load(Ordering::SeqCst), Ordering::SeqCst);
    }
}

fn register() -> io::Result<Flags> {
    let flags = Flags { has_come: Arc::default(), is_fatal: Arc::default() };
    let hangup = Some(SIGHUP).filter(|&signal| !is_ignored(signal));
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup) {
        flag::register_conditional_default(signal, flags.is_fatal.clone())?;
        flag::register(signal, flags.has_come.clone())?;
    }
    Ok(flags)
}

/// As SIGHUP is under `nohup`. Where the system does not tell, the signal is left alone.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_none_or(|mask| mask >> (signal - 1) & 1 == 1)
}
