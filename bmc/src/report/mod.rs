//! The outcome of a check.

pub(crate) mod json;
pub(crate) mod junit;
mod merge;
mod parcel;
mod text;
mod verdicts;

pub(crate) use text::describe_lasso;

use crate::evidence::Certificate;
use crate::knowledge::{Reuse, SolverKind};
use crate::limits::Stop;
use crate::options::{Options, Question, Shard};
use crate::trace::Trace;
use std::fmt;
use std::time::Duration;
use wordbmc_engine::{Engine, Stats};
use wordbmc_frontends::names::printable;

/// The verdict on a property, or on all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It fails within the bound.
    Fail,
    /// It holds up to the bound.
    Pass,
    /// It holds in every frame.
    Proved,
    /// The check ended before it was settled.
    Unknown,
    /// A path reaches the goal.
    Reached,
    /// None does up to the bound.
    Unreached,
    /// None ever does.
    Unreachable,
    /// Nothing fails, but the constraints end every path, so that this says nothing.
    Overconstrained,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Fail => "fail",
            Status::Pass => "pass",
            Status::Proved => "proved",
            Status::Unknown => "unknown",
            Status::Reached => "reached",
            Status::Unreached => "unreached",
            Status::Unreachable => "unreachable",
            Status::Overconstrained => "overconstrained",
        })
    }
}

/// The outcome for one property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PropertyReport {
    /// Its position among the model's properties.
    pub index: usize,
    /// Its symbol, or else its source position.
    pub name: Option<String>,
    /// Its position in the design's source, such as `top.sv:31.5-31.20`.
    pub source: Option<String>,
    /// The text of its statement, with macros expanded.
    pub text: Option<String>,
    /// The verdict.
    pub status: Status,
    /// The frame in which it fails or is reached, or the last of its lasso. After a check with a bound, that is the first.
    pub frame: Option<usize>,
    /// For a statement of a design: the frame in which the attempt began that fails or is reached.
    pub began: Option<usize>,
    /// For an assertion that holds: true if its antecedent or its enclosing condition is shown never to be met within
    /// the bound, and false if it is seen met.
    pub vacuous: Option<bool>,
    /// For a lasso: the frame that follows the last one.
    pub loop_start: Option<usize>,
    /// The last frame up to which it is known to hold, within the bound.
    pub checked: Option<usize>,
    /// The strategy that settled it.
    pub strategy: Option<String>,
    /// The kind of search that did so.
    pub solver: Option<SolverKind>,
    /// Whether its proof, its failure or some of its frames are from the [cache](crate::Options::cache), for the same cone.
    pub cached: bool,
    /// For a failure: whether it is known to hold in every earlier frame that was to be checked.
    pub shortest: Option<bool>,
    /// A path to that failure.
    pub trace: Option<Trace>,
    pub(crate) question: Question,
    /// Its status as a safety property, whatever the constraints leave.
    pub(crate) found: Status,
}

/// One of the model's constraints, or a reset.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// Its position among the model's constraints. The resets follow those.
    pub index: usize,
    /// Its symbol, or else its source position.
    pub name: Option<String>,
    /// Its position in the design's source.
    pub source: Option<String>,
}

/// The outcome of a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The model's name.
    pub model: String,
    /// The first of fail, unknown, pass and proved that any property has. For goals it is the first of unreachable,
    /// unreached, unknown and reached. If it is overconstrained, so is each property.
    pub result: Status,
    /// The last frame that was asked for. With no bound it is the greatest number.
    pub bound: usize,
    pub(crate) is_unbounded: bool,
    /// The first frame that was asked for. No verdict says anything of those before it.
    pub first_frame: usize,
    /// The properties that were chosen, by rising index.
    pub properties: Vec<PropertyReport>,
    /// The engine that gave the final answer, or the one that was asked for if none gave any.
    pub engine: Engine,
    /// The MCSAT engine's counters.
    pub stats: Stats,
    /// What ended the check early, if anything did.
    pub stopped: Option<Stop>,
    /// What a reader should know before trusting a pass.
    pub warnings: Vec<String>,
    /// The liveness properties, if it was safety that was checked, and the other way round.
    pub unchecked: Vec<String>,
    /// The black boxes and the cut signals. A failure may be one that the whole design does not have.
    pub abstracted: Vec<String>,
    /// If no path goes on: constraints that cause this together, while none of them can be left out.
    pub conflicting_constraints: Vec<Constraint>,
    /// If [`Options::induction_trace`](crate::Options::induction_trace) asked for it and induction has failed: a path
    /// that starts in any state, keeps the properties for as long as the deepest step, and then breaks one.
    pub induction_trace: Option<Trace>,
    /// The certificate, if [`Options::certificate`](crate::Options::certificate) asked for one and there is one.
    pub certificate: Option<Certificate>,
    /// Why there is none although one was asked for.
    pub uncertified: Option<String>,
    /// What else the cache has given, if there is one.
    pub reuse: Option<Reuse>,
    /// What each pass found, after its name and a colon.
    #[doc(hidden)]
    pub notes: Vec<String>,
    /// The first frame within the bound that the constraints let no path reach.
    pub(crate) dead_end: Option<usize>,
    pub(crate) question: Question,
    /// Whether the check went on after a failure.
    pub(crate) all: bool,
    pub(crate) shard: Option<Shard>,
    /// How long the check took, without reading.
    pub(crate) elapsed: Duration,
}

impl Report {
    /// A report that knows of no property.
    pub(crate) fn unknown(model: &str, bound: usize, engine: Engine, stopped: Option<Stop>) -> Report {
        let (properties, stats, warnings, unchecked) = Default::default();
        Report {
            model: model.into(),
            result: Status::Unknown,
            bound,
            first_frame: 0,
            is_unbounded: false,
            certificate: None,
            uncertified: None,
            reuse: None,
            dead_end: None,
            question: Question::Safety,
            all: false,
            shard: None,
            elapsed: Duration::ZERO,
            abstracted: Vec::new(),
            conflicting_constraints: Vec::new(),
            induction_trace: None,
            notes: Vec::new(),
            properties,
            engine,
            stats,
            stopped,
            warnings,
            unchecked,
        }
    }

    /// The report of a run that was stopped before it had its model.
    #[doc(hidden)]
    pub fn unread(model: &str, bound: Option<usize>, options: &Options, stop: Stop) -> Report {
        Report { stopped: Some(stop), ..Report::of_run(model, bound, options) }
    }

    /// The report of a run, before anything is known.
    pub(crate) fn of_run(model: &str, bound: Option<usize>, options: &Options) -> Report {
        Report {
            first_frame: options.first_frame,
            is_unbounded: bound.is_none(),
            question: options.question,
            all: options.all || options.question == Question::Cover,
            shard: options.shard,
            ..Report::unknown(model, bound.unwrap_or(usize::MAX), options.solver.engine, None)
        }
    }

    /// The JSON report.
    pub fn to_json(&self) -> String {
        json::text(&json::document(self))
    }

    /// The JUnit report, with one test case for each property.
    pub fn to_junit(&self) -> String {
        junit::text(vec![junit::suite(self, &printable(&self.model))])
    }

    /// The traces of the failures, by rising index.
    pub(crate) fn traces(&self) -> impl Iterator<Item = &Trace> {
        self.properties.iter().filter_map(|property| property.trace.as_ref())
    }
}
