//! Suites of many properties, their shards, and who gets the credit for a verdict.

use crate::{command, feed, frames, report, run};
use serde_json::Value;

const ONE_BIT: usize = 1;
const BYTE: usize = 2;
const ZERO: usize = 3;

/// A model in BTOR2 that is written line by line.
struct Suite(Vec<String>);

impl Suite {
    fn new() -> Suite {
        Suite(["sort bitvec 1", "sort bitvec 8", "zero 2"].map(String::from).into())
    }

    fn line(&mut self, text: String) -> usize {
        self.0.push(text);
        self.0.len()
    }

    fn register(&mut self) -> usize {
        let register = self.line(format!("state {BYTE}"));
        self.line(format!("init {BYTE} {register} {ZERO}"));
        register
    }

    fn compare(&mut self, operator: &str, word: usize, value: usize) -> usize {
        let value = self.line(format!("constd {BYTE} {value}"));
        self.line(format!("{operator} {ONE_BIT} {word} {value}"))
    }

    fn forbid(&mut self, operator: &str, word: usize, value: usize) {
        let bad = self.compare(operator, word, value);
        self.line(format!("bad {bad}"));
    }

    /// It counts the frames, and goes back to 0 after `last`.
    fn counter(&mut self, last: usize) -> usize {
        let count = self.register();
        let wraps = self.compare("eq", count, last);
        let more = self.line(format!("inc {BYTE} {count}"));
        let next = self.line(format!("ite {BYTE} {wraps} {ZERO} {more}"));
        self.line(format!("next {BYTE} {count} {next}"));
        count
    }

    fn text(&self) -> String {
        self.0.iter().zip(1..).map(|(line, number)| format!("{number} {line}\n")).collect()
    }
}

/// Every third of the counters holds. The others fail in the frames that are returned.
fn counters(count: usize) -> (Suite, Vec<Option<usize>>) {
    let failing: Vec<Option<usize>> = (0..count).map(|index| (index % 3 > 0).then_some(9 - index % 7)).collect();
    let mut suite = Suite::new();
    for frame in &failing {
        let counter = suite.counter(10);
        suite.forbid("ugte", counter, frame.unwrap_or(11));
    }
    (suite, failing)
}

fn ask(line: &str, suite: &Suite) -> Value {
    feed(command(&format!("{line} - -q --json - --timeout 200"), &[]), &suite.text()).json()
}

fn properties(report: &Value) -> &[Value] {
    report["properties"].as_array().unwrap()
}

fn verdicts(report: &Value) -> Vec<(&str, Option<usize>)> {
    let frame = |property: &Value| property["frame"].as_u64().map(|frame| frame as usize);
    properties(report).iter().map(|property| (property["status"].as_str().unwrap(), frame(property))).collect()
}

#[test]
fn each_property_of_many_groups_gets_its_own_verdict() {
    let (suite, failing) = counters(600);
    for (line, holds) in [("check", "pass"), ("check --prove -j 3", "proved"), ("prove --shortest", "proved")] {
        let expected = failing.iter().map(|&frame| (frame.map_or(holds, |_| "fail"), frame));
        assert_eq!(verdicts(&ask(&format!("{line} --all"), &suite)), Vec::from_iter(expected), "{line}");
    }
}

#[test]
fn the_lowest_property_of_the_first_frame_wins_across_groups() {
    let (mut suite, _) = counters(600);
    for _ in 0..300 {
        let counter = suite.counter(10);
        suite.forbid("eq", counter, 2);
    }
    for line in ["check -j 1", "check -j 4", "prove --shortest"] {
        let report = ask(line, &suite);
        let failures = verdicts(&report).into_iter().zip(0..).filter(|((status, _), _)| *status == "fail");
        assert_eq!(Vec::from_iter(failures), [(("fail", Some(2)), 600)], "{line}");
    }
}

#[test]
fn a_constraint_of_another_group_ends_the_paths_of_all() {
    let (mut suite, failing) = counters(600);
    let timer = suite.counter(100);
    let is_early = suite.compare("ult", timer, 6);
    suite.line(format!("constraint {is_early}"));
    for line in ["check", "prove --shortest"] {
        let report = ask(&format!("{line} --all"), &suite);
        let found = verdicts(&report).into_iter().map(|(_, frame)| frame);
        assert!(found.eq(failing.iter().map(|frame| frame.filter(|&frame| frame < 6))), "{line}");
    }
}

