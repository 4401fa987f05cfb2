//! Each pass on its own: the verdicts stay, the lifted traces replay, and the facts that it relied on are inductive.

use std::time::Duration;
use wordbmc::{Checker, Engine, Model, Op, Options, Sort, Status};
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::settings::{self, PASSES};
use wordbmc_tests::verdicts;

fn assert_keeps_verdicts(pass: &str, shape: Shape) {
    // Lanes, and most gates on single bits, exist only once words are split.
    let is_on = |other: &str| other == pass || (["lanes", "tables"].contains(&pass) && other == "split");
    let mut lifted = 0;
    for seed in 0..600 {
        let net = netlist(shape, seed);
        let mut options = Options::default();
        options.all = true;
        options.solver.engine = if pass == "relations" { Engine::Mcsat } else { Engine::Bitblast };
        options.solver.self_check = true;
        settings::small_scale(&mut options, &mut fastrand::Rng::with_seed(seed));
        options.tuning.sweep_after = 0;
        options.tuning.register_bits = 64;
        // A first trial without the passes would often settle all.
        options.tuning.large_design = 1 << 20;
        let others = PASSES.iter().filter(|&&other| !is_on(other) && other != "all");
        options.skipped_passes = others.map(|&name| name.into()).collect();
        let report = verdicts::check(&net, 8, &options);
        let report = report.unwrap_or_else(|cause| panic!("seed {seed}: {cause}\n{}", net.to_btor2()));
        let mut authors = report.notes.iter().filter_map(|note| note.split(':').next());
        assert!(authors.all(|author| is_on(author) || ["cone", "wide"].contains(&author)));
        let has_fired = report.notes.iter().any(|note| note.starts_with(pass));
        lifted += usize::from(has_fired && report.result == Status::Fail);
    }
    assert!(lifted >= 20, "only {lifted} failures came back through `{pass}`");
}

#[test]
fn cone() {
    assert_keeps_verdicts("cone", Shape::SmallMemory);
}

#[test]
fn relations() {
    assert_keeps_verdicts("relations", Shape::Small);
}

#[test]
fn sweep() {
    assert_keeps_verdicts("sweep", Shape::Small);
}

#[test]
fn tables() {
    assert_keeps_verdicts("tables", Shape::Synthesised);
}

#[test]
fn words() {
    assert_keeps_verdicts("words", Shape::Synthesised);
}

#[test]
fn split() {
    assert_keeps_verdicts("split", Shape::Synthesised);
}

#[test]
fn lanes() {
    assert_keeps_verdicts("lanes", Shape::Synthesised);
}

#[test]
fn shrink() {
    assert_keeps_verdicts("shrink", Shape::Synthesised);
}

#[test]
fn registers() {
    assert_keeps_verdicts("registers", Shape::SmallMemory);
}

#[test]
fn words_under_gates_keep_their_bits_where_equalities_steer() {
    // Short names for the constants would not keep the bits of the one among those of the other.
    let text = "1 sort bitvec 1\n2 sort bitvec 32\n3 input 2\n4 input 2\n5 and 2 3 4\n6 or 2 3 4\n7 consth 2 10000000\n\
                8 consth 2 30000000\n9 eq 1 5 7\n10 constraint 9\n11 eq 1 6 8\n12 bad 11\n";
    let mut options = Options::default();
    options.solver.engine = Engine::Bitblast;
    let report = Checker::new(&Model::from_bytes("case", text.as_bytes()).unwrap(), options).unwrap().check(0).unwrap();
    assert_eq!(report.result, Status::Fail);
}

#[test]
fn narrowed_words_can_still_all_differ() {
    let mut model = Model::new("distinct");
    let words = ["a", "b", "c", "d", "e"].map(|name| model.input(name, &Sort::Bits(32)).unwrap());
    for (position, &word) in words.iter().enumerate() {
        for &other in &words[..position] {
            let differ = model.apply(Op::Neq, &[word, other]).unwrap();
            model.assume(differ).unwrap();
        }
    }
    let any = model.input("any", &Sort::Bits(1)).unwrap();
    model.property("any", any).unwrap();
    let mut options = Options::default();
    options.solver.engine = Engine::Bitblast;
    let report = Checker::new(&model, options).unwrap().check(0).unwrap();
    assert!(report.result == Status::Fail && report.notes.iter().any(|note| note.starts_with("shrink")));
}

/// A counter of 16 bits that stops at 200 is node 4, and an input is node 3. The rest follows from node 12 on.
fn prove_by_induction(rest: &str) -> (Status, Option<usize>) {
    let counter = "1 sort bitvec 1\n2 sort bitvec 16\n3 input 1\n4 state 2\n5 zero 2\n6 init 2 4 5\n7 constd 2 200\n\
                   8 eq 1 4 7\n9 inc 2 4\n10 ite 2 8 4 9\n11 next 2 4 10\n";
    let model = Model::from_bytes("case", format!("{counter}{rest}").as_bytes()).unwrap();
    let mut options = Options::default();
    options.strategies = vec!["bounded".into(), "induction".into()];
    options.solver.self_check = true;
    options.timeout = Some(Duration::from_secs(120));
    let report = Checker::new(&model, options).unwrap().prove().unwrap();
    (report.result, report.properties[0].frame)
}

#[test]
fn induction_knows_a_property_for_more_than_one_value_of_an_input_that_nothing_else_reads() {
    for input in ["3", "-3"] {
        assert_eq!(prove_by_induction(&format!("12 ugt 1 4 7\n13 and 1 {input} 12\n14 bad 13\n")).0, Status::Proved);
    }
}

#[test]
fn induction_does_not_choose_an_input_that_a_constraint_reads() {
    // With the input at 1 it would say that the counter is at 200, which is inductive.
    let rest = "12 and 1 3 -8\n13 constd 2 150\n14 eq 1 4 13\n15 or 1 12 14\n16 bad 15\n";
    let only_at_200 = "17 implies 1 3 8\n18 constraint 17\n";
    assert_eq!(prove_by_induction(&format!("{rest}{only_at_200}")), (Status::Fail, Some(150)));
}
