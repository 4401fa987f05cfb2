//! Where two versions of a design first part, on the way to outputs that differ.

use super::Failure;
use super::table::number;
use crate::trace::{Cursor, Trace};
use wordbmc_frontends::miter::Pair;
use wordbmc_frontends::names::printable;
use wordbmc_terms::Value;

/// A signal that was recoded differs by design, so the next few are shown too.
const MAX_DIFFERENCES: usize = 3;

impl Failure<'_> {
    /// A line for each of the first signals that differ and that the failure depends on. Within a frame, sources come
    /// before their readers.
    pub(super) fn first_differences(&self, trace: &Trace) -> String {
        let pairs = trace.model.layout.pairs.iter().filter(|pair| !pair.name.starts_with('$'));
        let mut pairs: Vec<&Pair> =
            pairs.filter(|pair| pair.terms.iter().any(|term| self.reached.contains(term))).collect();
        pairs.sort_by_key(|pair| (pair.terms[1], pair.name.matches('.').count()));
        pairs.dedup_by_key(|pair| pair.terms);
        if pairs.is_empty() {
            return String::new();
        }
        let mut cursor = Cursor::new(self.system, &trace.path, pairs.iter().flat_map(|pair| pair.terms));
        let mut lines = Vec::new();
        for frame in 0..trace.frames() {
            pairs.retain(|pair| {
                let is_wanted =
                    lines.len() < MAX_DIFFERENCES && pair.terms.iter().any(|&term| self.matters((term, frame)));
                let values = is_wanted.then(|| pair.terms.map(|term| cursor.value(term, frame).clone()));
                let Some([old, new]) = values.filter(|[old, new]| old != new) else { return true };
                let lead = if lines.is_empty() { "the first signal to differ is" } else { "then" };
                lines.push(format!("  {lead} {} in frame {frame}{}\n", printable(&pair.name), both(&old, &new)));
                false
            });
        }
        lines.concat()
    }
}

fn both(old: &Value, new: &Value) -> String {
    let words = old.as_bits().zip(new.as_bits());
    words.map(|(old, new)| format!(": old {}, new {}", number(old), number(new))).unwrap_or_default()
}
