//! Tests through the Rust interface, against judges that share no code with it.

mod checker;
mod liveness;
mod miter;
mod nested;
mod operators;
mod passes;
mod random;
mod readers;
mod solver;

use wordbmc::{Bv, Engine, Op, SolverOptions};
use wordbmc_tests::reference::Word;

fn bv(word: &Word) -> Bv {
    Bv::parse(word.width, &word.digits(), 2).unwrap()
}

fn op(name: &str, numbers: &[u32]) -> Op {
    match name {
        "slice" => Op::Slice(numbers[0], numbers[1]),
        "uext" => Op::Uext(numbers[0]),
        "sext" => Op::Sext(numbers[0]),
        _ => Op::from_name(name).unwrap(),
    }
}

fn solver_options(engine: Engine, escalate: bool) -> SolverOptions {
    let mut options = SolverOptions::default();
    (options.engine, options.escalate) = (engine, escalate);
    options
}
