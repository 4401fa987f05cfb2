//! `--cache`, from one revision of a design to the next.

use crate::{Run, command, feed, run};
use serde_json::{Value, json};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// A counter that goes up by two and wraps at 40, and beside it a flag that stays 0.
const COUNTER: &str = "\
1 sort bitvec 1\n2 sort bitvec 6\n3 input 1 go\n4 zero 2\n5 constd 2 40\n6 constd 2 2
10 state 2 slow\n11 init 2 10 4\n12 add 2 10 6\n13 eq 1 10 5\n14 ite 2 13 4 12\n15 ite 2 3 14 10\n16 next 2 10 15
20 constd 2 61\n21 eq 1 10 20\n22 bad 21 never_odd
30 zero 1\n31 state 1 flag\n32 init 1 31 30\n33 input 1 keep\n34 and 1 31 33\n35 next 1 31 34\n36 bad 31 never_set\n";

struct Cache(tempfile::TempDir);

impl Cache {
    fn new() -> Cache {
        Cache(tempfile::tempdir().unwrap())
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn run(&self, line: &str, model: &str) -> Run {
        feed(command(&format!("{line} - --all --json - --cache {{}}"), &[self.path()]), model)
    }

    fn entries(&self) -> Vec<PathBuf> {
        fs::read_dir(self.path()).unwrap().map(|file| file.unwrap().path()).collect()
    }
}

/// Such as `proved* fail`, with a star for each that is cached.
fn verdicts(report: &Value) -> String {
    let verdict =
        |it: &Value| format!("{}{}", it["status"].as_str().unwrap(), if it["cached"] == true { "*" } else { "" });
    report["properties"].as_array().unwrap().iter().map(verdict).collect::<Vec<_>>().join(" ")
}

fn edited(model: &str, old: &str, new: &str) -> String {
    assert!(model.contains(old), "{old}");
    model.replace(old, new)
}

#[test]
fn only_a_property_whose_cone_is_the_same_keeps_its_verdict() {
    let edits = [
        ("10 state 2 slow", "10 state 2 renamed", "proved* proved*"),
        ("12 add 2 10 6", "12 add 2 6 10", "proved* proved*"),
        ("never_set\n", "never_set\n40 state 2 beside\n41 next 2 40 12\n", "proved* proved*"),
        ("never_set\n", "never_set\n40 bad 13 wraps\n", "proved* proved* fail"),
        ("5 constd 2 40", "5 constd 2 42", "proved proved*"),
        ("6 constd 2 2", "6 constd 2 61", "fail proved*"),
        ("11 init 2 10 4", "11 init 2 10 6", "proved proved*"),
        ("34 and 1", "34 or 1", "proved* fail"),
        ("32 init 1 31 30\n", "", "proved* fail"),
        ("35 next 1 31 34\n", "", "proved* fail"),
    ];
    for (old, new, expected) in edits {
        let cache = Cache::new();
        assert_eq!(verdicts(&cache.run("prove", COUNTER).json()), "proved proved");
        assert_eq!(verdicts(&cache.run("prove", &edited(COUNTER, old, new)).json()), expected, "{new}");
    }
}

#[test]
fn two_inputs_are_not_taken_for_one() {
    let model = |second| {
        format!(
            "1 sort bitvec 4\n2 sort bitvec 1\n3 input 1\n4 input 1\n5 ult 2 3 {second}\n6 bad 5\n7 redor 2 4\n8 constraint 7\n"
        )
    };
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run("prove", &model(3)).json()), "proved");
    assert_eq!(verdicts(&cache.run("prove", &model(4)).json()), "fail");
}

#[test]
fn a_width_is_a_part_of_the_cone() {
    let wraps = |width| {
        format!(
            "1 sort bitvec {width}\n2 sort bitvec 1\n3 zero 1\n4 state 1 n\n5 init 1 4 3\n6 inc 1 4\n7 next 1 4 6\n8 ult 2 6 4\n9 bad 8\n"
        )
    };
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run("check -k 10", &wraps(6)).json()), "pass");
    assert_eq!(verdicts(&cache.run("check -k 10", &wraps(3)).json()), "fail");
}

#[test]
fn a_pass_goes_with_an_unrelated_assumption_that_has_ended_every_path() {
    let fails_late = edited(COUNTER, "20 constd 2 61", "20 constd 2 30");
    let ends_early = format!("{fails_late}40 state 1 over\n41 init 1 40 30\n42 next 1 40 -30\n43 constraint -40\n");
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run("check --allow-dead-ends -j 1", &ends_early).json()), "pass pass");
    assert!(verdicts(&cache.run("check --allow-dead-ends", &fails_late).json()).starts_with("fail "));
}

