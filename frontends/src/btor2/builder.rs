//! From BTOR2 lines to a system: ids, sorts and names.

use super::line::{Line, Statement};
use crate::error::{InputError, quoted};
use crate::input::lines;
use crate::system::{Justice, Label, MAX_NODES, Place, System};
use rustc_hash::FxHashMap;
use wordbmc_terms::{Bv, Op, Sort, Term};

#[derive(Default)]
struct Builder {
    system: System,
    sorts: FxHashMap<u64, Sort>,
    /// By rising id.
    nodes: Vec<(u64, Term)>,
    last_id: u64,
    /// By state: the line of its `init`.
    init_lines: FxHashMap<usize, usize>,
}

pub fn read(bytes: &[u8]) -> Result<System, InputError> {
    read_with_ids(bytes).map(|(system, _)| system)
}

/// The system, and the term of each node by rising id.
pub fn read_with_ids(bytes: &[u8]) -> Result<(System, Vec<(u64, Term)>), InputError> {
    let mut builder = Builder::default();
    for (number, text) in lines(bytes) {
        let added = Line::parse(&text).and_then(|line| line.map_or(Ok(()), |line| builder.add(&line, number)));
        added.map_err(|cause| InputError::at(number, cause))?;
    }
    match builder.system.cyclic_init() {
        Some(state) => Err(InputError::at(builder.init_lines[&state], "this `init` depends on itself through a cycle")),
        None => Ok((builder.system, builder.nodes)),
    }
}

impl Builder {
    fn add(&mut self, line: &Line, number: usize) -> Result<(), String> {
        if line.id <= self.last_id {
            return Err(format!("ids must rise, but {} comes after {}", line.id, self.last_id));
        }
        if self.nodes.len() + self.sorts.len() >= MAX_NODES {
            return Err(format!("the model is past the limit of {MAX_NODES} nodes"));
        }
        self.last_id = line.id;
        let symbol = line.symbol.map(String::from);
        let is_variable = matches!(line.statement, Statement::Input { .. } | Statement::State { .. });
        match line.statement {
            Statement::WordSort { width } => self.add_sort(line.id, Sort::Bits(width))?,
            Statement::ArraySort { index, element } => {
                let width = self.sort(index)?.width().ok_or("arrays that are indexed by arrays are not supported")?;
                self.add_sort(line.id, Sort::array(width, self.sort(element)?))?;
            }
            Statement::Input { sort } => self.nodes.push((line.id, self.system.add_input(&self.sort(sort)?, symbol))),
            Statement::State { sort } => self.nodes.push((line.id, self.system.add_state(&self.sort(sort)?, symbol))),
            Statement::Constant { sort, digits, radix } => {
                let width = self.sort(sort)?.width().ok_or("a constant must be a word")?;
                let term = self.system.terms.word(constant(width, digits, radix)?);
                self.add_node(line.id, term, symbol);
            }
            Statement::Operator { sort, op, operands } => {
                let term = self.operator(sort, op, &operands[..op.arity()])?;
                let System { terms, places, .. } = &mut self.system;
                let is_on_words = terms.args(term).iter().chain([&term]).any(|&word| terms.width(word) != 1);
                if is_on_words && places.last().is_none_or(|last| last.term < term) {
                    let source = source_position(line.comment).map(Into::into);
                    places.push(Place { term, line: number, source, data_type: None });
                }
                self.add_node(line.id, term, symbol);
            }
            Statement::Init { sort, state, value } => {
                let position = self.state(state, sort)?;
                let sort = self.sort(sort)?;
                let value = self.operand(value)?;
                let init =
                    self.system.initial_value(&sort, value).ok_or_else(|| self.mismatch("init", &sort, value))?;
                self.init_lines.insert(position, number);
                once(&mut self.system.states[position].init, init, "init", state)?;
            }
            Statement::Next { sort, state, value } => {
                let position = self.state(state, sort)?;
                let sort = self.sort(sort)?;
                let value = self.operand(value)?;
                if self.system.terms.sort(value) != sort {
                    return Err(self.mismatch("next", &sort, value));
                }
                once(&mut self.system.states[position].next, value, "next", state)?;
            }
            Statement::Bad(node) => {
                let bad = self.condition("bad", node)?;
                self.system.properties.push(label(line).on(bad));
            }
            Statement::Constraint(node) => {
                let constraint = self.condition("constraint", node)?;
                self.system.add_constraint(constraint, label(line));
            }
            Statement::Output(node) => {
                let term = self.operand(node)?;
                let outputs = &mut self.system.ports.outputs;
                outputs.push((symbol.clone().unwrap_or_else(|| format!("output{}", outputs.len())), term));
                self.name(term, symbol);
            }
            Statement::Fair(node) => {
                let signals = self.liveness_signals("fair", &[node], line)?;
                self.system.fairness.extend(signals);
            }
            Statement::Justice(ref nodes) => {
                let signals = self.liveness_signals("justice", nodes, line)?;
                self.system.justice.push(Justice { signals, label: label(line), statement: None });
            }
        }
        self.system.variable_ids.extend(self.nodes.last().filter(|_| is_variable));
        Ok(())
    }

