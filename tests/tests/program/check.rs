use crate::{ENGINES, command, feed, frames, report, run};
use serde_json::json;

#[test]
fn a_failure_has_its_frame_a_table_and_a_witness_that_replays() {
    let folder = tempfile::tempdir().unwrap();
    let witness = folder.path().join("witness");
    for engine in ENGINES {
        let checked = run(&format!("check fifo.btor2 --engine {engine} --witness {{}}"), &[&witness]);
        assert_eq!((checked.code, &*checked.err), (1, ""));
        assert!(
            checked.out.contains("overflow      fails in frame 5")
                && checked.out.contains("fifo.count  0  1  2  3  4  5")
        );
        let replayed = run("replay fifo.btor2 {}", &[&witness]);
        assert_eq!((replayed.code, &*replayed.out), (0, "overflow fails in frame 5\n"));
    }
    assert_eq!(feed(command("replay fifo.btor2 -", &[]), "sat\nb0\n@0\n.\n").code, 1);
    assert_eq!(feed(command("replay fifo.btor2 -", &[]), "sat\nb0\n").code, 2);
}

#[test]
fn the_json_report_has_the_promised_keys_and_standard_output_nothing_else() {
    let report = run("check fifo.btor2 --engine mcsat --json -", &[]).json();
    assert_eq!(
        [&report["format"], &report["result"], &report["bound"], &report["engine"]],
        [&json!(1), &json!("fail"), &json!(20), &json!("mcsat")]
    );
    let expected = json!([
        {"index": 0, "name": "overflow", "status": "fail", "frame": 5, "checked": 4, "source": null,
         "strategy": "bounded", "solver": "bits", "shortest": true, "loop": null,
         "text": null, "began": null, "vacuous": null, "cached": false},
        {"index": 1, "name": "count_drifts", "status": "unknown", "frame": null, "checked": 4, "source": null,
         "strategy": null, "solver": null, "shortest": null, "loop": null,
         "text": null, "began": null, "vacuous": null, "cached": false},
    ]);
    assert_eq!(report["properties"], expected);
    let counters = "conflicts word_decisions word_propagations reused_lemmas escalated_operators word_operators \
                    explanations/equality explanations/arithmetic explanations/bitblast";
    assert!(
        counters.split(' ').all(|key| report.pointer(&format!("/stats/{key}")).is_some_and(|value| value.is_u64()))
    );
}

#[test]
fn properties_are_chosen_by_name_index_or_source_position() {
    for (flags, code) in [
        ("-k 4", 0),
        ("-k 5", 1),
        ("--property count_drifts", 0),
        ("--property 1 --property b0", 1),
        ("--property 2", 2),
    ] {
        assert_eq!(run(&format!("check fifo.btor2 {flags}"), &[]).code, code, "{flags}");
    }
    let report = report(
        "1 sort bitvec 1\n2 input 1\n3 bad 2 ; top.sv:3.1-3.9\n4 bad 2 ; top.sv:4.1-4.9",
        "--property top.sv:4.1-4.9",
    );
    assert_eq!(
        (&report["properties"][0]["index"], &report["properties"][0]["name"]),
        (&json!(1), &json!("top.sv:4.1-4.9"))
    );
}

#[test]
fn all_and_prove_settle_every_property() {
    let report = run("check fifo.btor2 --all --prove --json -", &[]).json();
    assert_eq!((&*frames(&report), &report["properties"][1]["status"]), ("5,-", &json!("proved")));
    let proved = run("check grant.aag --prove --json -", &[]);
    assert_eq!((proved.code, &proved.json()["result"]), (0, &json!("proved")));
}

#[test]
fn constraints_that_end_every_path_are_no_pass_and_liveness_is_warned_of() {
    let model = "1 sort bitvec 1\n2 zero 1\n3 state 1\n4 init 1 3 2\n5 next 1 3 -2\n6 constraint -3\n7 bad 3\n8 justice 1 3 lives";
    for engine in ENGINES {
        let checked = feed(command(&format!("check - --junit - --engine {engine}"), &[]), model);
        assert!(checked.code == 5 && checked.out.contains("errors=\"1\"") && !checked.err.contains("passed"));
        for text in [&checked.out, &checked.err] {
            assert!(
                text.contains("no path that reaches frame 1") && text.contains("not checked: justice lives"),
                "{text}"
            );
        }
        assert!(checked.out.contains("<skipped"));
    }
    assert_eq!(report(model, "-k 0")["warnings"].as_array().unwrap().len(), 1);
}

