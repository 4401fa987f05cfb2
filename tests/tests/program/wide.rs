//! Wide datapaths, where the word level has to do the work.

use crate::{frames, report, tool};
use serde_json::Value;
use std::path::Path;
use wordbmc_tests::data::{example, shared};

const BUGS: [(&str, &str); 7] = [
    ("cursor", "2"),
    ("ring", "5"),
    ("budget", "2"),
    ("window", "1"),
    ("sorter", "1"),
    ("lanes", "1"),
    ("transfer", "2"),
];

/// Splitting would settle one of the designs before any solver sees it.
fn check(shared: &Path, design: &[&str], flags: &str) -> Value {
    report(&tool(shared, "wide.py", design).out, &format!("--engine mcsat --no-pass split {flags}"))
}

fn count(report: &Value, key: &str) -> u64 {
    report.pointer(&format!("/stats/{key}")).unwrap().as_u64().unwrap()
}

#[test]
fn bugs_are_found_in_their_frames_by_deciding_and_propagating_words() {
    let Some(shared) = shared() else { return };
    for (design, frame) in BUGS {
        let narrow = check(&shared, &[design, "8", "--bug"], "--no-escalate --self-check");
        assert!(
            frames(&narrow) == frame && count(&narrow, "word_decisions") > 0 && count(&narrow, "word_propagations") > 0
        );
        for (width, flags) in [("64", ""), ("256", "--no-escalate"), ("256", "--no-reuse"), ("1024", "--prove")] {
            assert_eq!(frames(&check(&shared, &[design, width, "--bug"], flags)), frame, "{design} {width} {flags}");
        }
    }
}

#[test]
fn safe_designs_are_cleared_at_word_level_with_reused_lemmas() {
    let Some(shared) = shared() else { return };
    for (design, _) in BUGS {
        let cleared = check(&shared, &[design, "1024"], "-k 50");
        let [equality, arithmetic, bits] =
            ["equality", "arithmetic", "bitblast"].map(|kind| count(&cleared, &format!("explanations/{kind}")));
        assert!(
            cleared["result"] == "pass" && equality + arithmetic > 9 * bits && count(&cleared, "reused_lemmas") > 0,
            "{cleared}"
        );
        let plain = check(&shared, &[design, "1024"], "-k 50 --no-reuse");
        assert!(count(&plain, "reused_lemmas") == 0 && count(&plain, "conflicts") >= 2 * count(&cleared, "conflicts"));
        assert_eq!(check(&shared, &[design, "32"], "-k 3 --no-escalate --self-check")["result"], "pass");
        assert_eq!(check(&shared, &[design, "1024"], "--prove")["result"], "proved");
    }
}

#[test]
fn the_wide_examples_pass() {
    for file in std::fs::read_dir(example("wide")).unwrap() {
        let model = std::fs::read_to_string(file.unwrap().path()).unwrap();
        assert_eq!(report(&model, "-k 6 --engine mcsat")["result"], "pass");
        assert_eq!(report(&model.replace("bitvec 1024", "bitvec 6"), "-k 6 --engine bitblast")["result"], "pass");
    }
}