    fn add_sort(&mut self, id: u64, sort: Sort) -> Result<(), String> {
        sort.validate().map_err(|error| error.to_string())?;
        self.sorts.insert(id, sort);
        Ok(())
    }

    fn add_node(&mut self, id: u64, term: Term, symbol: Option<String>) {
        self.nodes.push((id, term));
        self.name(term, symbol);
    }

    fn liveness_signals(&mut self, kind: &str, nodes: &[i64], line: &Line) -> Result<Vec<Term>, String> {
        let name = label(line).name().map_or_else(|| format!("(node {})", line.id), String::from);
        self.system.liveness.push(format!("{kind} {name}"));
        nodes.iter().map(|&node| self.condition(kind, node)).collect()
    }

    /// Yosys names a register on a later line, so a state without a name takes the first that it gets.
    fn name(&mut self, term: Term, symbol: Option<String>) {
        let Some(symbol) = symbol else { return };
        match self.system.state_of(term).map(|position| &mut self.system.states[position].name) {
            Some(name @ None) => *name = Some(symbol),
            Some(Some(name)) if *name == symbol => {}
            _ => self.system.wires.push((symbol, term)),
        }
    }

    fn sort(&self, id: u64) -> Result<Sort, String> {
        self.sorts.get(&id).cloned().ok_or_else(|| format!("sort {id} is not defined before this line"))
    }

    fn operand(&mut self, signed: i64) -> Result<Term, String> {
        let id = signed.unsigned_abs();
        let Ok(position) = self.nodes.binary_search_by_key(&id, |node| node.0) else {
            let is_sort = self.sorts.contains_key(&id);
            return Err(format!(
                "node {id} is {}",
                if is_sort { "a sort, not a value" } else { "not defined before this line" }
            ));
        };
        let term = self.nodes[position].1;
        match signed > 0 {
            true => Ok(term),
            false => self
                .system
                .terms
                .verbatim(Op::Not, &[term])
                .map_err(|_| format!("node {id} is an array, which has no complement")),
        }
    }

    fn condition(&mut self, keyword: &str, node: i64) -> Result<Term, String> {
        let term = self.operand(node)?;
        if self.system.terms.width(term) == 1 { Ok(term) } else { Err(self.mismatch(keyword, &Sort::Bits(1), term)) }
    }

    fn state(&mut self, node: i64, sort: u64) -> Result<usize, String> {
        let term = self.operand(node)?;
        let sort = self.sort(sort)?;
        let position = self.system.state_of(term).ok_or_else(|| format!("node {node} is not a state"))?;
        match self.system.terms.sort(term) {
            real if real == sort => Ok(position),
            real => Err(format!("the line's sort is {sort}, but state {node} is {real}")),
        }
    }

    fn operator(&mut self, sort: u64, op: Op, operands: &[i64]) -> Result<Term, String> {
        let sort = self.sort(sort)?;
        let mut args = [self.operand(operands[0])?; 3];
        for (arg, &operand) in args.iter_mut().zip(operands).skip(1) {
            *arg = self.operand(operand)?;
        }
        let term = match op {
            Op::Uext(0) | Op::Sext(0) => args[0],
            _ => self.system.terms.verbatim(op, &args[..operands.len()]).map_err(|error| {
                format!(
                    "{error} (from {})",
                    operands.iter().map(|id| format!("node {id}")).collect::<Vec<_>>().join(", ")
                )
            })?,
        };
        match self.system.terms.sort(term) {
            real if real == sort => Ok(term),
            real => Err(format!("this `{}` gives {real}, but the line's sort is {sort}", op.name())),
        }
    }

    fn mismatch(&self, keyword: &str, wanted: &Sort, value: Term) -> String {
        format!("`{keyword}` needs a value of the sort {wanted}, but got {}", self.system.terms.sort(value))
    }
}

fn once(slot: &mut Option<Term>, value: Term, keyword: &str, state: i64) -> Result<(), String> {
    slot.replace(value).map_or(Ok(()), |_| Err(format!("state {state} has a second `{keyword}`")))
}

fn constant(width: u32, digits: &str, radix: u32) -> Result<Bv, String> {
    if radix == 2 && digits.len() != width as usize {
        return Err(format!("the sort has {width} bits, but the constant {} has {}", quoted(digits), digits.len()));
    }
    let value = match digits.strip_prefix('-').filter(|_| radix == 10) {
        Some(magnitude) => {
            Bv::parse(width, magnitude, radix).map(|v| v.negated()).filter(|v| v.is_zero() || v.bit(width - 1))
        }
        None => Bv::parse(width, digits, radix),
    };
    value.ok_or_else(|| format!("{} is no number in base {radix} that fits {}", quoted(digits), Sort::Bits(width)))
}

fn label(line: &Line) -> Label {
    Label { symbol: line.symbol.map(String::from), source: source_position(line.comment) }
}

/// A comment of the form `file:line...`.
fn source_position(comment: &str) -> Option<String> {
    let (file, place) = comment.rsplit_once(':')?;
    (!file.is_empty() && place.starts_with(|c: char| c.is_ascii_digit())).then(|| comment.into())
}
