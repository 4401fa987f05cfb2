//! An elaborated design: every name resolved, the hierarchy flattened, and every change of width a node of its own.
//!
//! The Python program in `slang` writes this tree as JSON. It says what the source is, and not what it means.

use super::formula::{Concurrent, Formula};
use serde::Deserialize;
use std::ops::Index;

#[derive(Deserialize)]
pub struct Tree {
    pub top: String,
    pub ports: Vec<(VariableId, Direction)>,
    /// The instances whose contents are left out.
    pub black_boxes: Vec<String>,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    /// The values that declarations give to static variables.
    pub initializers: Vec<(VariableId, Expression)>,
    pub processes: Vec<Process>,
    pub formulas: Vec<Formula>,
    pub types: Vec<DataType>,
    /// In the digits 0, 1, x and z, with the highest first.
    pub constants: Vec<String>,
    pub positions: Vec<Position>,
    pub files: Vec<String>,
}

/// Declares the handle for an entry of one of the tree's tables.
macro_rules! handle {
    ($name:ident, $table:ident, $entry:ty) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
        pub struct $name(pub usize);

        impl Index<$name> for Tree {
            type Output = $entry;

            fn index(&self, handle: $name) -> &$entry {
                &self.$table[handle.0]
            }
        }
    };
}

handle!(VariableId, variables, Variable);
handle!(RoutineId, routines, Routine);
handle!(FormulaId, formulas, Formula);
handle!(TypeId, types, DataType);
handle!(ConstantId, constants, String);
handle!(At, positions, Position);

/// What `disable` calls a block or a task.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub struct BlockName(usize);

#[derive(Deserialize)]
pub struct Position {
    pub file: usize,
    pub line: usize,
    pub column: usize,
    pub last_line: usize,
    pub end_column: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Direction {
    In,
    Out,
    InOut,
}

#[derive(Deserialize)]
pub struct DataType {
    pub name: String,
    /// In bits. It is 0 for a type that is not made of bits.
    pub width: u128,
    pub is_signed: bool,
    pub has_four_states: bool,
    pub shape: Shape,
}

/// An unpacked value lies in a word as a packed one does: its first element or field is the highest.
#[derive(Deserialize)]
pub enum Shape {
    Word,
    /// An unpacked array.
    Array(Bounds, TypeId),
    Other,
}

/// The indices of the leftmost and the rightmost element, as in `[7:0]`.
#[derive(Clone, Copy, Deserialize)]
pub struct Bounds {
    pub left: i64,
    pub right: i64,
}

impl Bounds {
    pub fn lowest(self) -> i64 {
        self.left.min(self.right)
    }

    pub fn highest(self) -> i64 {
        self.left.max(self.right)
    }

    pub fn count(self) -> i64 {
        self.highest() - self.lowest() + 1
    }
}

#[derive(Deserialize)]
pub struct Variable {
    /// The path from the top module.
    pub name: String,
    pub data_type: TypeId,
    pub at: At,
    pub storage: Storage,
    pub attributes: Vec<String>,
}

impl Variable {
    pub fn has_attribute(&self, name: &str) -> bool {
        self.attributes.iter().any(|attribute| attribute == name)
    }

