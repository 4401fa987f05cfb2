//! A short, seeded run of the differential campaign.

use std::process::Command;
use wordbmc::{Checker, Model, Options};
use wordbmc_tests::case::{self, Case};
use wordbmc_tests::edits::Edit;
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::tally::Tally;
use wordbmc_tests::{data, differential, exhaustive, outside, revisions, settings, shrink, verdicts};

fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_wordbmc-under-test"))
}

/// The run must also cover enough of each of the things named.
fn campaign(shape: Shape, cases: u64, least: &[(&str, u64)]) {
    let mut tally = Tally::default();
    for seed in 0..cases {
        if let Err(fault) = differential::run(shape, seed, command, &mut tally) {
            panic!("{}\n{}", fault.cause, fault.model);
        }
    }
    for &(name, count) in least.iter().chain(&[("calls that ended", cases / 2), ("Safety: fail", cases / 5)]) {
        assert!(tally.get(name) >= count, "too few: {name}\n{tally}");
    }
}

#[test]
fn systems_agree_with_exhaustive_search() {
    let least = [
        ("failures in frame 3 or later", 300),
        ("clashes of constraints", 100),
        ("reused lemmas", 1000),
        ("escalations", 50),
        ("certificates", 100),
        ("proved by ic3", 100),
        ("proved by word-ic3", 100),
        ("proved by cases", 100),
        ("proved by induction", 100),
        ("fail by simulation", 100),
        ("fail by jumps", 100),
        ("Cover: reached", 100),
        ("calls that were stopped", 300),
        ("runs of btormc", 10),
        ("runs of unroll", 10),
    ];
    campaign(Shape::Small, 8000, &least);
}

#[test]
fn circuits_agree_with_exhaustive_search_and_a_search_for_fair_cycles() {
    let least =
        [("Liveness: fail", 500), ("proved by cycles", 50), ("proved by k-liveness", 50), ("runs of suprove", 5)];
    campaign(Shape::Gates, 5000, &least);
}

