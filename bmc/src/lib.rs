//! A bounded model checker for hardware that reasons on whole words.
//!
//! Load or build a [`Model`], give it to a [`Checker`], and read the [`Report`]. A failure comes with a [`Trace`].
//!
//! ```
//! use wordbmc::{Bv, Checker, Model, Op, Options, Sort, Status};
//!
//! let mut model = Model::new("counter");
//! let count = model.state("count", &Sort::Bits(256))?;
//! let (zero, five) = (model.constant(Bv::new(256, 0))?, model.constant(Bv::new(256, 5))?);
//! let next = model.apply(Op::Inc, &[count])?;
//! model.init(count, zero)?;
//! model.next(count, next)?;
//! let bad = model.apply(Op::Eq, &[count, five])?;
//! model.property("reaches_five", bad)?;
//!
//! let mut checker = Checker::new(&model, Options::default())?;
//! assert_eq!(checker.check(4)?.result, Status::Pass);
//! let report = checker.check(20)?; // goes on from frame 5
//! let trace = report.properties[0].trace.as_ref().expect("a failure has a trace");
//! assert_eq!(trace.values("count")?[5], Bv::new(256, 5).into());
//! # Ok::<(), wordbmc::Error>(())
//! ```

// The lower layers have a few items that only the command uses.
#![cfg_attr(not(feature = "commands"), allow(dead_code, unused_imports))]

// These are layers: each imports only from those above it in this list. `tests/layers.rs` holds that.
mod error;
mod limits;
mod tuning;
mod options;
mod model;
mod reading;
mod verilog;
mod miter;
mod trace;
mod age;
mod invariant;
mod unroll;
mod passes;
mod design;
mod cache;
mod problem;
mod evidence;
mod knowledge;
mod strategies;
mod plan;
mod report;
mod check;
mod tasks;
#[doc(hidden)]
pub mod script;
#[cfg(feature = "commands")]
#[doc(hidden)]
pub mod cli;

pub use check::{Checker, Progress};
pub use error::Error;
pub use evidence::Certificate;
pub use knowledge::{Reuse, SolverKind};
pub use limits::Stop;
pub use model::Model;
pub use options::{Options, Shard};
pub use report::{Constraint, PropertyReport, Report, Status};
pub use tasks::{RunReport, TaskFile, TaskReport};
pub use trace::Trace;
pub use verilog::Verilog;
pub use wordbmc_engine::{Engine, Explain, SolverOptions, Stats};
pub use wordbmc_frontends::sby::TaskStatus;
pub use wordbmc_runtime::Interrupt;
pub use wordbmc_terms::{ArrayValue, Bv, Op, Sort, Term, Value};
