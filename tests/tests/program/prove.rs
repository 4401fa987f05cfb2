//! `prove` and `certify`.

use crate::{command, feed, report, run, tool};
use std::fs;
use std::process::Command;
use wordbmc_tests::data;
use wordbmc_tests::generate::{Shape, netlist};

/// It counts 0, 1, 2, 0, so it is never 3. An input can hold it, and is assumed not to at 2.
const COUNTER: &str = "1 sort bitvec 1\n2 sort bitvec 2\n3 zero 2\n4 input 1\n5 state 2\n6 init 2 5 3\n7 inc 2 5\n\
                       8 constd 2 2\n9 eq 1 5 8\n10 ite 2 9 3 7\n11 ite 2 4 5 10\n12 next 2 5 11\n13 nand 1 9 4\n\
                       14 constraint 13\n15 redand 1 5\n16 bad 15\n";

/// A counter that wraps at 100, and so never reaches 200.
const WRAPS: &str = "1 sort bitvec 1\n2 sort bitvec 8\n3 zero 2\n4 state 2\n5 init 2 4 3\n6 input 1\n7 inc 2 4\n\
                     8 constd 2 100\n9 eq 1 4 8\n10 ite 2 9 3 7\n11 ite 2 6 10 4\n12 next 2 4 11\n13 constd 2 200\n\
                     14 eq 1 4 13\n15 bad 14\n";

fn certify(model: &str, certificate: &str) -> (i32, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, model).unwrap();
    let checked = feed(command("certify {} -", &[file.path()]), certificate);
    (checked.code, checked.err)
}

#[test]
fn a_proof_has_no_bound_and_names_its_strategy() {
    let proved = feed(command("prove - --timeout 60 --json - --strategy ic3", &[]), WRAPS);
    let json = proved.json();
    assert!(proved.code == 0 && json["bound"].is_null() && json["result"] == "proved" && json["uncertified"].is_null());
    assert_eq!(json["properties"][0]["strategy"], "ic3");
    let failed = run("prove fifo.btor2 --all --shortest --certificate unwritten --json -", &[]);
    let json = failed.json();
    assert!(failed.code == 1 && json["properties"][0]["frame"] == 5 && json["properties"][0]["shortest"] == true);
    assert!(json["properties"][1]["status"] == "proved" && json["uncertified"] == "not every property is proved");
    assert_eq!(run("prove fifo.btor2 --strategy ic3 --engine bitblast", &[]).code, 2);
}

#[test]
fn a_proof_clears_any_bound_and_check_still_says_pass() {
    for engine in ["portfolio", "mcsat"] {
        let checked = report(WRAPS, &format!("-k 1000000000000 --timeout 60 --engine {engine}"));
        assert!(checked["result"] == "pass" && checked["properties"][0]["checked"] == 1_000_000_000_000u64);
    }
}

#[test]
fn a_proof_for_nothing_is_no_proof() {
    let ends = COUNTER.replace("13 nand 1 9 4", "13 not 1 9").replace("11 ite 2 4 5 10", "11 uext 2 10 0");
    for (line, code) in
        [("prove -", 5), ("prove - --allow-dead-ends", 0), ("btormc", 1), ("btormc --allow-dead-ends", 0)]
    {
        let ended = feed(command(line, &[]), &ends);
        assert!(ended.code == code && ended.err.contains("no path that reaches frame 2"), "{line}: {}", ended.err);
    }
}

