//! Limits, signals, and outputs that cannot be written.

use crate::{ENGINES, Run, command, feed, in_examples, run};
use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command};

/// Only a limit ends it.
const ENDLESS: &str = "check ../tests/endless.btor2 -k 1000000000 --json -";

/// The command with no signal ignored. Under `nohup` it would inherit that a hangup is, and never end.
pub fn interruptible(line: &str) -> Command {
    let mut command = Command::new("env");
    command.args(["--default-signal", env!("CARGO_BIN_EXE_wordbmc-under-test")]).args(line.split_whitespace());
    in_examples(command)
}

pub fn signal(child: &Child, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {name} {}", child.id())]).status().unwrap().success());
}

#[track_caller]
fn assert_stopped(run: &Run, cause: &str) {
    let report = run.json();
    assert_eq!((run.code, report["result"].as_str(), report["stopped"].as_str()), (3, Some("unknown"), Some(cause)));
}

#[test]
fn limits_end_the_run_with_a_whole_report() {
    for engine in ENGINES {
        assert_stopped(&run(&format!("{ENDLESS} --engine {engine} --timeout 0.2"), &[]), "timeout");
        assert_stopped(&run(&format!("{ENDLESS} --engine {engine} --memory 1"), &[]), "memory");
    }
}

#[test]
fn a_time_limit_holds_while_the_model_never_arrives() {
    let mut child = command("check - --timeout 0.1 --json -", &[]).spawn().unwrap();
    let _open = child.stdin.take();
    assert_stopped(&child.wait_with_output().unwrap().into(), "timeout");
}

#[test]
fn one_engine_out_of_memory_does_not_end_the_other() {
    // Bit-blasting this needs gigabytes. The word level needs next to nothing.
    let model = "1 sort bitvec 1\n2 sort bitvec 500000\n3 zero 2\n4 state 2\n5 init 2 4 3\n6 input 2\n7 ult 1 6 4\n\
                 8 ite 2 7 4 6\n9 next 2 4 8\n10 state 2\n11 init 2 10 3\n12 next 2 10 4\n13 ult 1 4 10\n14 bad 13";
    let limited =
        |engine| feed(command(&format!("check - -k 3000 --memory 300 --json - --engine {engine}"), &[]), model);
    assert_stopped(&limited("bitblast"), "memory");
    assert_eq!(limited("portfolio").json()["result"], "pass");
}

#[test]
fn signals_end_the_run_with_a_report_of_how_far_it_got() {
    for name in ["INT", "TERM", "HUP"] {
        let mut child = interruptible(&format!("{ENDLESS} -v")).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap());
        log.read_line(&mut String::new()).unwrap();
        signal(&child, name);
        log.read_to_end(&mut Vec::new()).unwrap();
        let stopped: Run = child.wait_with_output().unwrap().into();
        assert_stopped(&stopped, "interrupt");
        assert!(stopped.json()["properties"][0]["checked"].is_u64());
    }
}

#[test]
fn an_output_that_cannot_be_written_is_found_before_the_check() {
    let folder = tempfile::tempdir().unwrap();
    let [model, link, twice] = ["model", "link", "twice"].map(|name| folder.path().join(name));
    fs::copy(wordbmc_tests::data::example("fifo.btor2"), &model).unwrap();
    std::os::unix::fs::symlink(&model, &link).unwrap();
    for output in [&folder.path().join("no/such/folder"), folder.path(), &model, &link, &twice] {
        let refused = run("check {} --property 1 -k 1000000000 --vcd {} --junit {}", &[&model, output, &twice]);
        assert!(refused.code == 2 && refused.err.contains("cannot write"), "{output:?}");
    }
    assert_eq!(fs::read(&model).unwrap(), fs::read(wordbmc_tests::data::example("fifo.btor2")).unwrap());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_full_disk_is_an_error_and_the_other_outputs_are_written() {
    let full = run("check fifo.btor2 --junit /dev/full --json -", &[]);
    assert!(full.code == 2 && full.err.contains("No space left") && full.json()["result"] == "fail");
}

#[test]
fn a_failed_or_killed_write_leaves_neither_the_old_report_nor_a_part_of_the_new() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.json");
    // Past the limit on a file's size a process is killed, or gets an error if it ignores the signal.
    for (setup, code) in [("", None), ("trap '' XFSZ;", Some(2))] {
        fs::write(&path, "old").unwrap();
        let script = format!("{setup} ulimit -c 0; ulimit -f 0; exec \"$0\" check \"$1\" --json \"$2\"");
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_wordbmc-under-test")])
            .arg(wordbmc_tests::data::example("fifo.btor2"));
        assert_eq!(shell.arg(&path).output().unwrap().status.code(), code);
        assert!(!path.exists());
    }
}

#[test]
fn the_time_limit_holds_while_a_waveform_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("unread");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let _reader = fs::OpenOptions::new().read(true).write(true).open(&pipe).unwrap();
    // Its waveform is longer than a pipe holds.
    let model = "1 sort bitvec 1\n2 sort bitvec 500000\n3 input 2\n4 one 1\n5 bad 4\n";
    let ended = crate::feed(command("check - --timeout 2 --vcd {}", &[&pipe]), model);
    assert!(ended.code == 1 && ended.err.contains("stopped (timeout) before"), "{}", ended.err);
    assert!(ended.out.contains("fails in frame 0"));
}

