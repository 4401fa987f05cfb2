//! What can stop a run, how much memory the process holds, and how much it may.

use std::sync::OnceLock;
use std::{fmt, fs};

/// What ended a check early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit.
    Timeout,
    /// The memory limit.
    Memory,
    /// A signal, or the checker's [`Interrupt`](crate::Interrupt).
    Interrupt,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Stop::Timeout => "timeout",
            Stop::Memory => "memory",
            Stop::Interrupt => "interrupt",
        })
    }
}

/// The resident size in MiB, or 0 where the system does not tell.
pub(crate) fn resident_mib() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64 >> 20)
}

/// The same of another process.
pub(crate) fn resident_mib_of(process: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let kib =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse::<u64>().ok());
    kib.unwrap_or(0) >> 10
}

/// The given limit, or else one that stops a check before Linux would kill the process.
pub(crate) fn limit_mib(given: Option<u64>) -> u64 {
    static MACHINE: OnceLock<u64> = OnceLock::new();
    given.unwrap_or_else(|| {
        *MACHINE.get_or_init(|| {
            let number = |path| fs::read_to_string(path).ok()?.split_whitespace().find_map(|w| w.parse::<u64>().ok());
            let groups = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
            let sizes = groups.into_iter().filter_map(number).map(|bytes| bytes >> 20);
            sizes.chain(number("/proc/meminfo").map(|kib| kib >> 10)).min().map_or(u64::MAX, |mib| mib / 8 * 7)
        })
    })
}
