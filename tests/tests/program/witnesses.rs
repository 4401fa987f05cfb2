//! Witnesses, as other tools read and write them.

use crate::{Run, command, feed, run, tool};
use std::fs;
use std::process::Command;
use wordbmc_tests::data;
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::netlist::{Netlist, Node};
use wordbmc_tests::reference::OVERFLOWS;

const SORTS: &str = "1 sort bitvec 1\n2 sort bitvec 2\n3 sort bitvec 4\n4 sort array 2 3\n";

fn witness(nodes: &str) -> String {
    feed(command("btormc", &[]), &format!("{SORTS}{nodes}")).out
}

fn replays(nodes: &str, witness: &str) -> i32 {
    let model = tempfile::NamedTempFile::new().unwrap();
    fs::write(&model, format!("{SORTS}{nodes}")).unwrap();
    feed(command("replay {} -", &[model.path()]), &witness.replace('|', "\n")).code
}

#[test]
fn only_the_cells_that_matter_are_listed_and_every_line_has_a_symbol() {
    // Cell 2 is read as well, but on the side of a multiplexer that is not taken.
    let nodes = "5 state 4 ram\n6 next 4 5 5\n7 input 1\n8 one 2\n9 constd 2 2\n10 read 3 5 8\n11 read 3 5 9\n\
                 12 ite 3 7 10 11\n13 redand 1 12\n14 and 1 13 7\n15 bad 14\n";
    assert_eq!(witness(nodes), "sat\nb0\n#0\n0 [01] 1111 ram#0\n@0\n0 1 input0@0\n.\n");
}

#[test]
fn a_memory_that_equals_a_filled_one_gets_its_fill() {
    let nodes = "5 constd 3 9\n6 state 4 rom\n7 init 4 6 5\n8 next 4 6 6\n9 state 4 ram\n10 eq 1 6 9\n11 bad 10\n";
    assert_eq!(witness(nodes), "sat\nb0\n#0\n1 [*] 1001 ram#0\n@0\n.\n");
}

#[test]
fn replay_takes_other_checkers_forms_and_refuses_contradictions() {
    let free = "5 state 4\n6 one 2\n7 read 3 5 6\n8 redand 1 7\n9 bad 8\n";
    assert_eq!(replays(free, "sat|b0|#0|0 1111 m@0|@0|."), 0);
    assert_eq!(replays(free, "[btor>mc] log|sat|b0|#0|0 [01] 1111|@0|.|unsat|b1"), 0);
    assert_eq!(replays(free, "sat|b0|#0|0 [01] 1111|0 [01] 0000|@0|."), 2);
    let filled = "5 ones 3\n6 state 4\n7 init 4 6 5\n8 one 2\n9 read 3 6 8\n10 redand 1 9\n11 bad 10\n";
    assert_eq!(replays(filled, "sat|b0|#0|0 [*] 1111|@0|."), 0);
    assert_eq!(replays(filled, "sat|b0|#0|0 [*] 0111|0 [01] 1111|@0|."), 1);
}

/// btorsim lacks some operators, gets a long `sra` wrong, takes no array as an input, and
/// reads `init` only from constants and states.
fn suits_btorsim(net: &Netlist) -> bool {
    // It also takes two arrays for different if their `init`s are, whatever has been written since.
    let is_filled = |&id: &usize| matches!(net.nodes[id], (sort, Node::State { init: Some(_), .. }) if sort.index > 0);
    let compares = |id: usize| matches!(&net.nodes[id].1, Node::Operator { op: "eq" | "neq", args, .. } if net.sort(args[0]).index > 0);
    if net.cone().into_iter().filter(is_filled).count() > 1 && net.cone().into_iter().any(compares) {
        return false;
    }
    net.cone().into_iter().all(|id| match &net.nodes[id] {
        (sort, Node::Input) => sort.index == 0,
        (_, Node::Operator { op, .. }) => !OVERFLOWS.contains(op) && !["smod", "rol", "ror", "iff", "sra"].contains(op),
        (_, Node::State { init: Some(init), .. }) => {
            matches!(net.nodes[*init].1, Node::Constant(_) | Node::State { .. })
        }
        _ => true,
    })
}

/// Calls `judge` with the paths of a model and of a witness, for random designs with memories that fail.
fn judge_random_witnesses(flags: &str, suits: fn(&Netlist) -> bool, count: usize, judge: impl Fn([&str; 2]) -> Run) {
    let folder = tempfile::tempdir().unwrap();
    let [model, path] = ["model.btor2", "trace.wit"].map(|name| folder.path().join(name));
    let mut with_cells = 0;
    for seed in (0..).filter(|&seed| suits(&netlist(Shape::SmallMemory, seed))).take(count) {
        fs::write(&model, netlist(Shape::SmallMemory, seed).to_btor2()).unwrap();
        for witness in run(&format!("btormc --stop-first 0 -kmax 8 {flags} {{}}"), &[&model]).out.split_inclusive(".\n")
        {
            fs::write(&path, witness).unwrap();
            with_cells += usize::from(witness.contains('['));
            let judged = judge([model.to_str().unwrap(), path.to_str().unwrap()]);
            assert!(
                judged.code == 0,
                "seed {seed} {flags}: {}{}{witness}",
                judged.err,
                fs::read_to_string(&model).unwrap()
            );
        }
    }
    assert!(with_cells > count / 10, "{with_cells}");
}

#[test]
fn random_witnesses_pass_the_independent_replay() {
    let Some(shared) = data::shared() else { return };
    // It has no `udivo`.
    let suits = |net: &Netlist| !net.to_btor2().contains("udivo");
    judge_random_witnesses("", suits, 150, |paths| tool(&shared, "replay.py", &paths));
}

#[test]
fn random_witnesses_pass_btorsim() {
    if Command::new("btorsim").arg("-h").output().is_err() {
        return data::skip("btorsim is not on the PATH; tests/btorsim.sh builds it");
    }
    for flags in ["", "--trace-gen-full"] {
        judge_random_witnesses(flags, suits_btorsim, 600, |paths| {
            Command::new("btorsim").arg("-c").args(paths).output().unwrap().into()
        });
    }
}
