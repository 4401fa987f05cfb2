//! A program for the first release, `daa1890`, that names all of its Rust interface. It must build and run unchanged.

use std::fmt::{Binary, Debug, Display, LowerHex};
use std::hash::Hash;
use std::io::{self, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use wordbmc::{ArrayValue, Bv, Checker, Engine, Error, Explain, Interrupt, Model, Op, Options, Progress};
use wordbmc::{PropertyReport, Report, SolverOptions, Sort, Stats, Status, Stop, Term, Trace, Value};
use wordbmc_engine::{Answer, MAX_NESTING, MAX_WIDTH, Solver, SolverError, SortError, Terms};

trait Shareable: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Shareable for T {}

macro_rules! implements {
    ($name:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$name>();
    }};
}

#[test]
#[allow(clippy::type_complexity)]
fn functions_keep_their_signatures() {
    let _: fn(u32, Value) -> ArrayValue = ArrayValue::filled;
    let _: fn(&ArrayValue) -> u32 = ArrayValue::index_width;
    let _: fn(&ArrayValue) -> &Value = ArrayValue::fill;
    let _: for<'a> fn(&'a ArrayValue, &Bv) -> &'a Value = ArrayValue::read;
    let _: fn(&mut ArrayValue, Bv, Value) = ArrayValue::write;
    let _: fn(&mut ArrayValue, Value) = ArrayValue::set_fill;
    let _: fn(u32, u64) -> Bv = Bv::new;
    let _: fn(u32) -> Bv = Bv::zero;
    let _: fn(u32) -> Bv = Bv::ones;
    let _: fn(u32, &[u8]) -> Bv = Bv::from_le_bytes;
    let _: fn(&Bv) -> Vec<u8> = Bv::to_le_bytes;
    let _: fn(u32, &str, u32) -> Option<Bv> = Bv::parse;
    let _: fn(&Bv) -> u32 = Bv::width;
    let _: fn(&Bv, u32) -> bool = Bv::bit;
    let _: fn(&Bv) -> Option<u64> = Bv::to_u64;
    let _: fn(&Bv) -> bool = Bv::is_zero;
    let _: fn(&Bv) -> Bv = Bv::negated;
    let _: fn(&Bv, u32) -> Bv = Bv::resize;
    let _: fn(&Model, Options) -> Result<Checker, Error> = Checker::new;
    let _: fn(&Checker) -> Interrupt = Checker::interrupt;
    let _: fn(&mut Checker, usize) -> Result<Report, Error> = Checker::check;
    let _: fn() -> Interrupt = Interrupt::new;
    let _: fn(&Interrupt) = Interrupt::raise;
    let _: fn(&Interrupt) = Interrupt::clear;
    let _: fn(&Interrupt) -> bool = Interrupt::is_raised;
    let _: fn(&str) -> Model = Model::new;
    let _: fn(&str, &[u8]) -> Result<Model, Error> = Model::from_bytes;
    let _: fn(&Model) -> &str = Model::name;
    let _: fn(&mut Model, &str, &Sort) -> Result<Term, Error> = Model::input;
    let _: fn(&mut Model, &str, &Sort) -> Result<Term, Error> = Model::state;
    let _: fn(&mut Model, Term, Term) -> Result<(), Error> = Model::init;
    let _: fn(&mut Model, Term, Term) -> Result<(), Error> = Model::next;
    let _: fn(&mut Model, Bv) -> Result<Term, Error> = Model::constant;
    let _: fn(&mut Model, Op, &[Term]) -> Result<Term, Error> = Model::apply;
    let _: fn(&mut Model, Term) -> Result<(), Error> = Model::assume;
    let _: fn(&mut Model, &str, Term) -> Result<usize, Error> = Model::property;
    let _: fn(&Model, &str) -> Result<Term, Error> = Model::signal;
    let _: fn(&Model) -> Vec<String> = Model::signals;
    let _: fn(&Model) -> Vec<Option<String>> = Model::properties;
    let _: fn(&Model, Term) -> Result<Sort, Error> = Model::sort;
    let _: fn(&str) -> Option<Op> = Op::from_name;
    let _: fn(Op) -> &'static str = Op::name;
    let _: fn(Op) -> usize = Op::arity;
    let _: fn(&Report) -> String = Report::to_json;
    let _: fn(&Report) -> String = Report::to_junit;
    let _: fn(SolverOptions) -> Solver = Solver::new;
    let _: fn(&mut Solver) -> &mut Terms = Solver::terms;
    let _: fn(&Solver) -> Interrupt = Solver::interrupt;
    let _: fn(&mut Solver, Term) -> Result<(), SolverError> = Solver::assert;
    let _: fn(&mut Solver) = Solver::push;
    let _: fn(&mut Solver) -> Result<(), SolverError> = Solver::pop;
    let _: fn(&mut Solver, &[Term]) -> Result<Answer, SolverError> = Solver::check;
    let _: fn(&mut Solver, Term) -> Result<Value, SolverError> = Solver::value;
    let _: fn(&Solver) -> Stats = Solver::stats;
    let _: fn(u32, Sort) -> Sort = Sort::array;
    let _: fn(&Sort) -> Option<u32> = Sort::width;
    let _: fn(&Sort) -> Result<(), SortError> = Sort::validate;
    let _: fn() -> Terms = Terms::new;
    let _: fn(&mut Terms, &Sort) -> Result<Term, SortError> = Terms::variable;
    let _: fn(&mut Terms, Bv) -> Result<Term, SortError> = Terms::constant;
    let _: fn(&mut Terms, Op, &[Term]) -> Result<Term, SortError> = Terms::apply;
    let _: fn(&Terms, Term) -> Sort = Terms::sort;
    let _: fn(&Model, &str, &[u8]) -> Result<Vec<Trace>, Error> = Trace::replay;
    let _: fn(&Trace) -> usize = Trace::frames;
    let _: fn(&Trace) -> &[usize] = Trace::properties;
    let _: fn(&Trace, &str) -> Result<Vec<Value>, Error> = Trace::values;
    let _: fn(&Trace) -> Vec<(String, Vec<Value>)> = Trace::signals;
    let _: fn(&Trace, &mut dyn Write) -> io::Result<()> = Trace::write_witness;
    let _: fn(&Trace, &mut dyn Write) -> io::Result<()> = Trace::write_vcd;
    let _: fn(&Sort) -> Value = Value::zero;
    let _: fn(&Value) -> Option<&Bv> = Value::as_bits;
    let _: fn(&Value) -> Option<&ArrayValue> = Value::as_array;
    let _: fn(&Value) -> bool = Value::is_true;
    let _: fn(String) -> Result<Model, Error> = Model::load;
    let _: fn(&mut Checker, usize, fn(Progress)) -> Result<Report, Error> = Checker::check_with_progress;
    let _: fn(&ArrayValue) -> Option<(&Bv, &Value)> = |array| array.cells().next();
    let _: (usize, u32, &[&str], &[&str]) = (MAX_NESTING, MAX_WIDTH, Engine::NAMES, Explain::NAMES);
}

