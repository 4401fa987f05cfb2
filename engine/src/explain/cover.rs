//! §4.2, Algorithm 3 and the appendix's Algorithm 4: why forbidden intervals of one or several widths leave no value.
//!
//! The interpolant negates a chain of links, each saying that one interval ends inside the next. A link is left
//! out where the next interval begins with the very term at which this one ends: if it is empty, the chain goes on
//! from the same point.

use super::Unit;
use super::forbidden::{Bound, Bounds, Interval, contains};
use wordbmc_terms::{Bv, Term, Terms};

#[derive(Clone)]
struct Span {
    lower: Bound,
    upper: Bound,
}

impl Span {
    fn width(&self) -> u32 {
        self.lower.value.width()
    }

    fn covers(&self, point: &Bound) -> bool {
        contains(&self.lower.value, &self.upper.value, &point.value)
    }
}

pub(super) fn explain(terms: &mut Terms, core: Unit) -> Option<Vec<Term>> {
    let mut bounds = Bounds::symbolic(terms, core.assignment);
    let (mut spans, mut full) = (Vec::new(), false);
    for constraint in core.constraints {
        let earlier = bounds.conditions.len();
        match bounds.forbidden(constraint)? {
            Interval::Empty => bounds.conditions.truncate(earlier),
            Interval::Range(lower, upper) => spans.push(Span { lower, upper }),
            Interval::Full => {
                bounds.conditions.drain(..earlier);
                full = true;
                break;
            }
        }
    }
    if !full {
        cover(&mut bounds, &spans, &mut 512)?;
    }
    Some(bounds.conditions.into_iter().map(|condition| terms.not(condition)).collect())
}

/// Adds the conditions under which the spans forbid every value. `None` if they do not, or if `fuel` runs out.
fn cover(bounds: &mut Bounds, spans: &[Span], fuel: &mut u32) -> Option<()> {
    let width = spans.iter().map(Span::width).max()?;
    let (layer, narrower): (Vec<Span>, Vec<Span>) = spans.iter().cloned().partition(|span| span.width() == width);
    let longest = layer.iter().max_by_key(|span| span.upper.value.sub(&span.lower.value))?;
    let earlier = bounds.conditions.len();
    let mut baseline = &longest.upper;
    let mut linked = false;
    while !longest.covers(baseline) {
        *fuel = fuel.checked_sub(1)?;
        let ahead = |bound: &Bound| bound.value.sub(&baseline.value);
        if let Some(span) = layer.iter().filter(|span| span.covers(baseline)).max_by_key(|span| ahead(&span.upper)) {
            if baseline.sum != span.lower.sum {
                bounds.require_within(baseline, &span.lower, &span.upper);
                linked = true;
            }
            baseline = &span.upper;
            continue;
        }
        // A hole, which narrower intervals must cover.
        let next = layer.iter().map(|span| &span.lower).min_by_key(|bound| ahead(bound))?;
        let low_width = narrower.iter().map(Span::width).max()?;
        if !bounds.is_below(&next.minus(baseline), &next.like(Bv::power_of_two(width, low_width))) {
            bounds.conditions.truncate(earlier);
            return cover(bounds, &narrower, fuel);
        }
        let mut with_outside = narrower.clone();
        with_outside.push(Span { lower: bounds.low(next, low_width), upper: bounds.low(baseline, low_width) });
        cover(bounds, &with_outside, fuel)?;
        baseline = next;
    }
    // One link must remain, to show that not every interval is empty.
    if !linked || baseline.sum != longest.lower.sum {
        bounds.require_within(baseline, &longest.lower, &longest.upper);
    }
    Some(())
}
