//! Visits the statements and expressions of a tree, without following calls.

use super::formula::Concurrent;
use super::tree::{Claim, Tree, VariableId};
use super::tree::{Event, Expression, ExpressionKind, Member, ProcessKind, Sensitivity, Statement, StatementKind};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Statement(&'a Statement),
    Expression(&'a Expression),
}

impl<'a> Node<'a> {
    /// The node and all that it holds, each before its own parts.
    pub fn walk(self) -> impl Iterator<Item = Node<'a>> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let node = todo.pop()?;
            node.push_parts(&mut todo);
            Some(node)
        })
    }

    pub fn expressions(self) -> impl Iterator<Item = &'a Expression> {
        self.walk().filter_map(|node| if let Node::Expression(expression) = node { Some(expression) } else { None })
    }

    pub fn variables(self) -> impl Iterator<Item = VariableId> {
        self.expressions().filter_map(Expression::as_variable)
    }

    /// Whether it holds a statement that becomes a property or a constraint.
    pub fn has_check(self) -> bool {
        let is_check = |statement: &Statement| matches!(statement.kind, StatementKind::Check(_) | StatementKind::Fail);
        self.walk().any(|node| matches!(node, Node::Statement(statement) if is_check(statement)))
    }

    /// Whether it only chooses among statements that do nothing, such as prints.
    pub fn is_idle(self) -> bool {
        use {ExpressionKind as Value, StatementKind as Action};
        self.walk().all(|node| match node {
            Node::Statement(statement) => {
                matches!(statement.kind, Action::Block { .. } | Action::If(_) | Action::Case(_))
            }
            Node::Expression(value) => !matches!(
                value.kind,
                Value::Assign(_) | Value::Increment { .. } | Value::Call(_) | Value::Unsupported(_)
            ),
        })
    }

    pub fn push_parts(self, todo: &mut Vec<Node<'a>>) {
        match self {
            Node::Statement(statement) => Parts(todo).of_statement(statement),
            Node::Expression(expression) => Parts(todo).of_expression(expression),
        }
    }
}

impl Expression {
    pub fn as_variable(&self) -> Option<VariableId> {
        if let ExpressionKind::Variable(variable) = self.kind { Some(variable) } else { None }
    }

    /// The variables that it changes as the target of an assignment.
    pub fn targets(&self) -> Vec<VariableId> {
        match &self.kind {
            ExpressionKind::Variable(variable) => vec![*variable],
            ExpressionKind::Select(select) => select.value.targets(),
            ExpressionKind::Field(whole, _) | ExpressionKind::Reverse(_, whole) => whole.targets(),
            ExpressionKind::Concatenation(parts) => parts.iter().flat_map(Expression::targets).collect(),
            _ => Vec::new(),
        }
    }
}

impl Concurrent {
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.conditions.iter().chain(&self.assignments).map(|(_, expression)| expression).chain(&self.disable)
    }
}

impl Event {
    pub fn is_global(&self, tree: &Tree) -> bool {
        let is_marked = self.signal.as_variable().is_some_and(|signal| tree[signal].has_attribute("gclk"));
        is_marked || matches!(self.signal.kind, ExpressionKind::GlobalClock)
    }
}

impl ProcessKind {
    pub fn nodes(&self) -> Vec<Node<'_>> {
        let mut nodes = Vec::new();
        let mut parts = Parts(&mut nodes);
        match self {
            ProcessKind::Assign(content) | ProcessKind::Port(_, content) | ProcessKind::Pull(content, _) => {
                parts.expressions([content]);
            }
            ProcessKind::Always(Sensitivity::Events(events), body) => {
                parts.events(events);
                parts.statements([body]);
            }
            ProcessKind::Always(_, body) | ProcessKind::Initial(body) | ProcessKind::Final(body) => {
                parts.statements([body]);
            }
        }
        nodes
    }
}

impl Tree {
    /// The outermost nodes of the whole design.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        let processes = self.processes.iter().flat_map(|process| process.kind.nodes());
        let routines = self.routines.iter().map(|routine| Node::Statement(&routine.body));
        processes.chain(routines).chain(self.initializers.iter().map(|(_, value)| Node::Expression(value)))
    }
}