#[test]
fn fields_keep_their_types() {
    let _: fn(Options) -> SolverOptions = |it| it.solver;
    let _: fn(Options) -> bool = |it| it.all;
    let _: fn(Options) -> Vec<String> = |it| it.properties;
    let _: fn(Options) -> bool = |it| it.prove;
    let _: fn(Options) -> Option<Duration> = |it| it.timeout;
    let _: fn(Options) -> Option<u64> = |it| it.memory_mib;
    let _: fn(Progress) -> Option<usize> = |it| it.checked;
    let _: fn(Progress) -> usize = |it| it.open;
    let _: fn(Progress) -> Duration = |it| it.elapsed;
    let _: fn(PropertyReport) -> usize = |it| it.index;
    let _: fn(PropertyReport) -> Option<String> = |it| it.name;
    let _: fn(PropertyReport) -> Option<String> = |it| it.source;
    let _: fn(PropertyReport) -> Status = |it| it.status;
    let _: fn(PropertyReport) -> Option<usize> = |it| it.frame;
    let _: fn(PropertyReport) -> Option<usize> = |it| it.checked;
    let _: fn(PropertyReport) -> Option<Trace> = |it| it.trace;
    let _: fn(Report) -> String = |it| it.model;
    let _: fn(Report) -> Status = |it| it.result;
    let _: fn(Report) -> usize = |it| it.bound;
    let _: fn(Report) -> Vec<PropertyReport> = |it| it.properties;
    let _: fn(Report) -> Engine = |it| it.engine;
    let _: fn(Report) -> Stats = |it| it.stats;
    let _: fn(Report) -> Option<Stop> = |it| it.stopped;
    let _: fn(Report) -> Vec<String> = |it| it.warnings;
    let _: fn(Report) -> Vec<String> = |it| it.unchecked;
    let _: fn(SolverOptions) -> Engine = |it| it.engine;
    let _: fn(SolverOptions) -> Explain = |it| it.explain;
    let _: fn(SolverOptions) -> bool = |it| it.propagate;
    let _: fn(SolverOptions) -> bool = |it| it.reuse;
    let _: fn(SolverOptions) -> bool = |it| it.escalate;
    let _: fn(SolverOptions) -> bool = |it| it.self_check;
    let _: fn(SolverOptions) -> u64 = |it| it.seed;
    let _: fn(Stats) -> u64 = |it| it.conflicts;
    let _: fn(Stats) -> u64 = |it| it.word_decisions;
    let _: fn(Stats) -> u64 = |it| it.word_propagations;
    let _: fn(Stats) -> u64 = |it| it.equality_explanations;
    let _: fn(Stats) -> u64 = |it| it.arithmetic_explanations;
    let _: fn(Stats) -> u64 = |it| it.bitblast_explanations;
    let _: fn(Stats) -> u64 = |it| it.reused_lemmas;
    let _: fn(Stats) -> u64 = |it| it.escalated_operators;
    let _: fn(Stats) -> u64 = |it| it.word_operators;
}

