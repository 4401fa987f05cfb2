//! Chooses what a waveform shows, and streams it from the simulator.
//!
//! A small memory shows every cell. A large one shows the cells that the path sets, writes or reads, which a first
//! simulation finds.

use super::Trace;
use super::simulate::Simulator;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::io::{self, Write};
use wordbmc_engine::{Bv, Op, Sort, Term, TermMap, Value};
use wordbmc_frontends::System;
use wordbmc_frontends::btor2::Clock;
use wordbmc_frontends::vcd::{Column, Waveform};

/// A memory with indices of at most this width shows every cell.
const SMALL_INDEX: u32 = 6;

/// A word within a signal: one index for each level of arrays.
type Cell = Vec<Bv>;

/// What a model does not say of its design.
#[derive(Default)]
pub(crate) struct Layout {
    pub top: Option<String>,
    pub clocks: Vec<Clock>,
}

pub(super) fn write(trace: &Trace, out: &mut dyn Write) -> io::Result<()> {
    let system = &*trace.model.system;
    let layout = &trace.model.layout;
    let path = &*trace.path;
    let states: Vec<usize> = (0..system.states.len()).collect();
    let signals: Vec<(String, Term)> = system.signals().collect();
    let cells = touched_cells(system, &signals, Simulator::new(system, path, &states))?;
    let mut columns = Vec::new();
    let mut sources = Vec::new();
    for (name, term) in &signals {
        for cell in &cells[term] {
            let mut column = Column::hierarchical(
                layout.top.as_deref().unwrap_or("top"),
                name,
                word_width(&system.terms.sort(*term)),
            );
            column.name.extend(cell.iter().map(|index| format!("<{index:x}>")));
            column.clock = layout.clocks.iter().find(|clock| clock.term == *term).map(|clock| clock.rises);
            columns.push(column);
            sources.push((*term, &cell[..]));
        }
    }
    for &index in trace.properties.iter().filter(|_| trace.loop_start.is_none()) {
        let property = &system.properties[index];
        let name = property.name().map_or_else(|| format!("b{index}"), String::from);
        columns.push(Column { scopes: vec!["failing".into()], name, width: 1, clock: None });
        sources.push((property.bad, &[]));
    }
    let loop_column = Column { scopes: vec!["failing".into()], name: "in_loop".into(), width: 1, clock: None };
    columns.extend(trace.loop_start.map(|_| loop_column));
    let mut waveform = Waveform::begin(out, &columns)?;
    Simulator::new(system, path, &states).run(|simulator, frame| {
        let values = sources.iter().map(|&(term, cell)| word_at(simulator.value(term), cell));
        waveform.frame(values.chain(trace.loop_start.map(|start| Bv::from(frame >= start))))
    })?;
    waveform.end()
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
    simulator.run(|simulator, _| {
        for memory in &memories {
            let read = addresses.get(memory).into_iter().flatten();
            let read: Vec<Bv> = read.map(|&index| word_at(simulator.value(index), &[])).collect();
            list_cells(simulator.value(*memory), &read, &mut Cell::new(), cells.entry(*memory).or_default());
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

fn list_cells(value: &Value, read: &[Bv], prefix: &mut Cell, found: &mut BTreeSet<Cell>) {
    let Some(array) = value.as_array() else {
        found.insert(prefix.clone());
        return;
    };
    let width = array.index_width();
    let shown = if prefix.is_empty() && width <= SMALL_INDEX { 1 << width } else { 1 };
    let mut indices: BTreeSet<Bv> = (0..shown).map(|number| Bv::new(width, number)).collect();
    indices.extend(array.cells().map(|(index, _)| index).chain(read).cloned());
    for index in indices {
        prefix.push(index.clone());
        list_cells(array.read(&index), &[], prefix, found);
        prefix.pop();
    }
}