#[test]
fn a_lemma_that_the_first_step_breaks_is_not_taken() {
    // Only the step from the start can set `a` and `b`, which together set the flag.
    let model = |sets| {
        format!(
            "1 sort bitvec 1\n2 zero 1\n3 state 1 begun\n4 init 1 3 2\n5 next 1 3 -2\n6 state 1 a\n7 init 1 6 2\n8 state 1 b\n9 init 1 8 2\n10 input 1 x\n11 and 1 -3 10\n12 next 1 6 11\n13 and 1 -3 {sets}\n14 next 1 8 13\n15 and 1 6 8\n16 state 1 flag\n17 init 1 16 2\n18 input 1 y\n19 and 1 15 18\n20 next 1 16 19\n21 bad 16\n"
        )
    };
    for strategy in ["ic3", "word-ic3"] {
        let (cache, line) =
            (Cache::new(), format!("prove -j 1 --no-pass all --tune latch_sweep_work=0 --strategy {strategy}"));
        assert_eq!(verdicts(&cache.run(&line, &model(-10)).json()), "proved");
        let report = cache.run(&line, &model(10)).json();
        assert_eq!(verdicts(&report), "fail", "{strategy}");
        assert!(report["reuse"]["lemmas_kept"].as_u64() < report["reuse"]["lemmas_tried"].as_u64(), "{report}");
    }
}

#[test]
fn a_verdict_goes_with_the_assumption_or_the_frames_that_it_rests_on() {
    let loose = edited(COUNTER, "34 and 1", "34 or 1");
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run("prove", &format!("{loose}40 constraint -33\n")).json()), "proved proved");
    assert!(verdicts(&cache.run("prove", &loose).json()).ends_with(" fail"));

    let starts_set = edited(&edited(COUNTER, "32 init 1 31 30\n", ""), "35 next 1 31 34", "35 next 1 31 30");
    assert_eq!(verdicts(&cache.run("prove --from 1", &starts_set).json()), "proved proved");
    assert!(verdicts(&cache.run("prove", &starts_set).json()).ends_with(" fail"));
}

#[test]
fn a_higher_bound_goes_on_from_the_last_one() {
    let fails_late = edited(COUNTER, "20 constd 2 61", "20 constd 2 30");
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run("check -k 14", &fails_late).json()), "pass pass");
    assert_eq!(verdicts(&cache.run("check -k 9", &fails_late).json()), "pass* pass*");
    for _ in 0..2 {
        let report = cache.run("check -k 15", &fails_late).json();
        assert_eq!((verdicts(&report), &report["properties"][0]["frame"]), ("fail* pass*".into(), &json!(15)));
    }
}

#[test]
fn a_proof_from_the_cache_does_not_make_induction_succeed() {
    let needs_depth = edited(COUNTER, "20 constd 2 61", "20 constd 2 60");
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run("prove", &needs_depth).json()), "proved proved");
    for (bound, expected) in [(2, "pass* proved*"), (30, "proved* proved*"), (2, "pass* proved*")] {
        assert_eq!(verdicts(&cache.run(&format!("check --prove -k {bound}"), &needs_depth).json()), expected);
    }
}

/// The counter moves only while a new register, which an input sets, lets it.
fn masked(model: &str) -> String {
    let mask = "7 input 1 load\n8 state 1 mask\n9 and 1 3 8\n10 state 2 slow";
    edited(&edited(model, "10 state 2 slow", mask), "15 ite 2 3 14 10", "15 ite 2 9 14 10") + "37 next 1 8 7\n"
}

#[test]
fn each_prover_takes_its_lemmas_to_a_changed_cone() {
    let model = edited(COUNTER, "20 constd 2 61", "20 constd 2 60");
    for strategy in ["ic3", "word-ic3", "cases"] {
        let (cache, line) = (Cache::new(), format!("prove -j 1 --property never_odd --strategy {strategy}"));
        assert_eq!(verdicts(&cache.run(&line, &model).json()), "proved");
        let report = cache.run(&line, &masked(&model)).json();
        assert_eq!(verdicts(&report), "proved");
        assert!(report["reuse"]["lemmas_kept"].as_u64() > Some(0), "{strategy}: {report}");
        assert_eq!(verdicts(&cache.run(&line, &edited(&model, "5 constd 2 40", "5 constd 2 41")).json()), "fail");
    }
}

#[test]
fn the_lemmas_of_a_bounded_check_are_derived_again_and_hide_no_failure() {
    let model = edited(COUNTER, "20 constd 2 61", "20 constd 2 60");
    let line = "check -k 35 --engine mcsat --no-escalate --tune rehearsed_effort=0 --tune expensive_frame=1000000000";
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run(line, &model).json()), "pass pass");
    let report = cache.run(line, &edited(&model, "5 constd 2 40", "5 constd 2 41")).json();
    assert_eq!((verdicts(&report), &report["properties"][0]["frame"]), ("fail pass*".into(), &json!(30)));
    assert!(report["reuse"]["lemmas_kept"].as_u64() > Some(0), "{report}");
}

#[test]
fn an_old_path_is_completed_for_new_inputs() {
    let fails_late = edited(COUNTER, "20 constd 2 61", "20 constd 2 30");
    let cache = Cache::new();
    assert_eq!(verdicts(&cache.run("prove -j 1", &fails_late).json()), "fail proved");
    let report = cache.run("prove -j 1", &masked(&fails_late)).json();
    assert_eq!(verdicts(&report), "fail proved*");
    assert_eq!((&report["properties"][0]["strategy"], &report["reuse"]["paths"]), (&json!("recall"), &json!(1)));
}

