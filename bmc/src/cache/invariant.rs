//! The invariant behind a certificate. With it the same design gets its certificate with no new proof.

use super::comparison::Comparison;
use super::nodes::{Nodes, Writer};
use super::outline::Survey;
use crate::age::Age;
use crate::design::{Anchor, Anchors};
use crate::invariant::Invariant;
use serde::{Deserialize, Serialize};
use wordbmc_frontends::{State, System};

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredInvariant {
    nodes: Nodes<u32>,
    parts: Vec<u32>,
    /// Each with its initial and its next value.
    history: Vec<(u32, [Option<u32>; 2])>,
    /// Whether the first of those is its age.
    has_age: bool,
}

fn anchors(survey: &Survey) -> Anchors {
    survey.variables.iter().map(|&variable| (variable, Anchor::of(variable))).collect()
}

impl StoredInvariant {
    /// That all of some invariants of the model hold.
    pub fn new(invariants: &[Invariant], survey: &Survey, first_frame: usize) -> StoredInvariant {
        let mut system = System::clone(&survey.system);
        let age = Age::delay_properties(&mut system, first_frame);
        let install = |invariant: &Invariant| invariant.sharing_age(age.as_ref()).install(&mut system);
        let parts: Vec<_> = invariants.iter().flat_map(install).collect();
        let registers = &system.states[survey.system.states.len()..];
        let mut writer = Writer::new(anchors(survey));
        registers.iter().for_each(|register| writer.add_history(&system.terms, register.term));
        let mut place = |term| writer.place_of(&system.terms, term);
        let parts = parts.into_iter().map(&mut place).collect();
        let stored = |state: &State| (place(state.term), [state.init, state.next].map(|value| value.map(&mut place)));
        let history = registers.iter().map(stored).collect();
        let nodes = writer.finish().renamed(|variable| survey.number_of(variable));
        StoredInvariant { nodes, parts, history, has_age: age.is_some() }
    }

    /// `None` if it speaks of a variable outside the outline.
    pub fn restored(&self, survey: &Survey, comparison: &Comparison) -> Option<Invariant> {
        let mut store = survey.system.terms.clone();
        let terms = self.nodes.renamed(|number| comparison.variable(number)).terms(anchors(survey), &mut store);
        let term = |place: u32| *terms.get(place as usize)?;
        let mut invariant = Invariant::default();
        for &part in &self.parts {
            invariant.add_fact(&store, term(part).filter(|&fact| store.width(fact) == 1)?);
        }
        for &(register, values) in self.history.iter().rev() {
            let register =
                term(register).filter(|&own| own.index() >= survey.system.terms.len() && store.is_var(own))?;
            let value = |place| term(place).filter(|&value| store.sort(value) == store.sort(register));
            let [init, next] = values.map(|place| place.map_or(Some(None), |place| value(place).map(Some)));
            invariant.adopt(&store, &State { term: register, name: None, init: init?, next: next? });
        }
        invariant.age = invariant.history.first().map(|register| register.term).filter(|_| self.has_age);
        Some(invariant)
    }
}
