//! The states that tell a design's statements of `--reset`.
//!
//! A *gate* is 0 in every frame of the model as it is read. A check with a reset makes it 1 for as long as that lasts,
//! and no attempt then begins behind it. Statements that are reached under the same condition share a gate.

use super::draft::Draft;
use std::collections::BTreeMap;
use wordbmc_terms::{Sort, Term};

pub const NAME: &str = "$in_reset";

#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub state: Term,
    /// Whether the statements behind it are reached.
    pub is_enabled: Term,
}

#[derive(Default)]
pub struct Gates {
    by_condition: BTreeMap<Term, Term>,
}

impl Gates {
    /// The condition has to be linked.
    pub fn of(&mut self, draft: &mut Draft, is_enabled: Term) -> Term {
        *self.by_condition.entry(is_enabled).or_insert_with(|| {
            let zero = draft.bit(false);
            let state = draft.add_register(&Sort::Bits(1), NAME.into(), Some(zero));
            draft.register_mut(state).next = Some(zero);
            state
        })
    }

    pub fn all(&self) -> impl Iterator<Item = Gate> {
        self.by_condition.iter().map(|(&is_enabled, &state)| Gate { state, is_enabled })
    }
}
