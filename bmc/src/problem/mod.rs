//! What is to be checked. Every question becomes one of safety, on a model that has all the variables of the user's.

mod early;
mod reset;
mod select;

use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use crate::passes::liveness;
use crate::trace::Path;
use crate::trace::Trace;
use reset::WithResets;
use std::sync::Arc;
use wordbmc_frontends::System;

/// It never changes.
pub(crate) struct Problem {
    /// The model whose safety properties the strategies work on.
    pub model: Model,
    /// The one that traces speak of.
    pub given: Model,
    /// That with its resets, and with its justice properties as they are.
    pub with_resets: Arc<System>,
    reset_frames: usize,
    pub options: Options,
    /// The indices in the model of the chosen properties.
    pub properties: Vec<usize>,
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
            Question::Liveness => with_resets.edited(liveness::to_safety),
            _ => with_resets.clone(),
        };
        options.first_frame = options.first_frame.max(first_frame);
        options.all |= options.question == Question::Cover;
        let properties = select::chosen(&model, &options)?;
        Ok(Problem { model, given, with_resets: with_resets.system, reset_frames, options, properties })
    }

    /// The trace of a failure of the property at this position among the chosen ones.
    pub fn trace(&self, position: usize, path: Path) -> Result<Trace, Error> {
        let index = self.properties[position];
        let path = self.without_additions(path);
        match self.options.question {
            Question::Liveness => Trace::lasso(&self.given, vec![index], path, self.reset_frames)
                .map_err(|cause| Error::Internal(format!("a lasso is wrong: {cause}"))),
            _ => Trace::found(&self.given, index, path),
        }
    }

    /// A path with only the variables of the given model.
    pub fn without_additions(&self, path: Path) -> Path {
        let given = &self.given.system;
        if Arc::ptr_eq(given, &self.model.system) {
            return path;
        }
        let mut frames = path.to_vec();
        for frame in &mut frames {
            frame.inputs.retain(|&position, _| position < given.inputs.len());
            frame.states.retain(|&position, _| position < given.states.len());
        }
        frames.into()
    }
}
