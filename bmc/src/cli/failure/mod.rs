//! A failure for the terminal: the comparisons that decide the property, and a table of what led to them.

mod lasso;
mod names;
mod reasons;
mod table;
mod versions;

use crate::trace::{Cursor, Relevance, Trace};
use reasons::{Comparison, Site};
use rustc_hash::{FxHashMap, FxHashSet};
use table::{Row, WINDOW, window_of};
use wordbmc_frontends::System;
use wordbmc_frontends::names::printable;
use wordbmc_terms::{Bv, Term, Value};

/// The logic between the signals is kept for so many of the last frames, to find the comparisons in.
const RECENT_FRAMES: usize = 4;

struct Failure<'a> {
    system: &'a System,
    names: FxHashMap<Term, String>,
    relevance: Relevance,
    /// The terms that play a part in any frame.
    reached: FxHashSet<Term>,
    cursor: Cursor<'a>,
}

pub(super) fn render(trace: &Trace) -> String {
    if let Some(loop_start) = trace.loop_start() {
        return lasso::render(trace, loop_start);
    }
    let system = &*trace.model.system;
    let bad = system.properties[trace.properties[0]].bad;
    let last = trace.frames() - 1;
    let names = names::design_names(system);
    let mut reached = FxHashSet::default();
    let relevance = Relevance::of(system, &trace.path, bad, &[], |term, frame| {
        reached.insert(term);
        frame + RECENT_FRAMES > last || names.contains_key(&term)
    });
    let cursor = Cursor::new(system, &trace.path, [bad]);
    let mut failure = Failure { system, names, relevance, reached, cursor };
    let mut text = String::new();
    let mut compared = Vec::new();
    for comparison in failure.comparisons((bad, last)) {
        text += &failure.describe(&comparison, &mut compared);
    }
    text += &failure.first_differences(trace);
    text + &failure.table(compared, bad)
}

impl Failure<'_> {
    /// A line on a comparison. Its operands are added to the `rows`.
    fn describe(&mut self, comparison: &Comparison, rows: &mut Vec<Row>) -> String {
        let phrases = comparison.operands.map(|operand| self.phrase((operand, comparison.frame)));
        let is_long =
            comparison.values.iter().filter_map(Value::as_bits).any(|word| word.significant_bits() > 2 * WINDOW);
        let has_constant = phrases.iter().any(|phrase| phrase.is_plain && phrase.sources.is_empty());
        let window = comparison.deciding_bit().filter(|_| is_long && !has_constant).map(window_of);
        for (phrase, operand) in phrases.iter().zip(comparison.operands) {
            let row = match &phrase.sources[..] {
                _ if self.system.terms.is_array(operand) => continue,
                [] if phrase.is_plain => continue,
                [(term, cell)] if phrase.is_plain && self.has_bit(*term, cell, window) => {
                    Row { term: *term, name: self.name(*term), cell: cell.clone(), window, is_compared: true }
                }
                _ => Row { term: operand, name: phrase.text.clone(), cell: Vec::new(), window, is_compared: true },
            };
            rows.push(row);
        }
        let [left, right] = [0, 1].map(|side| &*phrases[side].text);
        let sides = if left.len() + right.len() > 80 {
            names::shortened(&[left, right])
        } else {
            vec![left.into(), right.into()]
        };
        let difference =
            comparison.difference().filter(|_| !has_constant).map(|words| format!(": {words}")).unwrap_or_default();
        format!("  {} {} {} in frame {}{difference}\n", sides[0], comparison.relation(), sides[1], comparison.frame)
    }

    /// Whether a word reaches up to a bit, which one that was padded for a comparison may not.
    fn has_bit(&mut self, term: Term, cell: &[Bv], bit: Option<u32>) -> bool {
        crate::trace::word_at(&self.value((term, self.relevance.frames.len() - 1)), cell).width() > bit.unwrap_or(0)
    }

    fn name(&self, term: Term) -> String {
        let by_position =
            || self.system.signals().find(|&(_, signal)| signal == term).map(|(name, _)| printable(&name));
        self.names.get(&term).cloned().or_else(by_position).unwrap_or_default()
    }

    fn matters(&self, (term, frame): Site) -> bool {
        self.relevance.frames[frame].contains_key(&term)
    }

    fn value(&mut self, (term, frame): Site) -> Value {
        self.cursor.value(term, frame).clone()
    }

    fn bits(&mut self, site: Site) -> Bv {
        self.value(site).bits().clone()
    }
}
