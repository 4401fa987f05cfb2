//! A short, seeded run of the differential campaign.

use wordbmc::{Checker, Model, Options};
use wordbmc_tests::differential::{self, Tally};
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::{data, exhaustive, outside, shrink};

fn campaign(shape: Shape, cases: u64) -> Tally {
    let mut tally = Tally::default();
    for seed in 0..cases {
        if let Err(fault) = differential::run(shape, seed, &mut tally) {
            panic!("{}\n{}", fault.cause, fault.btor2);
        }
    }
    assert!(tally.failures > cases / 2 && tally.passes + tally.proofs > cases / 2, "{tally:?}");
    assert!(shape == Shape::Wide || tally.unfinished < tally.checks / 10, "{tally:?}");
    tally
}

#[test]
fn systems_agree_with_exhaustive_search() {
    let tally = campaign(Shape::Small, 2500);
    assert!(
        tally.deep_failures > 300
            && tally.dead_ends > 100
            && tally.reused_lemmas > 1000
            && tally.proofs > 300
            && tally.certificates > 100
            && tally.hunted_failures > 300
            && tally.uncertified < tally.certificates / 20
            && tally.escalations > 50,
        "{tally:?}"
    );
}

#[test]
fn synthesised_designs_agree_with_exhaustive_search() {
    let tally = campaign(Shape::Synthesised, 1500);
    assert!(
        ["words", "split", "lanes", "shrink", "registers"].iter().all(|pass| tally.passes_fired[pass].1 > 20),
        "{tally:?}"
    );
}

#[test]
fn formulas_agree_with_exhaustive_search() {
    campaign(Shape::Formula, 1000);
}

#[test]
fn memories_agree_with_their_expansion_into_registers() {
    campaign(Shape::SmallMemory, 400);
    campaign(Shape::ArrayFormula, 600);
}

#[test]
fn wide_systems_agree_with_z3() {
    if !outside::is_installed() {
        return data::skip("z3 is not on the PATH");
    }
    let tally = campaign(Shape::Wide, 100);
    assert!(tally.escalations > 0 && tally.unjudged < 50, "{tally:?}");
}

#[test]
fn a_wrong_pass_is_noticed_and_shrunk() {
    // A checker that looks one frame short of what it reports.
    let is_faulty = |net: &wordbmc_tests::netlist::Netlist| {
        let model = Model::from_bytes("case", net.to_btor2().as_bytes()).unwrap();
        let mut report = Checker::new(&model, Options::default()).unwrap().check(2).unwrap();
        report.bound = 3;
        differential::compare(&report, &Options::default(), &exhaustive::judge(net, 3)).is_err()
    };
    let net =
        (0..200).map(|seed| netlist(Shape::Small, seed)).find(is_faulty).expect("some design first fails in frame 3");
    let small = shrink::shrink(net.clone(), is_faulty);
    assert!(small.cone().len() < net.cone().len().min(20));
}

#[test]
fn bits_that_were_folded_into_later_gates_still_bind_their_words() {
    differential::run(Shape::Small, 113_068, &mut Tally::default()).unwrap();
}

#[test]
fn following_cells_makes_no_initial_value_depend_on_itself() {
    differential::run(Shape::SmallMemory, 701_517, &mut Tally::default()).unwrap();
}