#[test]
fn a_closed_pipe_is_no_panic_and_loses_no_report_silently() {
    for (line, code) in
        [("check fifo.btor2", 1), ("check fifo.btor2 --json -", 2), ("unroll fifo.btor2", 0), ("solve wrap.smt2", 2)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        // Another test's child may hold the reading end for a moment.
        while std::io::Write::write(&mut &writer, b"x").is_ok() {}
        let ended: Run = command(line, &[]).stdout(writer).output().unwrap().into();
        assert!(ended.code == code && !ended.err.contains("panic"), "{line}: {}", ended.err);
    }
}

#[test]
fn a_gigabyte_of_address_space_is_enough() {
    // The parity of a masked word is beyond intervals, so its feasible set needs a BDD.
    let folder = tempfile::tempdir().unwrap();
    let parity = folder.path().join("parity.btor2");
    let model =
        "1 sort bitvec 1\n2 sort bitvec 40\n3 input 2\n4 consth 2 f0f0f0f0f0\n5 and 2 3 4\n6 redxor 1 5\n7 bad 6\n";
    fs::write(&parity, model).unwrap();
    let examples = ["fifo.btor2", "grant.aag", "wide/arena.btor2", "wide/burst.btor2", "wide/journal.btor2"];
    for path in examples.map(wordbmc_tests::data::example).into_iter().chain([parity]) {
        // This program leaves the stack of `oxidd` as it is, as a library does, and the command makes it small.
        let words = "--engine mcsat --no-escalate";
        for (setup, flags) in [("", "--prove"), ("", words), ("export OXIDD_STACK_SIZE=1048576;", words)] {
            let script = format!("{setup} ulimit -v 1000000; exec \"$0\" check \"$1\" -k 6 {flags}");
            let program = env!("CARGO_BIN_EXE_wordbmc-under-test");
            let limited: Run = Command::new("sh").args(["-c", &script, program]).arg(&path).output().unwrap().into();
            assert!(
                matches!(limited.code, 0 | 1) && !limited.err.contains("panicked"),
                "{path:?} {flags}: {}",
                limited.err
            );
        }
    }
}

#[test]
fn a_report_to_a_pipe_that_nobody_reads_is_given_up_at_a_limit() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("unread");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    for flag in ["--json", "--junit", "--vcd"] {
        let ended = run(&format!("check fifo.btor2 --timeout 0.5 {flag} {{}}"), &[&pipe]);
        assert!(ended.code == if flag == "--vcd" { 1 } else { 2 } && ended.err.contains("(timeout)"), "{}", ended.err);
    }
}

#[test]
fn cadical_takes_no_option_from_the_environment() {
    for (name, value) in [("CADICAL_FACTOR", "1"), ("CADICAL_VERBOSE", "3"), ("CADICAL_CHECK", "1")] {
        let mut check = command("check fifo.btor2 --engine bitblast --all --json -", &[]);
        let checked: Run = check.env(name, value).output().unwrap().into();
        assert_eq!(crate::frames(&checked.json()), "5,-", "{name}");
    }
}

#[test]
fn a_stopped_run_is_not_overconstrained_while_a_property_could_fail() {
    // Paths end at frame 1, and one property is plain. The other holds only because 2^255 - 19 is prime.
    let model = "1 sort bitvec 1\n2 sort bitvec 128\n3 sort bitvec 256\n4 zero 1\n5 state 1\n6 init 1 5 4\n7 next 1 5 -4\n\
                 8 constraint -5\n9 bad 4\n10 input 2\n11 input 2\n12 uext 3 10 128\n13 uext 3 11 128\n14 mul 3 12 13\n\
                 15 consth 3 7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed\n16 eq 1 14 15\n17 bad 16";
    assert_stopped(&feed(command("prove - --all --timeout 1 --json -", &[]), model), "timeout");
}

#[test]
fn arrays_nested_to_the_limit_need_little_memory() {
    let sorts = (4..19).map(|id| format!("{id} sort array 2 {}\n", id - 1)).collect::<String>();
    let model = format!(
        "1 sort bitvec 1\n2 sort bitvec 2\n3 sort array 2 1\n{sorts}\
         19 input 18 old\n20 input 18 new\n21 eq 1 19 20\n22 bad -21"
    );
    for engine in ENGINES {
        let ended = feed(command(&format!("check - --engine {engine} --memory 200 --witness -"), &[]), &model);
        assert_eq!(ended.code, 1, "{}", ended.err);
    }
}

/// In a namespace of its own, the program sees made-up files for its control groups. Only the inner one has a limit.
#[test]
fn the_default_memory_limit_is_that_of_the_own_control_group() {
    let script = r#"set -e; cd "$0"; mkdir -p root/job
        echo max > root/memory.max; echo 1000000 > root/job/memory.max
        for group in root root/job; do echo 0 > $group/memory.current; echo anon 0 > $group/memory.stat; done
        echo 0::/job > cgroup; echo "30 20 0:26 / $0/root rw - cgroup2 cgroup2 rw" > mountinfo
        for file in cgroup mountinfo; do mount --no-mtab --bind $file /proc/$$/$file; done
        exec "$@""#;
    let confined = |call: &[&str]| {
        let folder = tempfile::tempdir().unwrap();
        Command::new("unshare").args(["-rm", "sh", "-c", script]).arg(folder.path()).args(call).output()
    };
    if !confined(&["true"]).is_ok_and(|output| output.status.success()) {
        return wordbmc_tests::data::skip("`unshare` cannot make a namespace for mounts");
    }
    let model = concat!(env!("CARGO_MANIFEST_DIR"), "/endless.btor2");
    let call = [env!("CARGO_BIN_EXE_wordbmc-under-test"), "prove", model, "--timeout", "60", "--json", "-"];
    assert_stopped(&confined(&call).unwrap().into(), "memory");
}
