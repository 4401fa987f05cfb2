#![no_main]

use wordbmc::script::{Outcome, Session};
use wordbmc::{Engine, Interrupt, SolverOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A valid query may take any time, so the solver is stopped beforehand: this tests reading and building terms.
    let (mut options, stopped) = (SolverOptions::default(), Interrupt::new());
    options.engine = Engine::Mcsat;
    stopped.raise();
    assert_ne!(Session::new(&options, &stopped).run(bytes, &mut std::io::sink()).unwrap(), Outcome::InternalError);
});