/// Stages that each copy the one before, behind a counter. The property of each is that it stays under its limit.
fn chain(limits: impl Iterator<Item = usize>) -> Suite {
    let mut suite = Suite::new();
    let mut before = suite.counter(10);
    suite.forbid("ugt", before, 10);
    for limit in limits {
        let stage = suite.register();
        suite.line(format!("next {BYTE} {stage} {before}"));
        suite.forbid("ugt", stage, limit);
        before = stage;
    }
    suite
}

#[test]
fn a_suite_is_inductive_as_a_whole_and_in_each_shard() {
    let suite = chain([10; 400].into_iter());
    for line in ["check --prove -k 1", "check --prove -k 1 --shard 3/3", "prove --strategy induction --shard 2/3"] {
        assert_eq!(ask(line, &suite)["result"], "proved", "{line}");
    }
}

#[test]
fn a_property_that_leans_on_a_false_one_is_not_proved() {
    // The stages from 200 on follow from each other, and fail only long after the bound.
    let suite = chain((1..=400).map(|stage| if stage < 200 { 10 } else { 9 }));
    let report = ask("check --prove --all -k 1", &suite);
    let expected = (0..=400).map(|stage| (if stage < 200 { "proved" } else { "pass" }, None));
    assert_eq!(verdicts(&report), Vec::from_iter(expected));
}

#[test]
fn one_certificate_covers_all_groups() {
    let mut suite = Suite::new();
    for index in 0..300 {
        let counter = suite.counter(5 + index % 50);
        suite.forbid("ugt", counter, 5 + index % 50);
    }
    let folder = tempfile::tempdir().unwrap();
    let [model, certificate] = ["model.btor2", "certificate"].map(|name| folder.path().join(name));
    std::fs::write(&model, suite.text()).unwrap();
    assert_eq!(run("prove {} --certificate {}", &[&model, &certificate]).code, 0);
    assert_eq!(run("certify {} {}", &[&model, &certificate]).code, 0);
}

#[test]
fn the_shards_have_each_property_once() {
    let (suite, failing) = counters(10);
    for count in [1, 3, 12] {
        let mut found = Vec::new();
        for number in 1..=count {
            let report = ask(&format!("check --all --shard {number}/{count}"), &suite);
            assert!(properties(&report).len() <= failing.len().div_ceil(count));
            let indices = properties(&report).iter().map(|property| property["index"].as_u64().unwrap());
            found.extend(indices.zip(verdicts(&report).into_iter().map(|(_, frame)| frame)));
        }
        found.sort();
        assert_eq!(found, Vec::from_iter((0..).zip(failing.clone())), "{count}");
    }
}

#[test]
fn a_shard_may_be_empty_but_must_exist() {
    let empty = run("check fifo.btor2 --shard 5/5", &[]);
    assert!(empty.code == 0 && empty.out.contains("the shard has no property"), "{}", empty.out);
    for shard in ["0/2", "3/2", "1/0", "2", "a/b"] {
        let wrong = run(&format!("check fifo.btor2 --shard {shard}"), &[]);
        assert!(wrong.code == 2 && wrong.err.contains("shard"), "{shard}: {}", wrong.err);
    }
}

#[test]
fn only_a_search_on_words_is_credited_to_mcsat() {
    // A wide sum of inputs passes a limit.
    let model = "1 sort bitvec 1\n2 sort bitvec 64\n3 input 2\n4 state 2\n5 zero 2\n6 init 2 4 5\n7 add 2 4 3\n\
                 8 next 2 4 7\n9 constd 2 1000\n10 ugt 1 4 9\n11 bad 10\n";
    let credits = [("--engine mcsat", "mcsat"), ("--engine mcsat --bits-only", "bits"), ("--engine bitblast", "bits")];
    for (flags, solver) in credits {
        let checked = report(model, flags);
        assert_eq!((&*frames(&checked), checked["properties"][0]["solver"].as_str()), ("1", Some(solver)), "{flags}");
        assert_eq!(checked["stats"]["word_operators"] == 0, solver == "bits", "{flags}");
    }
    let by_ic3 = feed(command("prove - --engine mcsat --strategy ic3 --json -", &[]), model).json();
    assert_eq!(by_ic3["properties"][0]["solver"], "bits");
}