struct Parts<'a, 'b>(&'b mut Vec<Node<'a>>);

impl<'a> Parts<'a, '_> {
    fn expressions(&mut self, expressions: impl IntoIterator<Item = &'a Expression>) {
        self.0.extend(expressions.into_iter().map(Node::Expression));
    }

    fn statements(&mut self, statements: impl IntoIterator<Item = &'a Statement>) {
        self.0.extend(statements.into_iter().map(Node::Statement));
    }

    fn events(&mut self, events: impl IntoIterator<Item = &'a Event>) {
        for event in events {
            self.expressions([&event.signal].into_iter().chain(&event.gate));
        }
    }

    fn concurrent(&mut self, concurrent: &'a Concurrent) {
        self.expressions(concurrent.expressions());
        self.events(concurrent.clocks.iter().chain(&concurrent.default_clock));
    }

    fn members(&mut self, members: &'a [Member]) {
        for member in members {
            match member {
                Member::Value(value) => self.expressions([value]),
                Member::Range(low, high) => self.expressions(low.iter().chain(high)),
            }
        }
    }

    fn of_expression(&mut self, expression: &'a Expression) {
        use ExpressionKind::*;
        match &expression.kind {
            Constant(_) | Variable(_) | Target | Free { .. } | IsFirstFrame | GlobalClock | Unsupported(_) => {}
            Unary(_, only) | Repeat(_, only) | Resize(only, _) | Field(only, _) => self.expressions([&**only]),
            Sampled(only) | Captured(only) | Reverse(_, only) => self.expressions([&**only]),
            Increment { target, .. } => self.expressions([&**target]),
            Triggered(sequence) => self.concurrent(sequence),
            Binary(_, left, right) => self.expressions([&**left, right]),
            Conditional(condition, then, otherwise) => self.expressions([&**condition, then, otherwise]),
            Concatenation(parts) => self.expressions(parts),
            Select(select) => self.expressions([&select.value, &select.index]),
            Assign(assignment) => self.expressions([&assignment.target, &assignment.value]),
            Call(call) => self.expressions(call.inputs.iter().chain(&call.outputs).map(|(_, given)| given)),
            Inside(subject, members) => {
                self.expressions([&**subject]);
                self.members(members);
            }
            Past(past) => {
                self.expressions([&past.value].into_iter().chain(&past.gate));
                self.events(past.clock.iter().chain(&past.default_clock));
            }
        }
    }

    fn of_statement(&mut self, statement: &'a Statement) {
        use StatementKind::*;
        match &statement.kind {
            Break | Continue | Disable(_) | Fail | Settle | Unsupported(_) => {}
            Block { body, .. } => self.statements(body),
            Evaluate(expression) => self.expressions([expression]),
            ForEach { body, .. } | Within(_, _, body) => self.statements([&**body]),
            Declare(_, value) | Return(value) => self.expressions(value),
            Load(load) => self.expressions([&load.memory].into_iter().chain(&load.addresses)),
            If(choice) => {
                self.expressions(choice.arms.iter().map(|(condition, _)| condition));
                self.statements(choice.arms.iter().map(|(_, body)| body).chain(&choice.otherwise));
            }
            Case(case) => {
                self.expressions([&case.subject]);
                case.items.iter().for_each(|(members, _)| self.members(members));
                self.statements(case.items.iter().map(|(_, body)| body).chain(&case.otherwise));
            }
            Loop(repeated) => {
                self.expressions(repeated.start.iter().chain(&repeated.steps));
                self.expressions(repeated.condition.iter().chain(&repeated.count));
                self.statements([&repeated.body]);
            }
            Check(check) => {
                self.statements(check.on_pass.iter().chain(&check.on_failure));
                match &check.claim {
                    Claim::Immediate(condition) => self.expressions([condition]),
                    Claim::Concurrent(concurrent) | Claim::Matches(concurrent) => self.concurrent(concurrent),
                }
            }
        }
    }
}