#[test]
fn types_keep_their_traits() {
    implements!(Answer: Shareable + Clone + Copy + Debug + PartialEq + Eq);
    implements!(ArrayValue: Shareable + Clone + Debug + PartialEq + Eq);
    implements!(Bv: Shareable + Clone + PartialEq + Eq + Hash + PartialOrd + Ord + From<bool> + Display + Binary + LowerHex + Debug);
    implements!(Checker: Shareable);
    implements!(Engine: Shareable + Clone + Copy + Debug + Default + PartialEq + Eq + Display + FromStr);
    implements!(Error: Shareable + Clone + Debug + PartialEq + Eq + std::error::Error + Display);
    implements!(Explain: Shareable + Clone + Copy + Debug + Default + PartialEq + Eq + Display + FromStr);
    implements!(Interrupt: Shareable + Clone + Debug + Default + From<Arc<AtomicBool>>);
    implements!(Model: Shareable + Clone + Debug);
    implements!(Op: Shareable + Clone + Copy + Debug + PartialEq + Eq + Hash);
    implements!(Options: Shareable + Clone + Debug + Default + PartialEq + Eq);
    implements!(Progress: Shareable + Clone + Copy + Debug + PartialEq + Eq);
    implements!(PropertyReport: Shareable + Clone + Debug);
    implements!(Report: Shareable + Clone + Debug);
    implements!(Solver: Unpin);
    implements!(SolverError: Shareable + Clone + Debug + PartialEq + Eq + Display + std::error::Error + From<SortError>);
    implements!(SolverOptions: Shareable + Clone + Debug + PartialEq + Eq + Default);
    implements!(Sort: Shareable + Clone + Debug + PartialEq + Eq + Hash + Display);
    implements!(SortError: Shareable + Clone + Debug + PartialEq + Eq + Display + std::error::Error);
    implements!(Stats: Shareable + Clone + Copy + Debug + Default + PartialEq + Eq);
    implements!(Status: Shareable + Clone + Copy + Debug + PartialEq + Eq + Display);
    implements!(Stop: Shareable + Clone + Copy + Debug + PartialEq + Eq + Display);
    implements!(Term: Shareable + Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord);
    implements!(Terms: Shareable + Clone + Default);
    implements!(Trace: Shareable + Clone + Debug);
    implements!(Value: Shareable + Clone + Debug + PartialEq + Eq + From<Bv> + Display);
}

