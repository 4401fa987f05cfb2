//! The table of a failure: a row for each word, slice or cell that plays a part, and a column for each frame.

use super::Failure;
use super::names::shortened;
use crate::cli::summary::columns;
use crate::trace::{Demand, word_at};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use wordbmc_frontends::verilog;
use wordbmc_terms::{Bv, Term};

pub(super) const MAX_ROWS: usize = 14;
/// So many cells of one memory, or slices of one word, are shown.
const MAX_PARTS: usize = 3;
pub(super) const MAX_FRAMES: usize = 12;
const MAX_COLUMNS: usize = 110;
/// The bits in a slice. Words of up to twice as many are shown whole.
pub(super) const WINDOW: u32 = 16;

pub(super) struct Row {
    pub term: Term,
    pub name: String,
    /// For a memory: the cell.
    pub cell: Vec<Bv>,
    /// The lowest bit of the slice that is shown, unless the whole word is.
    pub window: Option<u32>,
    /// Whether it is shown also in the frames where it plays no part.
    pub is_compared: bool,
}

pub(super) fn window_of(bit: u32) -> u32 {
    bit - bit % WINDOW
}

pub(super) fn number(bits: &Bv) -> String {
    const END: usize = 5;
    let digits = format!("{bits:x}").trim_start_matches('0').to_string();
    match bits.to_u64() {
        Some(small) if small < 10_000 => small.to_string(),
        _ if digits.len() <= 2 * END + 2 => format!("0x{digits}"),
        _ => format!("0x{}..{}", &digits[..END], &digits[digits.len() - END..]),
    }
}

/// Each word that a demand reaches into, by its cell, with the bits that are needed of it.
fn needed_words(demand: &Demand) -> Vec<(Vec<Bv>, &Bv)> {
    match demand {
        Demand::Bits(mask) => vec![(Vec::new(), mask)],
        Demand::Cells(cells) => {
            let under = |index: &Bv, (cell, mask): (Vec<Bv>, _)| ([vec![index.clone()], cell].concat(), mask);
            cells.iter().flat_map(|(at, within)| needed_words(within).into_iter().map(move |w| under(at, w))).collect()
        }
        Demand::AllCells => Vec::new(),
    }
}

/// The slice in which the needed bits of a wide word lie, if they lie in one.
fn window_for(mask: &Bv) -> Option<u32> {
    let low = window_of(mask.trailing_zeros());
    (mask.width() > 2 * WINDOW && mask.significant_bits() <= low + WINDOW).then_some(low)
}

