//! Finds the statements that can be reached only in the first frames, such as an `initial assert`.
//!
//! It simulates with values that may be unknown, as all inputs are.

use std::collections::{BTreeMap, BTreeSet};
use wordbmc_frontends::System;
use wordbmc_terms::{Bv, Op, Term, TermMap, apply_words};

/// So many frames are followed one by one. After them, a register that changes is unknown.
const EXACT_FRAMES: usize = 1024;

/// The registers whose values are known.
type Registers = BTreeMap<Term, Bv>;

/// Those of some conditions that may hold before a frame, and are shown never to from then on.
pub(super) fn enabled_only_before(system: &System, enables: BTreeSet<Term>, first_frame: usize) -> BTreeSet<Term> {
    let mut is_enabled_early = vec![false; enables.len()];
    let mut candidates: Vec<(usize, Term)> = enables.into_iter().enumerate().collect();
    let mut cone = system.cone(candidates.iter().map(|&(_, enable)| enable));
    let mut registers = initial_registers(system, &cone);
    for frame in 0.. {
        let values = values(system, &cone, &registers);
        let may_be_enabled = |&(_, enable): &(usize, Term)| values.get(enable).is_none_or(|value| !value.is_zero());
        let next = next_registers(system, &cone, &values, (frame >= EXACT_FRAMES).then_some(&registers));
        let has_settled = next == registers;
        if frame < first_frame {
            candidates
                .iter()
                .filter(|candidate| may_be_enabled(candidate))
                .for_each(|&(index, _)| is_enabled_early[index] = true);
        }
        if frame >= first_frame || has_settled {
            let count = candidates.len();
            candidates.retain(|candidate| is_enabled_early[candidate.0] && !may_be_enabled(candidate));
            if candidates.len() < count {
                cone = system.cone(candidates.iter().map(|&(_, enable)| enable));
            }
        }
        if has_settled || candidates.is_empty() {
            break;
        }
        registers = next;
    }
    candidates.into_iter().map(|(_, enable)| enable).collect()
}

fn initial_registers(system: &System, cone: &[Term]) -> Registers {
    let known =
        |&term: &Term| Some((term, system.terms.as_const(system.states[system.state_of(term)?].init?)?.clone()));
    cone.iter().filter(|&&term| system.terms.is_var(term)).filter_map(known).collect()
}

/// With `kept`, only those that stay as they are there.
fn next_registers(system: &System, cone: &[Term], values: &TermMap<Bv>, kept: Option<&Registers>) -> Registers {
    let known = |&term: &Term| Some((term, values.get(system.states[system.state_of(term)?].next?)?.clone()));
    let next = cone.iter().filter(|&&term| system.terms.is_var(term)).filter_map(known);
    next.filter(|(term, value)| kept.is_none_or(|kept| kept.get(term) == Some(value))).collect()
}

fn values(system: &System, cone: &[Term], registers: &Registers) -> TermMap<Bv> {
    let terms = &system.terms;
    let mut values: TermMap<Bv> = TermMap::default();
    for &term in cone.iter().filter(|&&term| !terms.has_array(term)) {
        let operands: Vec<Option<&Bv>> = terms.args(term).iter().map(|&operand| values.get(operand)).collect();
        let value = match terms.op(term) {
            Some(op) => applied(op, &operands),
            None => terms.as_const(term).or_else(|| registers.get(&term)).cloned(),
        };
        value.into_iter().for_each(|value| values.insert(term, value));
    }
    values
}

fn applied(op: Op, operands: &[Option<&Bv>]) -> Option<Bv> {
    let mut known = operands.iter().flatten().copied();
    match (op, operands) {
        (Op::Ite, &[Some(condition), then, otherwise]) => if condition.is_zero() { otherwise } else { then }.cloned(),
        (Op::Ite, &[None, then, otherwise]) => then.filter(|_| then == otherwise).cloned(),
        (_, &[Some(only)]) => Some(apply_words(op, only, only)),
        (_, &[Some(a), Some(b)]) => Some(apply_words(op, a, b)),
        (Op::And, _) => known.find(|value| value.is_zero()).cloned(),
        (Op::Or, _) => known.find(|value| value.not().is_zero()).cloned(),
        _ => None,
    }
}
