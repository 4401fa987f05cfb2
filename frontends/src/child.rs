//! Other programs that work for a reader. Each runs in a process group of its own, and nothing of that outlives it.

use crate::verilog::{Fault, Host};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use std::io::{self, Read, Seek};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use tempfile::TempDir;

const POLL: Duration = Duration::from_millis(1);

/// A temporary folder for what a program reads and writes.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Result<Scratch, Fault> {
        tempfile::Builder::new().prefix("wordbmc-").tempdir().map(Scratch).map_err(unwritable)
    }

    /// A hidden one within another folder.
    pub fn within(folder: &Path) -> io::Result<Scratch> {
        tempfile::Builder::new().prefix(".wordbmc-").tempdir_in(folder).map(Scratch)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) -> Result<(), Fault> {
        std::fs::write(self.path().join(name), text).map_err(unwritable)
    }

    /// The call of its `__main__.py`. To name the folder would cost the import of `runpy`.
    pub fn python_program(&self, python: &Path) -> Command {
        let mut command = Command::new(python);
        command.arg("-B").arg(self.path().join("__main__.py"));
        command
    }

    pub fn read(&self, name: &str) -> io::Result<String> {
        std::fs::read_to_string(self.path().join(name))
    }
}

pub fn unwritable(error: io::Error) -> Fault {
    Fault::Usage(format!("cannot write to the folder for temporary files: {error}"))
}

pub struct Ended {
    pub status: ExitStatus,
    /// All that it has printed.
    pub messages: String,
}

impl Ended {
    pub fn last_line(&self) -> &str {
        self.messages.lines().last().unwrap_or_default()
    }
}

/// Runs a program until it ends or the host stops it. `None` if it cannot be started.
pub fn run(command: &mut Command, host: &mut dyn Host) -> Result<Option<Ended>, Fault> {
    let lost = |error: io::Error| Fault::Internal(format!("cannot follow another program: {error}"));
    let mut log = tempfile::tempfile().map_err(unwritable)?;
    command.stdin(Stdio::null()).stdout(log.try_clone().map_err(lost)?).stderr(log.try_clone().map_err(lost)?);
    let Ok(mut child) = command.process_group(0).spawn() else { return Ok(None) };
    let group = Pid::from_child(&child);
    let mut is_stopped = false;
    while !is_stopped && is_running(group) {
        std::thread::sleep(POLL);
        is_stopped = host.is_stopped(Some(child.id()));
    }
    // The group may be empty by now.
    let _ = kill_process_group(group, Signal::KILL);
    let status = child.wait().map_err(lost)?;
    if is_stopped {
        return Err(Fault::Stopped);
    }
    let mut messages = Vec::new();
    log.rewind().and_then(|()| log.read_to_end(&mut messages)).map_err(lost)?;
    Ok(Some(Ended { status, messages: String::from_utf8_lossy(&messages).into() }))
}

/// One that has ended is not reaped here, so that no other group can get its number.
fn is_running(process: Pid) -> bool {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    matches!(waitid(WaitId::Pid(process), options), Ok(None))
}

/// The Python that is named, here or in the environment, or else those beside this program and on the PATH.
pub fn pythons(named: Option<&Path>) -> Vec<PathBuf> {
    if let Some(python) = named.map(PathBuf::from).or_else(|| named_by("WORDBMC_PYTHON")) {
        return vec![python];
    }
    beside_this_program("python3").into_iter().chain(["python3", "python"].map(PathBuf::from)).collect()
}

/// The program that a variable of the environment names.
pub fn named_by(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).filter(|name| !name.is_empty()).map(PathBuf::from)
}

pub fn beside_this_program(name: &str) -> Option<PathBuf> {
    std::env::current_exe().ok().map(|program| program.with_file_name(name))
}
