//! An input is a model, a `%` and a certificate. If that is taken as valid, the model must have no failure.
#![no_main]

use wordbmc::{Certificate, Checker, Engine, Error, Model, Options, Status};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(middle) = bytes.iter().position(|&byte| byte == b'%') else { return };
    let text = &bytes[..middle];
    let certificate = &bytes[middle + 1..];
    if !wordbmc_fuzz::is_small(text) || !wordbmc_fuzz::is_small(certificate) {
        return;
    }
    let model = Model::from_bytes("fuzz", text).unwrap();
    match Certificate::verify(&model, "fuzz", certificate) {
        Err(Error::Certificate(_)) => return,
        outcome => outcome.unwrap(),
    }
    let mut options = Options::default();
    options.solver.engine = Engine::Bitblast;
    options.skipped_passes.push("all".into());
    options.timeout = Some(std::time::Duration::from_millis(200));
    if let Ok(mut checker) = Checker::new(&model, options) {
        assert_ne!(checker.check(8).unwrap().result, Status::Fail);
    }
});
