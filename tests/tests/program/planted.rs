//! Real models with a planted change, for which nobody knows the answers. With every pass on they must be those of
//! CaDiCaL alone with every pass off.

use crate::{report, tool};
use fastrand::Rng;
use serde_json::Value;
use std::path::Path;
use wordbmc_tests::data::{rows, shared};

const BOUND: usize = 10;
const OPPOSITES: [[&str; 2]; 6] =
    [["and", "or"], ["xor", "xnor"], ["eq", "neq"], ["add", "sub"], ["ult", "ulte"], ["ugt", "ugte"]];

/// The words of a line with its gate changed, if it has one.
fn flipped<'a>(words: &[&'a str]) -> Option<Vec<&'a str>> {
    let mut words = words.to_vec();
    match *words.get(1)? {
        "ite" => words.swap(4, 5),
        op => words[1] = OPPOSITES.iter().find(|pair| pair.contains(&op))?.iter().find(|&&other| other != op)?,
    }
    Some(words)
}

/// The model with some gates flipped. Half of the time, goals on bits of its registers take the properties' places.
fn planted(shared: &Path, text: &str, rng: &mut Rng) -> String {
    let mut lines =
        Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split(';').next().unwrap().split_whitespace())));
    let gates = (0..lines.len()).filter_map(|at| Some((at, flipped(&lines[at])?)));
    let flips = rng.usize(1..4);
    for (at, line) in rng.choose_multiple(gates, flips) {
        lines[at] = line;
    }
    let text = Vec::from_iter(lines.iter().map(|line| line.join(" "))).join("\n");
    let width = |sort: &str| match lines.iter().find(|line| line.first().is_some_and(|id| *id == sort))?[..] {
        [_, _, "bitvec", width, ..] => width.parse::<u32>().ok(),
        _ => None,
    };
    let states = rng.choose_multiple(lines.iter().filter(|line| line.get(1) == Some(&"state")), 12);
    let goal = |line: &Vec<&str>| Some(format!("{}:{}:{}", line[0], rng.u32(..width(line[2])?), rng.u8(..4).min(1)));
    let goals = Vec::from_iter(states.into_iter().filter_map(goal));
    if goals.is_empty() || rng.bool() {
        return text;
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    tool(shared, "reach.py", &[file.path().to_str().unwrap(), &goals.join(",")]).out
}

/// Whether the one report lets a property hold where the other lets it fail.
fn contradicts(holding: &Value, failing: &Value) -> bool {
    let holds_to = if holding["status"] == "proved" { Some(u64::MAX) } else { holding["checked"].as_u64() };
    failing["frame"].as_u64().is_some_and(|frame| holds_to >= Some(frame))
}

/// `WORDBMC_PLANTS` says how many changes are tried. They go through all the models in turn.
#[test]
fn the_passes_keep_the_first_frames_of_changed_models() {
    let Some(shared) = shared() else { return };
    let mut models = rows(&shared.join("models/expected.tsv"));
    models.retain(|row| row[0].ends_with(".btor2") || row[0].ends_with(".btor"));
    Rng::with_seed(0).shuffle(&mut models);
    let plants = std::env::var("WORDBMC_PLANTS").map_or(40, |count| count.parse().unwrap());
    let (mut alike, mut late) = (0, 0);
    for (seed, row) in (0..plants).zip(models.iter().cycle()) {
        let text = std::fs::read_to_string(shared.join("models").join(&row[0])).unwrap();
        let model = planted(&shared, &text, &mut Rng::with_seed(seed));
        let flags = format!("--all -k {BOUND} --timeout 1");
        let plain = report(&model, &format!("{flags} --engine bitblast --no-pass all"));
        // A large design would first be tried as it is, and often settled so.
        let engine = ["portfolio", "mcsat"][seed as usize % 2];
        let eager =
            "--tune plain_trial=0 --tune sweep_after=10000 --tune expensive_frame=1000 --tune ic3_work_per_bit=0";
        let full = report(&model, &format!("{flags} --engine {engine} --prove {eager}"));
        for (plain, full) in plain["properties"].as_array().unwrap().iter().zip(full["properties"].as_array().unwrap())
        {
            assert!(!contradicts(plain, full) && !contradicts(full, plain), "seed {seed}, {}: {plain} {full}", row[0]);
            alike += u64::from(plain["status"] != "unknown" && full["status"] != "unknown");
            late += u64::from(plain["frame"].as_u64() > Some(1) && full["frame"] == plain["frame"]);
        }
    }
    println!("{alike} verdicts are alike, {late} of them failures after frame 1");
    assert!(alike > plants && late > plants / 10);
}
