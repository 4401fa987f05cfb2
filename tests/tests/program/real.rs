//! Real models and benchmarks, with answers from other checkers. `bench/run.py` takes all of them to their bounds.

use crate::{ENGINES, frames, report, run, tool};
use std::path::Path;
use wordbmc_tests::data::{rows, shared};

/// Checks the first failing frame, and has the witness judged by our replay and by the independent one.
fn assert_fails(shared: &Path, model: &Path, flags: &str, frame: &str) {
    let witness = tempfile::NamedTempFile::new().unwrap();
    let found = frames(&run(&format!("check {{}} {flags} --json - --witness {{}}"), &[model, witness.path()]).json());
    assert_eq!(found.split(',').find(|word| word.parse::<u32>().is_ok()), Some(frame), "{model:?} {flags}");
    assert_eq!(run("replay {} {}", &[model, witness.path()]).code, 0, "{model:?} {flags}");
    // The independent replay reads neither AIGER nor the cells of nested arrays.
    if model.extension().unwrap() == "btor2" && !model.ends_with("nested_array.btor2") {
        let judged = tool(shared, "replay.py", &[model.to_str().unwrap(), witness.path().to_str().unwrap()]);
        assert_eq!(judged.code, 0, "{model:?} {flags}: {}", judged.err);
    }
}

#[test]
fn corners_of_the_formats() {
    let Some(shared) = shared() else { return };
    for row in rows(&shared.join("edge/expected.tsv")) {
        let model = shared.join("edge").join(&row[0]);
        for flags in ENGINES.map(|engine| format!("--engine {engine} --self-check")) {
            assert_eq!(
                frames(&run(&format!("check {{}} --all --json - {flags}"), &[&model]).json()),
                row[1],
                "{}",
                row[0]
            );
            row[1]
                .split(',')
                .filter(|&frame| frame != "-")
                .min()
                .into_iter()
                .for_each(|frame| assert_fails(&shared, &model, &flags, frame));
        }
    }
}

#[test]
fn failing_models_fail_in_their_frames() {
    let Some(shared) = shared() else { return };
    // One model takes longer than all the others together.
    for row in rows(&shared.join("models/expected.tsv"))
        .iter()
        .filter(|row| row[2] != "-" && !row[0].contains("arbitrated_top"))
    {
        for engine in &ENGINES[..2] {
            assert_fails(
                &shared,
                &shared.join("models").join(&row[0]),
                &format!("-k {} --engine {engine}", row[1]),
                &row[2],
            );
        }
    }
}

#[test]
fn reachability_goals_get_their_first_frames() {
    let Some(shared) = shared() else { return };
    for row in rows(&shared.join("models/reach.tsv")) {
        let model = tool(&shared, "reach.py", &[shared.join("models").join(&row[0]).to_str().unwrap(), &row[2]]).out;
        for engine in &ENGINES[..2] {
            assert_eq!(
                frames(&report(&model, &format!("--all -k {} --engine {engine}", row[1]))),
                row[3],
                "{} {engine}",
                row[0]
            );
        }
    }
}

#[test]
fn smt_lib_benchmarks_are_right_under_the_self_check() {
    let Some(shared) = shared() else { return };
    let mut finished = 0;
    for row in rows(&shared.join("smtlib/expected.tsv")) {
        let solved = run(
            "solve {} --engine mcsat --no-escalate --self-check --timeout 0.5",
            &[&shared.join("smtlib").join(&row[0])],
        );
        assert!(
            solved.code == 3 || (solved.code == 0 && solved.out.lines().any(|line| line == row[1])),
            "{}: {}",
            row[0],
            solved.out
        );
        finished += usize::from(solved.code == 0);
    }
    assert!(finished > 0);
}
