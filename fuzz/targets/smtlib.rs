//! Both engines answer a script, and must agree as far as they get.
#![no_main]

use wordbmc::script::{Outcome, Session};
use wordbmc::{Engine, Interrupt, SolverOptions};

/// A valid query may take any time, so each engine stops after about 20 ms of work.
const WORK: u64 = 2_000_000;

fn answers(script: &[u8], engine: Engine) -> Vec<String> {
    let mut options = SolverOptions::default();
    options.engine = engine;
    options.self_check = true;
    let mut output = Vec::new();
    let outcome = Session::new(&options, &Interrupt::new().limited(WORK)).run(script, &mut output).unwrap();
    let output = String::from_utf8_lossy(&output);
    assert_ne!(outcome, Outcome::InternalError, "{output}");
    let answered = output.lines().take_while(|&line| line != "unknown");
    answered.filter(|line| ["sat", "unsat"].contains(line)).map(String::from).collect()
}

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let [mcsat, bitblast] = [Engine::Mcsat, Engine::Bitblast].map(|engine| answers(script, engine));
    assert!(mcsat.starts_with(&bitblast) || bitblast.starts_with(&mcsat));
});
