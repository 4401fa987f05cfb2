//! The programs that work for a reader, behind a wrapper script that starts them as its children.

use crate::Run;
use crate::faults::{interruptible, signal};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

struct Wrapped {
    folder: tempfile::TempDir,
    child: Child,
}

/// The wrapper starts a job, writes its number down, and waits for it.
fn start(line: &str, job: &str) -> Wrapped {
    let folder = tempfile::tempdir().unwrap();
    let [wrapper, scratch, number] = ["python", "scratch", "number"].map(|name| folder.path().join(name));
    fs::create_dir(&scratch).unwrap();
    // Another test's child could hold a file open that this process writes, which would keep it from running.
    let script = format!("#!/bin/sh\n{job} &\necho $! > {0}.new\nmv {0}.new {0}\nwait\n", number.display());
    assert!(
        Command::new("sh").args(["-c", r#"printf %s "$0" > "$1""#, &script]).arg(&wrapper).status().unwrap().success()
    );
    fs::set_permissions(&wrapper, fs::Permissions::from_mode(0o755)).unwrap();
    let child = interruptible(line).env("WORDBMC_PYTHON", &wrapper).env("TMPDIR", &scratch).spawn().unwrap();
    wait_until(|| number.exists());
    Wrapped { folder, child }
}

fn wait_until(holds: impl Fn() -> bool) {
    for _ in 0..6000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it has not happened");
}

fn is_running(process: &Path) -> bool {
    fs::read_to_string(process.join("status")).is_ok_and(|status| !status.contains("(zombie)"))
}

impl Wrapped {
    /// Nothing may be left.
    fn end(self) -> Run {
        let ended = self.child.wait_with_output().unwrap().into();
        let job = PathBuf::from("/proc").join(fs::read_to_string(self.folder.path().join("number")).unwrap().trim());
        wait_until(|| !is_running(&job));
        assert_eq!(fs::read_dir(self.folder.path().join("scratch")).unwrap().count(), 0);
        ended
    }
}

#[test]
fn a_signal_ends_all_that_a_reader_has_started() {
    for (line, code) in [("check fifo.sv", 3), ("info fifo.sv", 2), ("run sby/counter.sby pass", 3)] {
        for name in ["INT", "TERM", "HUP"] {
            let wrapped = start(line, "sleep 600");
            signal(&wrapped.child, name);
            assert_eq!(wrapped.end().code, code, "{line} at {name}");
        }
    }
}

#[test]
fn the_memory_limit_counts_all_that_a_reader_has_started() {
    let hoarder = "dd if=/dev/zero bs=300M count=1 | sleep 600";
    assert_eq!(start("check fifo.sv --memory 200 --json -", hoarder).end().json()["stopped"], "memory");
}

#[test]
fn a_hangup_that_is_ignored_stays_so() {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"trap '' HUP; exec "$0" check - --json -"#, env!("CARGO_BIN_EXE_wordbmc-under-test")]);
    let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let status = format!("/proc/{}/status", child.id());
    let catches_term =
        |line: &str| u64::from_str_radix(line.strip_prefix("SigCgt:\t")?, 16).ok().map(|it| it >> 14 & 1);
    wait_until(|| fs::read_to_string(&status).unwrap().lines().find_map(catches_term) == Some(1));
    signal(&child, "HUP");
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), include_bytes!("../../../examples/fifo.btor2"))
        .unwrap();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).json()["result"], "fail");
}
