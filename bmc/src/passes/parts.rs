//! What the passes share that restate each term as a list of others.

use wordbmc_frontends::{Input, State, System};
use wordbmc_terms::{Sort, Term, TermMap, Terms};

/// The width of a word, or of the cells of a memory. It is 0 for arrays of arrays, which no pass takes apart.
pub(crate) fn data_width(terms: &Terms, term: Term) -> u32 {
    match terms.is_array(term).then(|| terms.sort(term)) {
        Some(Sort::Array(_, element)) => element.width().unwrap_or(0),
        _ => terms.width(term),
    }
}

/// The sort of a word or a memory, with another width of its data.
pub(super) fn with_data_width(sort: &Sort, width: u32) -> Sort {
    match sort {
        Sort::Array(index, _) => Sort::array(*index, Sort::Bits(width)),
        _ => Sort::Bits(width),
    }
}

/// Gives a system new variables and roots. `parts_for(value, variable)` are the terms that stand for `value`, one
/// for each of those that stand for `variable`.
pub(super) fn install(system: &mut System, mut parts_for: impl FnMut(&mut Terms, Term, Term) -> Vec<Term>) {
    let System { terms, inputs, states, constraints, properties, .. } = system;
    for input in std::mem::take(inputs) {
        inputs.extend(parts_for(terms, input.term, input.term).into_iter().map(|term| Input { term, name: None }));
    }
    for old in std::mem::take(states) {
        let [inits, nexts] = [old.init, old.next].map(|value| value.map(|value| parts_for(terms, value, old.term)));
        for (at, term) in parts_for(terms, old.term, old.term).into_iter().enumerate() {
            let [init, next] = [&inits, &nexts].map(|values| values.as_ref().map(|values| values[at]));
            states.push(State { term, name: None, init, next });
        }
    }
    inputs.sort_by_key(|input| input.term);
    states.sort_by_key(|state| state.term);
    for bit in constraints.iter_mut().chain(properties.iter_mut().map(|property| &mut property.bad)) {
        *bit = parts_for(terms, *bit, *bit)[0];
    }
    terms.set_origin(None);
}

/// Sets of terms that are treated alike.
pub(super) struct Classes(petgraph::unionfind::UnionFind<u32>);

impl Classes {
    /// Joins the words and memories between which data moves bit for bit: through registers, multiplexers, bitwise
    /// gates, cells and equalities. A constant joins nothing, nor does a single bit.
    pub fn of_data(system: &System) -> Classes {
        let terms = &system.terms;
        let mut sets = petgraph::unionfind::UnionFind::new(terms.len());
        let mut join = |a: Term, b: Term| {
            if [a, b].iter().all(|&term| data_width(terms, term) > 1 && terms.as_const(term).is_none()) {
                sets.union(a.index() as u32, b.index() as u32);
            }
        };
        for term in terms.since(0) {
            if let Some((anchor, operands)) = data_operands(terms, term) {
                operands.iter().for_each(|&operand| join(anchor, operand));
            }
        }
        for state in &system.states {
            [state.init, state.next].into_iter().flatten().for_each(|value| join(state.term, value));
        }
        Classes(sets)
    }

    /// By term: a number below that of the terms, the same within each class.
    pub fn numbers(self, terms: &Terms) -> TermMap<usize> {
        let mut numbers = TermMap::default();
        terms.since(0).zip(self.0.into_labeling()).for_each(|(term, label)| numbers.insert(term, label as usize));
        numbers
    }
}

/// For an operator that treats all bits of its data alike: a term of that data, and the operands that are data too.
pub(super) fn data_operands(terms: &Terms, term: Term) -> Option<(Term, smallvec::SmallVec<[Term; 2]>)> {
    use wordbmc_terms::Op;
    let [first, second, third] = terms.operands(term);
    let (anchor, operands) = match terms.op(term)? {
        Op::Not | Op::And | Op::Or | Op::Xor | Op::Fill(_) => (term, terms.args(term).into()),
        Op::Ite => (term, [second, third].into()),
        Op::Read => (term, [first][..].into()),
        Op::Write => (term, [first, third].into()),
        Op::Eq => (first, smallvec::SmallVec::from([first, second])),
        _ => return None,
    };
    let is_flat = |&term: &Term| data_width(terms, term) > 0;
    (is_flat(&anchor) && operands.iter().all(is_flat)).then_some((anchor, operands))
}
