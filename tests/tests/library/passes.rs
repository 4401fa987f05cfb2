//! Each pass on its own: the verdicts stay, the lifted traces replay, and the facts that it relied on are inductive.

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