#[test]
fn enums_keep_their_variants() {
    let _ = {
        use Answer::*;
        [Sat, Unsat, Unknown]
    };
    let _ = {
        use Engine::*;
        [Mcsat, Bitblast, Portfolio]
    };
    let _ = {
        use Explain::*;
        [All, Bitblast, Equality, Arithmetic]
    };
    let _ = {
        use Op::*;
        [
            Not, Inc, Dec, Neg, Redand, Redor, Redxor, Iff, Implies, Eq, Neq, Ugt, Ugte, Ult, Ulte, Sgt, Sgte, Slt,
            Slte, And, Nand, Nor, Or, Xnor, Xor, Rol, Ror, Sll, Sra, Srl, Add, Mul, Sub, Udiv, Sdiv, Smod, Urem, Srem,
            Uaddo, Saddo, Usubo, Ssubo, Umulo, Smulo, Sdivo, Udivo, Concat, Ite, Read, Write,
        ]
    };
    let _ = {
        use Status::*;
        [Fail, Pass, Proved, Unknown]
    };
    let _ = {
        use Stop::*;
        [Timeout, Memory, Interrupt]
    };
    let _: [fn(String) -> Error; 3] = [Error::Usage, Error::Replay, Error::Internal];
    let _: [fn(String) -> SolverError; 2] = [SolverError::Usage, SolverError::Internal];
    let _ = [Op::Uext(1), Op::Sext(1), Op::Slice(1, 0), Op::Fill(1)];
    let _ = Sort::Array(1, Arc::new(Sort::Bits(1)));
    let _ = Value::Array(ArrayValue::filled(1, Value::Bits(Bv::zero(1))));
    assert_eq!([Status::Unknown as u8, Stop::Interrupt as u8, Engine::Portfolio as u8], [3, 2, 2]);
}

#[test]
fn a_check_gives_what_it_gave() {
    let model = Model::from_bytes("memory", include_bytes!("../format-1/memory.btor2")).unwrap();
    let mut checker = Checker::new(&model, Options::default()).unwrap();
    assert_eq!(checker.check(0).unwrap().result, Status::Pass);
    let report = checker.check(5).unwrap();
    assert_eq!((report.result, report.properties[0].frame, report.bound), (Status::Fail, Some(1), 5));
    let Err(Error::Input { file, line, cause, .. }) = Model::from_bytes("wrong", b"1 frob") else { panic!() };
    assert!(file == "wrong" && line == Some(1) && cause.contains("frob"));
}

#[test]
fn a_query_gives_what_it_gave() {
    let mut solver = Solver::new(SolverOptions::default());
    let x = solver.terms().variable(&Sort::Bits(100)).unwrap();
    let next = solver.terms().apply(Op::Inc, &[x]).unwrap();
    let wraps = solver.terms().apply(Op::Ult, &[next, x]).unwrap();
    assert_eq!(solver.check(&[wraps]), Ok(Answer::Sat));
    assert_eq!(solver.value(x), Ok(Bv::ones(100).into()));
}
