//! The way back from fewer lanes. Each renaming that has dropped a lane is a view of the system without it.

use crate::invariant::Invariant;
use crate::passes::views::{self, Relay, View};
use crate::passes::{Readers, WayBack};
use crate::trace::Frame;
use rustc_hash::FxHashMap;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Term, Terms};

/// By variable: its image.
pub(super) type Renaming = FxHashMap<Term, Term>;

#[derive(Default)]
pub(super) struct FewerLanes {
    pub renamings: Vec<Renaming>,
    pub relays: Vec<Relay>,
}

struct Renamed<'a> {
    renaming: &'a Renaming,
    copied: Vec<Term>,
    terms: &'a Terms,
}

impl WayBack for FewerLanes {
    /// A path on which a kept lane goes wrong is a failure as it is, whatever the other lanes do.
    fn path(&self, _: &Terms, _: usize, frame: Frame) -> Frame {
        frame
    }

    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String> {
        let relays: Vec<Term> = self.relays.iter().map(|&(register, _)| register).collect();
        let moves_relay =
            |renaming: &Renaming| relays.iter().any(|relay| renaming.get(relay).is_some_and(|to| to != relay));
        // An initial value still reads all lanes.
        let mut inits = relays.iter().filter_map(|&relay| edited.states[edited.state_of(relay)?].init);
        let has_odd_init = inits.any(|init| edited.terms.as_const(init).is_none());
        if has_odd_init || self.renamings.iter().any(moves_relay) {
            return Err("asked like lanes only once, and they reach the property in different ways".into());
        }
        let cone = edited.cone(invariant.names().map(|(_, variable)| variable).chain(relays.iter().copied()));
        let readers = Readers::among(edited, cone.into_iter());
        let view = |renaming| {
            let copied = relays.iter().copied().chain(left_behind(edited, &readers, renaming, &relays)).collect();
            Renamed { renaming, copied, terms: &edited.terms }
        };
        let identity = Renaming::default();
        let views: Vec<Renamed> = [&identity].into_iter().chain(&self.renamings).map(view).collect();
        views::lift(edited, invariant, &views, &self.relays)
    }
}

/// The other registers that a renaming has no image for, though they depend on what it moves.
fn left_behind(edited: &System, readers: &Readers, renaming: &Renaming, relays: &[Term]) -> Vec<Term> {
    let moved: Vec<Term> = renaming.iter().filter(|(from, to)| from != to).map(|(&from, _)| from).collect();
    let is_reached = readers.reached_from(&moved);
    let is_left = |term: &Term| is_reached[term.index()] && !renaming.contains_key(term) && !relays.contains(term);
    edited.states.iter().map(|&State { term, .. }| term).filter(is_left).collect()
}

impl View for Renamed<'_> {
    fn copied(&self) -> Vec<Term> {
        self.copied.clone()
    }

    fn image(&self, lifted: &mut Invariant, variable: Term, _: Option<Term>) -> Option<Term> {
        Some(lifted.quote(self.terms, self.renaming.get(&variable).copied().unwrap_or(variable)))
    }
}
