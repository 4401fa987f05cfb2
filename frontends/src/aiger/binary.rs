//! Turns the ASCII AIGER that we write into the binary form.

use super::syntax::{self, Row};

/// The bits of a number that one byte holds. The highest one says that more follow.
const BITS_PER_BYTE: u32 = 7;
const CONTINUES: u8 = 1 << BITS_PER_BYTE;

/// `None` unless the text has only inputs, latches, gates, bad states and constraints, in the binary form's order.
pub fn to_binary(text: &str) -> Option<Vec<u8>> {
    let header = text.lines().next()?.strip_prefix("aag")?;
    let sections = syntax::parse(text.as_bytes()).ok()?;
    let defined = [&sections.inputs, &sections.latches, &sections.gates].into_iter().flatten();
    let has_no_gap = defined.zip(1..).all(|(row, variable)| row.lits[0] == 2 * variable);
    let has_more = !(sections.outputs.is_empty() && sections.justice.is_empty() && sections.fairness.is_empty());
    if !has_no_gap || has_more {
        return None;
    }
    let mut lines = format!("aig{header}\n");
    lines.extend(sections.latches.iter().map(|Row { lits: [_, next, reset], .. }| format!("{next} {reset}\n")));
    lines.extend(sections.bad.iter().chain(&sections.constraints).map(|row| format!("{}\n", row.lits[0])));
    let mut bytes = lines.into_bytes();
    for &Row { lits: [output, first, second], .. } in &sections.gates {
        push_number(&mut bytes, output.checked_sub(first)?);
        push_number(&mut bytes, first.checked_sub(second)?);
    }
    Some(bytes)
}

fn push_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= CONTINUES.into() {
        bytes.push(number as u8 | CONTINUES);
        number >>= BITS_PER_BYTE;
    }
    bytes.push(number as u8);
}
