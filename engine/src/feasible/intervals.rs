//! The values outside a set of wrapping intervals, each on some low bits of the word.

use crate::explain::{Bounds, Interval, Search, Unit, contains};
use wordbmc_terms::{Bv, Terms};

struct Forbidden {
    lower: Bv,
    upper: Bv,
    position: usize,
}

pub(super) struct Intervals {
    /// The widest first.
    forbidden: Vec<Forbidden>,
    /// A constraint that forbids everything.
    full: Option<usize>,
}

impl Intervals {
    pub fn of(terms: &mut Terms, unit: Unit) -> Intervals {
        let mut bounds = Bounds::concrete(terms, unit.assignment);
        let (mut forbidden, mut full) = (Vec::new(), None);
        for (position, constraint) in unit.constraints.iter().enumerate() {
            match bounds.forbidden(constraint) {
                Some(Interval::Range(l, u)) => forbidden.push(Forbidden { lower: l.value, upper: u.value, position }),
                Some(Interval::Full) => full = full.or(Some(position)),
                Some(Interval::Empty) | None => {}
            }
        }
        forbidden.sort_by_key(|interval| std::cmp::Reverse(interval.lower.width()));
        Intervals { forbidden, full }
    }

    /// The first allowed value from `value` upwards, or the intervals that leave none. `None` if that takes too long.
    pub fn first_from(&self, mut value: Bv) -> Option<Search> {
        if let Some(position) = self.full {
            return Some(Search::Core(vec![position]));
        }
        let mut jumps: Vec<(&Forbidden, Bv)> = Vec::new();
        for _ in 0..64 + 4 * self.forbidden.len() {
            let covers = |interval: &&Forbidden| {
                contains(&interval.lower, &interval.upper, &value.resize(interval.lower.width()))
            };
            let Some(widest) = self.forbidden.iter().find(covers) else { return Some(Search::Value(value)) };
            let width = widest.lower.width();
            let distance = |interval: &Forbidden| interval.upper.sub(&value.resize(width));
            let rivals = self.forbidden.iter().filter(|interval| interval.lower.width() == width).filter(covers);
            let furthest = rivals.max_by_key(|interval| distance(interval))?;
            let jump = distance(furthest);
            value = value.add(&jump.resize(value.width()));
            jumps.push((furthest, jump));
            if let Some(core) = full_circle(&jumps, value.width()) {
                return Some(Search::Core(core));
            }
        }
        None
    }
}

/// Intervals of at most w bits that carry the search over 2^w values in a row forbid every value of those bits.
fn full_circle(jumps: &[(&Forbidden, Bv)], width: u32) -> Option<Vec<usize>> {
    let mut travelled = Bv::zero(width + 1);
    let mut widest = 0;
    for (back, (_, jump)) in jumps.iter().rev().enumerate() {
        travelled = travelled.add(&jump.resize(width + 1));
        widest = widest.max(jump.width());
        if travelled.significant_bits() > widest {
            let mut core: Vec<usize> = jumps.iter().rev().take(back + 1).map(|(used, _)| used.position).collect();
            core.sort_unstable();
            core.dedup();
            return Some(core);
        }
    }
    None
}
