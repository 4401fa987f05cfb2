//! Puts together again the word operators that synthesis has taken apart.

use super::{SameVariables, Setting, Simplified};
use rustc_hash::FxHashMap;
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Bv, Op, Term, TermMap, Terms};

/// A shift becomes a multiplexer if its amount is a function of at most this many bits.
const MAX_SELECT_WIDTH: u32 = 7;
/// How many operators deep two neighbouring bits are compared.
const MAX_DEPTH: u32 = 6;

pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let mut system = given.clone();
    let terms = &mut system.terms;
    let mut images = TermMap::<Term>::default();
    let mut recovered = 0;
    for term in given.terms.since(0) {
        setting.budget.spend(20)?;
        terms.share_origin(&given.terms, term);
        let rebuilt = terms.rebuild(term, |operand| images[operand]);
        let [first, second, _] = terms.operands(rebuilt);
        let better = match terms.op(rebuilt) {
            Some(Op::Concat) => word_operator(terms, first, second),
            Some(op @ (Op::Sll | Op::Srl)) => {
                choice_of_slices(terms, op, first, second, setting.options.tuning.lane_width as u32)
            }
            Some(Op::Or) if terms.width(rebuilt) > 1 => one_hot(terms, first, second),
            _ => None,
        };
        recovered += usize::from(better.is_some());
        images.insert(term, better.unwrap_or(rebuilt));
    }
    terms.set_origin(None);
    system.replace_roots(&images);
    let found = format!("{recovered} masks, shifts and rows of gates are word operators");
    Ok((recovered > 0).then(|| Simplified { system, way_back: Box::new(SameVariables(Vec::new())), found }))
}

/// `{a[1] & b[1], a[0] & b[0]}` is `a & b`, and so for every bitwise gate and multiplexer.
fn word_operator(terms: &mut Terms, high: Term, low: Term) -> Option<Term> {
    // Wider neighbours are lanes, which are better left apart.
    if terms.width(high).min(terms.width(low)) > 1 || terms.as_slice(high).0 == terms.as_slice(low).0 {
        return None;
    }
    side_by_side(terms, high, low, MAX_DEPTH)
}

fn side_by_side(terms: &mut Terms, high: Term, low: Term, depth: u32) -> Option<Term> {
    if let Some(word) = terms.fuse(high, low) {
        return Some(word);
    }
    let depth = depth.checked_sub(1)?;
    let [a, b, c] = terms.operands(high);
    let [x, y, z] = terms.operands(low);
    match (terms.op(high)?, terms.op(low)?) {
        (Op::Not, Op::Not) => side_by_side(terms, a, x, depth).map(|word| terms.not(word)),
        (Op::Ite, Op::Ite) if a == x => {
            let [then, otherwise] = [side_by_side(terms, b, y, depth)?, side_by_side(terms, c, z, depth)?];
            Some(terms.ite(a, then, otherwise))
        }
        (op @ (Op::And | Op::Or | Op::Xor), other) if op == other => [(x, y), (y, x)].into_iter().find_map(|(x, y)| {
            let operands = [side_by_side(terms, a, x, depth)?, side_by_side(terms, b, y, depth)?];
            Some(terms.make(op, &operands))
        }),
        // Rewriting has made a multiplexer of the AND with a copied bit, in the wider of the two.
        (Op::And, Op::Ite) => masked(terms, high, low, |terms, bit, word| side_by_side(terms, bit, word, depth)),
        (Op::Ite, Op::And) => masked(terms, low, high, |terms, bit, word| side_by_side(terms, word, bit, depth)),
        _ => None,
    }
}

/// Joins `c & b` with `c ? w : 0`, or `~c & b` with `c ? 0 : w`.
fn masked(
    terms: &mut Terms,
    gate: Term,
    mux: Term,
    join: impl FnOnce(&mut Terms, Term, Term) -> Option<Term>,
) -> Option<Term> {
    let (select, word) = selected(terms, mux)?;
    let [a, b, _] = terms.operands(gate);
    let (_, bit) = [(a, b), (b, a)].into_iter().find(|&(side, _)| side == select)?;
    let joined = join(terms, bit, word)?;
    let zero = terms.number(terms.width(joined), 0);
    Some(terms.ite(select, joined, zero))
}