impl Failure<'_> {
    /// The signals that play a part, nearest to the roots first, and inputs last. Those that carry the compared data
    /// come before those that steer it.
    fn signals(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let (system, terms) = (self.system, &self.system.terms);
        let plays = |term: &Term| self.relevance.frames.iter().any(|demands| demands.contains_key(term));
        let is_nameless_state = |term: &Term| system.state_of(*term).is_some() && !self.names.contains_key(term);
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from_iter(roots);
        let mut found = Vec::new();
        let mut spoken_for = FxHashSet::<Term>::default();
        while let Some(term) = queue.pop_front() {
            if !seen.insert(term) || !self.reached.contains(&term) {
                continue;
            }
            // Yosys names a register with an asynchronous reset only behind the multiplexer of that reset.
            let names_state = self.names.contains_key(&term) && terms.args(term).iter().any(is_nameless_state);
            if (terms.is_var(term) && !spoken_for.contains(&term) || names_state) && plays(&term) {
                found.push(term);
            }
            spoken_for.extend(terms.args(term).iter().filter(|arg| names_state && is_nameless_state(arg)));
            let links =
                system.state_of(term).into_iter().flat_map(|at| [system.states[at].next, system.states[at].init]);
            queue.extend(terms.args(term).iter().copied().chain(links.flatten()));
        }
        let is_internal = |term: Term| system.variable_name(term).is_some_and(verilog::is_internal);
        found.retain(|&term| self.names.contains_key(&term) || !is_internal(term));
        if found.iter().any(|term| self.names.contains_key(term)) {
            let is_sample = |term: &Term| is_nameless_state(term) && terms.width(*term) == 1;
            found.retain(|term| !is_sample(term));
        }
        found
    }

    /// Rows for the parts of a signal that matter, latest first.
    fn rows_of(&mut self, term: Term) -> Vec<Row> {
        let mut parts = Vec::new();
        for frame in (0..self.relevance.frames.len()).rev() {
            match self.relevance.frames[frame].get(&term).cloned() {
                Some(Demand::AllCells) => parts.extend(self.cells((term, frame)).into_iter().map(|cell| (cell, None))),
                Some(demand) => {
                    parts.extend(needed_words(&demand).into_iter().map(|(at, mask)| (at, window_for(mask))))
                }
                None => {}
            }
        }
        let mut seen = FxHashSet::default();
        parts.retain(|part| seen.insert(part.clone()));
        let row = |(cell, window)| Row { term, name: self.name(term), cell, window, is_compared: false };
        parts.into_iter().take(MAX_PARTS).map(row).collect()
    }

    /// The cells that stand for a memory that is needed whole: the written ones, or else the first.
    fn cells(&mut self, site: (Term, usize)) -> Vec<Vec<Bv>> {
        let mut words = vec![(Vec::new(), self.value(site))];
        while let Some(array) = words[0].1.as_array() {
            let first = Bv::zero(array.index_width());
            let deeper = |(cell, value): &(Vec<Bv>, wordbmc_engine::Value)| -> Vec<_> {
                let indices = value.array().cells().map(|(index, _)| index).chain([&first]).take(MAX_PARTS);
                indices
                    .map(|at| ([&cell[..], std::slice::from_ref(at)].concat(), value.array().read(at).clone()))
                    .collect()
            };
            words = words.iter().flat_map(deeper).take(MAX_PARTS).collect();
        }
        words.into_iter().map(|(cell, _)| cell).collect()
    }

    /// The table, which starts with the rows of what is `compared`.
    pub(super) fn table(&mut self, compared: Vec<Row>, bad: Term) -> String {
        let is_input = |term| self.system.terms.is_var(term) && self.system.state_of(term).is_none();
        let mut others: Vec<Row> = Vec::new();
        for term in self.signals(compared.iter().map(|row| row.term).chain([bad])) {
            others.extend(self.rows_of(term));
        }
        // Where not all fit, data goes before control, and the inputs keep a share.
        others.sort_by_key(|row| self.system.terms.width(row.term) == 1);
        let (inputs, states): (Vec<Row>, Vec<Row>) = others.into_iter().partition(|row| is_input(row.term));
        let mut rows = Vec::new();
        let mut is_cut = false;
        for (group, room) in
            [(compared, MAX_ROWS), (states, MAX_ROWS - inputs.len().min(MAX_ROWS / 3)), (inputs, MAX_ROWS)]
        {
            for row in group {
                let covers = |old: &Row| {
                    (old.term, &old.cell) == (row.term, &row.cell)
                        && old.window.is_none_or(|low| row.window == Some(low))
                };
                match rows.iter().any(covers) {
                    false if rows.len() < room => rows.push(row),
                    is_shown => is_cut |= !is_shown,
                }
            }
        }
        self.render(&rows, is_cut)
    }

    fn render(&mut self, rows: &[Row], is_cut: bool) -> String {
        let frames = self.relevance.frames.len();
        let names = shortened(&rows.iter().map(|row| &*row.name).collect::<Vec<_>>());
        let mut table: Vec<Vec<String>> = vec![vec!["frame".into()]];
        table.extend(rows.iter().zip(names).map(|(row, name)| vec![self.label(row, name)]));
        let width = |table: &[Vec<String>], at: usize| table.iter().map(|row| row[at].chars().count() + 2).max();
        let mut used = width(&table, 0).unwrap_or(0);
        // From the last frame back, as many as fit. One in which nothing shown plays a part is passed over if need be.
        for frame in (0..frames).rev() {
            let entries: Vec<String> = rows.iter().map(|row| self.entry(row, frame)).collect();
            let repeats = table[0].len() > 1 && entries.iter().zip(&table[1..]).all(|(entry, row)| *entry == row[1]);
            if repeats && frames > MAX_FRAMES {
                continue;
            }
            used += entries.iter().map(String::len).chain([frame.to_string().len()]).max().unwrap_or(0) + 2;
            if table[0].len() > MAX_FRAMES || (used > MAX_COLUMNS && table[0].len() > 1) {
                break;
            }
            table.iter_mut().zip([frame.to_string()].into_iter().chain(entries)).for_each(|(row, e)| row.insert(1, e));
        }
        let mut notes = Vec::new();
        if table.iter().flatten().any(|entry| entry == ".") {
            notes.push("`.` plays no part");
        }
        if is_cut || table[0].len() <= frames {
            notes.push("--vcd has every signal and frame");
        }
        columns(&table, "  ", true)
            + &if notes.is_empty() { String::new() } else { format!("  ({})\n", notes.join("; ")) }
    }

    fn label(&mut self, row: &Row, name: String) -> String {
        let cell: String = row.cell.iter().map(|index| format!("[{}]", number(index))).collect();
        let width = word_at(&self.value((row.term, self.relevance.frames.len() - 1)), &row.cell).width();
        let slice = row.window.map(|low| format!("[{}:{low}]", width.min(low + WINDOW) - 1));
        format!("{name}{cell}{}", slice.unwrap_or_default())
    }

    fn entry(&mut self, row: &Row, frame: usize) -> String {
        let word = word_at(&self.value((row.term, frame)), &row.cell);
        let in_window = |bits: &Bv| row.window.map_or(bits.clone(), |low| bits.lshr(low).resize(WINDOW));
        let plays = self.relevance.frames[frame].get(&row.term).is_some_and(|demand| {
            let is_needed = |(cell, mask): &(Vec<Bv>, &Bv)| *cell == row.cell && !in_window(mask).is_zero();
            *demand == Demand::AllCells || needed_words(demand).iter().any(is_needed)
        });
        match row.window {
            _ if !plays && !row.is_compared => ".".into(),
            Some(_) => format!("0x{:x}", in_window(&word)),
            None => number(&word),
        }
    }
}
