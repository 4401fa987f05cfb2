//! Concurrent statements: their monitors against the standard, and what a user is told of them.

use crate::Run;
use crate::verilog::{has_slang, run_in};
use wordbmc_tests::assertions::{self, BATCH, Tally, spot};
use wordbmc_tests::data::skip;

const MODULES: u64 = 30;

const DESIGN: &str = "`define ANSWERED(name, limit) name: assert property (req |-> ##[1:limit] ack);
module top(input clk, input rst, input req, input ack, input [7:0] data);
  default clocking @(posedge clk); endclocking
  assume property (rst |=> !req);
  `ANSWERED(soon, 3)
  `ANSWERED(at_last, 40)
  steady: assert property (req |=> /* as before */ data ==
                           $past(data, 2)) else $error(\"changed\");
  idle: assert property (req && !req |=> ack);
  always @* if (req) plain: assert (data <= 255);
  always @* if (data > 255) $error(\"too much\");
endmodule
";

fn run(arguments: &str) -> (Run, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("top.sv"), DESIGN).unwrap();
    (run_in(folder.path(), arguments), folder)
}

#[test]
fn random_statements_have_the_standards_meaning() {
    if !has_slang() {
        return;
    }
    let mut tally = Tally::default();
    (0..MODULES).for_each(|seed| assertions::judge(seed, &mut tally));
    assert!(tally.faults.is_empty(), "{}", tally.faults.join("\n\n"));
    assert!(tally.compared > MODULES as usize * BATCH * 95 / 100, "{:?}", tally.counts);
}

#[test]
fn spot_agrees() {
    if !spot::is_installed() {
        return skip("Spot's ltlfilt is not installed");
    } else if !has_slang() {
        return;
    }
    let tally = spot::judge(0, 100);
    assert!(tally.faults.is_empty(), "{}", tally.faults.join("\n\n"));
    assert!(tally.counts["Spot accepts"] > 80 && tally.counts["Spot rejects"] > 80, "{:?}", tally.counts);
}

#[test]
fn a_failure_shows_its_text_its_attempt_and_the_users_signals() {
    if !has_slang() {
        return;
    }
    let summary = run("check top.sv --reset rst=1:2 --property steady").0.out;
    let (_, failure) = summary.split_once("steady:\n").unwrap();
    let lines: Vec<&str> = failure.lines().map(str::trim).take_while(|line| !line.starts_with('(')).collect();
    assert_eq!(lines[..2], ["assert property (req |=> data == $past(data, 2))", "the attempt began in frame 2"]);
    assert_eq!(lines[2], "data != $past(data, 2) in frame 3");
    let mut rows: Vec<&str> = lines[4..].iter().filter_map(|row| row.split("  ").next()).collect();
    rows.sort_unstable();
    assert_eq!(rows, ["$past(data)", "$past(data, 2)", "data", "req"]);
}

#[test]
fn reports_have_text_attempts_and_vacuity() {
    if !has_slang() {
        return;
    }
    let (checked, folder) = run("check top.sv --all -k 50 --reset rst=1 --json - --junit report.xml");
    let report = checked.json();
    let column = |key: &str| {
        serde_json::json!(Vec::from_iter(report["properties"].as_array().unwrap().iter().map(|it| &it[key])))
    };
    assert_eq!(column("frame"), serde_json::json!([4, 41, 2, null, null, null]));
    assert_eq!(column("began"), serde_json::json!([1, 1, 1, null, null, null]));
    assert_eq!(column("vacuous"), serde_json::json!([null, null, null, true, false, null]));
    assert_eq!(
        [&column("text")[0], &column("text")[4]],
        ["assert property (req |-> ##[1:3] ack)", "assert (data <= 255)"]
    );
    assert!(checked.err.contains("3 passed, 1 of them vacuous"), "{}", checked.err);
    let junit = std::fs::read_to_string(folder.path().join("report.xml")).unwrap();
    assert_eq!(junit.matches(r#"<property name="vacuous" value="true"/>"#).count(), 1);
    assert_eq!(run("prove top.sv --property idle").0.code, 0);
}

/// The assumption would forbid this failure's request, if its attempts began within the reset.
#[test]
fn a_witness_from_after_a_reset_replays_without_the_flag() {
    if has_slang() {
        let (checked, folder) = run("check top.sv --reset rst=1 --property soon --witness soon.wit");
        assert!(checked.out.contains("the attempt began in frame 1"), "{}", checked.out);
        assert_eq!(run_in(folder.path(), "replay top.sv soon.wit").code, 0);
    }
}