#[test]
fn certify_names_the_check_that_fails() {
    assert_eq!(certify(COUNTER, COUNTER).0, 0);
    for (right, wrong, check) in [
        ("6 init 2 5 3", "6 init 2 5 -3", "reset"),
        ("11 ite 2 4 5 10", "11 ite 2 4 3 10", "transition"),
        ("14 constraint 13", "14 constraint 4", "reset"),
        ("14 constraint 13", "14 constraint -9", "transition"),
        ("15 redand 1 5", "15 zero 1", "safety"),
        ("15 redand 1 5", "15 one 1", "base"),
        ("15 redand 1 5", "15 slice 1 5 1 1", "step"),
    ] {
        let (code, message) = certify(COUNTER, &COUNTER.replace(right, wrong));
        assert!(code == 1 && message.contains(&format!("the {check} check")), "{check}: {message}");
    }
    assert_eq!(certify(COUNTER, "1 sort bitvec 1\n2 frob").0, 2);
}

#[test]
fn symbols_map_a_certificates_variables() {
    let named = COUNTER.replace("4 input 1\n5 state 2", "4 input 1 =4\n5 state 2 =5");
    assert_eq!(certify(COUNTER, &named).0, 0);
    assert_eq!(certify(COUNTER, &named.replace("=5", "=4")).0, 1);
}

#[test]
fn a_map_in_aiger_may_be_a_comment_or_have_negated_literals() {
    // The second latch stays 0. The first one toggles.
    let model = "aag 2 0 2 0 0 1\n2 3\n4 4\n4\n";
    let (stuck, stuck_at_one) = ("aag 1 0 1 0 0 1\n2 2\n2\n", "aag 1 0 1 0 0 1\n2 2 1\n3\n");
    for (circuit, map, code) in [
        (stuck, "", 1),
        (stuck, "l0 = 4 the flag\n", 0),
        (stuck, "l0 =5\n", 1),
        (stuck, "l0 =flag\n", 2),
        (stuck_at_one, "l0 =5\n", 0),
        (stuck_at_one, "l0 =4\n", 1),
        (stuck, "c\nsome words\nMAPPING 1\n2 4\n", 0),
        (stuck, "c\nMAPPING 1\n3 5\n", 0),
        (stuck, "c\nMAPPING 1\n3 4\n", 1),
        (stuck_at_one, "c\nMAPPING 1\n2 5\n", 0),
        (stuck, "c\nMAPPING 2\n2 2\n2 4\n", 1),
        (stuck, "c\nMAPPING 2\n2 4\n", 2),
        (stuck, "c\nMAPPING 1\n6 4\n", 2),
    ] {
        let (found, message) = certify(model, &format!("{circuit}{map}"));
        assert_eq!(found, code, "{map}: {message}");
    }
}

#[test]
fn two_variables_cannot_stand_for_one() {
    let model = "1 sort bitvec 1\n2 input 1\n3 zero 1\n4 bad 3\n";
    let (code, message) = certify(model, "1 sort bitvec 1\n2 input 1 =2\n3 input 1 =2\n4 xor 1 2 3\n5 bad 4\n");
    assert!(code == 1 && message.contains("one to one"), "{message}");
}

/// The certificate that `prove` writes to a file of this name.
fn certificate_of(model: &str, flags: &str, name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    let proved = feed(command(&format!("prove - --timeout 60 {flags} --certificate {{}}"), &[&file]), model);
    fs::read(file).unwrap_or_else(|_| panic!("{flags}: {}{}", proved.out, proved.err))
}

#[test]
fn an_initial_value_is_written_before_its_state() {
    let opposites = "1 sort bitvec 1\n2 input 1\n3 state 1\n4 init 1 3 -2\n5 state 1\n6 init 1 5 -3\n7 next 1 3 5\n\
                     8 next 1 5 3\n9 eq 1 3 5\n10 bad 9\n";
    let text = String::from_utf8(certificate_of(opposites, "", "certificate")).unwrap();
    let inits = Vec::from_iter(text.lines().filter(|line| line.contains(" init ")));
    assert_eq!(inits.len(), 2);
    for line in inits {
        let ids: Vec<u32> = line.split(' ').skip(3).map(|id| id.parse().unwrap()).collect();
        assert!(ids[1] < ids[0], "{text}");
    }
    assert_eq!(certify(opposites, &text).0, 0);
}

