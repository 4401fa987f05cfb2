//! Each operator's value, rewriting and circuit, against plain integers.

use crate::{bv, op, solver_options};
use wordbmc::{Engine, Op, Sort, Term, Value};
use wordbmc_engine::{Answer, Solver, Terms};
use wordbmc_terms::Evaluator;
use wordbmc_tests::evaluator::{self, choices};
use wordbmc_tests::generate::{Shape, netlist};
use wordbmc_tests::netlist::Node;
use wordbmc_tests::reference::{BINARY, COMPARISONS, OVERFLOWS, REDUCTIONS, UNARY, Word, apply};

/// Every operator on words of this width: its name, its numbers and its operands' widths.
fn operators(w: u32) -> Vec<(&'static str, Vec<u32>, Vec<u32>)> {
    let unary = [UNARY, REDUCTIONS].concat().into_iter().map(|name| (name, vec![], vec![w]));
    let logic: &[&str] = if w == 1 { &["iff", "implies"] } else { &[] };
    let binary = [BINARY, COMPARISONS, OVERFLOWS, logic].concat().into_iter().map(|name| (name, vec![], vec![w, w]));
    let others = [
        ("concat", vec![], vec![w, 2]),
        ("ite", vec![], vec![1, w, w]),
        ("uext", vec![2], vec![w]),
        ("sext", vec![2], vec![w]),
        ("slice", vec![w - 1, w / 2], vec![w]),
        ("slice", vec![w / 2, 0], vec![w]),
    ];
    unary.chain(binary).chain(others).collect()
}

/// All operands up to 4 bits, and `samples` seeded ones above.
fn operands(widths: &[u32], samples: usize) -> Vec<Vec<Word>> {
    if widths.iter().all(|&width| width <= 4) {
        let split =
            |bits: u32| widths.iter().scan(0, move |at, &w| Some(Word::new(w, bits >> std::mem::replace(at, *at + w))));
        return (0..1 << widths.iter().sum::<u32>()).map(|bits| split(bits).collect()).collect();
    }
    let mut rng = fastrand::Rng::with_seed(widths[0].into());
    (0..samples).map(|_| widths.iter().map(|&width| Word::random(width, &mut rng)).collect()).collect()
}

const WIDTHS: [u32; 8] = [1, 2, 3, 4, 63, 64, 65, 200];

#[test]
fn values_and_rewriting() {
    for (name, numbers, widths) in WIDTHS.into_iter().flat_map(operators) {
        let mut terms = Terms::new();
        let variables: Vec<Term> = widths.iter().map(|&width| terms.fresh(&Sort::Bits(width))).collect();
        for words in operands(&widths, 60) {
            let expected = Value::from(bv(&apply(name, &words.iter().collect::<Vec<_>>(), &numbers)));
            let mut evaluator = Evaluator::default();
            variables.iter().zip(&words).for_each(|(&variable, word)| evaluator.set(variable, bv(word).into()));
            // As written, and rewritten with each choice of operands as constants.
            let mut forms = vec![terms.verbatim(op(name, &numbers), &variables).unwrap()];
            for constants in 0..1 << words.len() {
                let arg = |at: usize| if constants >> at & 1 == 1 { terms.word(bv(&words[at])) } else { variables[at] };
                let args: Vec<Term> = (0..words.len()).map(arg).collect();
                forms.push(terms.apply(op(name, &numbers), &args).unwrap());
            }
            for form in forms {
                assert_eq!(*evaluator.value(&terms, form, |_| unreachable!()), expected, "{name} {words:?}");
            }
        }
    }
}

#[test]
fn circuits_and_word_level_constraints() {
    for (name, numbers, widths) in WIDTHS.into_iter().flat_map(operators) {
        for options in [solver_options(Engine::Bitblast, true), solver_options(Engine::Mcsat, false)] {
            let on_bits = options.engine == Engine::Bitblast;
            let mut solver = Solver::new(options);
            let terms = solver.terms();
            let variables: Vec<Term> = widths.iter().map(|&width| terms.fresh(&Sort::Bits(width))).collect();
            let applied = terms.apply(op(name, &numbers), &variables).unwrap();
            let result = terms.fresh(&terms.sort(applied));
            let equation = terms.eq(result, applied);
            solver.assert(equation).unwrap();
            for words in operands(&widths, 5).into_iter().step_by(if on_bits { 1 } else { 5 }) {
                let expected = bv(&apply(name, &words.iter().collect::<Vec<_>>(), &numbers));
                let fix = |(&variable, word)| {
                    let value = solver.terms().word(bv(word));
                    solver.terms().apply(Op::Eq, &[variable, value]).unwrap()
                };
                let given: Vec<Term> = variables.iter().zip(&words).map(fix).collect();
                assert_eq!(solver.check(&given), Ok(Answer::Sat), "{name} {words:?}");
                assert_eq!(solver.value(result), Ok(expected.into()), "{name} {words:?}");
            }
        }
    }
}

#[test]
fn rewriting_keeps_the_value_of_every_node_of_random_formulas() {
    for seed in 0..1500 {
        let net = netlist(Shape::Formula, seed);
        let mut terms = Terms::new();
        let mut copies = Vec::<Term>::new();
        for (sort, node) in &net.nodes {
            copies.push(match node {
                Node::Constant(word) => terms.word(bv(word)),
                Node::Operator { op: name, args, numbers } => {
                    terms.apply(op(name, numbers), &args.iter().map(|&arg| copies[arg]).collect::<Vec<_>>()).unwrap()
                }
                _ => terms.fresh(&Sort::Bits(sort.width)),
            });
        }
        let mut judge = evaluator::Evaluator::new(&net, 0..net.nodes.len());
        let inputs: Vec<usize> = (0..net.nodes.len()).filter(|&id| matches!(net.nodes[id].1, Node::Input)).collect();
        for given in choices(&net, &inputs).step_by(29) {
            let words =
                judge.values(&given).iter().zip(&net.nodes).map(|(&value, (sort, _))| Word::new(sort.width, value));
            let values = words.collect::<Vec<_>>();
            let mut evaluator = Evaluator::default();
            inputs.iter().for_each(|&id| evaluator.set(copies[id], bv(&values[id]).into()));
            for (id, value) in values.iter().enumerate() {
                assert_eq!(
                    evaluator.value(&terms, copies[id], |_| unreachable!()).as_bits(),
                    Some(&bv(value)),
                    "seed {seed}, node {id}"
                );
            }
        }
    }
}
