//! Resets, the choice of properties, goals, clashing constraints and the path on which induction fails.

use crate::{command, feed, frames, report, run};
use serde_json::json;
use std::fs;

/// A 4-bit counter (node 4) that starts anywhere, and that the input `clear` sets to 0.
const COUNTER: &str = "1 sort bitvec 1\n2 sort bitvec 4\n3 input 1 clear\n4 state 2 count\n5 zero 2\n6 inc 2 4\n\
                       7 ite 2 3 5 6\n8 next 2 4 7\n9 constd 2 3\n10 eq 1 4 9\n";

#[test]
fn a_reset_holds_an_input_and_its_frames_are_not_checked() {
    let model = format!("{COUNTER}11 bad 10\n");
    for (flags, frame) in
        [("", "0"), ("--reset clear=1", "4"), ("--reset clear=0b1:5", "8"), ("--reset clear=0:2", "2")]
    {
        assert_eq!(frames(&report(&model, flags)), frame, "{flags}");
    }
    assert_eq!(report(&model, "--reset clear=1:5 --from 2")["first_frame"], 5);
    for wrong in ["count=1", "clear=2", "clear", "clear=1:0", "clear=1 --reset clear=0"] {
        let refused = feed(command(&format!("check - --reset {wrong}"), &[]), &model);
        assert!(refused.code == 2 && refused.err.contains("reset"), "{wrong}: {}", refused.err);
    }
}

#[test]
fn a_witness_under_a_reset_is_one_of_the_model_as_it_is() {
    let witness = tempfile::NamedTempFile::new().unwrap();
    let aiger = "aag 2 1 1 0 0 1\n2\n4 2\n4\ni0 go\n";
    for (model, reset, frame) in [(&*format!("{COUNTER}11 bad 10\n"), "clear=1:2", 5), (aiger, "go=0:3", 4)] {
        assert_eq!(
            feed(command(&format!("prove - --shortest --reset {reset} --witness {{}}"), &[witness.path()]), model).code,
            1
        );
        assert_eq!(feed(command("replay - {}", &[witness.path()]), model).out, format!("b0 fails in frame {frame}\n"));
    }
}

#[test]
fn properties_are_chosen_by_globs_and_lines() {
    let model = format!(
        "{COUNTER}11 bad 10 fifo.a[1] ; rtl/top.sv:7.20-8.9\n12 bad 10 fifo.b ; rtl/top.sv:8.10-11.9\n13 bad 10 bus.sv:8.1-8.9\n"
    );
    let cases = [
        ("b01", json!([1])),
        ("fifo.*", json!([0, 1])),
        ("*[1]", json!([0])),
        ("fifo.?", json!([1])),
        ("top.sv:8", json!([0])),
        ("./rtl/top.sv:10", json!([1])),
        ("bus.sv:8", json!([2])),
    ];
    for (word, indices) in cases {
        let checked = report(&model, &format!("--all --property {word}"));
        let chosen = checked["properties"].as_array().unwrap().iter().map(|property| &property["index"]);
        assert_eq!(json!(Vec::from_iter(chosen)), indices, "{word}");
    }
    for word in ["op.sv:8", "top.sv:12", "bus*x"] {
        assert_eq!(feed(command(&format!("check - --property {word}"), &[]), &model).code, 2, "{word}");
    }
}

