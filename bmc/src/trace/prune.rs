//! Cuts the memories of a path down to the cells that its failure depends on.
//!
//! A solver gives every cell a value. Yosys spends time on each one in a witness, and refuses one past the end of
//! the Verilog memory, whose array has been rounded up to a power of two.

use super::demand::Demand;
use super::relevance::Relevance;
use std::collections::BTreeMap;
use wordbmc_frontends::{Assignments, Listing, System};
use wordbmc_terms::{Bv, Sort, Term, Value};

/// The path with only what `bad` and the constraints need of its memories, or `None` if it lists no memory.
pub(super) fn pruned(system: &System, path: &[Assignments], bad: Term) -> Option<Vec<Assignments>> {
    let mut listings = path.iter().flat_map(|frame| frame.states.values().chain(frame.inputs.values()));
    if listings.all(|listing| matches!(listing, Listing::Word(_))) {
        return None;
    }
    let relevance = Relevance::of(system, path, bad, &system.constraints, |_, _| false);
    let mut path = path.to_vec();
    for (frame, demands) in path.iter_mut().zip(&relevance.frames) {
        let states = frame.states.iter_mut().map(|(&at, listing)| (system.states[at].term, listing));
        let inputs = frame.inputs.iter_mut().map(|(&at, listing)| (system.inputs[at].term, listing));
        for (term, listing) in states.chain(inputs).filter(|(term, _)| system.terms.is_array(*term)) {
            let sort = system.terms.sort(term);
            *listing = match demands.get(&term) {
                Some(demand) => needed(&listing.value(&sort), &sort, demand, &relevance),
                None => Listing::NO_CELLS,
            };
        }
    }
    Some(path)
}

fn needed(value: &Value, sort: &Sort, demand: &Demand, relevance: &Relevance) -> Listing {
    let Sort::Array(index_width, element) = sort else { return Listing::whole(value) };
    let array = value.array();
    match demand {
        Demand::Cells(cells) => {
            let cell =
                |(index, within): (&Bv, _)| (index.clone(), needed(array.read(index), element, within, relevance));
            Listing::Cells { fill: None, cells: cells.iter().map(cell).collect() }
        }
        // btorsim takes arrays for equal only if their fills are. Where a fill was hidden the array is small, since
        // the path names each of its cells.
        _ if relevance.hidden_fills.contains(sort) => {
            let fill = relevance.fills.get(sort).cloned().unwrap_or_else(|| Value::zero(element));
            let indices = (0..1 << index_width).map(|number| Bv::new(*index_width, number));
            let others = indices.filter(|index| *array.read(index) != fill);
            let cells: BTreeMap<_, _> =
                others.map(|index| (index.clone(), Listing::whole(array.read(&index)))).collect();
            Listing::Cells { fill: Some(Box::new(Listing::whole(&fill))), cells }
        }
        _ => Listing::whole(value),
    }
}
