//! What `unroll` prints, as other solvers read it.

use crate::{command, feed, report};
use std::process::{Command, Stdio};
use wordbmc_tests::data;
use wordbmc_tests::generate::{Shape, netlist};

const BITWUZLA: &str = "import bitwuzla as b, sys
b.Parser(b.TermManager(), b.Options()).parse(sys.stdin.read(), False, False)";

#[test]
fn three_solvers_find_the_first_failing_frame_in_it() {
    for call in [&["z3", "-in"][..], &["yices-smt2", "--incremental"], &["python3", "-c", BITWUZLA]] {
        let solver = || {
            let mut solver = Command::new(call[0]);
            solver.args(&call[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
            solver
        };
        if solver().spawn().is_err() || feed(solver(), "(set-logic QF_BV)(check-sat)").out != "sat\n" {
            data::skip(&format!("a solver is not installed: {}", call.join(" ")));
            continue;
        }
        for seed in 0..60 {
            let model = netlist(Shape::SmallMemory, seed).to_btor2();
            let answers = feed(solver(), &feed(command("unroll - -k 5", &[]), &model).out);
            let lines: Vec<&str> = answers.out.lines().collect();
            assert!(lines.len() == 6 && lines.iter().all(|line| line.ends_with("sat")), "{call:?} {seed}: {lines:?}");
            let checked = report(&model, "-k 5");
            let first =
                checked["properties"].as_array().unwrap().iter().find_map(|property| property["frame"].as_u64());
            assert_eq!(lines.iter().position(|&line| line == "sat").map(|at| at as u64), first, "{call:?} {seed}");
        }
    }
}