/// For `c ? x : 0`, in either order: the condition and the word.
fn selected(terms: &mut Terms, term: Term) -> Option<(Term, Term)> {
    let [select, then, otherwise] = terms.as_op(term, Op::Ite)?;
    match (terms.is_zero(then), terms.is_zero(otherwise)) {
        (_, true) => Some((select, then)),
        (true, _) => Some((terms.not(select), otherwise)),
        _ => None,
    }
}

/// `(s == 1 ? x : 0) | (s == 2 ? y : 0)` is `s == 1 ? x : s == 2 ? y : 0`.
fn one_hot(terms: &mut Terms, a: Term, b: Term) -> Option<Term> {
    [(a, b), (b, a)].into_iter().find_map(|(new, others)| {
        let (select, word) = selected(terms, new)?;
        let mut rest = others;
        while !terms.is_zero(rest) {
            let [other, _, below] = terms.as_op(rest, Op::Ite)?;
            rest = are_exclusive(terms, select, other).then_some(below)?;
        }
        Some(terms.ite(select, word, others))
    })
}

/// Whether two conditions compare one word with different constants.
fn are_exclusive(terms: &Terms, a: Term, b: Term) -> bool {
    let comparison = |term| terms.as_op(term, Op::Eq).filter(|[_, constant, _]| terms.as_const(*constant).is_some());
    comparison(a).zip(comparison(b)).is_some_and(|(a, b)| a[0] == b[0] && a[1] != b[1])
}

/// A shift by `select * stride` is a multiplexer of shifts by constants, which are slices.
fn choice_of_slices(terms: &mut Terms, op: Op, word: Term, amount: Term, least_stride: u32) -> Option<Term> {
    let select = sole_source(terms, amount)?;
    let width = terms.width(select);
    let mut amounts = Vec::new();
    for number in 0..1 << width {
        let mut images = FxHashMap::from_iter([(select, terms.number(width, number))]);
        amounts.push(terms.substitute(amount, &mut images, |_, variable| variable));
    }
    let mut distances =
        amounts.iter().map(|&amount| terms.as_const(amount).map(Bv::distance)).collect::<Option<Vec<_>>>()?;
    distances.retain(|&distance| distance < terms.width(word));
    distances.sort_unstable();
    distances.dedup();
    if distances.windows(2).any(|pair| pair[1] - pair[0] < least_stride) {
        return None;
    }
    let mut choice = terms.make(op, &[word, amounts[0]]);
    for (number, amount) in (0..).zip(amounts).skip(1) {
        let number = terms.number(width, number);
        let is_chosen = terms.eq(select, number);
        let shifted = terms.make(op, &[word, amount]);
        choice = terms.ite(is_chosen, shifted, choice);
    }
    Some(choice)
}

/// The one narrow term that a small expression over constants depends on.
fn sole_source(terms: &Terms, root: Term) -> Option<Term> {
    const MAX_OPERATORS: usize = 16;
    let mut source = None;
    let mut todo = vec![root];
    for _ in 0..MAX_OPERATORS {
        let Some(term) = todo.pop() else { return source };
        let operands: Vec<Term> =
            terms.args(term).iter().copied().filter(|&arg| terms.as_const(arg).is_none()).collect();
        let is_narrow = (1..=MAX_SELECT_WIDTH).contains(&terms.width(term));
        let hides_narrower = matches!(operands[..], [inner] if (1..terms.width(term)).contains(&terms.width(inner)));
        if is_narrow && !hides_narrower {
            source.replace(term).is_none_or(|other| other == term).then_some(())?;
        } else if terms.op(term).is_some_and(|op| op != Op::Read) {
            todo.extend(operands);
        } else {
            return None;
        }
    }
    None
}
