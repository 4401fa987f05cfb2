//! Chooses what a waveform shows, and streams it from the simulator.
//!
//! A small memory shows every cell. A large one shows the cells that the path sets, writes or reads, which a first
//! simulation finds.

use super::Trace;
use super::simulate::Simulator;
use crate::model::Layout;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use wordbmc_frontends::System;
use wordbmc_frontends::vcd::{Column, Waveform, plain_identifier};
use wordbmc_terms::{ArrayValue, Bv, Op, Sort, Term, TermMap, Value};

/// A memory with indices of at most this width shows every cell.
const SMALL_INDEX: u32 = 6;

/// A word within a signal: one index for each level of arrays.
type Cell = Vec<Bv>;

/// A signal with the column of each of its cells.
struct Shown {
    term: Term,
    columns: BTreeMap<Cell, usize>,
    last: Option<Value>,
}

impl Shown {
    /// Takes its value in the next frame, and adds that of each column that may have changed.
    fn update(&mut self, value: &Value, changes: &mut Vec<(usize, Bv)>) {
        let change = |(cell, &column): (&Cell, &usize)| (column, word_at(value, cell));
        match changed_indices(self.last.replace(value.clone()).as_ref(), value) {
            None => changes.extend(self.columns.iter().map(change)),
            Some(indices) => {
                for index in indices {
                    let cells = self.columns.range(vec![index.clone()]..).take_while(|(cell, _)| cell[0] == index);
                    changes.extend(cells.map(change));
                }
            }
        }
    }
}

/// `None` if all of a value may have changed.
fn changed_indices(before: Option<&Value>, now: &Value) -> Option<Vec<Bv>> {
    let (before, now) = (before?.as_array()?, now.array());
    (before.fill() == now.fill()).then(|| now.listed_otherwise(before).cloned().collect())
}

pub(super) fn write(trace: &Trace, out: &mut dyn Write) -> io::Result<()> {
    let system = &*trace.model.system;
    let states: Vec<usize> = (0..system.states.len()).collect();
    let path = trace.whole_path();
    let (mut columns, mut shown) = signal_columns(trace, Simulator::new(system, path, &states))?;
    for &index in trace.properties.iter().filter(|_| trace.loop_start.is_none()) {
        let property = &system.properties[index];
        let name = property.name().map_or_else(|| format!("b{index}"), plain_identifier);
        shown.push(Shown { term: property.bad, columns: BTreeMap::from([(Cell::new(), columns.len())]), last: None });
        columns.push(Column { scopes: vec!["failing".into()], name, width: 1, clock: None });
    }
    let loop_column = Column { scopes: vec!["failing".into()], name: "in_loop".into(), width: 1, clock: None };
    columns.extend(trace.loop_start.map(|_| loop_column));
    let mut waveform = Waveform::begin(out, &columns)?;
    Simulator::new(system, path, &states).run(|simulator, frame| {
        let mut changes = Vec::new();
        shown.iter_mut().for_each(|signal| signal.update(simulator.value(signal.term), &mut changes));
        changes.extend(trace.loop_start.map(|start| (columns.len() - 1, Bv::from(frame >= start))));
        waveform.frame(changes)
    })?;
    waveform.end()
}

fn signal_columns(trace: &Trace, simulator: Simulator) -> io::Result<(Vec<Column>, Vec<Shown>)> {
    let (system, layout) = (&*trace.model.system, &trace.model.layout);
    let is_helper = |name: &str| trace.model.is_verilog() && name.starts_with('$');
    let signals: Vec<(String, Term)> = system.signals().filter(|(name, _)| !is_helper(name)).collect();
    let cells = touched_cells(system, &signals, simulator)?;
    let (mut columns, mut shown) = (Vec::new(), Vec::new());
    for (name, term) in signals {
        let clock = layout.clocks.iter().find(|clock| clock.term == term).map(|clock| clock.rises);
        let width = word_width(&system.terms.sort(term));
        let named: Vec<(&Cell, String)> =
            cells[&term].iter().filter_map(|cell| Some((cell, indices(layout, &name, cell)?))).collect();
        if clock.is_none() {
            let places = named.iter().map(|&(cell, _)| cell.clone()).zip(columns.len()..);
            shown.push(Shown { term, columns: places.collect(), last: None });
        }
        for (_, indices) in named {
            let mut column = Column::hierarchical(layout.top.as_deref().unwrap_or("top"), &name, width);
            column.name += &indices;
            columns.push(Column { clock, ..column });
        }
    }
    Ok((columns, shown))
}

