//! What is to be checked. Every question becomes one of safety, on a model that has all the variables of the user's.

mod checked;
mod early;
mod parts;
mod reset;
mod select;
mod shard;

pub(crate) use parts::{Part, parts};

use crate::cache;
use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::passes::{Roots, liveness};
use crate::trace::{Path, Trace, rows};
use reset::WithResets;
use std::sync::Arc;
use wordbmc_frontends::{Listing, System};
use wordbmc_terms::Term;

/// It never changes.
pub(crate) struct Problem {
    /// The model whose safety properties the strategies work on.
    pub model: Model,
    /// The user's, with the goals as its properties if those are asked for.
    pub given: Model,
    /// The same as traces speak of it.
    pub traced: Model,
    /// The given one with its resets, and with its justice properties as they are.
    pub with_resets: Arc<System>,
    reset_frames: usize,
    pub options: Options,
    /// The indices in the model of the chosen properties. The checker knows a property by its *position* in here.
    pub properties: Vec<usize>,
    /// By position: whether its verdict is wanted. The others belong to other shards, and only serve as hypotheses.
    pub is_wanted: Vec<bool>,
}

/// What one group works on.
pub(crate) struct Scope {
    /// Those of its properties, rising. Within the group a property is known by its *place* in here.
    pub positions: Vec<usize>,
    pub roots: Roots,
    pub constraints: Constraints,
}

/// Which of the model's constraints a group has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Constraints {
    All,
    /// Those whose cones overlap its own. The others can only take paths away, so a proof does not need them.
    Related,
    /// All, since the related ones have not been enough.
    Restored,
}

impl Problem {
    pub fn new(model: &Model, mut options: Options) -> Result<Problem, Error> {
        let given = match &model.covers {
            Some(goals) if options.question == Question::Cover => {
                model.edited(|system| system.properties = goals.to_vec())
            }
            _ => model.clone(),
        };
        let WithResets { model: with_resets, frames: reset_frames, first_frame } = reset::apply(&given, &options)?;
        let model = match options.question {
            Question::Liveness => {
                // The cache has to get the same cone, however the file is ordered.
                let ranks = options.cache.as_ref().map(|_| cache::canonical_ranks(&with_resets.system));
                let rank = |term| ranks.as_ref().map_or(0, |ranks| ranks[term]);
                with_resets.edited(|system| liveness::to_safety(system, rank))
            }
            _ => with_resets.clone(),
        };
        options.first_frame = options.first_frame.max(first_frame);
        options.shortest |= options.question != Question::Safety;
        options.all |= options.question == Question::Cover;
        if !given.layout.pairs.is_empty() {
            options.tuning.unbounded_cases_share = options.tuning.miter_cases_share;
        }
        let properties = select::chosen(&model, &options)?;
        let is_wanted = match options.shard {
            Some(shard) => shard::members(&model.system, &Roots::constrained(&model.system, properties.clone()), shard),
            None => vec![true; properties.len()],
        };
        let (traced, with_resets) = (given.with_free_gates(), with_resets.system);
        Ok(Problem { model, given, traced, with_resets, reset_frames, options, properties, is_wanted })
    }

    /// The chosen properties, under all constraints.
    pub fn roots(&self) -> Roots {
        Roots::constrained(&self.model.system, self.properties.clone())
    }

    /// The properties at these positions, under the constraints with these indices.
    pub fn scope(&self, positions: Vec<usize>, constraints: Vec<usize>) -> Scope {
        let properties = positions.iter().map(|&position| self.properties[position]).collect();
        let has_all = constraints.len() == self.model.system.constraints.len();
        let roots = Roots { properties, constraints };
        Scope { positions, roots, constraints: if has_all { Constraints::All } else { Constraints::Related } }
    }

    /// The same under all constraints.
    pub fn constrained_scope(&self, positions: Vec<usize>) -> Scope {
        self.scope(positions, (0..self.model.system.constraints.len()).collect())
    }

    /// The trace of a failure of the property at this position among the chosen ones.
    pub fn trace(&self, position: usize, path: Path) -> Result<Trace, Error> {
        let index = self.properties[position];
        let path = self.traced_path(&self.model.system, path);
        match self.options.question {
            Question::Liveness => Trace::lasso(&self.traced, vec![index], path, self.reset_frames)
                .map_err(|cause| Error::Internal(format!("a lasso is wrong: {cause}"))),
            _ => Trace::found(&self.traced, index, path),
        }
    }

    /// A path of a system that adds to the given model, with only the variables of that, and with its gates' values.
    pub fn traced_path(&self, system: &System, path: Path) -> Path {
        let given = &self.given.system;
        if Arc::ptr_eq(given, &self.model.system) {
            return path;
        }
        let mut frames = path.to_vec();
        for frame in &mut frames {
            frame.inputs.retain(|&position, _| position < given.inputs.len());
            frame.states.retain(|&position, _| position < given.states.len());
        }
        let gates: Vec<Term> = self.given.gates.iter().map(|gate| gate.state).collect();
        for (&gate, values) in gates.iter().zip(rows(system, &path, &gates)) {
            let position = given.state_of(gate).expect("a gate is a state");
            frames
                .iter_mut()
                .zip(values)
                .for_each(|(frame, value)| _ = frame.states.insert(position, Listing::whole(&value)));
        }
        frames.into()
    }
}
