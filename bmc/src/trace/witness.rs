//! Chooses the values that a trace's witness lists.

use super::Trace;
use super::simulate::{Simulator, states_in};
use std::convert::Infallible;
use wordbmc_frontends::{Assignments, Format, Listing, State, System, Witness};
use wordbmc_terms::{Op, Term, Value};

/// Which states a witness lists beside the free ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Those that its format needs.
    Needed,
    EveryState,
}

impl Trace {
    pub(crate) fn witness(&self, detail: Detail) -> Witness {
        let system = &*self.model.system;
        let lists_bound = |frame| detail == Detail::EveryState || (frame == 0 && self.model.format == Format::Aiger);
        let followed = system.states.iter().map(|state| state.term).filter(|_| lists_bound(0));
        let followed = states_in(system, &system.cone(followed));
        let mut frames = Vec::new();
        let Ok(()) = Simulator::new(system, self.whole_path(), &followed).run::<Infallible>(|simulator, frame| {
            let given = &self.whole_path()[frame];
            let mut listed = Assignments::default();
            for (position, input) in system.inputs.iter().enumerate() {
                listed.inputs.extend(free(system, input.term, given.inputs.get(&position)).map(|l| (position, l)));
            }
            for (position, state) in system.states.iter().enumerate() {
                let listing = if state.is_free_in(frame) {
                    free(system, state.term, given.states.get(&position))
                } else if lists_bound(frame) {
                    bound(system, state, frame, simulator.value(state.term))
                } else {
                    None
                };
                listed.states.extend(listing.map(|listing| (position, listing)));
            }
            frames.push(listed);
            Ok(())
        });
        match self.loop_start {
            Some(_) => Witness { justice: self.properties.clone(), frames, ..Witness::default() },
            None => Witness { properties: self.properties.clone(), frames, ..Witness::default() },
        }
    }
}

/// A free word is always listed, and a free array as far as the path gives it.
fn free(system: &System, term: Term, given: Option<&Listing>) -> Option<Listing> {
    match given {
        Some(listing) => Some(listing.clone()).filter(|listing| *listing != Listing::NO_CELLS),
        None if system.terms.is_array(term) => None,
        None => Some(Listing::whole(&Value::zero(&system.terms.sort(term)))),
    }
}

/// A state whose value follows from the others, in a form that btorsim can check. It takes a fill only for an array
/// that starts from a word, and reads `init` before it has the cells of other arrays.
fn bound(system: &System, state: &State, frame: usize, value: &Value) -> Option<Listing> {
    let terms = &system.terms;
    if let Some(init) = state.init.filter(|_| frame == 0) {
        let word = terms.op(init).filter(|op| matches!(op, Op::Fill(_))).map_or(init, |_| terms.operands(init)[0]);
        return (!terms.has_array(word)).then(|| Listing::whole(value));
    }
    match Listing::whole(value) {
        Listing::Cells { cells, .. } if cells.is_empty() => None,
        Listing::Cells { cells, .. } => Some(Listing::Cells { fill: None, cells }),
        word => Some(word),
    }
}