#[test]
fn a_model_as_it_is_checked_needs_no_option_to_fail_in_the_same_frames() {
    let mut compared = 0;
    for (seed, shape) in (0..1500).zip([Shape::Small, Shape::Gates].into_iter().cycle()) {
        let net = case::design(shape, seed);
        let case = Case::asking(&net, shape, case::Question::Safety, seed as usize % 7, 10).unwrap();
        let mut options = Options::default();
        options.first_frame = seed as usize % 7;
        options.resets.extend(case.reset());
        let model = Model::from_bytes("case", shape.text(&net).as_bytes()).unwrap().as_checked(&options).unwrap();
        let mut plain = Options::default();
        (plain.all, plain.allow_dead_ends, plain.jobs) = (true, true, Some(1));
        let Ok(mut checker) = Checker::new(&model, plain.clone()) else { continue };
        verdicts::compare(&checker.check(10).unwrap(), &plain, &case.truth).unwrap();
        compared += usize::from(net.reset.is_some());
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn synthesised_designs_agree_with_exhaustive_search() {
    let names =
        ["words", "split", "lanes", "shrink", "registers"].map(|pass| format!("calls with {pass} and a failure"));
    campaign(Shape::Synthesised, 4000, &names.each_ref().map(|name| (&**name, 20)));
}

#[test]
fn loosely_joined_parts_agree_with_exhaustive_search_in_any_groups_and_shards() {
    let least =
        [("merges of shards", 1500), ("Safety: overconstrained", 50), ("certificates", 10), ("proved by ic3", 20)];
    campaign(Shape::Parts, 1500, &least);
}

#[test]
fn multipliers_and_their_near_misses_agree_with_exhaustive_search() {
    campaign(Shape::Products, 800, &[("explanations by arithmetic", 1000), ("Safety: proved", 300)]);
}

#[test]
fn formulas_agree_with_exhaustive_search() {
    campaign(Shape::Formula, 3000, &[("runs of solve", 5)]);
}

#[test]
fn memories_agree_with_their_expansion_into_registers() {
    campaign(Shape::SmallMemory, 1500, &[]);
    campaign(Shape::ArrayFormula, 1500, &[]);
}

#[test]
fn the_cache_hides_no_fault_in_a_chain_of_revisions() {
    let mut tally = Tally::default();
    let shapes = [Shape::Small, Shape::Gates, Shape::Parts, Shape::Small, Shape::Synthesised, Shape::SmallMemory];
    for (seed, shape) in (0..600).zip(shapes.into_iter().cycle()) {
        let (net, mut rng) = (case::design(shape, seed), fastrand::Rng::with_seed(seed));
        let first = Case::new(&net, shape, &mut rng).unwrap();
        revisions::examine(&first, &mut rng, &mut tally).unwrap_or_else(|cause| panic!("seed {seed}: {cause}"));
    }
    let edits = Edit::ALL.map(|edit| format!("another {edit:?}"));
    let others =
        ["another first frame", "an entry cut short", "entries swapped", "an entry altered", "an entry forged"];
    let events = edits.iter().map(String::as_str).chain(others).map(|event| format!("chains with {event}"));
    let uses = ["cached verdicts", "old lemmas kept", "old lemmas dropped", "entries passed over", "fail by recall"];
    for name in events.chain(uses.map(String::from)) {
        assert!(tally.get(&name) >= 50, "too few: {name}\n{tally}");
    }
}

#[test]
fn wide_systems_agree_with_z3() {
    if !outside::is_installed() {
        return data::skip("z3 is not on the PATH");
    }
    campaign(Shape::Wide, 200, &[("escalations", 1)]);
}

#[test]
fn the_campaign_knows_every_pass_and_strategy() {
    let model = Model::load(data::example("fifo.btor2")).unwrap();
    let [mut passes, mut strategies] = [(); 2].map(|()| Options::default());
    passes.skipped_passes.push("other".into());
    strategies.strategies.push("other".into());
    for (options, names) in [(passes, settings::PASSES), (strategies, settings::STRATEGIES)] {
        let refusal = Checker::new(&model, options).err().unwrap().to_string();
        assert_eq!(refusal.split(", ").count(), names.len(), "{refusal}");
        assert!(names.iter().all(|name| refusal.contains(name)), "{refusal}");
    }
}

#[test]
fn a_wrong_pass_is_noticed_and_shrunk() {
    // A checker that looks one frame short of what it reports.
    let is_faulty = |net: &wordbmc_tests::netlist::Netlist| {
        let model = Model::from_bytes("case", net.to_btor2().as_bytes()).unwrap();
        let mut report = Checker::new(&model, Options::default()).unwrap().check(2).unwrap();
        report.bound = 3;
        verdicts::compare(&report, &Options::default(), &exhaustive::judge(net, 3)).is_err()
    };
    let net =
        (0..200).map(|seed| netlist(Shape::Small, seed)).find(is_faulty).expect("some design first fails in frame 3");
    let small = shrink::shrink(net.clone(), is_faulty);
    assert!(small.cone().len() < net.cone().len().min(20));
}

fn examine_under_many_settings(shape: Shape, seed: u64) {
    let net = netlist(shape, seed);
    (0..100).for_each(|seed| differential::examine(&net, shape, seed, command, &mut Tally::default()).unwrap());
}

#[test]
fn bits_that_were_folded_into_later_gates_still_bind_their_words() {
    examine_under_many_settings(Shape::Small, 113_068);
}

#[test]
fn following_cells_makes_no_initial_value_depend_on_itself() {
    examine_under_many_settings(Shape::SmallMemory, 701_517);
}

#[test]
fn a_lower_bound_keeps_no_hypothesis_of_a_deeper_induction_step() {
    differential::run(Shape::Small, 1_532_380, command, &mut Tally::default()).unwrap();
}