#[test]
fn a_certificate_that_is_named_so_is_binary_aiger() {
    // A latch starts as the complement of an input. The gates are many, so that a difference needs two bytes.
    let chain: String = (4..104).map(|gate| format!("{} {} 2\n", 2 * gate, 2 * gate - 2)).collect();
    let model = format!("aag 103 1 2 0 100 1 1\n2\n4 2 3\n6 206\n206\n7\n{chain}");
    let binary = certificate_of(&model, "", "certificate.aig");
    assert!(binary.starts_with(b"aig ") && certificate_of(&model, "", "certificate.aag").starts_with(b"aag "));
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, binary).unwrap();
    let checked = feed(command("certify - {}", &[file.path()]), &model);
    assert_eq!(checked.code, 0, "{}", checked.err);
    assert!(certificate_of(COUNTER, "", "certificate.aig").starts_with(b"1 sort"));
}

#[test]
fn a_proof_after_a_reset_has_a_certificate_that_needs_the_reset() {
    // Three stages start anywhere, and hand on a bit that only a reset clears. The last must be 0.
    let in_btor2 = "1 sort bitvec 1\n2 input 1 rst\n3 state 1\n4 state 1\n5 state 1\n6 and 1 3 -2\n7 next 1 3 6\n\
                    8 next 1 4 3\n9 next 1 5 4\n10 bad 5\n";
    let in_aiger = "aag 5 1 3 0 1 1\n2\n4 10 4\n6 4 6\n8 6 8\n8\n10 4 3\ni0 rst\n";
    let file = tempfile::NamedTempFile::new().unwrap();
    for model in [in_btor2, in_aiger] {
        for start in ["--reset rst=1:3", "--reset rst=1 --from 3", "--reset rst=1:2 --from 6"] {
            for strategy in ["induction", "ic3", "word-ic3"] {
                let flags = format!("{start} --strategy {strategy} --tune second_proof_work=0");
                fs::write(&file, certificate_of(model, &flags, "certificate")).unwrap();
                let code = |start| feed(command(&format!("certify - {{}} {start}"), &[file.path()]), model).code;
                assert_eq!([start, "", "--reset rst=1:2", "--from 3"].map(code), [0, 1, 1, 1], "{flags}");
            }
        }
    }
}

#[test]
fn an_initial_value_that_is_no_constant_counts_only_at_the_start_of_a_certificate() {
    // The first state starts as an input and then stays. The second follows it.
    let model = "1 sort bitvec 1\n2 input 1\n3 state 1\n4 init 1 3 2\n5 next 1 3 3\n6 state 1\n7 next 1 6 3\n\
                 8 neq 1 3 6\n9 bad 8\n";
    for first_frame in 1..6 {
        certificate_of(model, &format!("--from {first_frame} --strategy ic3 --self-check"), "certificate");
    }
}

#[test]
fn certificates_pass_the_independent_judge() {
    let Some(shared) = data::shared() else { return };
    if !Command::new("python3").args(["-c", "import bitwuzla"]).output().is_ok_and(|run| run.status.success()) {
        return data::skip("the judge needs Bitwuzla");
    }
    let folder = tempfile::tempdir().unwrap();
    let [model, certificate] = ["model", "certificate.aig"].map(|name| folder.path().join(name));
    let shapes = [Shape::Small, Shape::Synthesised, Shape::SmallMemory];
    // The judge has no `udivo`, and cannot compare constant arrays.
    let random =
        (0..150).map(|seed| netlist(shapes[seed as usize % 3], seed).to_btor2()).filter(|text| !text.contains("udivo"));
    let mut judged = 0;
    for (text, strategy) in [fs::read_to_string(data::example("grant.aag")).unwrap()]
        .into_iter()
        .chain(random)
        .zip(["ic3", "induction", "word-ic3", "ic3"].iter().cycle())
    {
        fs::write(&model, &text).unwrap();
        let line = format!("prove {{}} --timeout 2 --strategy {strategy} --certificate {{}} --json -");
        if run(&line, &[&model, &certificate]).json()["uncertified"].is_null() {
            let verdict = tool(&shared, "certify.py", &[model.to_str().unwrap(), certificate.to_str().unwrap()]);
            assert!(verdict.code == 0 || verdict.err.starts_with("undecided"), "{strategy}: {}\n{text}", verdict.err);
            judged += usize::from(verdict.code == 0);
        }
    }
    assert!(judged > 10, "{judged}");
}

