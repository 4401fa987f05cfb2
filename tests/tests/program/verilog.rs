//! The designs in `tests/designs`. Each line `//: ARGUMENTS => RESULT` speaks of the module below it.

use crate::{Run, command};
use std::path::Path;
use wordbmc_tests::data::{shared, skip};

pub fn run_in(folder: &Path, arguments: &str) -> Run {
    command(arguments, &[]).current_dir(folder).output().unwrap().into()
}

pub fn has_slang() -> bool {
    let probe = run_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples"), "info fifo.sv");
    let is_missing = probe.err.contains("needs a Python with pyslang");
    is_missing.then(|| skip("there is no Python with pyslang")).is_none()
}

/// The report's result, with the first frame of a failure or a goal.
fn verdict(run: &Run) -> String {
    let report = run.json();
    let frames = report["properties"].as_array().unwrap().iter().filter_map(|property| property["frame"].as_u64());
    let result = report["result"].as_str().unwrap();
    frames.min().map_or(result.into(), |frame| format!("{result} {frame}"))
}

/// A result may end in `vacuous` if each property is, or in `triggered` if each is seen not to be.
fn is_result(run: &Run, expected: &str) -> bool {
    let vacuity = [(" vacuous", true), (" triggered", false)];
    let claim = vacuity.into_iter().find_map(|(word, is_vacuous)| Some((expected.strip_suffix(word)?, is_vacuous)));
    let Some((result, is_vacuous)) = claim else { return verdict(run) == expected };
    verdict(run) == result && run.json()["properties"].as_array().unwrap().iter().all(|it| it["vacuous"] == is_vacuous)
}

fn holds_in(file: &str) {
    if !has_slang() {
        return;
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("designs");
    let text = std::fs::read_to_string(folder.join(file)).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let claims =
        lines.iter().enumerate().filter_map(|(at, line)| Some((at, line.strip_prefix("//: ")?.split_once(" => ")?)));
    let (mut count, mut wrong) = (0, Vec::new());
    for (at, (arguments, expected)) in claims {
        let top =
            lines[at..].iter().find_map(|line| line.strip_prefix("module ")?.split([' ', '(', ';']).next()).unwrap();
        let length = lines[at..].iter().position(|line| *line == "endmodule").unwrap();
        let run = run_in(&folder, &format!("{arguments} {file} --top {top} -q --json -"));
        let is_in_module = || (at + 1..=at + length).any(|line| run.err.starts_with(&format!("{file}:{line}: ")));
        let is_right = match expected.strip_prefix("refused ") {
            Some(cause) => run.code == 2 && run.err.contains(cause) && is_in_module(),
            None => run.code != 2 && is_result(&run, expected) && (run.code == 5) == (expected == "overconstrained"),
        };
        count += 1;
        let found = || if run.out.is_empty() { run.err.clone() } else { verdict(&run) };
        wrong.extend((!is_right).then(|| format!("{top}, {arguments}: expected {expected}, got {}", found())));
    }
    assert!(count > 0 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn memories() {
    holds_in("memories.sv");
}

#[test]
fn unknown_values() {
    holds_in("unknowns.sv");
}

#[test]
fn what_only_other_tools_allow() {
    holds_in("lenient.sv");
}

#[test]
fn procedures() {
    holds_in("procedures.sv");
}

#[test]
fn statements() {
    holds_in("statements.sv");
}

#[test]
fn concurrent_statements() {
    holds_in("concurrent.sv");
}

#[test]
fn hierarchy() {
    holds_in("hierarchy.sv");
}

#[test]
fn clocks() {
    holds_in("clocks.sv");
}

#[test]
fn keywords_as_names() {
    holds_in("keywords.v");
}

#[test]
fn the_shared_designs_have_their_verdicts() {
    let Some(shared) = shared().filter(|_| has_slang()) else { return };
    for table in ["verilog/expected.tsv", "sva/expected.tsv"] {
        let mut judge = std::process::Command::new("python3");
        judge.arg("-B").args(["tools/verdicts.py", table].map(|path| shared.join(path)));
        let judged: Run = judge.arg(command("", &[]).get_program()).output().unwrap().into();
        assert_eq!(judged.code, 0, "{}{}", judged.out, judged.err);
    }
}

#[test]
fn signals_keep_their_types_and_operators_their_places() {
    if !has_slang() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let design = "module top(input clk, input [63:0] step);\n  typedef logic [63:0] address;\n  address now;\n  \
                  always @(posedge clk) now <= now * step;\n  always @* assert (now != step);\nendmodule\n";
    std::fs::write(folder.path().join("top.sv"), design).unwrap();
    let told = run_in(folder.path(), "info top.sv").out;
    assert!(told.contains("(address)") && told.contains("`mul` at top.sv:4.32-4.42"), "{told}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_list_from_a_pipe_is_not_lost() {
    if has_slang() {
        let checked = crate::feed(command("check fifo.sv -f /dev/stdin --reset rst_n=0", &[]), "+define+FIXED\n");
        assert_eq!(checked.code, 0, "{}{}", checked.out, checked.err);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_design_is_read_in_a_gigabyte_of_address_space() {
    if !has_slang() {
        return;
    }
    let script = r#"ulimit -v 1000000; exec "$0" check "$1" --reset rst_n=0 --json -"#;
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", script, env!("CARGO_BIN_EXE_wordbmc-under-test")]);
    limited.arg(wordbmc_tests::data::example("fifo.sv"));
    assert_eq!(verdict(&limited.output().unwrap().into()), "fail 6");
}

#[test]
fn the_deepest_calls_of_the_deepest_expressions_have_enough_stack() {
    if !has_slang() {
        return;
    }
    let sum = " + 8'd1".repeat(1900);
    let design = format!(
        "module top(input [7:0] x);
            function automatic [7:0] f(int n, logic [7:0] y); if (n == 0) return y; return f(n - 1, y){sum}; endfunction
            always_comb assert (f(250, x) == 8'(x + 250 * 1900));
        endmodule"
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("deep.sv"), design).unwrap();
    assert_eq!(verdict(&run_in(folder.path(), "check deep.sv -k 0 --json -")), "pass");
}
