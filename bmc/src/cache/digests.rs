//! Cryptographic hashes of terms. They rest on the numbers that the variables are given, and on no id or name.

use smallvec::SmallVec;
use wordbmc_frontends::System;
use wordbmc_terms::{Op, Sort, Term, TermMap, Terms};

pub(super) type Digest = [u8; blake3::OUT_LEN];

/// Stands for an initial or a next value that is free.
const ABSENT: Digest = [0; blake3::OUT_LEN];

/// What stands for the operands of a term, in an order that swapping them does not change where it may be done.
pub(super) fn operands<T: Ord>(terms: &Terms, term: Term, image: impl Fn(Term) -> T) -> SmallVec<[T; 3]> {
    let mut operands: SmallVec<[T; 3]> = terms.args(term).iter().map(|&operand| image(operand)).collect();
    if terms.op(term).is_some_and(is_commutative) {
        operands.sort_unstable();
    }
    operands
}

pub(super) fn is_commutative(op: Op) -> bool {
    use Op::*;
    matches!(op, And | Nand | Or | Nor | Xor | Xnor | Iff | Eq | Neq | Add | Mul | Uaddo | Saddo | Umulo | Smulo)
}

/// The numbers that an operator carries.
pub(super) fn numbers_of(op: Op) -> [u32; 2] {
    match op {
        Op::Slice(high, low) => [high, low],
        Op::Uext(number) | Op::Sext(number) | Op::Fill(number) => [number, 0],
        _ => [0, 0],
    }
}

/// Appends all that a term is, apart from its operands and from which variable it is. No such text begins with another.
pub(super) fn describe(system: &System, term: Term, text: &mut Vec<u8>) {
    let terms = &system.terms;
    let whole = terms.sort(term);
    let mut sort = &whole;
    while let Sort::Array(index_width, element) = sort {
        text.push(b'a');
        text.extend(index_width.to_le_bytes());
        sort = element;
    }
    text.push(b'w');
    text.extend(sort.width().unwrap_or_default().to_le_bytes());
    if let Some(op) = terms.op(term) {
        text.push(b'o');
        text.extend(numbers_of(op).iter().flat_map(|number| number.to_le_bytes()));
        text.extend(op.name().bytes().chain([0]));
    } else if let Some(value) = terms.as_const(term) {
        let bytes = value.to_le_bytes();
        text.push(b'c');
        text.extend((bytes.len() as u64).to_le_bytes());
        text.extend(bytes);
    } else {
        text.push(if system.state_of(term).is_some() { b's' } else { b'i' });
    }
}

/// The initial and the next value of a variable. An input has neither.
pub(super) fn values_of(system: &System, variable: Term) -> [Option<Term>; 2] {
    let state = system.state_of(variable).map(|position| &system.states[position]);
    state.map_or([None; 2], |state| [state.init, state.next])
}

/// Those of the terms of a cone, each within its own frame.
pub(super) struct Digests(TermMap<Digest>);

impl Digests {
    /// A variable that has no number is unlike each that has one.
    pub fn new(system: &System, cone: &[Term], numbers: &TermMap<u32>) -> Digests {
        let terms = &system.terms;
        let mut digests = TermMap::<Digest>::default();
        let mut text = Vec::new();
        for &term in cone {
            text.clear();
            describe(system, term, &mut text);
            text.extend(numbers.get(term).iter().flat_map(|number| number.to_le_bytes()));
            text.extend(operands(terms, term, |operand| digests[operand]).as_flattened());
            digests.insert(term, blake3::hash(&text).into());
        }
        Digests(digests)
    }

    pub fn of(&self, term: Term) -> Digest {
        self.0[term]
    }

    /// Of a variable's number, kind and sort, and of its initial and next values.
    pub fn definition(&self, system: &System, variable: Term) -> Digest {
        let [init, next] = values_of(system, variable).map(|value| value.map_or(ABSENT, |value| self.of(value)));
        blake3::hash([self.of(variable), init, next].as_flattened()).into()
    }
}
