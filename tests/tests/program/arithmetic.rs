//! Designs that count, multiply and shift: IC3 on words, and the same designs in other spellings.

use crate::{command, feed, frames, report, tool};
use serde_json::Value;
use std::path::Path;
use std::process::Command;
use wordbmc_tests::data::{example, shared};

/// Each design, with its script and the frame in which it fails with `--bug`.
const DESIGNS: [(&str, &str, &str); 8] = [
    ("idioms.py", "burst", "1"),
    ("idioms.py", "countdown", "1"),
    ("idioms.py", "cache", "2"),
    ("idioms.py", "tokens", "1"),
    ("idioms.py", "stages", "3"),
    ("idioms.py", "product", "3"),
    ("idioms.py", "stride", "2"),
    ("wide.py", "transfer", "2"),
];

/// `behind` steps towards `ahead` while they differ, and `ahead` grows up to a limit. So `behind` never passes that.
const CHASE: &str = "1 sort bitvec 1\n2 sort bitvec WIDTH\n3 zero 2\n4 state 2 limit\n5 next 2 4 4\n6 state 2 ahead\n\
                     7 init 2 6 3\n8 state 2 behind\n9 init 2 8 3\n10 input 1\n11 neq 1 6 4\n12 and 1 10 11\n\
                     13 inc 2 6\n14 ite 2 12 13 6\n15 next 2 6 14\n16 input 1\n17 neq 1 8 6\n18 and 1 16 17\n\
                     19 inc 2 8\n20 ite 2 18 19 8\n21 next 2 8 20\n22 ugt 1 8 4\n23 bad 22\n";

fn prove(model: &str, flags: &str) -> Value {
    feed(command(&format!("prove - --strategy word-ic3 --jobs 1 --timeout 100 --json - {flags}"), &[]), model).json()
}

fn restated(model: &str, seed: u32) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, model).unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../bench/restate/restate.py");
    let run = Command::new("python3").arg("-B").arg(script).arg(file.path()).arg(seed.to_string()).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    String::from_utf8(run.stdout).unwrap()
}

#[test]
fn a_proof_on_words_has_the_same_size_at_any_width() {
    let folder = tempfile::tempdir().unwrap();
    let sizes = ["64", "4096"].map(|width| {
        let certificate = folder.path().join(width);
        let prove = command("prove - --strategy word-ic3 --timeout 100 --certificate {}", &[&certificate]);
        assert_eq!(feed(prove, &CHASE.replace("WIDTH", width)).code, 0);
        std::fs::read_to_string(certificate).unwrap().lines().count()
    });
    assert!(sizes[0] < 80 && sizes[1] < 80, "{sizes:?}");
    assert_eq!(prove(&CHASE.replace("WIDTH", "20"), "--self-check")["result"], "proved");
}

#[test]
fn a_proof_on_words_clears_any_bound() {
    let checked = report(&CHASE.replace("WIDTH", "256"), "-k 1000000000 --engine mcsat --timeout 100");
    assert!(checked["result"] == "pass" && checked["properties"][0]["strategy"] == "word-ic3", "{checked}");
}

#[test]
fn a_chase_that_overshoots_fails_in_its_first_frame() {
    let overshoots = CHASE.replace("WIDTH", "512").replace("17 neq 1 8 6", "17 ulte 1 8 6");
    assert_eq!(frames(&prove(&overshoots, "")), "1");
    assert_eq!(frames(&prove(&overshoots, "--from 4")), "4");
}

#[test]
fn the_wide_examples_are_proved() {
    for file in std::fs::read_dir(example("wide")).unwrap() {
        assert_eq!(prove(&std::fs::read_to_string(file.unwrap().path()).unwrap(), "")["result"], "proved");
    }
}

#[test]
fn idioms_are_proved_and_their_bugs_found() {
    let Some(shared) = shared() else { return };
    for (script, design, frame) in DESIGNS {
        assert_eq!(prove(&tool(&shared, script, &[design, "1024"]).out, "")["result"], "proved", "{design}");
        let broken = tool(&shared, script, &[design, "1024", "--bug"]).out;
        assert_eq!(frames(&prove(&broken, "")), frame, "{design}");
        assert_eq!(frames(&report(&broken, "--engine mcsat --timeout 100")), frame, "{design}");
    }
}

#[test]
fn restated_idioms_keep_their_verdicts() {
    let Some(shared) = shared() else { return };
    for ((script, design, _), seed) in DESIGNS.into_iter().flat_map(|design| [(design, 1), (design, 2)]) {
        let safe = restated(&tool(&shared, script, &[design, "64"]).out, seed);
        assert_eq!(prove(&safe, "")["result"], "proved", "{design} {seed}");
        let broken = tool(&shared, script, &[design, "8", "--bug"]).out;
        let verdict = |model: &str| frames(&report(model, "--engine bitblast -k 3"));
        assert_eq!(verdict(&restated(&broken, seed)), verdict(&broken), "{design} {seed}");
    }
}
