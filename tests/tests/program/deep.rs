//! Failures far from the start, and models with many properties.

use crate::{command, feed, report};
use serde_json::Value;

/// An 8-bit counter (node 6) with a reset (4). It counts while the 24-bit input 5 has a value that node 9 tests for.
const COUNTER: &str = "1 sort bitvec 1\n2 sort bitvec 8\n3 sort bitvec 24\n4 input 1\n5 input 3\n6 state 2\n7 zero 2\n\
                       8 constd 3 7654321\n9 eq 1 5 8\n10 inc 2 6\n11 ite 2 9 10 6\n12 ite 2 4 7 11\n13 init 2 6 7\n\
                       14 next 2 6 12\n";
const AT_200: &str = "20 constd 2 200\n21 eq 1 6 20\n";

fn prove(model: &str, flags: &str) -> Value {
    feed(command(&format!("prove - --timeout 60 --json - {flags}"), &[]), model).json()["properties"][0].clone()
}

#[test]
fn simulation_solves_constraints_and_leaves_the_reset_alone() {
    let model = format!("{COUNTER}{AT_200}22 bad 21\n23 constraint 9\n");
    let found = prove(&model, "--strategy simulation");
    assert!(found["status"] == "fail" && found["strategy"] == "simulation" && found["shortest"] == false, "{found}");
    let first = prove(&model, "--strategy simulation --shortest");
    assert!(first["frame"] == 200 && first["shortest"] == true, "{first}");
}

#[test]
fn simulation_keeps_an_assumption_that_a_latch_remembers() {
    let broken = "22 state 1\n23 zero 1\n24 init 1 22 23\n25 or 1 22 -9\n26 next 1 22 25\n27 and 1 21 -22\n28 bad 27\n";
    assert_eq!(prove(&format!("{COUNTER}{AT_200}{broken}"), "--strategy simulation")["status"], "fail");
}

#[test]
fn a_jump_finds_a_failure_after_which_no_path_goes_on() {
    let model = format!(
        "{COUNTER}20 constd 2 13\n21 eq 1 6 20\n22 bad 21\n23 constraint 9\n24 constraint -4\n25 ulte 1 6 20\n\
         26 constraint 25\n"
    );
    let found = prove(&model, "--strategy jumps");
    assert!(found["frame"] == 13 && found["strategy"] == "jumps", "{found}");
}

#[test]
fn each_of_many_properties_gets_its_first_frame_with_any_number_of_jobs() {
    let property = |count: u64| {
        let node = 20 + 3 * count;
        format!("{node} constd 2 {count}\n{} eq 1 6 {node}\n{} bad {}\n", node + 1, node + 2, node + 1)
    };
    let model = format!("{COUNTER}15 constraint 9\n{}", (0..100).map(property).collect::<String>());
    for flags in ["-j 1", "-j 2", "-j 8", "-j 8 --engine mcsat", "-j 3 --engine bitblast"] {
        let checked = report(&model, &format!("-k 60 --all --timeout 100 {flags}"));
        let frames: Vec<_> = checked["properties"].as_array().unwrap().iter().map(|p| p["frame"].as_u64()).collect();
        assert_eq!(frames, Vec::from_iter((0..100).map(|count| (count <= 60).then_some(count))), "{flags}");
        assert_eq!(checked["properties"][61]["status"], "pass");
    }
}

#[test]
fn ic3_proves_an_easy_property_while_another_is_open() {
    // Register 30 is never set. The 40-bit counter needs longer to fill than any run lasts.
    let model = "1 sort bitvec 1\n2 sort bitvec 40\n3 zero 1\n4 input 1\n30 state 1\n31 init 1 30 3\n32 and 1 30 4\n\
                 33 next 1 30 32\n34 bad 30\n40 state 2\n41 zero 2\n42 init 2 40 41\n43 inc 2 40\n44 next 2 40 43\n\
                 45 redand 1 40\n46 bad 45\n";
    let json = feed(command("prove - --all --strategy ic3 --no-pass all --timeout 3 --json -", &[]), model).json();
    assert!(json["properties"][0]["status"] == "proved" && json["properties"][1]["status"] == "unknown", "{json}");
}
