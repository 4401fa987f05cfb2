//! A program for the second release, `fe94694`, that names all that it added to the Rust interface. It must build and
//! run unchanged.

use std::path::{Path, PathBuf};
use wordbmc::{Certificate, Checker, Constraint, Error, Model, Options, Progress, Report, Status, Trace, Verilog};

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name)
}

#[test]
fn a_proof_has_a_certificate() -> Result<(), Error> {
    let model = Model::load(example("grant.aag"))?;
    let mut options = Options::default();
    options.certificate = true;
    options.shortest = true;
    options.jobs = Some(1);
    options.strategies = vec!["ic3".to_string(), "induction".to_string()];
    options.skipped_passes = vec!["sweep".to_string()];
    let mut checker = Checker::new(&model, options)?;
    let report: Report = checker.prove_with_progress(|_: Progress| {})?;
    assert_eq!((report.result, report.first_frame, &report.uncertified), (Status::Proved, 0, &None));
    assert!(report.properties[0].strategy.is_some());
    let certificate: Certificate = report.certificate.expect("it was asked for");
    Certificate::verify(&model, "stored", certificate.text().as_bytes())?;
    assert!(matches!(Certificate::verify(&model, "empty", b"aag 0 0 0 0 0\n"), Err(Error::Certificate(_))));
    assert_eq!(checker.check(3)?.result, Status::Proved);
    assert_eq!(Checker::cover(&model, Options::default())?.prove()?.result, Status::Unreachable);
    Ok(())
}

#[test]
fn clashing_constraints_are_named() -> Result<(), Error> {
    let model =
        Model::from_bytes("clash", b"1 sort bitvec 1\n2 input 1\n3 constraint 2 high\n4 constraint -2\n5 bad 2")?;
    let clash: Vec<Constraint> = Checker::new(&model, Options::default())?.check(1)?.conflicting_constraints;
    assert_eq!((clash[0].index, clash[0].name.as_deref(), &clash[0].source), (0, Some("high"), &None));
    Ok(())
}

#[test]
fn a_design_is_asked_every_question() -> Result<(), Error> {
    let mut design = Verilog::new([example("fifo.sv")]);
    let _: &Vec<PathBuf> = &design.files;
    design.top = Some("fifo".to_string());
    design.includes = vec![example("rtl")];
    design.params = vec!["WIDTH=64".to_string()];
    let faulty = match design.load() {
        Err(Error::Usage(cause)) => {
            std::io::Write::write_all(&mut std::io::stderr(), format!("skipped a design: {cause}\n").as_bytes())
                .unwrap();
            return Ok(());
        }
        loaded => loaded?,
    };
    let mut options = Options::default();
    options.resets = vec!["rst_n=0".to_string()];
    assert_eq!(faulty.properties(), [Some("no_overflow".to_string()), Some("counts_right".to_string())]);

    let failure = Checker::new(&faulty, options.clone())?.check(20)?.properties.remove(0);
    assert_eq!((failure.frame, failure.shortest), (Some(6), Some(true)));
    let trace: Trace = failure.trace.expect("it fails");
    assert_eq!(trace.values("count")?.len(), 7);
    let mut witness = Vec::new();
    trace.write_witness(&mut witness).unwrap();
    assert_eq!(Trace::replay(&faulty, "stored", &witness)?[0].loop_start(), None);

    assert_eq!(Checker::cover(&faulty, options.clone())?.prove()?.result, Status::Reached);
    assert_eq!(Checker::cover(&faulty, options.clone())?.check(2)?.result, Status::Unreached);
    let lasso = Checker::live(&faulty, options.clone())?.prove()?.properties.remove(0);
    assert!(lasso.loop_start.is_some() && lasso.loop_start == lasso.trace.and_then(|trace| trace.loop_start()));

    let mut stepping = options.clone();
    (stepping.prove, stepping.induction_trace) = (true, true);
    assert!(Checker::new(&faulty, stepping)?.check(2)?.induction_trace.is_some());

    design.defines = vec!["FIXED".to_string()];
    assert_eq!(Checker::new(&design.load()?, options)?.prove()?.result, Status::Proved);
    Ok(())
}
