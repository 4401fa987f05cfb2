//! Puts registers in the place of memories: one for each cell, or one for each of a few addresses that never change.
//!
//! With only a few, a read elsewhere gives any value. That keeps every failure and may add spurious ones, so it is no
//! pass of the table: IC3 asks for it, and for a finer one when a failure does not replay.

mod flattener;

use super::{Setting, Simplified};
use crate::tuning::Tuning;
use flattener::Flattener;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Sort, Term, Terms};

pub(crate) const NAME: &str = "memories";

/// Which cells of the large memories are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Those at the registers that never change, such as the address that a check watches.
    FixedAddresses,
    /// Also those that a property reads in the frame where it fails. Their addresses are guessed at the start, and
    /// a failure counts only if the guess was right (Mann and others, TACAS 2021).
    Prophecy,
    EveryCell,
}

/// The bits of a memory, or `None` for one that cannot be taken apart.
fn bits(terms: &Terms, array: Term) -> Option<u64> {
    let Sort::Array(index, element) = terms.sort(array) else { return None };
    Some(u64::from(element.width()?) << index.min(40))
}

fn arrays(terms: &Terms) -> impl Iterator<Item = Term> {
    terms.since(0).filter(|&term| terms.is_array(term))
}

/// The pass `registers`.
pub(super) fn expand_small(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let sizes: Option<Vec<u64>> = arrays(&given.terms).map(|array| bits(&given.terms, array)).collect();
    if sizes.is_none_or(|sizes| sizes.iter().all(|&bits| bits > setting.options.tuning.register_bits)) {
        return Ok(None);
    }
    let mut flattener = Flattener::new(given);
    flattener.follow_every_cell(setting.options.tuning.register_bits);
    flattener.finish(given, setting.budget).map(Some)
}

/// What is worth trying on a system, the coarsest first.
pub(crate) fn precisions(system: &System, tuning: &Tuning) -> Vec<Precision> {
    let terms = &system.terms;
    let Some(sizes) = arrays(terms).map(|array| bits(terms, array)).collect::<Option<Vec<u64>>>() else {
        return Vec::new();
    };
    let largest = sizes.into_iter().max().unwrap_or(0);
    let is_large = |array| bits(terms, array) > Some(tuning.exact_memory_bits);
    let mut precisions = Vec::new();
    precisions.extend((largest > tuning.exact_memory_bits).then_some(Precision::FixedAddresses));
    precisions.extend(final_reads(system).iter().any(|&[array, _]| is_large(array)).then_some(Precision::Prophecy));
    precisions.extend((largest <= tuning.most_memory_bits).then_some(Precision::EveryCell));
    precisions
}

/// The array and the index of each read that a property makes in its own frame.
fn final_reads(system: &System) -> Vec<[Term; 2]> {
    let bads: Vec<Term> = system.properties.iter().map(|property| property.bad).collect();
    let cone = system.terms.cone(&bads, |term| !system.terms.has_array(term));
    let reads = cone.into_iter().filter_map(|term| system.terms.as_op(term, Op::Read));
    reads.map(|[array, index, _]| [array, index]).collect()
}

/// The system without arrays, at one of its [`precisions`].
pub(crate) fn flatten(
    given: &System,
    precision: Precision,
    tuning: &Tuning,
    budget: &Interrupt,
) -> Result<Simplified, Halt> {
    let mut flattener = Flattener::new(given);
    flattener.follow_every_cell(if precision == Precision::EveryCell { u64::MAX } else { tuning.exact_memory_bits });
    flattener.follow_fixed_addresses(given);
    if precision == Precision::Prophecy {
        flattener.follow_final_reads(given);
    }
    flattener.finish(given, budget)
}
