//! When a run ends, each output that it was given is its own or is gone.

use crate::{Run, command};
use std::fs;
use std::path::Path;
use wordbmc_tests::data::example;

const OUTPUTS: &str = "--json r.json --junit=r.xml --witness r.wit --vcd r.vcd --certificate r.cert --traces traces";

fn run_in(folder: &Path, line: &str, model: &str) -> i32 {
    Run::from(command(line, &[&example(model)]).current_dir(folder).output().unwrap()).code
}

fn files(folder: &Path) -> String {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap()).filter(|entry| entry.path().is_file());
    let mut names: Vec<String> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names.join(" ")
}

#[test]
fn a_proof_and_a_failure_leave_nothing_of_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, line) = (folder.path(), format!("prove {{}} {OUTPUTS}"));
    for _ in 0..2 {
        assert_eq!(run_in(folder, &line, "grant.aag"), 0);
        assert_eq!([files(folder), files(&folder.join("traces"))], ["r.cert r.json r.xml", ""]);
        assert_eq!(run_in(folder, &line, "fifo.btor2"), 1);
        assert_eq!(files(folder), "r.json r.vcd r.wit r.xml");
        assert_eq!(files(&folder.join("traces")), "b0-overflow.vcd b0-overflow.wit");
    }
}

#[test]
fn no_error_leaves_an_earlier_report() {
    let errors = [
        ("", "absent.btor2"),
        ("", "wrap.smt2"),
        ("--property misspelt", "grant.aag"),
        ("--no-such-flag", "grant.aag"),
        ("--jobs many", "grant.aag"),
        ("-f absent.f", "fifo.sv"),
    ];
    for (flags, model) in errors {
        for earlier in ["grant.aag", "fifo.btor2"] {
            let folder = tempfile::tempdir().unwrap();
            assert!(run_in(folder.path(), &format!("prove {{}} {OUTPUTS}"), earlier) < 2);
            assert_eq!(run_in(folder.path(), &format!("prove {{}} {flags} {OUTPUTS}"), model), 2);
            assert_eq!(files(folder.path()) + &files(&folder.path().join("traces")), "", "{flags} {model}");
        }
    }
}

#[test]
fn the_files_of_the_user_stay() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    assert_eq!(run_in(folder, "check {} --traces .", "fifo.btor2"), 1);
    fs::copy(folder.join("b0-overflow.vcd"), folder.join("b0-kept.vcd")).unwrap();
    fs::write(folder.join("b1-mine.vcd"), "$version wordbmc $end").unwrap();
    fs::copy(example("fifo.sv"), folder.join("fifo.sv")).unwrap();
    fs::copy(example("fifo.btor2"), folder.join("fifo.btor2")).unwrap();
    assert_eq!(run_in(folder, "check {} --traces .", "grant.aag"), 0);
    for forgetful in ["check --vcd fifo.btor2", "check --vcd fifo.sv {}", "check fifo.btor2 --json fifo.btor2 -k"] {
        assert_eq!(run_in(folder, forgetful, "fifo.sv"), 2);
    }
    assert_eq!(files(folder), "b0-kept.vcd b1-mine.vcd fifo.btor2 fifo.sv");
}