#[test]
fn names_stay_text_in_every_output() {
    let name = "a<b&\"c\u{1b}[31m\u{7}\u{9b}\u{202e}";
    let model = format!("1 sort bitvec 1\n2 input 1 {name}\n3 bad 2 {name}");
    for line in [
        "check -",
        "check - --json -",
        "check - --junit -",
        "check - --vcd -",
        "check - --witness -",
        "info -",
        "btormc",
    ] {
        let shown = feed(command(line, &[]), &model);
        assert!(
            shown.out.contains("31m") && !(shown.out + &shown.err).contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
            "{line}"
        );
    }
    assert_eq!(report(&model, "")["properties"][0]["name"], name);
}

#[test]
fn bad_calls_and_bad_models_exit_with_2() {
    for line in [
        "",
        "check",
        "check missing.btor2",
        "check . ",
        "check fifo.btor2 -k -1",
        "check fifo.btor2 --engine x",
        "check fifo.btor2 --timeout nan",
    ] {
        let refused = run(line, &[]);
        assert!(refused.code == 2 && refused.out.is_empty() && !refused.err.is_empty(), "{line}");
    }
    let refused = feed(command("check -", &[]), "1 sort bitvec 1\n2 frob 1");
    assert!(refused.code == 2 && refused.err.starts_with("<stdin>:2: "));
}

#[test]
fn unroll_gives_the_queries_of_a_check() {
    let script = run("unroll fifo.btor2 -k 5", &[]).out;
    assert_eq!(feed(command("solve -", &[]), &script).out, "unsat\n".repeat(5) + "sat\n");
}

#[test]
fn info_help_and_completions() {
    let info = run("info fifo.btor2", &[]).out;
    assert!(
        info.contains("inputs: 3")
            && info.contains("an array [2 bits] of 8 bits")
            && info.contains("2 inputs, 1 states"),
        "{info}"
    );
    let help = run("check --help", &[]).out;
    assert!(help.contains("Engine switches:") && help.contains("Examples:"));
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|shell| run(&format!("completions {shell}"), &[]).out.contains("no-escalate"))
    );
}

#[test]
fn first_frames_can_be_skipped_and_every_report_says_so() {
    // The first register is 1 in frames 0 and 1 only. The second is 1 from frame 2 on.
    let model = "1 sort bitvec 1\n2 one 1\n3 zero 1\n4 state 1\n5 init 1 4 2\n6 next 1 4 3\n7 state 1\n8 init 1 7 2\n\
                 9 next 1 7 4\n10 bad 7\n11 bad -7\n";
    for engine in ENGINES {
        let from = |first: usize| report(model, &format!("--all --prove --from {first} --engine {engine}"));
        assert_eq!([1, 2, 7].map(|first| frames(&from(first))), ["1,2", "-,2", "-,7"]);
        let checked = from(2);
        assert!(checked["first_frame"] == 2 && checked["properties"][0]["status"] == "proved");
        assert!(checked["properties"][1]["checked"].is_null());
    }
    let passed = feed(command("check - --from 2 --property 0 --junit -", &[]), model);
    assert!([passed.out, passed.err].iter().all(|text| text.contains("holds in frames 2 to 20")));
    assert_eq!(feed(command("check - --from 21", &[]), model).code, 2);
}

#[test]
fn a_semicolon_within_a_symbol_is_part_of_it() {
    let model = "1 sort bitvec 1\n2 input 1\n3 bad 2 a;1 ;top.v:3\n4 bad 2 a;2\n";
    assert_eq!(report(model, "--property a;2")["properties"][0]["index"], 1);
    assert_eq!(report(model, "")["properties"][0]["source"], "top.v:3");
}

#[test]
fn abcs_compact_format_is_named() {
    assert!(feed(command("check -", &[]), "aig2 1 1 0 1 0\n\x02").err.contains("compact format"));
}

#[test]
fn an_initial_value_may_read_a_memory_that_is_declared_after_its_state() {
    let model = "1 sort bitvec 1\n2 sort bitvec 32\n3 sort array 2 2\n4 state 2\n5 state 3\n6 state 3\n7 one 2\n\
                 8 init 3 6 7\n9 read 2 6 7\n10 init 3 5 9\n11 read 2 5 7\n12 init 2 4 11\n13 neq 1 4 7\n14 bad 13\n";
    for engine in ENGINES {
        assert_eq!(frames(&report(model, &format!("--no-pass all --engine {engine}"))), "1");
    }
}