/// What follows a signal's name in that of a cell. `None` for an address at which a design's memory has no word.
fn indices(layout: &Layout, signal: &str, cell: &Cell) -> Option<String> {
    match (layout.memories.get(signal), &cell[..]) {
        (Some(memory), [address]) => {
            Some(memory.indices_at(address)?.iter().map(|index| format!("[{index}]")).collect())
        }
        _ => Some(cell.iter().map(|index| format!("<{index:x}>")).collect()),
    }
}

fn word_width(sort: &Sort) -> u32 {
    match sort {
        Sort::Array(_, element) => word_width(element),
        word => word.width().unwrap_or_default(),
    }
}

pub(crate) fn word_at(value: &Value, cell: &[Bv]) -> Bv {
    let word = cell.iter().fold(value, |value, index| value.as_array().map_or(value, |array| array.read(index)));
    word.as_bits().expect("a cell has an index for each level").clone()
}

fn touched_cells(
    system: &System,
    signals: &[(String, Term)],
    mut simulator: Simulator,
) -> io::Result<FxHashMap<Term, BTreeSet<Cell>>> {
    let terms = &system.terms;
    let mut cells: FxHashMap<_, _> = signals.iter().map(|&(_, term)| (term, BTreeSet::new())).collect();
    let (memories, words): (Vec<Term>, Vec<Term>) = cells.keys().partition(|&&term| terms.is_array(term));
    cells.extend(words.into_iter().map(|word| (word, BTreeSet::from([Cell::new()]))));
    if memories.is_empty() {
        return Ok(cells);
    }
    let addresses = read_addresses(system);
    let mut last_values = vec![None; memories.len()];
    simulator.run(|simulator, _| {
        for (memory, last) in memories.iter().zip(&mut last_values) {
            let read = addresses.get(memory).into_iter().flatten();
            let read: Vec<Bv> = read.map(|&index| word_at(simulator.value(index), &[])).collect();
            let value = simulator.value(*memory);
            let written = changed_indices(last.replace(value.clone()).as_ref(), value);
            for index in written.unwrap_or_else(|| shown_indices(value.array(), SMALL_INDEX)).into_iter().chain(read) {
                list_cells(value.array().read(&index), &mut vec![index], cells.entry(*memory).or_default());
            }
        }
        io::Result::Ok(())
    })?;
    Ok(cells)
}

/// For each array variable, the indices at which it is read, directly or through writes and multiplexers.
fn read_addresses(system: &System) -> FxHashMap<Term, Vec<Term>> {
    let terms = &system.terms;
    let mut bases = TermMap::<BTreeSet<Term>>::default();
    let mut addresses = FxHashMap::default();
    for term in terms.since(0).filter(|&term| terms.has_array(term)) {
        let below: BTreeSet<Term> =
            terms.args(term).iter().filter_map(|&arg| bases.get(arg)).flatten().copied().collect();
        if let Some([_, index, _]) = terms.as_op(term, Op::Read) {
            below.into_iter().for_each(|base| addresses.entry(base).or_insert_with(Vec::new).push(index));
        } else if terms.is_array(term) {
            bases.insert(term, if terms.is_var(term) { BTreeSet::from([term]) } else { below });
        }
    }
    addresses
}

/// All of a small array, and else the first and the written ones.
fn shown_indices(array: &ArrayValue, small_width: u32) -> Vec<Bv> {
    let width = array.index_width();
    let first = (0..if width <= small_width { 1 << width } else { 1 }).map(|number| Bv::new(width, number));
    first.chain(array.cells().map(|(index, _)| index.clone())).collect()
}

fn list_cells(value: &Value, prefix: &mut Cell, found: &mut BTreeSet<Cell>) {
    let Some(array) = value.as_array() else {
        found.insert(prefix.clone());
        return;
    };
    for index in shown_indices(array, 0) {
        prefix.push(index.clone());
        list_cells(array.read(&index), prefix, found);
        prefix.pop();
    }
}