#[test]
fn a_run_in_which_no_strategy_can_go_on_ends() {
    // IC3 takes no arrays of arrays.
    let nested = "1 sort bitvec 1\n2 sort array 1 1\n3 sort array 1 2\n4 state 3\n5 input 1\n6 read 2 4 5\n7 read 1 6 5\n8 bad 7\n";
    let ended = feed(command("prove - --strategy ic3 --timeout 60 --json -", &[]), nested);
    assert!(ended.code == 3 && ended.json()["result"] == "unknown" && ended.json()["stopped"].is_null());
    assert_eq!(feed(command("prove -", &[]), nested).code, 1);
}

#[test]
fn ic3_alone_narrows_its_failure_down_to_the_first() {
    let Some(shared) = data::shared() else { return };
    let model = shared.join("models/competition/shift_register_top_w32_d8_e0.btor2");
    let json = run("prove {} --strategy ic3 --shortest --timeout 100 --json -", &[&model]).json();
    assert!(json["properties"][0]["frame"] == 16 && json["properties"][0]["shortest"] == true, "{json}");
}

#[test]
fn a_register_that_starts_with_a_cell_is_not_followed_as_an_address() {
    // Nothing ever changes, and state 6 starts with the cell that state 5 points to.
    let pointer = "1 sort bitvec 1\n2 sort bitvec 8\n3 sort array 2 2\n4 state 3\n5 state 2\n6 state 2\n\
                   7 read 2 4 5\n8 init 2 6 7\n9 next 3 4 4\n10 next 2 5 5\n11 next 2 6 6\n12 neq 1 6 7\n13 bad 12\n";
    let proved = feed(command("prove - --strategy ic3 --self-check --timeout 60 --json -", &[]), pointer);
    assert!(proved.code == 0 && proved.json()["result"] == "proved", "{}", proved.err);
}

#[test]
fn hwmcc_prints_one_word_and_leaves_the_evidence_for_it() {
    let folder = tempfile::tempdir().unwrap();
    let [model, witness, certificate] = ["model", "witness", "certificate.aig"].map(|name| folder.path().join(name));
    let dead_end = "aag 1 0 1 0 0 1 1\n2 1\n2\n3\n";
    let toggle_is_set = "aag 1 0 1 0 0 1\n2 3\n2\n";
    let toggle_recurs = "aag 1 0 1 0 0 0 0 1\n2 3\n1\n2\n";
    let reaches_50 = WRAPS.replace("constd 2 200", "constd 2 50");
    for (text, word) in
        [(WRAPS, "unsat"), (&reaches_50, "sat"), (dead_end, "unsat"), (toggle_is_set, "sat"), (toggle_recurs, "sat")]
    {
        fs::write(&model, text).unwrap();
        let answered = run("hwmcc {} {} {}", &[&model, &witness, &certificate]);
        assert_eq!((answered.code, answered.out), (0, format!("{word}\n")), "{text}");
        let (judge, evidence, stale) = if word == "sat" {
            ("replay {} {}", &witness, &certificate)
        } else {
            ("certify {} {}", &certificate, &witness)
        };
        assert!(run(judge, &[&model, evidence]).code == 0 && !stale.exists(), "{text}");
    }
    assert_eq!(run("hwmcc grant.aag {}", &[&witness]).out, "unsat\n");
}
