//! Witnesses, reports and certificates as releases wrote them. These files never change.

use crate::run;
use serde_json::Value;
use std::path::Path;

fn stored(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("stored/format-1").join(name)
}

/// Whether everything in `old` is still there, with the same type.
fn keeps(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, value)| new.get(key).is_some_and(|other| keeps(value, other)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(a, b)| keeps(a, b))
        }
        _ => std::mem::discriminant(old) == std::mem::discriminant(new),
    }
}

#[test]
fn stored_witnesses_replay() {
    for model in ["memory.btor2", "latch.aag"] {
        assert_eq!(run("replay {} {}", &[&stored(model), &stored(model).with_extension("wit")]).code, 0, "{model}");
    }
}

#[test]
fn stored_certificates_and_lassos_are_valid() {
    let stored = |name: &str| stored("../release-2").join(name);
    for model in ["ring.btor2", "ring.aag"] {
        let [certificate, lasso] = ["certificate", "lasso"].map(|kind| stored(&format!("{model}.{kind}")));
        let certified = run("certify {} {}", &[&stored(model), &certificate]);
        assert!(certified.code == 0 && certified.out.starts_with("valid for safety alone"), "{model}");
        let replayed = run("replay {} {}", &[&stored(model), &lasso]);
        assert_eq!(replayed.out, "moves_on fails if frames 0 to 2 repeat for ever\n", "{model}");
    }
    let mut old: Value = serde_json::from_slice(&std::fs::read(stored("ring.json")).unwrap()).unwrap();
    // The stored report is silent on the safety property, which `live` does not check.
    for key in ["unchecked", "warnings"] {
        old[key] = serde_json::json!(["one line"]);
    }
    assert!(keeps(&old, &run("live {} --json -", &[&stored("ring.btor2")]).json()));
}

#[test]
fn a_flag_may_stand_between_a_model_and_its_witness() {
    let replayed = run("replay {} --vcd - {}", &[&stored("latch.aag"), &stored("latch.wit")]);
    assert!(replayed.code == 0 && replayed.out.contains("$enddefinitions"), "{}", replayed.err);
    assert_eq!(run("replay {}", &[&stored("latch.aag")]).code, 2);
}

#[test]
fn a_model_is_known_by_its_content_whatever_its_name() {
    let misnamed = tempfile::NamedTempFile::with_suffix(".sv").unwrap();
    std::fs::copy(stored("memory.btor2"), &misnamed).unwrap();
    assert_eq!(run("check {}", &[misnamed.path()]).code, 1);
}

#[test]
fn reports_keep_every_stored_key() {
    let old: Value = serde_json::from_slice(&std::fs::read(stored("memory.json")).unwrap()).unwrap();
    assert!(keeps(&old, &run("check {} --json -", &[&stored("memory.btor2")]).json()));
}
