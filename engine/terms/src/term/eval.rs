//! Evaluation of terms under an assignment to their variables.

use super::paged::PagedMap;
use super::{Kind, Term, Terms};
use crate::op::Op;
use crate::value::{self, Value};
use smallvec::SmallVec;

/// Of a chain of writes, only the result of each so many is kept.
const WRITES_AT_ONCE: usize = 64;

/// Evaluates terms on demand and remembers the results.
#[doc(hidden)]
#[derive(Default)]
pub struct Evaluator {
    /// By term: its place in `values`.
    places: PagedMap<u32>,
    values: Vec<Value>,
    definitions: PagedMap<Term>,
}

impl Evaluator {
    /// Gives a variable its value.
    pub fn set(&mut self, variable: Term, value: Value) {
        self.places.insert(variable, self.values.len() as u32);
        self.values.push(value);
    }

    /// Gives a variable the value of a term. Definitions must not form a cycle.
    pub fn define(&mut self, variable: Term, definition: Term) {
        self.definitions.insert(variable, definition);
    }

    /// The value of `root`. `free` supplies the variables that are neither set nor defined.
    pub fn value(&mut self, terms: &Terms, root: Term, mut free: impl FnMut(Term) -> Value) -> &Value {
        let mut todo = vec![root];
        while let Some(&term) = todo.last() {
            if self.places.contains(term) {
                todo.pop();
                continue;
            }
            let same_as = match (terms.kind(term), terms.operands(term)) {
                (Kind::Var { .. }, _) => self.definitions.get(term).copied(),
                (Kind::Op(Op::Ite), [select, then, otherwise]) => match self.known(select) {
                    Some(value) => Some(if value.is_true() { then } else { otherwise }),
                    None => {
                        todo.push(select);
                        continue;
                    }
                },
                (Kind::Op(Op::Write), _) => {
                    self.write(terms, term, &mut todo);
                    continue;
                }
                _ => None,
            };
            let needs = if same_as.is_some() { same_as.as_slice() } else { terms.args(term) };
            let waiting = todo.len();
            todo.extend(needs.iter().filter(|&&need| !self.places.contains(need)));
            if todo.len() > waiting {
                continue;
            }
            let args: SmallVec<[&Value; 3]> =
                needs.iter().map(|&need| &self.values[self.places[need] as usize]).collect();
            let value = match terms.kind(term) {
                _ if same_as.is_some() => args[0].clone(),
                Kind::Var { .. } => free(term),
                Kind::Const(place) => terms.constants[place as usize].clone().into(),
                Kind::Op(op) => value::apply(op, &args),
            };
            drop(args);
            self.set(term, value);
        }
        &self.values[self.places[root] as usize]
    }

    /// Evaluates a write together with those below it, or asks for what they need first.
    fn write(&mut self, terms: &Terms, top: Term, todo: &mut Vec<Term>) {
        let unknown_write = |term: Term| terms.as_op(term, Op::Write).filter(|_| !self.places.contains(term));
        let chain = std::iter::successors(unknown_write(top), |&[below, ..]| unknown_write(below));
        let writes: SmallVec<[[Term; 3]; 4]> = chain.take(WRITES_AT_ONCE).collect();
        let [base, ..] = writes[writes.len() - 1];
        let waiting = todo.len();
        let needs = writes.iter().flat_map(|&[_, index, cell]| [index, cell]).chain([base]);
        todo.extend(needs.filter(|&need| !self.places.contains(need)));
        if todo.len() == waiting {
            let value = |term: Term| &self.values[self.places[term] as usize];
            let mut array = value(base).array().clone();
            writes
                .iter()
                .rev()
                .for_each(|&[_, index, cell]| array.write(value(index).bits().clone(), value(cell).clone()));
            self.set(top, Value::Array(array));
        }
    }

    fn known(&self, term: Term) -> Option<&Value> {
        self.places.get(term).map(|&place| &self.values[place as usize])
    }
}
