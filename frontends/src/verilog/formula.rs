//! The part of the [tree](super::tree) that holds sequences and properties. The named ones have been put in.

use super::tree::{Event, Expression, FormulaId, VariableId};
use serde::Deserialize;

/// A position among the clocks that a statement names. `None` is the clock that it infers.
pub type ClockId = Option<usize>;

/// A position among a statement's conditions.
#[derive(Clone, Copy, Deserialize)]
pub struct ConditionId(pub usize);

/// A position among a statement's assignments.
#[derive(Clone, Copy, Deserialize)]
pub struct AssignmentId(pub usize);

/// What a concurrent statement says. Its expressions stand in lists, apart from the formula that joins them.
#[derive(Deserialize)]
pub struct Concurrent {
    pub formula: FormulaId,
    pub clocks: Vec<Event>,
    /// That of `default clocking`.
    pub default_clock: Option<Event>,
    /// Its own `disable iff`, or else the default one.
    pub disable: Option<Expression>,
    pub conditions: Vec<(ClockId, Expression)>,
    /// Those to its local variables.
    pub assignments: Vec<(ClockId, Expression)>,
    pub locals: Vec<VariableId>,
}

#[derive(Deserialize)]
pub struct Formula {
    /// The clock on which it starts.
    pub clock: ClockId,
    pub kind: FormulaKind,
}

#[derive(Deserialize)]
pub enum FormulaKind {
    Boolean(ConditionId),
    /// Sequences with `##` between them, and perhaps before the first.
    Delays(Vec<Link>),
    Repeat(Repetition, Span, FormulaId),
    FirstMatch(FormulaId),
    /// A sequence at whose end local variables are assigned.
    Assigning(FormulaId, Vec<AssignmentId>),
    /// A named sequence or property whose local variables have initial values.
    Initialized(Vec<AssignmentId>, FormulaId),
    WithStrength(Strength, FormulaId),
    Not(FormulaId),
    Ahead(AheadOperator, Option<Span>, FormulaId),
    Binary(FormulaOperator, FormulaId, FormulaId),
    If(ConditionId, FormulaId, Option<FormulaId>),
    Abort {
        action: Action,
        is_synchronous: bool,
        condition: ConditionId,
        body: FormulaId,
    },
}

#[derive(Deserialize)]
pub struct Link {
    pub delay: Span,
    /// The one on which the delay counts.
    pub clock: ClockId,
    pub sequence: FormulaId,
}

/// How often something comes. An upper end that is missing is `$`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
pub struct Span {
    pub least: u64,
    pub most: Option<u64>,
}

impl Span {
    pub const ANY: Span = Span { least: 0, most: None };

    pub const fn exactly(count: u64) -> Span {
        Span { least: count, most: Some(count) }
    }

    pub fn one_more(self) -> Span {
        Span { least: self.least + 1, most: self.most.map(|most| most + 1) }
    }

    /// An end that is 0 stays so.
    pub fn one_less(self) -> Span {
        Span { least: self.least.saturating_sub(1), most: self.most.map(|most| most.saturating_sub(1)) }
    }
}

#[derive(Clone, Copy, Deserialize)]
pub enum Repetition {
    /// `[*n]`
    Consecutive,
    /// `[->n]`
    GoTo,
    /// `[=n]`
    Nonconsecutive,
}

/// What is strong has to come to an end. What is weak may go on for ever.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
pub enum Strength {
    Strong,
    Weak,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
pub enum Action {
    Accept,
    Reject,
}

/// The operators that look at later ticks. An `S` marks the strong form.
#[derive(Clone, Copy, Deserialize)]
pub enum AheadOperator {
    NextTime,
    SNextTime,
    Always,
    SAlways,
    Eventually,
    SEventually,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum FormulaOperator {
    And,
    Or,
    Intersect,
    Throughout,
    Within,
    Iff,
    Implies,
    Until,
    SUntil,
    UntilWith,
    SUntilWith,
    /// `|->`
    OverlappedImplication,
    /// `|=>`
    NonOverlappedImplication,
    /// `#-#`
    OverlappedFollowedBy,
    /// `#=#`
    NonOverlappedFollowedBy,
}
