//! Sequences and properties as a user writes them, and their text in SystemVerilog.

use std::fmt::{self, Display, Formatter};

pub const SIGNALS: [&str; 3] = ["a", "b", "c"];
/// Each has two bits, as the input `d` does.
pub const LOCALS: [&str; 2] = ["v", "w"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Boolean {
    Constant(bool),
    Signal(usize),
    /// Whether a local variable equals `d`.
    IsData(usize),
    Not(Box<Boolean>),
    And(Box<Boolean>, Box<Boolean>),
    Or(Box<Boolean>, Box<Boolean>),
    /// The clock ticks. No source has this.
    Tick,
}

/// What a local variable is assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Data,
    OneMoreThan(usize),
}

/// An upper end that is missing is `$`.
#[derive(Clone, Copy, Debug)]
pub struct Range(pub usize, pub Option<usize>);

#[derive(Clone, Debug)]
pub enum Sequence {
    Boolean(Boolean),
    /// With no left side, the delay leads.
    Delay(Option<Box<Sequence>>, Range, Box<Sequence>),
    Repeat(Box<Sequence>, Range),
    GoTo(Boolean, Range),
    Nonconsecutive(Boolean, Range),
    Or(Box<Sequence>, Box<Sequence>),
    And(Box<Sequence>, Box<Sequence>),
    Intersect(Box<Sequence>, Box<Sequence>),
    Within(Box<Sequence>, Box<Sequence>),
    Throughout(Boolean, Box<Sequence>),
    FirstMatch(Box<Sequence>),
    Assign(Box<Sequence>, usize, Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    Weak,
    Strong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
    Until(Strength),
    UntilWith(Strength),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suffix {
    Implication,
    FollowedBy,
}

#[derive(Clone, Debug)]
pub enum Property {
    /// With no strength, it has that of its statement.
    Sequence(Option<Strength>, Sequence),
    Not(Box<Property>),
    Binary(Connective, Box<Property>, Box<Property>),
    Suffix {
        kind: Suffix,
        overlaps: bool,
        antecedent: Sequence,
        consequent: Box<Property>,
    },
    If(Boolean, Box<Property>, Option<Box<Property>>),
    NextTime(Strength, usize, Box<Property>),
    Always(Strength, Range, Box<Property>),
    Eventually(Strength, Range, Box<Property>),
    Abort {
        accepts: bool,
        is_synchronous: bool,
        condition: Boolean,
        body: Box<Property>,
    },
}

impl Display for Boolean {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Boolean::Constant(value) => write!(f, "1'b{}", u8::from(*value)),
            Boolean::Signal(signal) => f.write_str(SIGNALS[*signal]),
            Boolean::IsData(local) => write!(f, "({} == d)", LOCALS[*local]),
            Boolean::Not(inner) => write!(f, "(!{inner})"),
            Boolean::And(left, right) => write!(f, "({left} && {right})"),
            Boolean::Or(left, right) => write!(f, "({left} || {right})"),
            Boolean::Tick => unreachable!("no source has it"),
        }
    }
}

impl Display for Range {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.0, self.1.map_or("$".into(), |most| most.to_string()))
    }
}

impl Display for Sequence {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Sequence::Boolean(boolean) => write!(f, "{boolean}"),
            Sequence::Delay(None, range, right) => write!(f, "(##[{range}] {right})"),
            Sequence::Delay(Some(left), range, right) => write!(f, "({left} ##[{range}] {right})"),
            Sequence::Repeat(body, range) => write!(f, "({body} [*{range}])"),
            Sequence::GoTo(boolean, range) => write!(f, "({boolean} [->{range}])"),
            Sequence::Nonconsecutive(boolean, range) => write!(f, "({boolean} [={range}])"),
            Sequence::Or(left, right) => write!(f, "({left} or {right})"),
            Sequence::And(left, right) => write!(f, "({left} and {right})"),
            Sequence::Intersect(left, right) => write!(f, "({left} intersect {right})"),
            Sequence::Within(left, right) => write!(f, "({left} within {right})"),
            Sequence::Throughout(boolean, right) => write!(f, "({boolean} throughout {right})"),
            Sequence::FirstMatch(body) => write!(f, "(first_match({body}))"),
            Sequence::Assign(body, local, Value::Data) => write!(f, "({body}, {} = d)", LOCALS[*local]),
            Sequence::Assign(body, local, Value::OneMoreThan(other)) if local == other => {
                write!(f, "({body}, {}++)", LOCALS[*local])
            }
            Sequence::Assign(body, local, Value::OneMoreThan(other)) => {
                write!(f, "({body}, {} = {} + 1'b1)", LOCALS[*local], LOCALS[*other])
            }
        }
    }
}

impl Strength {
    fn prefix(self) -> &'static str {
        if self == Strength::Strong { "s_" } else { "" }
    }
}

impl Display for Connective {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Connective::Until(strength) => write!(f, "{}until", strength.prefix()),
            Connective::UntilWith(strength) => write!(f, "{}until_with", strength.prefix()),
            _ => f.write_str(&format!("{self:?}").to_lowercase()),
        }
    }
}

impl Display for Property {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Property::Sequence(None, sequence) => write!(f, "{sequence}"),
            Property::Sequence(Some(Strength::Weak), sequence) => write!(f, "(weak({sequence}))"),
            Property::Sequence(Some(Strength::Strong), sequence) => write!(f, "(strong({sequence}))"),
            Property::Not(body) => write!(f, "(not {body})"),
            Property::Binary(connective, left, right) => write!(f, "({left} {connective} {right})"),
            Property::Suffix { kind, overlaps, antecedent, consequent } => {
                let signs = if *kind == Suffix::Implication { ["|=>", "|->"] } else { ["#=#", "#-#"] };
                write!(f, "({antecedent} {} {consequent})", signs[usize::from(*overlaps)])
            }
            Property::If(condition, then, None) => write!(f, "(if ({condition}) {then})"),
            Property::If(condition, then, Some(otherwise)) => write!(f, "(if ({condition}) {then} else {otherwise})"),
            Property::NextTime(strength, 1, body) => write!(f, "({}nexttime {body})", strength.prefix()),
            Property::NextTime(strength, ticks, body) => write!(f, "({}nexttime [{ticks}] {body})", strength.prefix()),
            Property::Always(Strength::Weak, Range(0, None), body) => write!(f, "(always {body})"),
            Property::Always(strength, range, body) => write!(f, "({}always [{range}] {body})", strength.prefix()),
            Property::Eventually(Strength::Strong, Range(0, None), body) => write!(f, "(s_eventually {body})"),
            Property::Eventually(strength, range, body) => {
                write!(f, "({}eventually [{range}] {body})", strength.prefix())
            }
            Property::Abort { accepts, is_synchronous, condition, body } => {
                let (timing, action) =
                    (if *is_synchronous { "sync_" } else { "" }, if *accepts { "accept" } else { "reject" });
                write!(f, "({timing}{action}_on ({condition}) {body})")
            }
        }
    }
}