    /// The last part of its path.
    pub fn own_name(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    /// Whether it is a local variable of a sequence or a property.
    pub fn is_of_formula(&self) -> bool {
        self.storage == Storage::OfFormula
    }

    /// Whether it lives only in a task, a function, a run of its block, or an attempt.
    pub fn is_local(&self) -> bool {
        matches!(self.storage, Storage::StaticInRoutine | Storage::Automatic | Storage::OfFormula)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Storage {
    Net(NetKind),
    Static,
    StaticInRoutine,
    Automatic,
    OfFormula,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum NetKind {
    Wire,
    WiredAnd,
    WiredOr,
    PulledDown,
    PulledUp,
    Ground,
    Supply,
}

/// A task or a function.
#[derive(Deserialize)]
pub struct Routine {
    pub name: BlockName,
    pub result: Option<VariableId>,
    pub body: Statement,
}

#[derive(Deserialize)]
pub struct Process {
    pub at: At,
    /// The path of its module's instance, and that of its generate block.
    pub instance: String,
    pub scope: String,
    pub kind: ProcessKind,
}

#[derive(Deserialize)]
pub enum ProcessKind {
    Assign(Expression),
    /// An input is assigned from outside, and the others to the outside. An instance's ports follow its contents.
    Port(Direction, Expression),
    Pull(Expression, bool),
    Always(Sensitivity, Statement),
    Initial(Statement),
    Final(Statement),
}

#[derive(Deserialize)]
pub enum Sensitivity {
    /// That of `always_comb`, which looks into functions.
    AllReads,
    /// That of `@*`, which does not.
    OwnReads,
    Events(Vec<Event>),
}

#[derive(Deserialize)]
pub struct Event {
    pub edge: Edge,
    pub signal: Expression,
    /// What follows `iff`.
    pub gate: Option<Expression>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Edge {
    Rising,
    Falling,
    Any,
}

#[derive(Deserialize)]
pub struct Expression {
    pub data_type: TypeId,
    pub at: At,
    pub kind: ExpressionKind,
}

#[derive(Deserialize)]
pub enum ExpressionKind {
    Constant(ConstantId),
    Variable(VariableId),
    Unary(UnaryOperator, Box<Expression>),
    Binary(BinaryOperator, Box<Expression>, Box<Expression>),
    Conditional(Box<Expression>, Box<Expression>, Box<Expression>),
    Concatenation(Vec<Expression>),
    Repeat(u32, Box<Expression>),
    /// The operand, and whether its sign is extended.
    Resize(Box<Expression>, bool),
    Select(Box<Select>),
    /// The operand's bits from this one up.
    Field(Box<Expression>, u32),
    Inside(Box<Expression>, Vec<Member>),
    Assign(Box<Assignment>),
    /// The old value of what is being assigned, as `+=` reads it.
    Target,
    Increment {
        target: Box<Expression>,
        is_up: bool,
        gives_old: bool,
    },
    Call(Box<Call>),
    Sampled(Box<Expression>),
    /// `const'`: in a concurrent assertion, the value from when the attempt began.
    Captured(Box<Expression>),
    Past(Box<Past>),
    /// Whether a match of the sequence ends.
    Triggered(Box<Concurrent>),
    Free {
        is_constant: bool,
    },
    IsFirstFrame,
    GlobalClock,
    /// The operand with its slices of this width in the opposite order.
    Reverse(u32, Box<Expression>),
    Unsupported(String),
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum UnaryOperator {
    Plus,
    Minus,
    BitwiseNot,
    BitwiseAnd,
    BitwiseOr,
    BitwiseXor,
    BitwiseNand,
    BitwiseNor,
    BitwiseXnor,
    LogicalNot,
    CountOnes,
    OneHot,
    AtMostOneHot,
    IsUnknown,
    CeilingLog2,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Mod,
    BinaryAnd,
    BinaryOr,
    BinaryXor,
    BinaryXnor,
    Equality,
    Inequality,
    CaseEquality,
    CaseInequality,
    GreaterThanEqual,
    GreaterThan,
    LessThanEqual,
    LessThan,
    WildcardEquality,
    WildcardInequality,
    LogicalAnd,
    LogicalOr,
    LogicalImplication,
    LogicalEquivalence,
    LogicalShiftLeft,
    LogicalShiftRight,
    ArithmeticShiftLeft,
    ArithmeticShiftRight,
    Power,
}

/// As many elements as the result has room for, from `index` up or down.
#[derive(Deserialize)]
pub struct Select {
    pub value: Expression,
    pub bounds: Bounds,
    pub index: Expression,
    pub is_downward: bool,
}

#[derive(Deserialize)]
pub enum Member {
    Value(Expression),
    /// An end that is missing is `$`.
    Range(Option<Expression>, Option<Expression>),
}

#[derive(Deserialize)]
pub struct Assignment {
    pub target: Expression,
    pub value: Expression,
    pub is_blocking: bool,
}

#[derive(Deserialize)]
pub struct Call {
    pub routine: RoutineId,
    /// Each argument with its value.
    pub inputs: Vec<(VariableId, Expression)>,
    /// Each argument with the assignment that copies it out.
    pub outputs: Vec<(VariableId, Expression)>,
}

#[derive(Deserialize)]
pub struct Past {
    pub function: PastFunction,
    pub value: Expression,
    pub ticks: u64,
    pub gate: Option<Expression>,
    pub clock: Option<Event>,
    /// That of `default clocking`.
    pub default_clock: Option<Event>,
    /// The source text of the value.
    pub text: String,
}

#[derive(Clone, Copy, Deserialize)]
pub enum PastFunction {
    Past,
    Rose,
    Fell,
    Stable,
    Changed,
}

#[derive(Deserialize)]
pub struct Statement {
    pub at: At,
    pub kind: StatementKind,
}

#[derive(Deserialize)]
pub enum StatementKind {
    Block {
        name: Option<BlockName>,
        body: Vec<Statement>,
    },
    Evaluate(Expression),
    If(Box<If>),
    Case(Box<Case>),
    Loop(Box<Loop>),
    ForEach {
        counters: Vec<(VariableId, Bounds)>,
        body: Box<Statement>,
    },
    /// An automatic variable comes to life.
    Declare(VariableId, Option<Expression>),
    Return(Option<Expression>),
    Break,
    Continue,
    Disable(BlockName),
    /// `$error` or `$fatal`.
    Fail,
    /// A delay of at most one unit of time.
    Settle,
    Load(Box<Load>),
    Check(Box<Check>),
    /// A statement of a checker that stands in a procedure, after the paths of that checker and of its generate block.
    Within(String, String, Box<Statement>),
    Unsupported(String),
}

#[derive(Deserialize)]
pub struct If {
    pub arms: Vec<(Expression, Statement)>,
    pub otherwise: Option<Statement>,
    /// Whether `unique` or `priority` says that one of the arms is always taken.
    pub promises_match: bool,
}

#[derive(Deserialize)]
pub struct Case {
    pub subject: Expression,
    pub matching: Matching,
    pub items: Vec<(Vec<Member>, Statement)>,
    pub otherwise: Option<Statement>,
    /// Whether `unique`, `priority` or `full_case` says that one of the items always matches.
    pub promises_match: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Matching {
    Exact,
    AnyAtZ,
    AnyAtXOrZ,
    Inside,
}

#[derive(Deserialize)]
pub struct Loop {
    pub start: Vec<Expression>,
    pub condition: Option<Expression>,
    /// That of `repeat`.
    pub count: Option<Expression>,
    pub steps: Vec<Expression>,
    pub runs_once: bool,
    pub body: Statement,
}

/// `$readmemh` or `$readmemb`.
#[derive(Deserialize)]
pub struct Load {
    pub file: String,
    pub is_hexadecimal: bool,
    pub memory: Expression,
    /// The first and the last, as far as they are given.
    pub addresses: Vec<Expression>,
}

#[derive(Deserialize)]
pub struct Check {
    pub kind: CheckKind,
    pub label: Option<String>,
    pub at: At,
    pub text: String,
    pub claim: Claim,
    pub on_pass: Option<Statement>,
    pub on_failure: Option<Statement>,
}

#[derive(Deserialize)]
pub enum Claim {
    Immediate(Expression),
    Concurrent(Concurrent),
    /// That of `cover sequence`, for which every match counts.
    Matches(Concurrent),
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum CheckKind {
    Assert,
    Assume,
    Cover,
}

impl Tree {
    /// A position as `top.sv:31.5-31.20`.
    pub fn source(&self, at: At) -> String {
        let Position { file, line, column, last_line, end_column } = self[at];
        format!("{}:{line}.{column}-{last_line}.{end_column}", self.files[file])
    }

    /// A position as `top.sv:31`.
    pub fn line(&self, at: At) -> String {
        format!("{}:{}", self.files[self[at].file], self[at].line)
    }

    /// The unpacked dimensions of a type, and the type of its innermost elements.
    pub fn dimensions(&self, mut data_type: TypeId) -> (Vec<Bounds>, TypeId) {
        let mut dimensions = Vec::new();
        while let Shape::Array(bounds, element) = self[data_type].shape {
            dimensions.push(bounds);
            data_type = element;
        }
        (dimensions, data_type)
    }
}
