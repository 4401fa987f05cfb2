//! Our BTOR2 parser and the reference one read the same sorts, operators and operands.

use btor2tools::{Btor2Line, Btor2Parser, Btor2SortContent};
use std::path::Path;
use wordbmc_frontends::btor2::{Line, Statement};
use wordbmc_tests::data;
use wordbmc_tests::generate::{Shape, netlist};

fn compare_line(ours: &Line, theirs: &Btor2Line) {
    let (keyword, sort, operands) = match ours.statement {
        Statement::WordSort { width } => {
            return assert!(matches!(theirs.sort().content(), Btor2SortContent::Bitvec { width: w } if w == width));
        }
        Statement::ArraySort { index, element } => {
            let Btor2SortContent::Array { index: i, element: e } = theirs.sort().content() else { panic!("{ours:?}") };
            return assert_eq!((i as u64, e as u64), (index, element));
        }
        Statement::Constant { sort, digits, radix } => {
            let name = theirs.name().to_str().unwrap();
            let read = theirs.constant().map(|digits| digits.to_str().unwrap());
            match name {
                "zero" | "one" | "ones" => assert_eq!(
                    digits,
                    [("zero", "0"), ("one", "1"), ("ones", "-1")].iter().find(|p| p.0 == name).unwrap().1
                ),
                _ => assert_eq!(
                    (Some(digits), radix),
                    (
                        read,
                        if name == "const" {
                            2
                        } else if name == "constd" {
                            10
                        } else {
                            16
                        }
                    )
                ),
            }
            (name, Some(sort), vec![])
        }
        Statement::Input { sort } => ("input", Some(sort), vec![]),
        Statement::State { sort } => ("state", Some(sort), vec![]),
        Statement::Operator { sort, op, operands } => (op.name(), Some(sort), operands[..op.arity()].to_vec()),
        Statement::Init { sort, state, value } => ("init", Some(sort), vec![state, value]),
        Statement::Next { sort, state, value } => ("next", Some(sort), vec![state, value]),
        Statement::Bad(node) => ("bad", None, vec![node]),
        Statement::Constraint(node) => ("constraint", None, vec![node]),
        Statement::Output(node) => ("output", None, vec![node]),
        Statement::Fair(node) => ("fair", None, vec![node]),
        Statement::Justice(ref nodes) => ("justice", None, nodes.clone()),
    };
    assert_eq!(keyword, theirs.name().to_str().unwrap());
    assert!(sort.is_none_or(|sort| sort == theirs.sort().id() as u64), "{ours:?}");
    // The reference gives a null pointer for no operands, which its wrapper must not be asked for.
    assert!(operands.is_empty() || operands == theirs.args(), "{ours:?}");
    assert_eq!(ours.symbol, theirs.symbol().map(|symbol| symbol.to_str().unwrap()));
}

/// False if the reference refuses the file: it is stricter, for example about the order of a state and its `init`.
fn compare(path: &Path) -> bool {
    let text = std::fs::read_to_string(path).unwrap();
    let mut parser = Btor2Parser::new();
    let Ok(theirs) = parser.read_lines(path) else { return false };
    let ours: Vec<Line> = text.lines().filter_map(|line| Line::parse(line).unwrap()).collect();
    assert_eq!(Vec::from_iter(ours.iter().map(|line| line.id as i64)), Vec::from_iter(theirs.map(|line| line.id())));
    ours.iter().zip(theirs).for_each(|(ours, theirs)| compare_line(ours, &theirs));
    wordbmc::Model::load(path).is_ok()
}

#[test]
fn generated_models() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let agrees = |&seed: &u64| {
        std::fs::write(file.path(), netlist(Shape::Wide, seed).to_btor2()).unwrap();
        compare(file.path())
    };
    assert!((0..300).filter(agrees).count() > 150);
    assert!(compare(&data::example("fifo.btor2")));
}

#[test]
fn real_models() {
    let Some(shared) = data::shared() else { return };
    for row in data::rows(&shared.join("models/expected.tsv")).iter().filter(|row| row[0].ends_with(".btor2")) {
        assert!(compare(&shared.join("models").join(&row[0])), "{}", row[0]);
    }
}