#[test]
fn a_self_check_trusts_nothing_and_a_certificate_is_valid_for_the_file_at_hand() {
    let (cache, outputs) = (Cache::new(), tempfile::tempdir().unwrap());
    let [model, certificate] = ["model.btor2", "certificate"].map(|name| outputs.path().join(name));
    cache.run("prove", COUNTER);
    let shifted = edited(COUNTER, "10 state 2 slow", "8 input 2 unread\n9 state 1 beside\n10 state 2 slow");
    for (text, expected) in [(COUNTER, "proved proved"), (&shifted, "proved* proved*"), (COUNTER, "proved* proved*")] {
        fs::write(&model, text).unwrap();
        let proved = run("prove {} --json - --cache {} --certificate {}", &[&model, cache.path(), &certificate]);
        assert_eq!(verdicts(&proved.json()), expected);
        assert_eq!(run("certify {} {}", &[&model, &certificate]).code, 0);
    }
    assert_eq!(verdicts(&cache.run("prove --self-check", COUNTER).json()), "proved proved");
    assert_eq!(verdicts(&cache.run("check --self-check", COUNTER).json()), "pass pass");
}

#[test]
fn an_entry_that_is_damaged_or_of_another_version_is_passed_over_with_a_note() {
    type Damage = fn(&mut Vec<u8>);
    let damages: [(Damage, &str); 4] = [
        (|bytes| bytes.clear(), "it is damaged"),
        (|bytes| _ = bytes.pop(), "it is damaged"),
        (|bytes| bytes[60] ^= 1, "it is damaged"),
        (|bytes| bytes["wordbmc cache ".len()] = b'9', "it is in the format of another version"),
    ];
    for (damage, cause) in damages {
        let cache = Cache::new();
        cache.run("prove", COUNTER);
        let [entry] = &cache.entries()[..] else { panic!("a run leaves one entry") };
        let mut bytes = fs::read(entry).unwrap();
        damage(&mut bytes);
        fs::write(entry, bytes).unwrap();
        let again = cache.run("prove", COUNTER);
        assert_eq!((again.code, verdicts(&again.json())), (0, "proved proved".into()));
        assert!(again.err.contains(&format!("cache: {} was passed over: {cause}", entry.display())), "{}", again.err);
        assert_eq!(verdicts(&cache.run("prove", COUNTER).json()), "proved* proved*");
    }
}

#[test]
fn the_oldest_entries_and_abandoned_drafts_go_and_other_files_stay() {
    let cache = Cache::new();
    cache.run("prove", COUNTER);
    let name = cache.entries()[0].file_name().unwrap().to_str().unwrap().to_string();
    let files = [format!("00{}", &name[2..]), format!("01{}", &name[2..]), "notes".into(), ".wordbmc-draft-x".into()];
    for (name, hours) in files.iter().zip(1..) {
        let file = fs::File::create(cache.path().join(name)).unwrap();
        file.set_len(700_000).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(3600 * hours)).unwrap();
    }
    assert_eq!(verdicts(&cache.run("prove --cache-size 1", COUNTER).json()), "proved* proved*");
    assert_eq!(files.map(|name| cache.path().join(name).exists()), [true, false, true, false]);
}

#[test]
fn shards_fill_one_folder_at_once_for_a_whole_run() {
    let cache = Cache::new();
    std::thread::scope(|scope| {
        for shard in [1, 2, 1, 2, 1, 2] {
            let cache = &cache;
            scope.spawn(move || assert_eq!(cache.run(&format!("prove -q --shard {shard}/2"), COUNTER).err, ""));
        }
    });
    let whole = cache.run("prove", COUNTER);
    assert!(whole.err.contains("\nfrom the cache: 2 of 2 verdicts\n"), "{}", whole.err);
}

#[test]
fn a_file_is_refused_as_the_folder() {
    let refused = run("check fifo.btor2 --cache fifo.sv", &[]);
    assert_eq!(refused.code, 2);
    assert!(refused.err.contains("fifo.sv cannot be the cache's folder"), "{}", refused.err);
}

#[test]
fn a_run_that_is_stopped_keeps_its_progress() {
    // Each frame is easy, and there is no end to them.
    let endless = "1 sort bitvec 64\n2 sort bitvec 1\n3 zero 1\n4 state 1\n5 init 1 4 3\n6 inc 1 4\n7 next 1 4 6\n8 redand 2 4\n9 bad 8\n";
    let cache = Cache::new();
    let checked = |flags: &str| {
        let report = cache.run(&format!("check -k 1000000000 {flags}"), endless).json();
        assert_eq!(report["stopped"], "timeout");
        report["properties"][0]["checked"].as_u64()
    };
    let first = std::iter::repeat_with(|| checked("--timeout 0.3")).flatten().next();
    assert!(checked("--timeout 0.05") >= first);
}
