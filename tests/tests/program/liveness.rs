//! `live`, and the drop-ins that check justice properties.

use crate::{command, feed, run, tool};
use std::fs;
use wordbmc_tests::data;

/// A 2-bit counter that no property reads, and a bit that is 1 in frame 0 alone.
const COUNTER: &str = "1 sort bitvec 1\n2 sort bitvec 2\n3 state 2 count\n4 zero 2\n5 init 2 3 4\n6 inc 2 3\n7 next 2 3 6\n\
                       8 state 1 is_first\n9 one 1\n10 init 1 8 9\n11 next 1 8 -9\n12 justice 1 8 starts\n13 justice 1 -8 runs\n";
/// One latch that takes an input. The first justice property is that latch, and the second is 0.
const AIGER: &str = "aag 2 1 1 0 0 0 0 2\n2\n4 2\n1\n1\n4\n0\n";

#[test]
fn a_lasso_closes_in_every_register_and_replays() {
    let folder = tempfile::tempdir().unwrap();
    let [witness, vcd] = ["witness", "vcd"].map(|name| folder.path().join(name));
    let checked = feed(command("live - --all --json - --witness {} --vcd {}", &[&witness, &vcd]), COUNTER);
    let [starts, runs] = [0, 1].map(|index| checked.json()["properties"][index].clone());
    assert!(checked.code == 1 && starts["status"] == "proved" && starts["loop"].is_null(), "{starts}");
    assert!(runs["frame"] == 4 && runs["loop"] == 1 && runs["shortest"] == true, "{runs}");
    assert!(fs::read_to_string(&vcd).unwrap().contains("in_loop"));
    let replay = || feed(command("replay - {}", &[&witness]), COUNTER);
    assert_eq!(replay().out, "runs fails if frames 1 to 4 repeat for ever\n");
    let text = fs::read_to_string(&witness).unwrap();
    for wrong in [text.replace("@4\n", ""), text.replace("j1", "j0")] {
        fs::write(&witness, wrong).unwrap();
        assert_eq!(replay().code, 1);
    }
    assert_eq!(feed(command("live - -k 3 --json -", &[]), COUNTER).json()["result"], "pass");
    assert_eq!(run("live fifo.btor2", &[]).code, 2);
}

#[test]
fn a_lasso_closes_in_a_memory_too() {
    // Cell 0 is inverted in every frame.
    let model = "1 sort bitvec 1\n2 sort bitvec 12\n3 sort array 2 1\n4 state 3\n5 zero 2\n6 read 1 4 5\n7 write 3 4 5 -6\n\
                 8 next 3 4 7\n9 one 1\n10 justice 1 9\n";
    let witness = tempfile::NamedTempFile::new().unwrap();
    let found = feed(command("live - --json - --witness {}", &[witness.path()]), model).json()["properties"][0].clone();
    assert!(found["frame"] == 1 && found["loop"] == 0, "{found}");
    assert_eq!(feed(command("replay - {}", &[witness.path()]), model).code, 0);
}

#[test]
fn a_loop_starts_after_the_reset() {
    let model = "1 sort bitvec 1\n2 input 1 reset\n3 justice 1 2\n";
    let found = feed(command("live - --reset reset=1:3 --json -", &[]), model).json()["properties"][0].clone();
    assert!(found["frame"] == 3 && found["loop"] == 3, "{found}");
}

#[test]
fn the_drop_ins_answer_for_justice_properties() {
    let answer = |line: &str, model: &str| feed(command(line, &[]), model).out;
    assert_eq!(answer("aigbmc 0", AIGER), "u0\n2\nj0j1\n.\n");
    assert_eq!(answer("aigbmc -n 5", AIGER), "u0\n1\nj0\n.\n");
    assert!(answer("suprove +simple_liveness -", AIGER).starts_with("1\nj0\n"));
    assert_eq!(answer("suprove +simple_liveness -", "aag 1 0 1 0 0 0 0 1\n2 2\n1\n2\n"), "0\nj0\n.\n");
}

#[test]
fn real_models_have_their_known_lassos() {
    let Some(shared) = data::shared() else { return };
    let witness = tempfile::NamedTempFile::new().unwrap();
    for row in data::rows(&shared.join("models/liveness.tsv")) {
        let model = shared.join("models").join(&row[0]);
        let lengths = row[1].split(',').enumerate().filter_map(|(index, length)| Some((index, length.parse().ok()?)));
        for (index, length) in lengths.filter(|&(_, length): &(_, u64)| length <= 20) {
            let line = format!("live {{}} --property j{index} --json - --witness {{}}");
            assert_eq!(run(&line, &[&model, witness.path()]).json()["properties"][0]["frame"], length - 1, "{row:?}");
            let judged = tool(&shared, "lasso.py", &[model.to_str().unwrap(), witness.path().to_str().unwrap()]);
            assert_eq!(judged.code, 0, "{row:?}: {}", judged.err);
        }
    }
}

#[test]
fn real_models_with_no_lasso_are_proved() {
    let Some(shared) = data::shared() else { return };
    for (model, index) in [("abp4", 1), ("abp4", 4), ("mutex", 0), ("production-cell", 3)] {
        let model = shared.join(format!("models/liveness/{model}.aig"));
        assert_eq!(run(&format!("live {{}} --property j{index} --json -"), &[&model]).json()["result"], "proved");
    }
}

#[test]
fn live_names_the_safety_properties_that_it_leaves_unchecked() {
    let model = "1 sort bitvec 1\n2 input 1\n3 zero 1\n4 bad 2 hot\n5 justice 1 3\n";
    let report = crate::feed(crate::command("live - --json -", &[]), model).json();
    assert_eq!((&report["result"], &report["unchecked"]), (&"proved".into(), &["bad hot"].into()));
    assert_eq!(report["warnings"][0], "safety properties were not checked: bad hot");
}
