//! Drives the solver's interface at random: assert, assume, push, pop, interrupt.

use crate::{bv, op, solver_options};
use wordbmc::{Engine, Sort, Term};
use wordbmc_engine::{Answer, Solver, SolverError};
use wordbmc_tests::evaluator::{Evaluator, choices};
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::netlist::{Id, Netlist, Node};

fn build(net: &Netlist, solver: &mut Solver) -> Vec<Term> {
    let terms = solver.terms();
    let mut copies = Vec::<Term>::new();
    for (sort, node) in &net.nodes {
        let made = match node {
            Node::Constant(word) => terms.constant(bv(word)),
            Node::Operator { op: name, args, numbers } => {
                terms.apply(op(name, numbers), &args.iter().map(|&a| copies[a]).collect::<Vec<_>>())
            }
            _ if sort.index > 0 => terms.variable(&Sort::array(sort.index, Sort::Bits(sort.width))),
            _ => terms.variable(&Sort::Bits(sort.width)),
        };
        copies.push(made.unwrap());
    }
    copies
}

fn drive(seed: u64) -> [usize; 2] {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut net = netlist(if rng.u8(..4) == 0 { Shape::ArrayFormula } else { Shape::Formula }, seed);
    let bits = (0..net.nodes.len()).filter(|&id| net.sort(id) == wordbmc_tests::netlist::Sort::word(1));
    net.bads = rng.choose_multiple(bits, 12);
    let flat = net.without_arrays();
    let (mut judge, free): (_, Vec<Id>) = (
        Evaluator::new(&flat, flat.cone()),
        flat.cone().into_iter().filter(|&id| matches!(flat.nodes[id].1, Node::Input)).collect(),
    );
    // For each assignment, which of the conditions hold.
    let holding = |given: Vec<Option<u64>>| {
        let values = judge.values(&given);
        flat.bads.iter().map(|&id| values[id] == 1).collect::<Vec<bool>>()
    };
    let worlds: Vec<Vec<bool>> = choices(&flat, &free).map(holding).collect();

    let mut options = solver_options(
        rng.choice([Engine::Mcsat, Engine::Mcsat, Engine::Bitblast, Engine::Portfolio]).unwrap(),
        rng.u8(..4) == 0,
    );
    options.self_check = rng.bool();
    if rng.bool() {
        let mut small = wordbmc::Options::default();
        wordbmc_tests::settings::small_scale(&mut small, &mut rng);
        options.tuning = small.solver.tuning;
    }
    let mut solver = Solver::new(options);
    let copies = build(&net, &mut solver);
    let mut scopes = vec![Vec::<usize>::new()];
    let mut answers = [0; 2];
    for _ in 0..40 {
        match rng.u8(..8) {
            0 | 1 => {
                solver.push();
                scopes.push(Vec::new());
            }
            2 | 3 if scopes.len() == 1 => assert!(matches!(solver.pop(), Err(SolverError::Usage(_)))),
            2 | 3 => {
                solver.pop().unwrap();
                scopes.pop();
            }
            4 => {
                let condition = rng.usize(..net.bads.len());
                solver.assert(copies[net.bads[condition]]).unwrap();
                scopes.last_mut().unwrap().push(condition);
            }
            _ => {
                let assumed: Vec<usize> = (0..rng.usize(..3)).map(|_| rng.usize(..net.bads.len())).collect();
                let wanted = [scopes.concat(), assumed.clone()].concat();
                let is_satisfiable = worlds.iter().any(|world| wanted.iter().all(|&at| world[at]));
                let expected = if is_satisfiable { Answer::Sat } else { Answer::Unsat };
                let assumptions: Vec<Term> = assumed.iter().map(|&at| copies[net.bads[at]]).collect();
                if rng.u8(..3) == 0 {
                    let flag = solver.interrupt();
                    let raiser = std::thread::spawn(move || flag.raise());
                    assert!([Answer::Unknown, expected].contains(&solver.check(&assumptions).unwrap()), "seed {seed}");
                    raiser.join().unwrap();
                    assert_eq!(solver.check(&assumptions), Ok(Answer::Unknown));
                    solver.interrupt().clear();
                }
                assert_eq!(solver.check(&assumptions), Ok(expected), "seed {seed}");
                let values: Result<Vec<bool>, _> =
                    net.bads.iter().map(|&id| solver.value(copies[id]).map(|v| v.is_true())).collect();
                assert_eq!(values.is_ok(), is_satisfiable);
                assert!(
                    values.iter().all(|world| worlds.contains(world) && wanted.iter().all(|&at| world[at])),
                    "seed {seed}"
                );
                answers[usize::from(is_satisfiable)] += 1;
            }
        }
    }
    answers
}

#[test]
fn random_calls_agree_with_exhaustive_search() {
    let [unsat, sat] = (0..400).map(drive).fold([0, 0], |[a, b], [c, d]| [a + c, b + d]);
    assert!(unsat > 1000 && sat > 1000);
}

#[test]
fn wrong_calls_are_errors() {
    let mut solver = Solver::new(solver_options(Engine::Mcsat, true));
    let word = solver.terms().variable(&Sort::Bits(8)).unwrap();
    assert!(matches!(solver.assert(word), Err(SolverError::Usage(_))));
    assert!(matches!(solver.check(&[word]), Err(SolverError::Usage(_))));
    assert!(matches!(solver.value(word), Err(SolverError::Usage(_))));
    assert!(solver.terms().variable(&Sort::Bits(0)).is_err());
    assert!(solver.terms().apply(wordbmc::Op::Slice(8, 0), &[word]).is_err());
    assert!(solver.terms().apply(wordbmc::Op::Add, &[]).is_err());
}
