//! What the fuzz targets share.

use wordbmc::{Checker, Engine, Error, Model, Options, Status, Trace};

/// Whether it is a model on which no query can be hard.
pub fn is_small(bytes: &[u8]) -> bool {
    let Ok((_, system)) = wordbmc_frontends::Format::read_model(bytes) else { return false };
    system.terms.len() <= 200 && system.terms.since(0).all(|term| system.terms.width(term) <= 8)
}

/// Reads a model. One that is small is also checked by both engines, which must agree and give witnesses that replay.
pub fn read_and_check(bytes: &[u8]) {
    let Ok(model) = Model::from_bytes("fuzz", bytes) else { return };
    if !is_small(bytes) {
        return;
    }
    let verdicts = [Engine::Mcsat, Engine::Bitblast].map(|engine| {
        let mut options = Options::default();
        options.all = true;
        options.solver.engine = engine;
        options.solver.escalate = false;
        options.timeout = Some(std::time::Duration::from_millis(200));
        let report = match Checker::new(&model, options) {
            Err(Error::Input { .. }) => return None,
            checker => checker.unwrap().check(2).unwrap(),
        };
        for trace in report.properties.iter().filter_map(|property| property.trace.as_ref()) {
            let mut witness = Vec::new();
            trace.write_witness(&mut witness).unwrap();
            Trace::replay(&model, "witness", &witness).unwrap();
        }
        let frames =
            report.properties.iter().map(|property| (property.status != Status::Unknown).then_some(property.frame));
        frames.collect::<Option<Vec<_>>>()
    });
    if let [Some(first), Some(second)] = verdicts {
        assert_eq!(first, second);
    }
}
