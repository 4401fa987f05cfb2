//! Linear equations that all samples satisfy, among the registers of one width and the 1-bit registers. They find a
//! balance with any coefficients, and a counter of the flags that are set.

use crate::trace::Frame;
use std::collections::BTreeMap;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Linear, Term, Terms};

/// The most words of one width, flags and samples that are looked at.
const MAX_WORDS: usize = 16;
const MAX_FLAGS: usize = 40;
const MAX_SAMPLES: usize = 200;
/// The work of one product of values.
const VALUE_WORK: u64 = 4;

/// A sum of registers, and its value in each sample.
struct Row {
    sum: Linear,
    values: Vec<Bv>,
}

pub(super) fn guess(store: &mut Terms, samples: &[Frame], budget: &Interrupt) -> Result<Vec<Term>, Halt> {
    let samples = &samples[..samples.len().min(MAX_SAMPLES)];
    let Some(first) = samples.first() else { return Ok(Vec::new()) };
    let mut registers: Vec<Term> = first.keys().copied().filter(|&register| !store.is_array(register)).collect();
    registers.retain(|register| samples.iter().any(|sample| sample[register] != first[register]));
    registers.sort_unstable();
    let mut by_width = BTreeMap::<u32, Vec<Term>>::new();
    registers.into_iter().for_each(|register| by_width.entry(store.width(register)).or_default().push(register));
    let flags = by_width.remove(&1).filter(|flags| flags.len() <= MAX_FLAGS).unwrap_or_default();

    let mut equations = Vec::new();
    for (width, words) in by_width {
        let mut rows = Vec::new();
        for &register in flags.iter().chain(words.iter().take(MAX_WORDS)) {
            let widened = store.zero_extend(register, width - store.width(register));
            let values = samples.iter().map(|sample| sample[&register].bits().resize(width)).collect();
            rows.push(Row { sum: Linear::of(store, widened), values });
        }
        budget.spend(VALUE_WORK * (rows.len() * rows.len() * samples.len()) as u64)?;
        let reads_word = |sum: &Linear| sum.monomials().iter().any(|(term, _)| words.contains(term));
        equations.extend(vanishing(rows, width).into_iter().filter(reads_word).map(|sum| sum.equals_zero(store)));
    }
    Ok(equations)
}

/// Combinations of the rows and a constant that are 0 in every sample, by Gaussian elimination with odd pivots.
fn vanishing(rows: Vec<Row>, width: u32) -> Vec<Linear> {
    let samples = rows[0].values.len();
    let one = Bv::new(width, 1);
    let mut pivots = vec![(0, Row { sum: Linear::constant(one.clone()), values: vec![one; samples] })];
    let mut even = Vec::new();
    for row in rows {
        let row = reduced(row, &pivots);
        let Some(place) = row.values.iter().position(|value| value.bit(0)) else {
            even.push(row);
            continue;
        };
        let scale = row.values[place].inverse();
        let values = row.values.iter().map(|value| value.mul(&scale)).collect();
        pivots.push((place, Row { sum: row.sum.scaled(&scale), values }));
    }
    // With few samples for each pivot, rows vanish by chance.
    let rest = even.into_iter().filter(|_| 2 * pivots.len() < samples).map(|row| reduced(row, &pivots));
    rest.filter(|row| row.values.iter().all(Bv::is_zero)).map(|row| row.sum).collect()
}

/// The row with 0 at each pivot's place, where that pivot has 1.
fn reduced(mut row: Row, pivots: &[(usize, Row)]) -> Row {
    for (place, pivot) in pivots {
        let factor = row.values[*place].clone();
        if !factor.is_zero() {
            row.sum = row.sum.minus(&pivot.sum.scaled(&factor));
            row.values.iter_mut().zip(&pivot.values).for_each(|(value, other)| *value = value.sub(&other.mul(&factor)));
        }
    }
    row
}
