//! What can be told of each variable before anything runs: whether it counts a loop, and whether it is a memory.
//!
//! A memory becomes an array of the model. Any other unpacked array is one long word, whose elements are named apart.

use super::tree::{Edge, Expression, ExpressionKind, ProcessKind, Select, Sensitivity, Shape, StatementKind, Storage};
use super::tree::{Tree, VariableId};
use super::walk::Node;
use wordbmc_terms::MAX_WIDTH;

/// An array of more words is a memory wherever it can be one, even if all its indices are constant.
const MAX_NAMED_WORDS: u128 = 1024;

#[derive(Clone, Copy, Default)]
struct Uses {
    is_counter: bool,
    has_varying_index: bool,
    /// Whether something assigns it after the start.
    is_assigned: bool,
    /// Whether it is read other than word by word, or is written by logic that holds no state.
    needs_to_be_word: bool,
}

pub struct Usage<'a> {
    tree: &'a Tree,
    uses: Vec<Uses>,
}

impl<'a> Usage<'a> {
    pub fn of(tree: &'a Tree) -> Usage<'a> {
        let mut usage = Usage { tree, uses: vec![Uses::default(); tree.variables.len()] };
        tree.nodes().flat_map(Node::walk).for_each(|node| usage.note_counters(node));
        tree.nodes().for_each(|node| usage.note_accesses(node));
        let stateless = tree.processes.iter().filter(|process| !holds_state(&process.kind));
        usage.note_stateless_writes(stateless.flat_map(|process| process.kind.nodes()).collect());
        let running = tree.processes.iter().filter(|process| !matches!(process.kind, ProcessKind::Initial(_)));
        let routines = tree.routines.iter().map(|routine| Node::Statement(&routine.body));
        let expressions = running.flat_map(|process| process.kind.nodes()).chain(routines).flat_map(Node::expressions);
        expressions.flat_map(assigned_by).for_each(|target| usage.uses[target.0].is_assigned = true);
        for &(port, _) in &tree.ports {
            usage.uses[port.0] = Uses { is_assigned: true, needs_to_be_word: true, ..Uses::default() };
        }
        usage
    }

    pub fn is_counter(&self, variable: VariableId) -> bool {
        self.uses[variable.0].is_counter
    }

    /// False for a table that only gets its values at the start.
    pub fn can_change(&self, variable: VariableId) -> bool {
        let declared = &self.tree[variable];
        self.uses[variable.0].is_assigned || declared.storage != Storage::Static || declared.has_attribute("anyseq")
    }

    /// Whether its value is known once the loops are unrolled.
    pub fn is_fixed(&self, expression: &Expression) -> bool {
        Node::Expression(expression).variables().all(|variable| self.is_counter(variable))
    }

    pub fn is_memory(&self, variable: VariableId) -> bool {
        let (uses, declared) = (self.uses[variable.0], &self.tree[variable]);
        let (dimensions, word) = self.tree.dimensions(declared.data_type);
        let width = self.tree[declared.data_type].width;
        let is_large = width > u128::from(MAX_WIDTH) || width > MAX_NAMED_WORDS * self.tree[word].width;
        let can_be = !dimensions.is_empty() && declared.storage == Storage::Static && !uses.needs_to_be_word;
        can_be && (uses.has_varying_index || is_large)
    }

    fn note_counters(&mut self, node: Node) {
        let Node::Statement(statement) = node else { return };
        let counters: Vec<VariableId> = match &statement.kind {
            StatementKind::ForEach { counters, .. } => counters.iter().map(|&(counter, _)| counter).collect(),
            StatementKind::Loop(repeated) => repeated.steps.iter().flat_map(assigned_by).collect(),
            _ => return,
        };
        counters.into_iter().for_each(|counter| self.uses[counter.0].is_counter = true);
    }

    fn note_accesses(&mut self, root: Node) {
        let mut todo = vec![root];
        while let Some(node) = todo.pop() {
            match node {
                Node::Expression(expression) => self.note_access(expression, &mut todo),
                Node::Statement(statement) => match &statement.kind {
                    StatementKind::Load(load) if load.memory.as_variable().is_some() => {}
                    _ => node.push_parts(&mut todo),
                },
            }
        }
    }

    fn note_access<'t>(&mut self, expression: &'t Expression, todo: &mut Vec<Node<'t>>) {
        if let Some((array, selects)) = word_of_array(self.tree, expression) {
            let varies = selects.iter().any(|select| !self.is_fixed(&select.index));
            self.uses[array.0].has_varying_index |= varies;
            todo.extend(selects.iter().map(|select| Node::Expression(&select.index)));
            return;
        }
        match &expression.kind {
            ExpressionKind::Variable(variable) => self.uses[variable.0].needs_to_be_word = true,
            ExpressionKind::Assign(assignment) if assignment.target.as_variable().is_some() => {
                todo.push(Node::Expression(&assignment.value));
            }
            _ => Node::Expression(expression).push_parts(todo),
        }
    }

    fn note_stateless_writes(&mut self, mut todo: Vec<Node<'a>>) {
        let mut is_called = vec![false; self.tree.routines.len()];
        while let Some(node) = todo.pop() {
            for expression in node.expressions() {
                assigned_by(expression).into_iter().for_each(|target| self.uses[target.0].needs_to_be_word = true);
                if let ExpressionKind::Call(call) = &expression.kind
                    && !std::mem::replace(&mut is_called[call.routine.0], true)
                {
                    todo.push(Node::Statement(&self.tree[call.routine].body));
                }
            }
        }
    }
}

/// If an expression takes one innermost element of an unpacked array: the array, and a select for each dimension.
pub fn word_of_array<'t>(tree: &Tree, expression: &'t Expression) -> Option<(VariableId, Vec<&'t Select>)> {
    let is_array = |expression: &Expression| matches!(tree[expression.data_type].shape, Shape::Array(..));
    if is_array(expression) {
        return None;
    }
    let mut selects = Vec::new();
    let mut inner = expression;
    while let ExpressionKind::Select(select) = &inner.kind
        && is_array(&select.value)
    {
        selects.insert(0, &**select);
        inner = &select.value;
    }
    let array = inner.as_variable().filter(|_| !selects.is_empty())?;
    (tree.dimensions(inner.data_type).0.len() == selects.len()).then_some((array, selects))
}

fn assigned_by(expression: &Expression) -> Vec<VariableId> {
    match &expression.kind {
        ExpressionKind::Assign(assignment) => assignment.target.targets(),
        ExpressionKind::Increment { target, .. } => target.targets(),
        _ => Vec::new(),
    }
}

fn holds_state(process: &ProcessKind) -> bool {
    match process {
        ProcessKind::Always(Sensitivity::Events(events), _) => events
            .iter()
            .any(|event| event.edge != Edge::Any || matches!(event.signal.kind, ExpressionKind::GlobalClock)),
        ProcessKind::Initial(_) | ProcessKind::Final(_) => true,
        _ => false,
    }
}
