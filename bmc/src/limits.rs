//! What can stop a run, how much memory the process holds, and how much it may.

use std::fmt;
use std::sync::OnceLock;
use sysinfo::{MemoryRefreshKind, Pid, Process, ProcessRefreshKind, ProcessesToUpdate, System};

/// Without a limit, a run may take so many eighths of the memory that there is.
const USABLE_EIGHTHS: u64 = 7;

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

/// The same of all processes that a leader of a group has started, and of itself.
pub(crate) fn resident_mib_of_family(leader: u32) -> u64 {
    let only_memory = ProcessRefreshKind::nothing().with_memory().without_tasks();
    let Ok(mut system) = System::new() else { return 0 };
    system.refresh_processes_specifics(ProcessesToUpdate::All, false, only_memory);
    let is_member = |process: &&Process| {
        let mut ancestors = std::iter::successors(Some(*process), |child| system.process(child.parent()?));
        ancestors.any(|ancestor| ancestor.pid().as_u32() == leader)
    };
    system.processes().values().filter(is_member).map(Process::memory).sum::<u64>() >> 20
}

/// The given limit, or else one that stops a check before the system would kill the process.
pub(crate) fn limit_mib(given: Option<u64>) -> u64 {
    static MACHINE: OnceLock<u64> = OnceLock::new();
    given.unwrap_or_else(|| *MACHINE.get_or_init(|| machine_mib().map_or(u64::MAX, |mib| mib / 8 * USABLE_EIGHTHS)))
}

/// The memory of the machine, or the least that a control group of this process allows, where the system tells.
fn machine_mib() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let total = Some(system.total_memory()).filter(|&bytes| bytes > 0)?;
    let own = Pid::from_u32(std::process::id());
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, ProcessRefreshKind::nothing());
    let groups = [system.cgroup_limits(), system.process(own).and_then(Process::cgroup_limits)];
    Some(groups.into_iter().flatten().map(|limits| limits.total_memory).fold(total, u64::min) >> 20)
}
