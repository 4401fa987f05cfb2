//! Pointers that go round a ring of any size, and what may be said of them: that they stay in it, and that the distance
//! from one to another is what some counter holds.

use super::pool::Pool;
use wordbmc_frontends::System;
use wordbmc_terms::{Bv, Linear, Op, Term, Terms};

/// The most pointers that are looked at, and the most counters for each pair of them.
const MAX_POINTERS: usize = 8;
const MAX_COUNTERS: usize = 8;
/// The most nodes of a register's next value that are searched for its step.
const MAX_NODES: usize = 200;

/// A register that counts up, and starts again at 0 after its last value.
struct Pointer {
    register: Term,
    last: Term,
}

pub(super) fn add_to(pool: &mut Pool, system: &System, store: &mut Terms) {
    let registers = || system.states.iter().filter(|state| state.next.is_some() && system.terms.width(state.term) > 1);
    let pointers: Vec<Pointer> =
        registers().flat_map(|state| pointers_in(system, store, state.term, state.next)).take(MAX_POINTERS).collect();
    for (position, pointer) in pointers.iter().enumerate() {
        pool.conditions.push(store.make(Op::Ulte, &[pointer.register, pointer.last]));
        let width = store.width(pointer.register);
        let partners = pointers[..position].iter().filter(|other| other.last == pointer.last);
        let partners: Vec<Term> = partners.map(|other| other.register).collect();
        for &other in &partners {
            pool.signals.extend(
                [[pointer.register, other], [other, pointer.register]].map(|ends| distance(store, ends, pointer.last)),
            );
        }
        // A counter has one more value than a pointer, and so may have one more bit.
        let counters =
            registers().map(|state| state.term).filter(|&word| (width..=width + 1).contains(&system.terms.width(word)));
        let counters: Vec<Term> = counters.filter(|_| !partners.is_empty()).take(MAX_COUNTERS).collect();
        for counter in counters {
            let last = store.zero_extend(pointer.last, store.width(counter) - width);
            let size = store.make(Op::Inc, &[last]);
            let is_full = store.eq(counter, size);
            let zero = store.number(width, 0);
            let low_bits = store.slice(counter, width - 1, 0);
            pool.signals.push(store.ite(is_full, zero, low_bits));
            pool.conditions.push(store.make(Op::Ulte, &[counter, size]));
        }
    }
}

/// The steps from the second pointer to the first.
fn distance(store: &mut Terms, [ahead, behind]: [Term; 2], last: Term) -> Term {
    let difference = store.sub(ahead, behind);
    let size = store.make(Op::Inc, &[last]);
    let across = store.add(difference, size);
    let has_wrapped = store.ult(ahead, behind);
    store.ite(has_wrapped, across, difference)
}

/// A register that is incremented may be a pointer for each limit that it is compared with on the way. Without one it
/// wraps with its width.
fn pointers_in(system: &System, store: &mut Terms, register: Term, next: Option<Term>) -> Vec<Pointer> {
    let terms = &system.terms;
    let width = terms.width(register);
    let mut visits = 0;
    let near = terms.cone(next.as_slice(), |term| {
        visits += 1;
        term < register || visits > MAX_NODES
    });
    let is_step = |&term: &Term| terms.op(term) == Some(Op::Add) && offset_from(terms, term, register) == Some(1);
    if !near.iter().any(is_step) {
        return Vec::new();
    }
    let is_rigid =
        |word: Term| system.state_of(word).is_some_and(|position| system.states[position].next == Some(word));
    let mut lasts = Vec::new();
    for &term in &near {
        let Some(op @ (Op::Eq | Op::Ult | Op::Urem)) = terms.op(term) else { continue };
        let [a, b, _] = terms.operands(term);
        for (side, limit) in
            [(a, b), (b, a)].into_iter().filter(|&(_, limit)| terms.variables_of(limit).into_iter().all(is_rigid))
        {
            let Some(offset) = offset_from(terms, side, register) else { continue };
            // `limit < x` holds one value later than `x == limit` does.
            let lag = u64::from(op == Op::Ult && side == b);
            let limit = store.slice(limit, width - 1, 0);
            lasts.push(store.with_constant(Op::Add, limit, Bv::new(width, lag).sub(&Bv::new(width, offset))));
        }
    }
    if lasts.is_empty() {
        lasts.push(store.word(Bv::ones(width)));
    }
    lasts.into_iter().map(|last| Pointer { register, last }).collect()
}

/// 0 if a word is the register and 1 if it is its successor, each with any zeros before it.
fn offset_from(terms: &Terms, word: Term, register: Term) -> Option<u64> {
    let unextended =
        |word| terms.as_op(word, Op::Concat).filter(|&[high, ..]| terms.is_zero(high)).map_or(word, |[_, low, _]| low);
    let sum = Linear::of(terms, unextended(word));
    let [(only, factor)] = sum.monomials() else { return None };
    sum.offset().to_u64().filter(|&offset| offset <= 1 && factor.is_one() && unextended(*only) == register)
}
