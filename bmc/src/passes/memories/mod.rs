//! Puts registers in the place of memories: one for each cell, or one for each of a few addresses that never change.
//!
//! With only a few, a read elsewhere gives any value. That keeps every failure and may add spurious ones, so it is no
//! pass of the table but an [`Abstraction`].

mod flattener;

use super::{Abstraction, Setting, Simplified};
use crate::options::Options;
use crate::tuning::Tuning;
use flattener::Flattener;
use wordbmc_frontends::System;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Sort, Term, Terms};

/// Which cells of the large memories are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Precision {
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
fn precisions(system: &System, tuning: &Tuning) -> Vec<Precision> {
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

/// Takes the arrays out of a system.
pub(crate) struct Memories {
    precision: Precision,
    /// The finer ones that are left, the next last.
    finer: Vec<Precision>,
}

impl Memories {
    /// The coarsest that is worth trying, unless the memories are too large for any.
    pub fn coarse(system: &System, tuning: &Tuning) -> Option<Memories> {
        Memories::among(precisions(system, tuning))
    }

    /// The same without those whose proofs never have a certificate.
    pub fn certifiable(system: &System, tuning: &Tuning) -> Option<Memories> {
        Memories::among(precisions(system, tuning).into_iter().filter(|&one| one != Precision::Prophecy).collect())
    }

    /// With a register for every cell, unless those would be too many.
    pub fn exact(system: &System, tuning: &Tuning) -> Option<Memories> {
        Memories::among(precisions(system, tuning).into_iter().filter(|&one| one == Precision::EveryCell).collect())
    }

    /// Whether there is nothing coarser to try.
    pub fn are_small(system: &System, tuning: &Tuning) -> bool {
        precisions(system, tuning) == [Precision::EveryCell]
    }

    fn among(mut finer: Vec<Precision>) -> Option<Memories> {
        finer.reverse();
        Some(Memories { precision: finer.pop()?, finer })
    }
}

impl Abstraction for Memories {
    fn name(&self) -> &'static str {
        "memories"
    }

    fn apply(&self, given: &System, options: &Options, budget: &Interrupt) -> Result<Option<Simplified>, Halt> {
        if arrays(&given.terms).next().is_none() {
            return Ok(None);
        }
        let is_exact = self.precision == Precision::EveryCell;
        let mut flattener = Flattener::new(given);
        flattener.follow_every_cell(if is_exact { u64::MAX } else { options.tuning.exact_memory_bits });
        flattener.follow_fixed_addresses(given);
        if self.precision == Precision::Prophecy {
            flattener.follow_final_reads(given);
        }
        flattener.finish(given, budget).map(Some)
    }

    fn refine(&mut self) -> bool {
        self.finer.pop().map(|finer| self.precision = finer).is_some()
    }
}
