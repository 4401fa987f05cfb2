//! What the fuzz targets share.

use wordbmc::{Checker, Engine, Error, Model, Options, Status, Trace};

/// Reads a model. One that is small is also checked by both engines, which must agree and give witnesses that replay.
pub fn read_and_check(bytes: &[u8]) {
    let Ok(model) = Model::from_bytes("fuzz", bytes) else { return };
    let (_, system) = wordbmc_frontends::Format::read_model(bytes).unwrap();
    if system.terms.len() > 200 || system.terms.since(0).any(|term| system.terms.width(term) > 8) {
        return;
    }
    let verdicts = [Engine::Mcsat, Engine::Bitblast].map(|engine| {
        let mut options = Options::default();
        (options.all, options.solver.engine, options.solver.escalate) = (true, engine, false);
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