#[test]
fn each_goal_gets_a_verdict_and_a_trace() {
    let folder = tempfile::tempdir().unwrap();
    let model = format!("{COUNTER}11 bad 10 ../three\n12 zero 1\n13 bad 12 never\n");
    let cover = |flags: &str| {
        feed(command(&format!("cover - --reset clear=1 --json - --traces {{}} {flags}"), &[folder.path()]), &model)
    };
    for (flags, code, statuses) in [
        ("", 1, json!(["reached", "unreachable"])),
        ("-k 3", 1, json!(["unreached", "unreached"])),
        ("--property 0", 0, json!(["reached"])),
    ] {
        let covered = cover(flags);
        let found =
            Vec::from_iter(covered.json()["properties"].as_array().unwrap().iter().map(|goal| goal["status"].clone()));
        assert_eq!((covered.code, json!(found)), (code, statuses), "{flags}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    let replayed = feed(command("replay - {}", &[&folder.path().join("b0-.._three.wit")]), &model);
    assert_eq!(replayed.out, "../three fails in frame 4\n");
    assert!(feed(command("cover - --junit -", &[]), &model).out.contains("<failure message=\"is never reached\""));
}

#[test]
fn a_minimal_set_of_clashing_constraints_is_named() {
    let model = format!(
        "{COUNTER}11 input 1\n12 constraint 11 harmless\n13 constraint -10 not_three ; top.sv:5.1-5.9\n14 constraint 11\n\
         15 constraint -3\n16 bad -11\n"
    );
    let expected = json!([
        { "index": 1, "name": "not_three", "source": "top.sv:5.1-5.9" },
        { "index": 3, "name": null, "source": null },
    ]);
    for line in ["check - --engine mcsat", "check - --engine bitblast", "prove -"] {
        let checked = feed(command(&format!("{line} --json -"), &[]), &model);
        assert_eq!(checked.json()["conflicting_constraints"], expected, "{line}");
        assert!(checked.code == 5 && checked.err.contains("not_three (top.sv:5.1-5.9), c3"), "{}", checked.err);
    }
    assert!(report(&model, "-k 5")["conflicting_constraints"].is_null());
    assert_eq!(report(&model, "--reset clear=1")["conflicting_constraints"][1]["name"], "reset clear=1");
}

#[test]
fn the_path_on_which_induction_fails_starts_where_no_run_comes() {
    // It counts from 0 to 9 and starts again. From 10 it would go on to 15.
    let model = "1 sort bitvec 1\n2 sort bitvec 4\n3 state 2 count\n4 zero 2\n5 init 2 3 4\n6 constd 2 9\n7 eq 1 3 6\n\
                 8 inc 2 3\n9 ite 2 7 4 8\n10 next 2 3 9\n11 redand 1 3\n12 bad 11\n";
    let folder = tempfile::tempdir().unwrap();
    let vcd = folder.path().join("step.vcd");
    let check =
        |bound: usize| feed(command(&format!("check - --prove -k {bound} --induction-vcd {{}}"), &[&vcd]), model);
    assert!(check(8).out.contains("proved") && !vcd.exists());
    assert_eq!(check(2).code, 0);
    let text = fs::read_to_string(&vcd).unwrap();
    let counts = Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix('b')?.split(' ').next()));
    assert_eq!(counts, ["1100", "1101", "1110", "1111"]);
    assert_eq!(run("check fifo.btor2 --induction-vcd {}", &[&vcd]).code, 2);
}

#[test]
fn ric3_and_suprove_answer_as_symbiyosys_expects() {
    let late = "aag 2 0 2 0 0 1\n2 1\n4 2\n4\n";
    let answer = |line: &str| feed(command(line, &[]), late);
    assert_eq!(answer("ric3 -e bmc --end 1 --witness -").out, "2\nb0\n.\n");
    for line in ["ric3 --bmc-max-k 2 -e bmc -v 0 --witness -", "ric3 --witness -", "suprove -"] {
        assert!(answer(line).out.starts_with("1\nb0\n00\n\n\n\n"), "{line}");
    }
    for line in ["ric3 --witness grant.aag", "suprove grant.aag"] {
        let proved = run(line, &[]);
        assert!(proved.code == 0 && proved.out.starts_with("0\nb0"), "{line}");
    }
    assert_eq!([answer("ric3 --frob -").code, answer("suprove +other -").code], [1, 1]);
}

#[test]
fn a_cut_signal_has_any_value_and_the_report_says_so() {
    let model = "1 sort bitvec 1\n2 input 1 a\n3 and 1 2 -2\n4 uext 1 3 0 never\n5 zero 1\n6 state 1 low\n\
                 7 init 1 6 5\n8 next 1 6 6\n9 bad 3\n10 bad 6\n";
    for (flags, expected) in [("", "-,-"), ("--cut never", "0,-"), ("--cut low", "-,0"), ("--cut a", "-,-")] {
        assert_eq!(crate::frames(&crate::report(model, &format!("--all {flags}"))), expected, "{flags}");
    }
    assert_eq!(crate::report(model, "--cut low")["abstracted"], serde_json::json!(["low"]));
    assert!(feed(command("check - --cut low", &[]), model).out.contains("since these had any value: low"));
    assert_eq!(feed(command("check - --cut absent", &[]), model).code, 2);
}

#[test]
fn a_certificate_covers_no_justice_property() {
    let empty = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&empty, "aag 0 0 0 0 0\n").unwrap();
    let certify = |model| feed(command("certify - {}", &[empty.path()]), model);
    let only_justice = certify("aag 1 1 0 0 0 0 0 1\n2\n1\n2\n");
    assert_eq!((only_justice.code, &*only_justice.out), (1, ""));
    let both = certify("aag 1 1 0 0 0 1 0 1\n2\n0\n1\n2\n");
    assert_eq!(both.out, "valid for safety alone; these justice properties are not covered: j0\n");
}
