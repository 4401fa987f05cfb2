//! Adds an assumption and a property to a loaded model, deepens one checker, and reads the trace.

use wordbmc::{Bv, Checker, Error, Model, Op, Options, Status};

fn main() -> Result<(), Error> {
    let mut model = Model::from_bytes("fifo.btor2", include_bytes!("fifo.btor2"))?;
    let pop = model.signal("pop")?;
    let count = model.signal("fifo.count")?;
    let no_pop = model.apply(Op::Not, &[pop])?;
    model.assume(no_pop)?;
    let three = model.constant(Bv::new(3, 3))?;
    let nearly_full = model.apply(Op::Eq, &[count, three])?;
    model.property("nearly_full", nearly_full)?;

    let mut options = Options::default();
    options.properties = vec!["nearly_full".into()];
    let mut checker = Checker::new(&model, options)?;
    assert_eq!(checker.check(2)?.result, Status::Pass);
    let report = checker.check_with_progress(10, |progress| println!("checked {:?}", progress.checked))?;
    let trace = report.properties[0].trace.as_ref().expect("three pushes get there");
    let counts: Vec<String> = trace.values("fifo.count")?.iter().map(ToString::to_string).collect();
    assert_eq!(counts, ["0", "1", "2", "3"]);
    println!("count: {}", counts.join(" "));
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
