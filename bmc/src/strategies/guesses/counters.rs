//! Counters that move together, as a design's timer does with the age of an attempt that waits for it.
//!
//! While the one is not 0, the two keep their sum or their difference, whatever their widths.

use crate::trace::Frame;
use rustc_hash::FxHashSet;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Op, Term, Terms};

/// The most registers that are looked at.
const MAX_COUNTERS: usize = 12;
/// A counter shows at least so many values in the samples.
const MIN_VALUES: usize = 16;
/// The work of looking at one sample for one pair.
const SAMPLE_WORK: u64 = 4;

/// The relations that all samples satisfy.
pub(super) fn guess(store: &mut Terms, samples: &[Frame], budget: &Interrupt) -> Result<Vec<Term>, Halt> {
    let mut counters: Vec<Term> = samples.first().into_iter().flat_map(Frame::keys).copied().collect();
    counters.retain(|&register| !store.is_array(register) && counts(samples, register));
    counters.sort_unstable();
    counters.truncate(MAX_COUNTERS);
    budget.spend(SAMPLE_WORK * (counters.len().pow(2) * samples.len()) as u64)?;
    let mut relations = Vec::new();
    for &running in &counters {
        let while_running: Vec<&Frame> = samples.iter().filter(|sample| !sample[&running].bits().is_zero()).collect();
        for &other in counters.iter().filter(|&&other| other != running) {
            relations.extend(
                [Op::Add, Op::Sub].into_iter().filter_map(|op| relation(store, op, [running, other], &while_running)),
            );
        }
    }
    Ok(relations)
}

/// Whether a register has had a long row of values that follow one another.
fn counts(samples: &[Frame], register: Term) -> bool {
    let values: FxHashSet<&Bv> = samples.iter().map(|sample| sample[&register].bits()).collect();
    let has_successor = |value: &&&Bv| values.contains(&value.add(&Bv::new(value.width(), 1)));
    values.iter().filter(has_successor).count() >= MIN_VALUES
}

/// That the first counter is 0, or an operator on the two gives what it does in all the samples.
fn relation(store: &mut Terms, op: Op, counters: [Term; 2], samples: &[&Frame]) -> Option<Term> {
    let width = store.width(counters[0]).max(store.width(counters[1]));
    let result = |sample: &&Frame| {
        let [a, b] = counters.map(|counter| sample[&counter].bits().resize(width));
        if op == Op::Add { a.add(&b) } else { a.sub(&b) }
    };
    let constant = result(samples.first()?);
    if samples.iter().any(|sample| result(sample) != constant) {
        return None;
    }
    let widened = counters.map(|counter| store.zero_extend(counter, width - store.width(counter)));
    let combined = store.make(op, &widened);
    let is_in_step = store.with_constant(Op::Eq, combined, constant);
    let is_running = store.make(Op::Redor, &counters[..1]);
    Some(store.implies(is_running, is_in_step))
}
